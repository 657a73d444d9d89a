//! `ladle init` and `ladle adopt`

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use anyhow::{Result, anyhow, bail};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use ladle_engines::EngineName;
use ladle_records::Folder;

use super::report::{conclude, load};
use crate::options::Out;
use crate::project::templates::{ALL, Template};
use crate::project::{self, contact, fuzz_crate};
use crate::{Exit, terminal};

#[derive(Args)]
pub struct Init {
    /// A parser that has an adapter, or a language for the skeleton of one
    #[arg(value_name = "PARSER", value_parser = templates())]
    template: &'static Template,
    #[command(flatten)]
    source: fuzz_crate::GitOptions,
}

/// Of the output folder, git keeps only the verdicts and the recorded answers.
const GIT_RULES: [(&str, &str); 2] = [
    ("ladle-out/.gitignore", "/*\n!/.gitattributes\n!/.gitignore\n!/answers.txt\n!/triage.txt\n"),
    ("ladle-out/.gitattributes", "/answers.txt merge=union\n/triage.txt merge=union\n"),
];

fn templates() -> impl TypedValueParser<Value = &'static Template> {
    PossibleValuesParser::new(ALL.iter().map(|template| template.parser))
        .map(|name| ALL.iter().find(|template| template.parser == name).expect("it is listed"))
}

impl Init {
    pub fn run(self) -> Result<Exit> {
        let template = self.template;
        let adapter = template.language.path;
        let mut files =
            vec![(adapter, template.adapter()), (project::NAME, template.project_file())];
        if let Some((path, _)) = files.iter().find(|(path, _)| exists(path)) {
            bail!(
                "{path} already exists, so nothing was written; \
                 move it away, or run this in an empty folder and copy what you need"
            );
        }
        let (mut first, mut or_cargo_fuzz) = (String::new(), "");
        let mut warning = None;
        if let Some(parser) = template.dependencies() {
            use fuzz_crate::{IGNORED, MANIFEST};
            or_cargo_fuzz =
                "\n     or, guided by your code:  cargo fuzz run -s none ladle; ladle report";
            let ladle = self.source.dependency()?;
            if exists(MANIFEST) {
                let additions = fuzz_crate::additions(&ladle, &parser);
                first = format!("\nAdd to {MANIFEST} what it lacks of this:\n\n{additions}");
            } else {
                files.push((MANIFEST, fuzz_crate::manifest(&ladle, &parser)));
                files.extend((!exists(IGNORED.0)).then(|| (IGNORED.0, IGNORED.1.into())));
            }
            warning = ladle.warning;
        } else if self.source.are_given() {
            bail!(
                "--git and --rev are for a Rust parser; {} needs no source of Ladle's",
                template.parser
            );
        }
        let git_rules = GIT_RULES.into_iter().filter(|(path, _)| !exists(path));
        files.extend(git_rules.map(|(path, rules)| (path, rules.into())));
        for (path, content) in &files {
            create(Path::new(path), content)
                .map_err(|error| anyhow!("cannot write {path}: {error}"))?;
        }
        if template.may_be_ready() {
            let project = project::Project::load()?;
            project::edition::settle(&project, &project.against)?;
        }
        let paths: Vec<&str> = files.iter().map(|(path, _)| *path).collect();
        let (last, others) = paths.split_last().expect("there are two or more");
        terminal::print(&format!(
            "Wrote {} and {last}.\n{first}\nNext:\n  1. {}\n  \
             2. Try it:   echo '<b><p>x</b>' | ladle parse --parser {}\n  \
             3. Fuzz it:  ladle fuzz --time 60s{or_cargo_fuzz}\n  \
             4. Open ladle-out/report.html, and give each bug a verdict with `ladle triage`.",
            others.join(", "),
            template.preparation,
            template.engine(),
        ))?;
        if let Some(warning) = warning {
            terminal::warn(&warning);
        }
        Ok(Exit::NothingNew)
    }
}

fn exists(path: &str) -> bool {
    fs::symlink_metadata(path).is_ok()
}

fn create(path: &Path, content: &str) -> std::io::Result<()> {
    path.parent().map(fs::create_dir_all).transpose()?;
    File::create_new(path)?.write_all(content.as_bytes())
}

#[derive(Args)]
pub struct Adopt {
    /// The engine's name from now on
    name: String,
    /// The engine as the findings name it, such as 'cmd:node adapter.mjs'
    old: String,
    #[command(flatten)]
    out: Out,
}

impl Adopt {
    pub fn run(self) -> Result<Exit> {
        let Self { name, old, out } = self;
        // Only the name is in question, so any command will do.
        EngineName::named(&name, "true")?;
        let old = match old.parse() {
            Ok(command @ EngineName::Command(_)) => command.to_string(),
            _ => EngineName::named(&old, "true")?.to_string(),
        };
        let folder = Folder::open(&out.out)?;
        let Some(news) = contact::rename(&folder, &old, &name)? else {
            let findings = folder.contents()?.findings;
            let engines: std::collections::BTreeSet<_> =
                findings.iter().map(|f| &f.against).collect();
            bail!("{} holds nothing of {old}; its findings are of {engines:?}", out.out.display());
        };
        conclude(&folder, &load(&folder)?, None)?;
        terminal::print_visible(&news)?;
        Ok(Exit::NothingNew)
    }
}

//! What programs that follow the released docs rely on. The lists in ../released may only grow.

mod folder;
mod protocol;
mod settings;
mod variables;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::{Desk, faulty, text};

/// Objects whose keys are data, not fields.
#[rustfmt::skip]
const MAPS: [&str; 12] = [
    ".engines", ".hits", ".bug_hits", ".confirmed", ".skipped", ".unexamined", ".unsupported_reasons",
    ".comparisons", ".comparisons.*", ".coverage.rules", ".cells", ".cells.*",
];

fn here(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn released(name: &str) -> Vec<String> {
    let list = fs::read_to_string(here("tests/released").join(name)).unwrap();
    list.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(Into::into).collect()
}

/// Where `now` lacks what `then` has. Its objects may have more fields.
fn losses(now: &Value, then: &Value) -> Vec<String> {
    let under =
        |key: String, lost: Vec<String>| lost.into_iter().map(move |it| format!("{key}{it}"));
    match (now, then) {
        (Value::Object(_), Value::Object(fields)) => fields
            .iter()
            .flat_map(|(key, value)| under(format!(".{key}"), losses(&now[key], value)))
            .collect(),
        (Value::Array(now), Value::Array(then)) if now.len() == then.len() => (0..now.len())
            .flat_map(|at| under(format!("[{at}]"), losses(&now[at], &then[at])))
            .collect(),
        _ if now == then => Vec::new(),
        _ => vec![format!(" was {then}, is {now}")],
    }
}

#[test]
fn every_command_flag_and_value_is_still_taken() {
    let desk = Desk::new();
    // Arguments are checked in order, so this runs nothing and fails on any that is wrong.
    let is_refused = |line: &str| desk.run(&format!("{line} --help")).status != 0;
    for wrong in ["fuzzy", "fuzz --tmie 1", "fuzz --time", "parse --format pdf", "serve a"] {
        assert!(is_refused(wrong), "{wrong}");
    }
    let mut lost = released("arguments.txt");
    lost.retain(|line| is_refused(line));
    assert!(lost.is_empty(), "{lost:#?}");
}

/// Each path in some JSON, with the type of its value, as in `report.groups[].count number`.
#[derive(Default)]
struct Fields(BTreeSet<String>);

impl Fields {
    fn add(&mut self, path: &str, value: &Value) {
        let kind = match value {
            Value::Null => "null",
            Value::Bool(_) => "boolean",
            Value::Number(_) => "number",
            Value::String(_) => "string",
            Value::Array(items) => {
                items.iter().for_each(|item| self.add(&format!("{path}[]"), item));
                "array"
            }
            Value::Object(fields) => {
                let is_map = MAPS.iter().any(|map| path.ends_with(map));
                for (name, value) in fields {
                    self.add(&format!("{path}.{}", if is_map { "*" } else { name }), value);
                }
                "object"
            }
        };
        self.0.insert(format!("{path} {kind}"));
    }

    fn add_text(&mut self, name: &str, text: &str) {
        for value in serde_json::Deserializer::from_str(text).into_iter() {
            self.add(name, &value.unwrap());
        }
    }

    fn add_files(&mut self, name: &str, path: &Path) {
        if path.is_dir() {
            fs::read_dir(path).unwrap().for_each(|it| self.add_files(name, &it.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "json") {
            self.add_text(name, &fs::read_to_string(path).unwrap());
        }
    }

    fn add_folder(&mut self, folder: &Path) {
        for (name, path) in [
            ("finding", "findings"),
            ("diagnosis", "diagnoses"),
            ("run", "runs"),
            ("case", "corpus"),
            ("report", "report.json"),
        ] {
            self.add_files(name, &folder.join(path));
        }
    }

    fn add_records(&mut self, desk: &Desk) {
        // Records with every field, which pass through a store to be written anew.
        let old = here("../crates/records/tests/format-1");
        for folder in ["findings", "runs", "corpus"] {
            for file in fs::read_dir(old.join(folder)).unwrap().map(Result::unwrap) {
                let name = format!("old/{folder}/{}", file.file_name().display());
                desk.write(&name, fs::read(file.path()).unwrap());
            }
        }
        desk.run("fuzz --runs 300 --seed 1 --jobs 1 --no-corpus --out old --store store");
        desk.write("new/triage.txt", fs::read(old.join("triage.txt")).unwrap());
        desk.run("report --store store --with-corpus --out new");
        self.add_folder(&desk.path("new"));
        self.add_files("batch", &desk.path("store/corpus"));

        desk.write("pages/a.html", "<p>a<i>b").write("pages/b.html", "<select><b>x");
        // This one has a formatting element open at its trigger.
        desk.write("pages/c.html", "<u><q>x");
        desk.write("pages/d.dat", "#data\n<td><?x>\n#document-fragment\ntr\n#document\n");
        let against = faulty("2023", "s/<i>/<b>/; s/<u><q>/<u><s>/");
        desk.feed("diff pages --votes html5ever,xml --against", &[&against], "").expect(1);
        self.add_folder(&desk.path("ladle-out"));
    }

    /// What a run writes today about diagnoses, a baseline and comparisons beyond trees.
    fn add_bugs(&mut self) {
        let desk = Desk::new();
        desk.write("pages/a.html", "<b><search></b>").write("pages/b.html", "<select><b>x");
        desk.write("pages/c.html", "<meta charset=koi8-r>").write("pages/d.html", "<wbr>");
        desk.write("pages/e.html", "<p><template shadowrootmode=closed>");
        let replies =
            r#"s/KOI8-R/KOI8-U/; s/root closed/root open/; /<wbr>"/c{"unsupported":"no"}"#;
        let edits = "--edit lacks.special.search --edit in-select-modes";
        desk.write("mine.sh", format!("\"$LADLE\" serve {edits} | sed -u '{replies}'"));
        desk.write("ladle.toml", "[engines]\nmine = 'cmd:sh mine.sh'");
        desk.run("diff pages --compare encoding").expect(1);
        let bugs = desk.bugs("ladle-out");
        desk.run(&format!("triage {} --verdict their-bug --note a", text(&bugs[0], "id")))
            .expect(0);
        desk.run("report");
        self.add_folder(&desk.path("ladle-out"));
        desk.run("diff pages/a.html --baseline ladle --out gate").expect(1);
        self.add_folder(&desk.path("gate"));
    }

    fn add_trees(&mut self, desk: &Desk) {
        let page = "<!DOCTYPE a PUBLIC 'p' 's'><?a b?><em><address>a</em>b</address><!--c-->\
                    <svg xlink:href=a id=b></svg><template>x</template>\
                    <div><template shadowrootmode=open>y";
        for options in ["--shadow-roots", "--parser=ie6", "--parser=tasman", "--parser=opera7"] {
            let printed = desk.feed("parse --format json", &[options], page).expect(0).stdout;
            self.add_text("parse", &printed);
        }
        let requests = r#"{"data": "<b>x", "context": "td", "scripting": true}
            {"data": "<em><address>a</em>b</address>", "rows": true}
            {"data": 1}
            "#;
        for parser in ["ladle", "ie6", "xml"] {
            self.add_text("serve", &desk.feed("serve --parser", &[parser], requests.trim()).stdout);
        }
    }
}

#[test]
fn every_json_field_is_still_written_with_its_type() {
    let (desk, mut fields) = (Desk::new(), Fields::default());
    fields.add_records(&desk);
    fields.add_bugs();
    fields.add_trees(&desk);
    let mut lost = released("fields.txt");
    lost.retain(|field| !fields.0.contains(field));
    assert!(lost.is_empty(), "written: {:#?}\nlost: {lost:#?}", fields.0);
}

//! Data flows one way, so no files of the harness may use each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use regex_lite::Regex;

/// By the path of a module, its source.
type Sources = BTreeMap<Vec<String>, String>;

fn read(folder: &Path, module: &[String], sources: &mut Sources) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let own = [module, &[name.to_owned()]].concat();
        match name {
            _ if path.is_dir() => read(&path, &own, sources),
            "tests" => {}
            "mod" | "lib" => _ = sources.insert(module.into(), fs::read_to_string(&path).unwrap()),
            _ => _ = sources.insert(own, fs::read_to_string(&path).unwrap()),
        }
    }
}

/// The modules that `module` names in its code. Declaring one is no use of it.
fn used_by(module: &[String], sources: &Sources) -> BTreeSet<Vec<String>> {
    let source = sources[module].split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code = String::from_iter(source.lines().filter(|line| !line.trim().starts_with("//")));
    let paths = Regex::new(r"((?:\b[a-z_]+::)+)(\{[^;]*\}|\w+|\*)").unwrap();
    let mut used = BTreeSet::new();
    for found in paths.captures_iter(&code) {
        for item in found[2].split([',', '{', '}']).map(str::trim).filter(|item| !item.is_empty()) {
            let (mut at, mut is_ours) = (module.to_vec(), false);
            for segment in format!("{}{item}", &found[1]).split("::") {
                match segment {
                    "crate" => at.clear(),
                    "super" => _ = at.pop(),
                    _ if sources.contains_key(&[&at[..], &[segment.into()]].concat()) => {
                        at.push(segment.into())
                    }
                    _ => break,
                }
                is_ours = true;
            }
            used.extend((is_ours && at != module).then_some(at));
        }
    }
    used
}

/// The uses that are part of a circle, or lie between two.
fn circles(sources: &Sources) -> Vec<String> {
    let mut uses: BTreeMap<_, _> = sources.keys().map(|it| (it, used_by(it, sources))).collect();
    while let Some(&loose) = uses.keys().find(|&&module| {
        !uses[module].iter().any(|used| uses.contains_key(used))
            || !uses.values().any(|all| all.contains(module))
    }) {
        uses.remove(loose);
    }
    let pairs = uses.iter().flat_map(|(module, all)| all.iter().map(move |used| (module, used)));
    let pairs = pairs.filter(|(_, used)| uses.contains_key(used));
    pairs.map(|(module, used)| format!("{} uses {}", module.join("::"), used.join("::"))).collect()
}

#[test]
fn no_files_use_each_other_in_a_circle() {
    let mut sources = Sources::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut sources);
    assert!(sources.len() > 50);
    let circles = circles(&sources);
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn a_circle_is_seen_in_every_form() {
    for (back, count) in [
        ("use crate::run::Session;", 2),
        ("use crate::{error::Error,\n run};", 2),
        ("let seed = super::fresh_seed();", 2),
        ("use std::fmt;\n// use crate::run;", 0),
    ] {
        let files = [("run", "use jobs::Job;"), ("run jobs", back)];
        let file =
            |(path, text): (&str, &str)| (path.split(' ').map(String::from).collect(), text.into());
        assert_eq!(circles(&files.map(file).into()).len(), count, "{back}");
    }
}

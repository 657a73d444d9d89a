//! What `ladle init` writes. The files in `templates/` are links into `adapters/`.

use super::{edition, fuzz_crate};

/// An adapter, and how a project runs it on its own copy of the parser.
pub struct Template {
    /// What `ladle init` takes.
    pub parser: &'static str,
    /// Where it lies in Ladle's repository, which its first lines mention.
    origin: &'static str,
    source: &'static str,
    pub language: Language,
    /// Those that its adapter can answer. Errors and growth are left to the user's choice, since the
    /// standard demands neither.
    comparisons: &'static [&'static str],
    /// What to do before the first run.
    pub preparation: &'static str,
}

pub struct Language {
    pub path: &'static str,
    command: &'static str,
}

/// An import finds the package that the script is in, or else one that it depends on.
const NODE: Language = Language { path: "ladle-adapter.mjs", command: "node ladle-adapter.mjs" };
/// An import looks beside the script first.
const PYTHON: Language = Language { path: "ladle_adapter.py", command: "python3 ladle_adapter.py" };
/// It is built anew from the module that it is in, so it never tests a stale parser.
const GO: Language = Language { path: "ladle-adapter/main.go", command: "go run ./ladle-adapter" };
/// The classes that Maven or Gradle has built come before any jar.
const JAVA: Language = Language {
    path: "ladle-adapter/Adapter.java",
    command: "java -cp 'target/classes:build/classes/java/main:ladle-adapter/*' ladle-adapter/Adapter.java",
};

/// Cargo builds it anew at each start, so it never tests a stale parser.
const RUST: Language = Language {
    path: "fuzz/fuzz_targets/ladle.rs",
    command: "cargo run --quiet --release --manifest-path fuzz/Cargo.toml --bin ladle -- serve",
};

macro_rules! template {
    (
        $parser:literal, $origin:literal, $language:expr, $comparisons:expr,
        $preparation:literal
    ) => {
        Template {
            parser: $parser,
            origin: concat!("adapters/", $origin),
            source: include_str!(concat!("../../templates/", $origin)),
            language: $language,
            comparisons: &$comparisons,
            preparation: $preparation,
        }
    };
}

#[rustfmt::skip]
pub const ALL: &[Template] = &[
    template!("parse5", "parse5/adapter.mjs", NODE,
        ["serializer", "pieces", "positions"],
        "Build your parse5, or else run `npm install parse5`."),
    template!("happy-dom", "happy-dom/adapter.mjs", NODE,
        ["serializer"],
        "Build your happy-dom, or else run `npm install happy-dom`."),
    template!("html5lib", "html5lib/adapter.py", PYTHON,
        ["serializer", "pieces", "encoding"],
        "Unless this folder holds your html5lib, run `pip install html5lib`."),
    template!("lexbor", "lexbor/adapter.py", PYTHON,
        ["serializer", "pieces", "encoding"],
        "Build liblexbor.so here or in build/, or set LEXBOR_LIBRARY, or run `pip install selectolax`."),
    template!("go-net-html", "go/adapter.go", GO,
        ["serializer", "pieces", "encoding"],
        "Unless this is x/net itself, run `go get golang.org/x/net/html/charset`."),
    template!("jsoup", "jsoup/Adapter.java", JAVA,
        ["serializer", "pieces", "encoding", "positions"],
        "Put gson's jar in ladle-adapter/. Compile your jsoup, or put its jar there too."),
    template!("validator-nu", "validator-nu/Adapter.java", JAVA,
        ["serializer", "pieces", "encoding"],
        "Put gson's jar in ladle-adapter/. Compile your htmlparser, or put its jar there too."),
    template!("html5ever", "html5ever/ladle.rs", RUST, [],
        "The first run compiles Ladle and your html5ever, which takes a few minutes."),
    template!("rust", "skeleton-rust/ladle.rs", RUST, [],
        "Write the function `parse` in fuzz/fuzz_targets/ladle.rs. The first run compiles Ladle."),
    template!("node", "skeleton-node/adapter.mjs", NODE, [],
        "Write the function `parse` in ladle-adapter.mjs."),
    template!("python", "skeleton-python/adapter.py", PYTHON, [],
        "Write the function `parse` in ladle_adapter.py."),
    template!("go", "skeleton-go/adapter.go", GO, [],
        "Write the function `parse` in ladle-adapter/main.go."),
    template!("java", "skeleton-java/Adapter.java", JAVA, [],
        "Put gson's jar in ladle-adapter/, and write the method `parse` in Adapter.java there."),
];

impl Template {
    /// The name of the engine in `ladle.toml`.
    pub fn engine(&self) -> &'static str {
        match self.parser {
            "html5ever" => "html5ever-dev",
            _ if self.is_skeleton() => "my-parser",
            parser => parser,
        }
    }

    fn is_skeleton(&self) -> bool {
        self.origin.contains("skeleton")
    }

    /// Whether the parser may answer at once, with no function to write and no long build.
    pub fn may_be_ready(&self) -> bool {
        !self.is_skeleton() && self.dependencies().is_none()
    }

    /// For a Rust parser, the lines by which the crate in `fuzz/` depends on it.
    pub fn dependencies(&self) -> Option<String> {
        match self.parser {
            "html5ever" => Some(
                "html5ever = { path = \"../html5ever\" }\n\
                 markup5ever_rcdom = { path = \"../rcdom\" }"
                    .into(),
            ),
            "rust" => Some(match fuzz_crate::package() {
                Some(package) => format!("{package} = {{ path = \"..\" }}"),
                None => "# your-parser = { path = \"../your-parser\" }".into(),
            }),
            _ => None,
        }
    }

    pub fn adapter(&self) -> String {
        let package = format!("{:?}", fuzz_crate::package().as_deref().unwrap_or("your-parser"));
        self.source.replace(self.origin, self.language.path).replace("\"PACKAGE\"", &package)
    }

    pub fn project_file(&self) -> String {
        let edition = match self.parser {
            "html5ever" => {
                "# Or else an engine whose known differences it has.\nlike = \"html5ever\"\n".into()
            }
            _ => [edition::UNASKED, edition::UNSET].concat(),
        };
        // A library cannot be imported: the adapter takes the first that the project has built.
        let set_up = match self.parser {
            "lexbor" => {
                "for f in ./liblexbor.so build/liblexbor.so; \
                 do [ -e $f ] && export LEXBOR_LIBRARY=${LEXBOR_LIBRARY:-$f}; done; "
            }
            _ => "",
        };
        let (engine, command) = (self.engine(), self.language.command);
        let compare = self.comparisons;
        let build = self.dependencies().map_or_else(String::new, |_| {
            let build = fuzz_crate::BUILD;
            format!("# Run before an engine starts, with no time limit.\nbuild.{engine} = \"{build}\"\n\n")
        });
        format!(
            "\
# Ladle's settings for this folder. A flag overrides its key.

# The edition of the standard that the parser follows, if not the living one: 2025 or 2023.
{edition}
# What to compare beside trees: serializer, pieces, encoding, positions, errors, growth.
compare = {compare:?}

# Where findings, verdicts and reports go.
out = \"ladle-out\"

# Where `ladle promote` writes regression tests.
promote-to = \"ladle-tests\"

# To report only what has changed, name another engine below, such as your last release.
# baseline = \"released\"

{build}# The ids of bugs derive from an engine's name, so its command may change.
[engines]
{engine} = \"cmd:{set_up}{command}\"
"
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_project_compares_what_its_adapter_lists() {
        for template in ALL {
            // The list of abilities begins with the one and ends with the other.
            let list = template.source.split("\"html\",").skip(1).find_map(|rest| {
                rest.split_once("\"discard\"")
                    .map(|(list, _)| format!("\"html\"{list}"))
                    .filter(|list| list.len() < 150)
            });
            let lists = |ability: &str| {
                list.as_ref().is_some_and(|list| list.contains(&format!("{ability:?}")))
            };
            let needs = [
                ("serializer", "html"),
                ("pieces", "pieces"),
                ("encoding", "bytes"),
                ("positions", "positions"),
            ];
            let listed = needs.into_iter().filter(|(_, ability)| lists(ability));
            let expected: Vec<&str> = listed.map(|(comparison, _)| comparison).collect();
            let line = format!("\ncompare = {expected:?}\n");
            assert!(template.project_file().contains(&line), "{}", template.parser);
        }
    }
}

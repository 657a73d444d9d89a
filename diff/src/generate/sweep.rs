//! Short cases that are listed, where chance would take too long: each kind of character in each
//! state of the tokenizer, each tag in each frame, each named reference in each place, and the
//! names of the parser's own language.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use ladle_records::{Case, content_id};

use super::vocabulary::LONGEST;
use super::vocabulary::{FAMILIES, FOREIGN_ATTRIBUTES, HOST_NAMES, RARE, SVG_MIXED_CASE};

/// States of the tokenizer that belong together. A case is `opening`, a path, a character and an
/// ending.
pub(super) struct States {
    pub(super) opening: &'static str,
    /// One for each state, which leads into it.
    pub(super) paths: &'static [&'static str],
    /// Those that one of the states has a branch for, and one that none has.
    pub(super) characters: &'static str,
    /// Between them, these give another tree from each of the states.
    pub(super) endings: &'static [&'static str],
}

#[rustfmt::skip]
pub(super) const STATES: &[States] = &[
    States {
        opening: "x",
        paths: &["", "<", "</", "<!", "<!a", "<plaintext>"],
        characters: "\0 Zz!&-/<>?é",
        endings: &["", "a>x", "lt;>x"],
    },
    // Only a foreign element shows whether its tag closes itself.
    States {
        opening: "<svg><a",
        paths: &["", " ", " b", " b ", " b=", " b=\"", " b='", " b=c", " b=\"c\"", "/"],
        characters: "\0\t\n\x0C Zz\"&'/<=>`é",
        endings: &["", ">x", "d>x", "=d>x", "/>x", "\"d\" e='f'>x", "lt;'\">x"],
    },
    States {
        opening: "<title>",
        paths: &["", "<", "</", "</a", "</title"],
        characters: "\0\t\n\x0C Zz&/<>",
        endings: &["", ">x", "title>x", "/title>x", "&lt;</title>x"],
    },
    States {
        opening: "<style>",
        paths: &["", "<", "</", "</a", "</style"],
        characters: "\0\t\n\x0C Zz&/<>",
        endings: &["", ">x", "style>x", "/style>x", "&lt;</style>x"],
    },
    States {
        opening: "<script>",
        paths: &[
            "", "<", "</", "</a", "</script", "<!", "<!-", "<!--a", "<!--a-", "<!--", "<!--<",
            "<!--</", "<!--</a", "<!--</script", "<!--<a", "<!--<script", "<!--<script>",
            "<!--<script>-", "<!--<script>--", "<!--<script><", "<!--<script></a",
            "<!--<script></script",
        ],
        characters: "\0\t\n\x0C Zz!-/<>",
        endings: &[
            "", "</script>x</script>y", "<script></script>x</script>y",
            "><script></script>x</script>y", "-><script></script>x</script>y",
            "/script>x</script>y", "script></script>x</script>y", "-<script></script>x</script>y",
        ],
    },
    States {
        opening: "<!--",
        paths: &["", "-", "a", "<", "<!", "<!-", "<!--", "a-", "a--", "a--!"],
        characters: "\0 z!-<>",
        endings: &["", ">x-->y", "->x-->y", "!>x-->y", "-->x"],
    },
    // The name is `html`, since any other means quirks mode whether or not a state forces it.
    States {
        opening: "<!DOCTYPE",
        paths: &[
            "", " ", " html", " html ", " html PUBLIC", " html PUBLIC ", " html PUBLIC \"",
            " html PUBLIC '", " html PUBLIC \"a\"", " html PUBLIC 'a' ", " html SYSTEM",
            " html SYSTEM ", " html SYSTEM \"", " html SYSTEM '", " html SYSTEM \"a\"",
            " html SYSTEM 'a'", " html SYSTEM 'a' b",
        ],
        characters: "\0\t\n\x0C Zz\"'>",
        endings: &[
            "", "<p><table>", "><p><table>", "html><p><table>", "\"b\" 'c'><p><table>",
            "b\"><p><table>", "b'><p><table>",
        ],
    },
    States {
        opening: "<svg><![CDATA[",
        paths: &["", "]", "]]"],
        characters: "\0z&<>]",
        endings: &["", ">x", "]>x", "]]>x"],
    },
    States {
        opening: "<?",
        paths: &["", "a", "a ", "a b", "a b?"],
        characters: "\0\t\n\x0C Zz0->?_é",
        endings: &["", ">x", "?>x", "c d>x"],
    },
    States {
        opening: "x&",
        paths: &["", "lt", "zz", "#", "#x", "#6", "#x4"],
        characters: "\0 AXZafx0#&;<=",
        endings: &["", ";x", "1;x"],
    },
    States {
        opening: "<a b=&",
        paths: &["", "lt", "zz", "#", "#x", "#6", "#x4"],
        characters: "\0 AZz0&;=>",
        endings: &[">x", ";x>"],
    },
];

/// In each, every tag takes the place of `@`. A parser may write once for each rule what the
/// standard says once, so a few tags cannot stand for the rest.
#[rustfmt::skip]
const FRAMES: &[&str] = &[
    "<@>x", "<@/>x", "<x><@></x>x", "<li><@><li>", "<p><@></p>x", "<div><@></div>x", "<b><@></b>x",
    "<@><div></@>x", "<@><p></@>x", "<@><x></@>x", "<@><b></@>x", "<@><@></@>x", "<@></@><frameset>",
    "<ruby><@><rt>", "<form><@></form>x", "<template><@></template>x", "<svg><@><x>", "<math><@><x>",
    "<p><svg><@><p>", "<p><math><@><p>", "<x><svg><@></x>x", "<x><math><@></x>x", "<h1><@></h2>x",
    "<@><h1>", "<@><template></template><td>", "<table><@><template></template><td>",
    "<table><@>x", "<table><@><x></@>x", "<table><@><td></@>x", "<table><@><tr></@><tr>",
    "<!DOCTYPE html><p><button><@>x", "<ruby><button><p><@>", "<@><button></@>x", "<@><ul></@>x",
    "<@><object></@>x", "<table><td><object></@>x", "<table><td><object><@>x", "<pre><@>\nx",
    "<table><tbody><x><@>x", "<table><tr><x><@>x", "<@><button></@></button>x",
    "<table><template><select><template></template><@>x", "<@><template></@></template><@>",
    "<head></@><!>", "<frameset></@><!>", "<table><col></@><col>", "<table><tbody></@><tr>",
    "<table><tr></@><td>", "<table><caption></@><!>",
];

/// In each, every one of [`HOST_NAMES`] takes the place of `@`.
#[rustfmt::skip]
const HOST_FRAMES: &[&str] = &[
    "<@>x</@>x", "<p></@>x", "<table><@>x", "<svg><@>x</@>x", "<math><@>x</@>x", "<p @>", "<p @=a @=b>",
    "<svg @=a>", "<math @=a>", "<body><body @=a>", "<p><b @=a><b @=b><b @=c><b @=d></p>x",
    "<form id=@><input name=@ type=@>x", "<meta charset=@>", "<!DOCTYPE @>", "x&@;x&@ ", "<?@ a>",
];

/// Where references are read: what opens and what ends each place.
const REFERENCE_PLACES: [(&str, &str); 3] =
    [("<p>", "</p>"), ("<title>", "</title>"), ("<br a=\"", "\">")];

/// One character of each class. Where there is none, the `&` of the next reference follows.
const AFTER_A_REFERENCE: &[&str] = &["", "q", "1", "=", ";", " ", "-", "\r", "\0", "é"];

/// They are mixed, so that a run which ends early has seen some of each sort. Their order is the
/// same on every machine, since answers to them are recorded.
pub(crate) fn sweep() -> &'static [Case] {
    static ALL: LazyLock<Vec<Case>> = LazyLock::new(|| {
        let all = characters_in_states().chain(tags_in_frames(&[RARE])).chain(host_names());
        let mut all: Vec<String> =
            all.chain(adjusted_attributes()).chain(named_references()).collect();
        all.sort_by_cached_key(|data| content_id(&[data]));
        all.dedup();
        all.into_iter().map(Case::new).collect()
    });
    &ALL
}

/// The end of the file counts as a character too.
fn characters_in_states() -> impl Iterator<Item = String> {
    STATES.iter().flat_map(|States { opening, paths, characters, endings }| {
        paths.iter().flat_map(move |path| {
            let rests = characters.chars().flat_map(|c| endings.iter().map(move |end| (c, end)));
            let cases = rests.map(move |(c, ending)| format!("{opening}{path}{c}{ending}"));
            cases.chain([format!("{opening}{path}")])
        })
    })
}

/// The tags of HTML, SVG and MathML that are in some family other than those of `but`.
pub(crate) fn tags(but: &[&[&str]]) -> BTreeSet<&'static str> {
    let is_meant = |family: &&&[&str]| **family != SVG_MIXED_CASE && !but.contains(family);
    FAMILIES.iter().filter(is_meant).copied().flatten().copied().collect()
}

pub(crate) fn tags_in_frames(but: &[&[&str]]) -> impl Iterator<Item = String> + use<> {
    tags(but).into_iter().flat_map(|tag| FRAMES.iter().map(move |frame| frame.replace('@', tag)))
}

fn host_names() -> impl Iterator<Item = String> {
    HOST_NAMES.iter().flat_map(|name| HOST_FRAMES.iter().map(move |frame| frame.replace('@', name)))
}

/// Each beside itself and beside its local name, for which it could be taken once it is adjusted.
fn adjusted_attributes() -> impl Iterator<Item = String> {
    FOREIGN_ATTRIBUTES.iter().map(|name| {
        let local = name.split_once(':').map_or("x", |(_, local)| local);
        let orders = [format!("{name}=a {name}=b {local}=c"), format!("{local}=a {name}=b")];
        orders.map(|all| format!("<svg {all}></svg><math {all}></math>")).concat()
    })
}

/// Each name, with and without its semicolon, in each place, before each class of character and
/// before the end of the place.
fn named_references() -> Vec<String> {
    let names = ladle_parser::named_references::all().iter();
    let names: Vec<&str> = names.filter_map(|entry| entry.0.strip_suffix(';')).collect();
    let mut cases = Vec::new();
    for (opening, ending) in REFERENCE_PLACES {
        let reopening = [ending, opening].concat();
        for after in AFTER_A_REFERENCE.iter().copied().chain([&*reopening]) {
            for semicolon in ["", ";"] {
                let mut data = String::from(opening);
                for name in &names {
                    let reference = ["&", name, semicolon, after].concat();
                    if data.len() + reference.len() + "&".len() + ending.len() > LONGEST {
                        cases.push(std::mem::replace(&mut data, opening.into()) + "&" + ending);
                    }
                    data += &reference;
                }
                cases.push(data + "&" + ending);
            }
        }
    }
    cases
}

#[cfg(test)]
mod tests {
    use ladle_parser::{Edit, Parser};

    use super::*;
    use crate::generate::vocabulary::TOKENIZER_TOURS;

    /// The states in which one of `inputs` has `character`, or with none, any character.
    fn states(inputs: impl Iterator<Item = String>, character: &str) -> BTreeSet<String> {
        let mut parser = Parser::default();
        let edits = inputs.flat_map(|data| parser.basic_edits(&data).unwrap());
        let state = |edit: Edit| {
            let id = edit.to_string();
            let (state, rest) = id.strip_prefix("state.")?.split_once("/on.")?;
            rest.starts_with(character).then(|| state.to_owned())
        };
        edits.filter_map(state).collect()
    }

    #[test]
    fn the_file_ends_in_each_state_that_a_tour_passes() {
        let paths = STATES.iter().flat_map(|states| {
            states.paths.iter().map(move |path| format!("{}{path}", states.opening))
        });
        let ended = states(paths, "end-of-file");
        let toured = states(TOKENIZER_TOURS.iter().map(|&tour| tour.into()), "");
        assert!(toured.len() > 70, "{toured:?}");
        assert_eq!(Vec::from_iter(toured.difference(&ended)), [""; 0]);
    }

    #[test]
    fn every_named_reference_is_read_whole() {
        let is_plain = |data: &String| data.starts_with("<p>") && data.contains("; ");
        let text = |data: String| ladle_parser::parse(&format!("x{data}")).unwrap().to_html();
        let all: String = named_references().into_iter().filter(is_plain).map(text).collect();
        let escape = |text: &str| text.contains(['&', '<', '>', '\u{a0}']);
        let mut texts = ladle_parser::named_references::all().iter().map(|entry| entry.1);
        assert!(texts.all(|text| escape(text) || all.contains(text)));
    }

    #[test]
    fn the_sweep_is_short_and_has_a_longer_name_without_its_semicolon() {
        assert!(sweep().len() < 15_000, "{}", sweep().len());
        assert!(sweep().iter().all(|case| case.data.len() <= LONGEST));
        for (opening, _) in REFERENCE_PLACES {
            for wanted in ["&notin&", "&notin=", "&zwnj&", "&AElig;1"] {
                let has =
                    |case: &Case| case.data.starts_with(opening) && case.data.contains(wanted);
                assert!(sweep().iter().any(has), "{opening} {wanted}");
            }
        }
    }
}

//! Cases for the branches that the standard repeats in several states of the tokenizer. Our own
//! has one copy of each, and so one edit, where another parser may have a copy for each state.

use ladle_records::Case;

use super::boundaries::Listed;

/// Each of `paths` leads from `opening` into a state, and each of `rests` tries one branch there.
struct Branches {
    opening: &'static str,
    paths: &'static [&'static str],
    rests: &'static [&'static str],
    /// Makes the state that the branch led to show in the tree.
    ending: &'static str,
}

#[rustfmt::skip]
const BRANCHES: &[Branches] = &[
    Branches {
        opening: "<svg><a",
        paths: &["", " ", " b", " b ", " b=", " b=c", " b='c'", "/"],
        rests: &["/", " ", "\0"],
        ending: ">x",
    },
    Branches {
        opening: "<script><!--",
        paths: &["", "a-", "<script>-", "<script>--"],
        rests: &["\0>", "\0->", "a>", "a->", "->", ""],
        ending: "<script></script>x</script>y",
    },
    Branches {
        opening: "<script><!--",
        paths: &["<a", "<script>-", "<script>--", "<script><", "<script></a"],
        rests: &["<", "\0"],
        ending: "/script>x</script>y",
    },
    Branches {
        opening: "<!--",
        paths: &["-", "<", "<!", "<!-", "a-", "a--", "a--!"],
        rests: &["<", "\0", "--", "!"],
        ending: ">x-->y",
    },
    Branches {
        opening: "<!DOCTYPE html",
        paths: &[
            "", " ", " PUBLIC", " PUBLIC ", " PUBLIC 'a'", " PUBLIC 'a' ", " SYSTEM", " SYSTEM ",
            " SYSTEM 'a'",
        ],
        rests: &["", "\"b\"", "'b'", "\0", "z'b'"],
        ending: "><p><table>",
    },
    // The end of the file.
    Branches {
        opening: "x<a",
        paths: &["", " ", " b ", " b=", " b=c", " b='", " b=\"", " b='c'", "/"],
        rests: &[""],
        ending: "",
    },
    Branches {
        opening: "<!DOCTYPE",
        paths: &[
            "", " ", " a", " a ", " a b", " a PUBLIC", " a PUBLIC ", " a PUBLIC 'b", " a PUBLIC \"b",
            " a PUBLIC 'b'", " a PUBLIC 'b' ", " a SYSTEM", " a SYSTEM ", " a SYSTEM 'b",
            " a SYSTEM \"b", " a SYSTEM 'b'",
        ],
        rests: &[""],
        ending: "",
    },
];

pub(super) fn all() -> impl Iterator<Item = Listed> {
    BRANCHES.iter().flat_map(|branches| {
        let cases = move |path| branches.rests.iter().map(move |rest| case(branches, path, rest));
        branches.paths.iter().copied().flat_map(cases)
    })
}

fn case(Branches { opening, ending, .. }: &Branches, path: &str, rest: &str) -> Listed {
    let what = match if rest.is_empty() { ending } else { rest } {
        "" => "the end of the file".into(),
        text => format!("`{}`", text.replace('\0', "\\0")),
    };
    let mistake = format!("After `{opening}{path}`, {what} is misread");
    ("tokenizer", mistake, Case::new([opening, path, rest, ending].concat()))
}

use super::*;

fn part_of(case: &Case) -> Part {
    Part::of(case, &mut Ours::default())
}

/// A case for each part, in order.
fn examples() -> Vec<Case> {
    #[rustfmt::skip]
    let inputs = [
        "<x>a</x>b</y>", "<x a=b>", "&lt;", "<!--a-->", "<!DOCTYPE html>", "<x a", "a\r", "<head>",
        "</body>a", "<p><div>", "<br>", "<title>", "<form>", "<rt>", "<x><b></x>a",
        "<b><p></b>", "<table>", "<table><td>", "<table><caption>", "<table>a", "<select>", "<svg>",
        "<math>", "<template>", "<frameset>", "in a context",
        "<select><selectedcontent></selectedcontent><option>a", "<?a>",
        "<x><?marker name='a'><template for=a>b</template>",
    ];
    let case = |data| match data {
        "in a context" => Case::fragment(data, "div"),
        _ => Case::new(data),
    };
    inputs.map(case).into()
}

#[test]
fn each_part_has_its_example() {
    assert_eq!(examples().iter().map(part_of).collect::<Vec<_>>(), Part::ALL);
    assert!(Part::ALL.iter().all(|&part| Part::from_name(part.name()) == Some(part)));
}

#[test]
fn the_latest_part_that_the_parse_needs_decides() {
    for (data, part) in [
        ("", Part::PlainTags),
        ("<x a='&lt;'>", Part::References),
        ("<!DOCTYPE html><p a=b>&lt;<!---->", Part::Blocks),
        ("<p>a</p><math><mi><svg>", Part::MathMl),
        ("<b>a</b>", Part::Formatting),
        // What only looks like a later part is none.
        ("<!--<table>-->", Part::Comments),
        ("<title><svg>&lt;", Part::RawText),
        ("<svg><template><frameset>", Part::Svg),
        ("<?", Part::Instructions),
        ("<?1>", Part::Comments),
    ] {
        assert_eq!(part_of(&Case::new(data)), part, "{data}");
    }
    assert_eq!(part_of(&Case::fragment("a", "no such context")), Part::Fragments);
}

#[test]
fn scores_come_in_order_whatever_the_order_of_the_cases() {
    let mut results =
        [("<svg>", true), ("<svg>ab", false), ("<svg>b", false), ("<svg>a", false), ("a", true)];
    for _ in 0..results.len() {
        results.rotate_left(1);
        let mut scores = Scores::default();
        for (data, has_passed) in results {
            scores.add(&Case::new(data), has_passed);
        }
        let score = |part: Part, passed, cases, smallest: Option<&str>| PartScore {
            part: part.name().into(),
            passed,
            cases,
            smallest_failure: smallest.map(Case::new),
        };
        let expected = [score(Part::PlainTags, 1, 1, None), score(Part::Svg, 1, 4, Some("<svg>a"))];
        assert_eq!(scores.finish(), expected);
    }
}

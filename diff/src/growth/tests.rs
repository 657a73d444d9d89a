use super::candidates::{listed, pump};
use super::*;

#[test]
fn our_parser_tells_what_grows() {
    for (parts, expected) in [
        (NESTING, Dimension::Depth),
        (ATTRIBUTES, Dimension::Attributes),
        (["", "<body a{n}=1>", ""], Dimension::Attributes),
        (["", "<b id={n}>", ""], Dimension::FormattingList),
        (["", "<b>", ""], Dimension::Depth),
        (["<!--", "x", ""], Dimension::TokenLength),
        (["<select>", "<option>", ""], Dimension::Tokens),
    ] {
        assert_eq!(dimension(&pump(parts)), expected, "{parts:?}");
    }
    for searching in listed().iter().rev().take(2) {
        assert!(searching.dimensions().is_some(), "{searching:?}");
        assert_eq!(dimension(searching), Dimension::Searches, "{searching:?}");
    }
}

#[test]
fn a_tree_that_is_itself_quadratic_is_no_candidate() {
    assert_eq!(pump(["", "<p><b id={n}></p>", ""]).dimensions(), None);
}

#[test]
fn a_pump_survives_its_case_and_has_a_generator() {
    let awkward = pump(["<a b='", "\"{n}\0", "'>"]);
    assert_eq!(Pump::from_case(&awkward.to_case()).as_ref(), Some(&awkward));
    assert_eq!(awkward.input(2).data, "<a b='\"0\0\"1\0'>");
    assert_eq!(awkward.generator(2).matches('\'').count(), 2);
    assert_eq!(pump(NESTING).generator(9), r#"python3 -c 'print("<div>" * 9, end="")'"#);
}

#[test]
fn a_unit_shrinks_to_its_slow_character_wherever_that_stands() {
    for unit in ["&amp;", "<?marker name=\"b\" x=\"&", "<!--é&é-->"] {
        let mut slow = pump(["", unit, ""]);
        while let Some(next) = smaller(&slow).into_iter().find(|next| next.unit.contains('&')) {
            slow = next;
        }
        assert_eq!(slow.unit, "&", "{unit}");
    }
}

#[test]
fn a_pump_in_pieces_is_cut_before_each_further_unit_and_stays_so_in_its_case() {
    let cut = Pump { is_in_pieces: true, ..pump(["<!--", "ab", "-->"]) };
    assert_eq!(Vec::from_iter(cut.input(3).pieces()), ["<!--ab", "ab", "ab-->"]);
    assert_eq!(Pump::from_case(&cut.to_case()), Some(cut));
}

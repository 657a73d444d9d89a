//! The cargo-fuzz input format.

use ladle_records::Case;
use ladle_sources::artifact::{decode, encode};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[test]
fn a_plain_document_has_no_header() {
    assert_eq!(encode(&Case::new("<p>")), b"<p>");
    assert_eq!(decode(b"\xEF\xBB\xBF\xFF"), Case::new("\u{FEFF}\u{FFFD}"));
}

#[test]
fn the_header_holds_the_options() {
    let case = Case { scripting: true, chunks: vec![1, 3], ..Case::fragment("<b>x", "svg desc") };
    let bytes = b"#ladle;context=svg desc;scripting;chunks=1,3\n<b>x";
    assert_eq!(encode(&case), bytes);
    assert_eq!(decode(bytes), case);
}

#[test]
fn a_mangled_header_gives_a_valid_case() {
    let case = decode("#ladle;x;context=TD;chunks=2,1,,99,-1,0\né".as_bytes());
    assert_eq!(case.context.as_deref(), Some("td"));
    assert_eq!(case.chunks, [0, 2]);
    assert_eq!(decode(b"#ladle;context=svg \xFF"), Case::new(""));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn a_case_survives(
        data in "(#ladle;|\n|\r|\0|é|<a>|\u{FEFF}){0,6}",
        context in prop::option::of("(svg F|math m|t)(d|;|%|%3b|%25|=|é){0,4}"),
        scripting: bool,
        step in 1..9_usize,
    ) {
        let chunks = data.char_indices().map(|(at, _)| at).skip(step).step_by(step).collect();
        let case = Case { data, context, scripting, chunks, ..Case::default() };
        prop_assert_eq!(decode(&encode(&case)), case);
    }

    #[test]
    fn any_header_gives_a_case_that_survives(
        text in "#ladle;(context=|chunks=|scripting|svg |[;,%3B0-9 \r\n>é]){0,12}",
    ) {
        let case = decode(text.as_bytes());
        prop_assert_eq!(decode(&encode(&case)), case);
    }
}

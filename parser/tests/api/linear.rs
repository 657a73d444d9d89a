//! Work is linear in the input, and nothing recurses on depth. Steps are counted, not timed.

use ladle_parser::{Edition, Observer, Options, Parser, State, parse_with};

use crate::shapes::{BASIC, FURTHER, SCATTERED};

struct Work(u64);

impl Observer for Work {
    fn token_done(&mut self, state: State<'_>) {
        self.0 = state.work();
    }
}

#[test]
fn every_shape_takes_at_most_a_step_for_each_byte() {
    for (name, shape) in [BASIC, FURTHER, SCATTERED].concat() {
        let input = shape(2000);
        let bytes = input.len() as u64;
        for edition in [Edition::Living, Edition::Of2023] {
            let mut options =
                Options::default().with_rules(edition.rules()).with_shadow_roots(true);
            (options.limits.search_steps, options.limits.nodes) = (bytes, input.len());
            let mut work = Work(0);
            let result = Parser::new(options).parse_observed(&input, &mut work).map(drop);
            assert_eq!(result, Ok(()), "{name}");
            assert!(work.0 <= bytes, "{name}: {} steps for {bytes} bytes", work.0);
        }
    }
}

#[test]
fn deep_trees_are_built_read_and_dropped_on_a_small_stack() {
    const DEPTH: usize = 20_000;
    let test = || {
        for (before, level) in [
            ("", "<div>"),
            ("", "<template>"),
            ("", "<p><template shadowrootmode=open>"),
            ("", "<table><td>"),
            ("<svg>", "<g>"),
            ("<select><selectedcontent></selectedcontent><option>", "<span>"),
        ] {
            let input = format!("{before}{}x", level.repeat(DEPTH));
            let document = parse_with(&input, Options::default().with_shadow_roots(true)).unwrap();
            let dump = document.dump();
            assert!(dump.rows().any(|row| row.depth > DEPTH && row.text == "\"x\""), "{level}");
            assert!(dump == document.clone().dump());
            assert!(document.root().inner_html_with_shadow_roots().contains(">x</"));
            assert!(document.root().text_content().len() <= 2);
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

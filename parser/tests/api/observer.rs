//! What an observer sees.

use std::collections::HashSet;

use ladle_parser::{Change, Document, Observer, Origin, Parser, Rule, State};

struct Log<'a> {
    input: &'a str,
    lines: Vec<String>,
}

impl Observer for Log<'_> {
    fn token(&mut self, state: State<'_>) {
        self.lines.push(format!("{:?} {}", &self.input[state.span()], state.mode().name()));
    }

    fn change(&mut self, change: Change, document: &Document) {
        if let Change::Created(node, origin @ (Origin::Implied | Origin::CloneOf(_))) = change {
            let verb = if origin == Origin::Implied { "implies" } else { "copies" };
            let name = document.node(node).as_element().unwrap().name();
            self.lines.last_mut().unwrap().extend([", ", verb, " ", name]);
        }
    }

    fn token_done(&mut self, state: State<'_>) {
        let names: Vec<_> = state.open_elements().map(|n| n.as_element().unwrap().name()).collect();
        self.lines.last_mut().unwrap().extend([": ", &names.join(" ")]);
    }
}

#[test]
fn each_token_comes_with_its_source_its_mode_and_its_effects() {
    let mut log = Log { input: "<B\r\n>&lt;\r\n<p></b>", lines: Vec::new() };
    Parser::default().parse_observed(log.input, &mut log).unwrap();
    let expected = [
        r#""<B\r\n>" initial, implies html, implies head, implies body: html body b"#,
        r#""&lt;\r\n" in body: html body b"#,
        r#""<p>" in body: html body b p"#,
        r#""</b>" in body, copies b: html body p"#,
        r#""" in body: "#,
    ];
    assert_eq!(log.lines, expected);
}

#[test]
fn every_rule_has_a_name_of_its_own_and_a_place_in_the_standard() {
    let mut names = HashSet::new();
    for rule in Rule::ALL {
        assert!(names.insert(rule.to_string()), "{rule}");
        assert!(rule.section().link().contains(".html#"), "{rule}");
    }
}

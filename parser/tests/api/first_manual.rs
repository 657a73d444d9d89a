//! The examples and names that the first manual showed. Programs that follow it keep working.

#[test]
fn parse_and_read() {
    let document = ladle_parser::parse("<p>One <a href=/two>Two</p>").unwrap();
    let mut elements = document.root().descendants().filter_map(|node| node.as_element());
    let link = elements.find(|element| element.name() == "a").unwrap();
    assert_eq!(link.attributes().get("href"), Some("/two"));
    assert_eq!(document.root().text_content(), "One Two");
}

#[test]
#[cfg(feature = "encoding")]
fn options() {
    use ladle_parser::{Edition, Options, encoding, parse_with};

    let decoded = encoding::decode(b"<b><option>caf\xE9", None);
    let options = Options::default().with_context("select".parse().unwrap());
    let fragment = parse_with(&decoded.text, options.with_rules(Edition::Of2023.rules())).unwrap();
    assert_eq!(fragment.to_html(), "<option>café</option>");
}

#[test]
fn chunks() {
    use ladle_parser::{Parser, Pause};

    let mut parser = Parser::default();
    let mut stream = parser.stream();
    stream.push("<p><script>a</script>c");
    while let Pause::Script(script) = stream.run().unwrap() {
        let source = stream.document().node(script).text_content();
        stream.write(&format!("<b>{source}</b>"));
    }
    assert!(stream.finish().unwrap().to_html().contains("</script><b>a</b>c"));
}

#[test]
fn watch_a_parse() {
    use ladle_parser::{Observer, Parser, Rule, State};

    struct Trace(Vec<String>);

    impl Observer for Trace {
        fn rule(&mut self, rule: Rule, state: State<'_>) {
            self.0.push(format!("{:?} {rule}", state.span()));
        }
    }

    let mut trace = Trace(Vec::new());
    Parser::default().parse_observed("<b><p></b>", &mut trace).unwrap();
    assert!(trace.0.contains(&"6..10 adoption agency: furthest block".to_owned()));
}

#[test]
fn source_ranges() {
    use ladle_parser::{Parser, SourceRanges};

    let (mut parser, mut ranges) = (Parser::default(), SourceRanges::default());
    let document = parser.parse_observed("<ul><li></ul>", &mut ranges).unwrap();
    let list = document.root().descendants().nth(3).unwrap().id();
    assert_eq!((ranges.of(list), ranges.end_tag(list)), (Some(0..4), Some(8..13)));
}

#[test]
fn edits() {
    use ladle_parser::{Options, Parser, parse_with};

    let input = "<span><search></span>x";
    let classes = Parser::default().possible_edits(input).unwrap();
    let mut edits = classes.into_iter().flatten();
    let edit = edits.find(|edit| edit.to_string() == "lacks.special.search").unwrap();
    let document = parse_with(input, Options::default().with_edits([edit])).unwrap();
    assert!(document.to_html().contains("</span>x"));
}

#[test]
fn the_names_in_its_prose() {
    use ladle_parser::tokenizer::{Token, Tokenizer};
    use ladle_parser::{
        Deviation, Edit, EditKind, Edition, LimitExceeded, Lines, Options, ParseError, Parser,
        Rules,
    };

    let mut options = Options::default();
    (options.context, options.scripting, options.shadow_roots) =
        (Some("div".parse().unwrap()), true, true);
    (options.rules, options.edits) = (Edition::Living.rules(), Vec::new());
    (options.limits.input_bytes, options.limits.nodes, options.limits.search_steps) = (99, 99, 99);
    let (mut parser, mut errors) = (Parser::new(options), Vec::<ParseError>::new());
    let input = "<p><template shadowrootmode=open>a</template>\n</x>";
    let document = parser.parse_observed(input, &mut errors).unwrap();
    let paragraph = document.root().children().next().unwrap();
    assert_eq!((&*paragraph.inner_html(), &*paragraph.outer_html()), ("\n", "<p>\n</p>"));
    assert!(paragraph.inner_html_with_shadow_roots().contains(">a</template>"));
    assert!(paragraph.traverse().count() > paragraph.descendants().count());
    assert!(document.dump().to_string().starts_with("| <p>"));
    assert_eq!(Lines::new(input).position(errors[0].offset), (2, 1));
    assert!(parser.stream().feed(&"a".repeat(100)).is_err());

    let mut tokenizer = Tokenizer::new("<?a?>", Edition::Of2025.rules()).unwrap();
    assert!(matches!(tokenizer.next_token().0, Token::Comment(_)));
    assert!(!Rules::default().has(Deviation::TableTextInsertedLate));
    for (kind, id) in [
        (EditKind::Entry, "lacks.table-scope.template"),
        (EditKind::Route, "in-table-text/doctype:ignored"),
        (EditKind::Step, "in-body.br-end-tag:skips.frameset-not-ok"),
        (EditKind::Test, "in-body.button-start-tag:never.in-scope"),
        (EditKind::Name, "ignores-namespace.implied-end-tags"),
        (EditKind::Constant, "counts.display-size.0"),
        (EditKind::Tokenizer, "state.comment/on.null:dropped"),
        (EditKind::Deviation, "table-text-inserted-late"),
    ] {
        assert_eq!(id.parse::<Edit>().unwrap().kind(), kind);
    }
    assert!(!LimitExceeded::Edits.to_string().is_empty());
}

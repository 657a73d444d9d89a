//! Chunks, pauses at scripts, and input inserted there.

use ladle_parser::{Parser, Pause};

use crate::support::body_of;

/// Parses `input` with a host whose scripts write their own text, with `[` and `]` for brackets.
fn run_scripts(input: &str) -> String {
    let mut parser = Parser::default();
    let mut stream = parser.stream();
    stream.push(input);
    stream.close();
    while let Pause::Script(script) = stream.run().unwrap() {
        let text = stream.document().node(script).text_content();
        stream.write(&text.replace('[', "<").replace(']', ">"));
    }
    body_of(stream.finish().unwrap())
}

#[test]
fn the_tree_grows_with_each_chunk() {
    let mut parser = Parser::default();
    let mut stream = parser.stream();
    for (chunk, so_far) in [("<p>a", "<p>a</p>"), ("b<b", "<p>ab</p>"), ("r>", "<p>ab<br></p>")] {
        stream.feed(chunk).unwrap();
        assert_eq!(body_of(stream.document()), so_far);
    }
    assert_eq!(stream.run(), Ok(Pause::NeedsInput));
    stream.close();
    assert_eq!([stream.run(), stream.run()], [Ok(Pause::Done); 2]);
}

#[test]
fn a_pause_comes_before_what_follows_the_script_is_parsed() {
    let mut parser = Parser::default();
    let mut stream = parser.stream();
    stream.push("<body><script>a</script><p>b");
    let Ok(Pause::Script(script)) = stream.run() else { panic!("no pause") };
    assert_eq!(stream.document().node(script).outer_html(), "<script>a</script>");
    assert_eq!(body_of(stream.document()), "<script>a</script>");
}

#[test]
fn written_text_joins_what_follows_the_script() {
    assert_eq!(run_scripts("x<script>[b</script>r>"), "x<script>[b</script><br>");
    assert_eq!(run_scripts("x<script>&l</script>t;\r\n"), "x<script>&l</script>&lt;\n");
}

#[test]
fn a_written_script_writes_before_the_rest_of_the_outer_text() {
    assert_eq!(
        run_scripts("x<script>[script]1[/script]2</script>3"),
        "x<script>[script]1[/script]2</script><script>1</script>123"
    );
}

#[test]
fn svg_scripts_pause_and_an_unfinished_script_does_not() {
    assert_eq!(run_scripts("<svg><script>a</script>"), "<svg><script>a</script>a</svg>");
    assert_eq!(run_scripts("x<script>a"), "x<script>a</script>");
}

#[test]
fn long_input_survives_being_pushed_back() {
    let html = run_scripts(&format!("x{}", "<script>é</script>\r\n".repeat(1000)));
    assert_eq!(html, format!("x{}", "<script>é</script>é\n".repeat(1000)));
}

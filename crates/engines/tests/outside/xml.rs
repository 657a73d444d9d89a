use arbitrary::Unstructured;
use ladle_engines::xml::{XmlEngine, generate};
use ladle_parser::{Options, parse_with};
use ladle_records::Case;

use crate::support::*;

fn with_body(body: &str) -> Case {
    Case::new(format!("<html><head></head><body>{body}</body></html>"))
}

/// SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (z ^ z >> 31) as usize % bound
    }

    fn document(&mut self) -> Case {
        let bytes: Vec<u8> = (0..self.below(500)).map(|_| self.below(256) as u8).collect();
        generate(&mut Unstructured::new(&bytes))
    }
}

#[test]
fn reads_every_kind_of_node() {
    let data = "<!--a--><!DOCTYPE html>\n<html><head><title>&lt;\r\n</title></head> <body>\
        <template><br b='&#10;' a=\"'\"/></template><?p  q?>\
        <svg viewBox='0' xlink:href='x'>a<![CDATA[<]]><desc><p>&#x41;</p></desc></svg>\
        </body></html><!--z-->";
    let expected = r#"| <!-- a -->
| <!DOCTYPE html>
| <html>
|   <head>
|     <title>
|       "<
"
|   " "
|   <body>
|     <template>
|       content
|         <br>
|           a="'"
|           b="
"
|     <?p q?>
|     <svg svg>
|       viewBox="0"
|       xlink href="x"
|       "a<"
|       <svg desc>
|         <p>
|           "A"
| <!-- z -->"#;
    assert_eq!(answer(&mut XmlEngine, Case::new(data)), expected);
    assert_eq!(quirks(&mut XmlEngine, Case::new(data)), "no-quirks");
    assert_eq!(quirks(&mut XmlEngine, with_body("")), "quirks");
}

#[test]
fn declines_with_the_reason() {
    let bodies = [
        ("not well-formed", "<b> | <b><i></b></i> | & | ]]> | \0 | &#0; | &#+65; | &#X41;"),
        ("not well-formed", "<a b></a> | <a b='1'c='2'></a> | <a b='' b=''></a> | <a b='<'></a>"),
        ("not well-formed", "<!--a--b--> | <!DOCTYPE html>"),
        ("where it stands", "<p><b><div></div></b></p> | <a><a></a></a> | <td></td>"),
        ("where it stands", "<table><tr></tr></table> | <svg><p></p></svg> | <h1><h2></h2></h1>"),
        ("where it stands", "<li><div><li></li></div></li> | <select><b></b></select>"),
        ("moves or drops", "<table>x</table> | <pre>\n</pre> | <textarea>&#10;</textarea>"),
        ("void elements", "<p/> | <br></br>"),
        ("case", "<B></B> | <svg viewbox=''/> | <svg><clippath/></svg>"),
        ("raw text", "<script>&amp;</script>"),
        ("reads as text", "<title><!----></title>"),
        ("entity", "&nbsp;"),
        ("Windows-1252", "&#x80; | <a b='&#150;'></a>"),
        ("into a space", "<a b='\n'></a>"),
        ("closes early", "<!--> -->"),
        ("CDATA", "<![CDATA[x]]>"),
        ("instruction", "<?a >?> | <?a.b?>"),
        ("namespace", "<svg xmlns='x'/>"),
        ("elsewhere", "<template for='a'></template>"),
    ];
    let mut cases = vec![
        ("explicit html", Case::new("")),
        ("explicit html", Case::new("<html><head></head></html>")),
        ("explicit html", Case::new("<html><body></body></html>")),
        ("moves or drops", Case::new(with_body("").data + "\n")),
        ("declaration", Case::new("<?xml version='1.0'?><html/>")),
        ("doctype", Case::new("<!doctype html><html/>")),
        ("fragment", Case::fragment(with_body("").data, "div")),
        ("where it stands", scripted(with_body("<noscript></noscript>"))),
    ];
    for (reason, bodies) in bodies {
        cases.extend(bodies.split(" | ").map(|body| (reason, with_body(body))));
    }
    for (reason, case) in cases {
        let answer = answer(&mut XmlEngine, case.clone());
        let why = answer.strip_prefix("unsupported: ").unwrap_or_default();
        assert!(why.contains(reason), "{case:?}: {answer}");
    }
}

#[test]
fn depth_is_no_obstacle() {
    let case = with_body(&("<x>".repeat(2000) + &"</x>".repeat(2000)));
    assert_eq!(answer(&mut XmlEngine, case).lines().count(), 2003);
}

#[test]
fn generated_documents_are_all_answered_and_varied() {
    let mut random = Random(1);
    let mut all = String::new();
    for _ in 0..500 {
        let case = random.document();
        let answer = answer(&mut XmlEngine, case.clone());
        assert!(answer.starts_with("| "), "{case:?}: {answer}");
        all += &answer;
    }
    for row in ["<td>", "<option>", "<svg desc>", "<math mi>", "content", "xlink ", "<?", "<rt>"] {
        assert!(all.contains(row), "{row}");
    }
}

/// Every name that the standard has treated specially, and a few that it has not.
const NAMES: &str = "a address annotation-xml applet area article aside b base basefont bgsound big
    blockquote body br button caption center clipPath code col colgroup command datalist dd desc
    details dialog dir div dl dt em embed fieldset figcaption figure font footer foreignObject form
    frame frameset g h1 h6 head header hgroup hr html i iframe image img input isindex keygen li
    link listing main malignmark marquee math menu menuitem meta mglyph mi mtext nav nobr noembed
    noframes noscript object ol optgroup option p param plaintext pre rb rp rt rtc ruby s script
    search section select selectedcontent small source span strike strong style sub summary sup svg
    table tbody td template textarea tfoot th thead title tr track tt u ul var wbr xmp";

const SNIPPETS: &str = "x| |\n|\r|\t|\u{c}|\0|<|>|/|&|;|=|'|\"|-|--|?|!|]]>|&#10;|&#32;|&#13;|&#x9f;|\
    &not;|<!---->|<?a b?>|<![CDATA[x]]>|<!DOCTYPE html>| type='hidden'| for='a'| color=''|A|:";

impl Random {
    fn pick(&mut self, choices: impl Iterator<Item = &'static str> + Clone) -> &'static str {
        let index = self.below(choices.clone().count());
        { choices }.nth(index).unwrap()
    }

    /// Elements of any names, nested in any way, but well-formed.
    fn nest(&mut self) -> String {
        let mut nest = String::from(["", "x"][self.below(2)]);
        for _ in 0..=self.below(4) {
            nest = match self.pick(NAMES.split_whitespace()) {
                name if self.below(6) == 0 => format!("<{name}/>{nest}"),
                name => format!("<{name}>{nest}</{name}>y"),
            };
        }
        nest
    }

    fn mutate(&mut self, data: &mut String) {
        let at = data.floor_char_boundary(self.below(data.len() + 1));
        let between_tags = data[at..].find('<').map_or(data.len(), |offset| at + offset);
        match self.below(6) {
            0 => data.replace_range(at..data.floor_char_boundary(at + self.below(12)), ""),
            1 => data.insert_str(at, self.pick(SNIPPETS.split('|'))),
            2 => data.insert_str(between_tags, self.pick(SNIPPETS.split('|'))),
            _ => data.insert_str(between_tags, &self.nest()),
        }
    }
}

/// Checks that our parser builds the witness's tree. Returns whether the witness had one.
fn compare_with_ours(case: Case) -> bool {
    let theirs = answer(&mut XmlEngine, case.clone());
    if theirs.starts_with("unsupported: ") {
        return false;
    }
    let options = Options::default().with_scripting(case.scripting);
    let ours = parse_with(&case.data, options).unwrap();
    assert_eq!(ours.dump().to_string(), theirs, "{case:?}");
    assert_eq!(ours.quirks_mode().as_str(), quirks(&mut XmlEngine, case));
    true
}

#[test]
fn our_tree_is_the_same_on_generated_documents() {
    let mut random = Random(2);
    for _ in 0..1000 {
        assert!(compare_with_ours(random.document()));
    }
}

#[test]
fn our_tree_is_the_same_on_every_mutation_that_is_answered() {
    const RUNS: usize = 4000;
    let mut random = Random(3);
    let answered = (0..RUNS).filter(|run| {
        let mut case = if run % 2 == 0 { random.document() } else { with_body(&random.nest()) };
        for _ in 0..=random.below(2) {
            random.mutate(&mut case.data);
        }
        compare_with_ours(case)
    });
    let answered = answered.count();
    assert!((RUNS / 50..RUNS / 2).contains(&answered), "{answered}");
}

#[test]
fn our_tree_is_the_same_on_every_pair_of_elements_that_is_answered() {
    let mut answered = 0;
    for outer in NAMES.split_whitespace() {
        for inner in NAMES.split_whitespace() {
            let body = format!("<{outer}><{inner}>x</{inner}>y</{outer}>z");
            answered += usize::from(compare_with_ours(with_body(&body)));
        }
    }
    assert!(answered > 1000, "{answered}");
}

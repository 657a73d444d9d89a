//! Each comparison is shown an engine with a fault, and must find it and name it.

use std::time::Duration;

use ladle_corpus::{Needs, known_aspects};
use ladle_engines::ours::Ours;
use ladle_engines::tree::Tree;
use ladle_engines::{Abilities, Ability, Each, Engine, EngineError, EngineName, Outcome};
use ladle_parser::Limits;

use super::*;
use crate::examine::{Context, Examined, examine};
use crate::growth::{self, Timed};
use crate::judge::{Batch, Ending, Failure, Judge, TestedEngine};
use crate::settings::Settings;

const AMPLE: Duration = Duration::from_secs(600);

#[derive(Clone)]
struct Query {
    case: Case,
    asked: Abilities,
}

impl Query {
    fn bytes(&self) -> Option<Vec<Vec<u8>>> {
        self.case.byte_pieces().filter(|_| self.asked.has(Ability::Bytes))
    }

    fn set_bytes(&mut self, pieces: &[Vec<u8>]) {
        let Case { data, chunks, .. } = Case::of_bytes(pieces.iter().map(Vec::as_slice));
        (self.case.data, self.case.chunks) = (data, chunks);
    }
}

/// Our parser, with one change to each query and one to each answer.
struct Faulty(fn(&mut Query), fn(&Query, &mut Tree));

impl Engine for Faulty {
    fn version(&self) -> String {
        String::new()
    }

    fn can(&self) -> Abilities {
        Abilities::ALL
    }

    fn ask(
        &mut self,
        cases: &[Case],
        asked: Abilities,
        _: Duration,
        each: Each<'_>,
    ) -> Result<(), EngineError> {
        let (mut ours, mut tree) = (Ours::default(), Tree::default());
        for (index, case) in cases.iter().enumerate() {
            let query = Query { case: case.clone(), asked };
            let mut changed = query.clone();
            self.0(&mut changed);
            ours.build(&changed.case, changed.asked, &mut tree).unwrap();
            self.1(&query, &mut tree);
            each(index, Outcome::Tree(&tree));
        }
        Ok(())
    }
}

/// With the known differences of `name`.
fn judge_as(name: EngineName, engine: Box<dyn Engine>, limits: Limits) -> Judge {
    let settings =
        Settings { against: vec![name.clone()], limits, timeout: AMPLE, ..Settings::default() };
    Judge::of(vec![TestedEngine::new(name, engine)], &settings).unwrap()
}

fn judge_of(engine: Faulty) -> Judge {
    judge_as(EngineName::LADLE, Box::new(engine), Settings::fuzzing_limits())
}

fn endings(judge: &mut Judge, comparison: Compared, cases: &[Case]) -> Vec<Ending> {
    let all = judge.assess(0, Batch::new(comparison, cases, AMPLE)).unwrap();
    all.into_iter().map(|one| one.ending).collect()
}

#[track_caller]
fn failure_of(judge: &mut Judge, comparison: Compared, case: &Case) -> Failure {
    match endings(judge, comparison, std::slice::from_ref(case)).remove(0) {
        Ending::Failed(failure) => *failure,
        other => panic!("{case:?} does not fail: {other:?}"),
    }
}

fn aimed(comparison: Compared, count: usize) -> Vec<Case> {
    let (mut entropy, mut cases) = (Entropy::new(&[1]), vec![Case::default(); count]);
    cases.iter_mut().for_each(|case| aim(comparison, &mut entropy, &[], case));
    cases
}

/// The aimed cases that fail in `comparison` itself, the shortest first.
fn failures(judge: &mut Judge, comparison: Compared) -> Vec<Failure> {
    let all = endings(judge, comparison, &aimed(comparison, 300)).into_iter();
    let mut failures: Vec<Failure> = all.filter_map(Ending::into_failure).collect();
    failures.retain(|failure| failure.comparison == comparison);
    failures.sort_by_key(|failure| failure.case.data.len());
    failures
}

fn shrunk(judge: &mut Judge, failure: &Failure) -> Failure {
    let context = Context {
        is_stopped: &|| false,
        other_bugs: Vec::new(),
        is_searched: &|_| true,
        is_old: &|_| false,
    };
    match examine(judge, failure, false, &context).unwrap() {
        Examined::Found(found) => found.witness,
        _ => panic!("{:?} gives no finding", failure.case),
    }
}

/// The three shortest failures must have `title` once they are shrunk.
#[track_caller]
fn assert_finds(comparison: Compared, engine: Faulty, title: &str) -> Case {
    let judge = &mut judge_of(engine);
    let found =
        Vec::from_iter(failures(judge, comparison).iter().take(3).map(|it| shrunk(judge, it)));
    let titles: Vec<&str> = found.iter().map(|one| one.difference.title.as_str()).collect();
    assert!(!titles.is_empty() && titles.iter().all(|one| one.contains(title)), "{titles:?}");
    found[0].case.clone()
}

fn replace(html: &mut Option<String>, from: &str, to: &str) {
    *html = html.take().map(|html| html.replace(from, to));
}

#[test]
fn most_aimed_cases_are_compared_and_a_sound_engine_passes_all() {
    let judge = &mut judge_of(Faulty(|_| {}, |_, _| {}));
    for &comparison in ALL {
        let all = endings(judge, comparison, &aimed(comparison, 200));
        let agreed = all.iter().filter(|ending| matches!(ending, Ending::Agreed)).count();
        assert!(agreed > 100, "{comparison:?}: {agreed}");
        let failure = all.into_iter().find_map(Ending::into_failure);
        assert_eq!(failure.map(|it| it.case), None, "{comparison:?}");
    }
}

#[test]
fn a_bug_in_the_tree_is_not_reported_again() {
    let judge = &mut judge_of(Faulty(|_| {}, |_, tree| tree.dump.push_row(0, &["<b>"])));
    for &comparison in ALL {
        let all = endings(judge, comparison, &aimed(comparison, 50)).into_iter();
        let mut blamed =
            Vec::from_iter(all.filter_map(Ending::into_failure).map(|it| it.comparison));
        blamed.dedup();
        assert_eq!(blamed, [TREES], "{comparison:?}");
    }
}

#[test]
fn faults_of_a_serializer_are_named() {
    let comparison: Compared = &serializer::Serializer;
    // In a comment or in raw text, the reference is no escape, and changing it is another fault.
    let leaves_unescaped = |_: &Query, tree: &mut Tree| {
        if !tree.dump.to_string().contains("&nbsp;") {
            replace(&mut tree.details.html, "&nbsp;", "\u{A0}");
        }
    };
    assert_finds(comparison, Faulty(|_| {}, leaves_unescaped), "leaves U+00A0 unescaped");
    assert_finds(
        comparison,
        Faulty(|_| {}, |_, tree| replace(&mut tree.details.html, "&quot;", "&#34;")),
        "escapes `\"` differently",
    );
    assert_finds(
        comparison,
        Faulty(|_| {}, |_, tree| replace(&mut tree.details.html, "`", "&#96;")),
        "needlessly escapes ```",
    );
    assert_finds(
        comparison,
        Faulty(|_| {}, |_, tree| replace(&mut tree.details.html, "<hr>", "<hr></hr>")),
        "end tag for a void",
    );
    assert_finds(
        comparison,
        Faulty(|_| {}, |_, tree| replace(&mut tree.details.html, " xlink:", " ")),
        "another attribute name",
    );
    assert_finds(comparison, Faulty(|_| {}, |_, tree| tree.details.html = None), "gives no `html`");
}

#[test]
fn text_that_looks_like_an_escape_is_named_as_any_other() {
    let comparison: Compared = &serializer::Serializer;
    let judge =
        &mut judge_of(Faulty(|_| {}, |_, tree| replace(&mut tree.details.html, "&amp;", "&")));
    for data in ["&amp;", "&amp;amp;", "a&amp;#38;", "&amp;lt;&amp;"] {
        let failure = failure_of(judge, comparison, &Case::new(data));
        assert_eq!(failure.difference.title, "leaves `&` unescaped in text", "{data}");
    }
    assert!(!comparison.is_decided(&Case::fragment("<x>", "style")));
}

#[test]
fn a_round_trip_fails_only_where_the_standards_is_stable() {
    let comparison: Compared = &round_trip::RoundTrip;
    assert_finds(
        comparison,
        Faulty(|_| {}, |_, tree| replace(&mut tree.details.html, "&quot;", "\"")),
        "leaves `\"` unescaped",
    );
    let omits_an_optional_tag = |_: &Query, tree: &mut Tree| {
        tree.details.html = tree
            .details
            .html
            .take()
            .map(|html| html.strip_suffix("</html>").unwrap_or(&html).into());
    };
    let found = failures(&mut judge_of(Faulty(|_| {}, omits_an_optional_tag)), comparison);
    assert!(found.is_empty(), "{:?}", found[0].case);
}

#[test]
fn a_line_end_in_two_pieces_is_found() {
    let each_by_itself = |query: &mut Query| {
        if query.asked.has(Ability::Pieces) {
            let end_line =
                |piece: &str| [piece, if piece.ends_with('\r') { "\n" } else { "" }].concat();
            let Case { data, chunks, .. } = Case::of_pieces(query.case.pieces().map(end_line));
            (query.case.data, query.case.chunks) = (data, chunks);
        }
    };
    let case = assert_finds(&pieces::Pieces, Faulty(each_by_itself, |_, _| {}), "after a CR");
    assert!(
        case.data.contains("\r\n") && case.data.len() < 8 && case.chunks.len() == 1,
        "{case:?}"
    );
}

#[test]
fn a_character_across_the_end_of_a_buffer_is_found() {
    let corrupts = |query: &mut Query| {
        let data = &mut query.case.data;
        if data.len() > 4096 && !data.is_char_boundary(4096) {
            data.replace_range(data.floor_char_boundary(4096)..data.ceil_char_boundary(4096), "?");
        }
    };
    let mut judge = judge_of(Faulty(corrupts, |_, _| {}));
    let mut large = (0..40).flat_map(|number| TREES.large(&[], number));
    let failure =
        large.find_map(|case| endings(&mut judge, TREES, &[case]).remove(0).into_failure());
    let case = shrunk(&mut judge, &failure.unwrap()).case;
    assert!(case.data.len() < 4104 && !case.data.is_char_boundary(4096), "{:?}", case.short_form());

    // As an earlier release has stored it.
    let padded = Case::new("x".repeat(4095) + "é");
    let stored = failure_of(&mut judge, named("pieces", &padded).unwrap(), &padded);
    assert_eq!(stored.comparison.check(), Some("pieces"));
}

#[test]
fn faults_in_encodings_are_named() {
    fn blank(query: &mut Query, word: &[u8], from: usize) {
        let Some(pieces) = query.bytes() else { return };
        let mut bytes = pieces.concat();
        let places: Vec<usize> =
            (from..bytes.len()).filter(|&at| bytes[at..].starts_with(word)).collect();
        places.into_iter().for_each(|at| bytes[at] = b'_');
        query.set_bytes(&[bytes]);
    }
    let comparison: Compared = &encoding::Encodings;
    let xml = Faulty(|query| blank(query, b"encoding", 0), |_, _| {});
    assert_finds(comparison, xml, "does not follow an XML declaration");
    let last_piece_lost = |query: &mut Query| {
        if let Some([kept @ .., _]) = query.bytes().filter(|pieces| pieces.len() > 1).as_deref() {
            query.set_bytes(kept);
        }
    };
    assert_finds(comparison, Faulty(last_piece_lost, |_, _| {}), "in pieces");
    let misnamed = Faulty(|_| {}, |_, tree| replace(&mut tree.details.encoding, "Big5", "GBK"));
    assert_finds(comparison, misnamed, "does not take a label for Big5");
    assert!(!comparison.is_decided(&Case::of_bytes([&b"<p>\xE9"[..]])));
}

#[test]
fn positions_in_other_units_are_found() {
    let in_characters = |query: &Query, tree: &mut Tree| {
        for offset in tree.details.positions.iter_mut().flatten().flatten() {
            *offset = query.case.data[..*offset as usize].chars().count() as i64;
        }
    };
    assert_finds(
        &positions::Positions,
        Faulty(|_| {}, in_characters),
        "after a character beyond ASCII",
    );
}

#[test]
fn a_missing_error_is_found() {
    let lenient = |_: &Query, tree: &mut Tree| {
        tree.details
            .errors
            .iter_mut()
            .for_each(|codes| codes.retain(|code| code != "duplicate-attribute"));
    };
    assert_finds(&errors::Errors, Faulty(|_| {}, lenient), "leaves out `duplicate-attribute`");
}

#[test]
fn a_shadow_root_that_is_not_attached_is_found() {
    let engine = Faulty(|query| query.asked = Abilities::NONE, |_, _| {});
    assert_finds(&shadow_roots::ShadowRoots, engine, "does not attach");
}

#[test]
fn a_context_that_loses_its_form_ancestor_is_found() {
    let forgets =
        |query: &mut Query| query.case.context_state.iter_mut().for_each(|it| it.in_form = false);
    assert_finds(&context_state::ContextStates, Faulty(forgets, |_, _| {}), "`form` ancestor");
}

#[test]
fn a_known_difference_excuses_no_second_fault_of_its_description() {
    let drops_the_code = |_: &Query, tree: &mut Tree| {
        tree.details
            .errors
            .iter_mut()
            .for_each(|codes| codes.retain(|code| code != "nested-comment"));
    };
    let engine = Box::new(Faulty(|_| {}, drops_the_code));
    let judge = &mut judge_as(EngineName::Html5ever, engine, Limits::default());
    let mut failure = |data: &str| failure_of(judge, &errors::Errors, &Case::new(data));
    assert!(failure("<!--<!--x-->").is_excused());
    assert!(!failure("<!--a<!--x-->").is_excused());
    let both = failure("<!--<!--x--><!--a<!--x-->");
    let small = shrunk(judge, &both);
    assert!(!both.is_excused() && !small.is_excused(), "{:?}", small.case);
}

#[test]
fn each_known_witness_still_fails_as_its_entry_says() {
    for entry in known_aspects() {
        let Needs { input, context, answer, .. } = &entry.needs;
        let is_narrowed = [input, context, answer].iter().any(|one| one.is_some());
        assert!(is_narrowed || entry.check == GROWTH, "{}: it has no `needs`", entry.id);
        let name: EngineName =
            entry.engines.keys().next().map_or("ladle", String::as_str).parse().unwrap();
        let engine = name.start(Limits::default()).unwrap();
        let judge = &mut judge_as(name, engine, Limits::default());
        let causes = match named(&entry.check, &entry.witness) {
            Some(comparison) => Vec::from_iter(
                failure_of(judge, comparison, &entry.witness).listed.map(|it| it.0.cause()),
            ),
            None => match growth::rerun(judge, 0, &entry.witness).unwrap() {
                Timed::Slow(finding) => finding.causes,
                _ => panic!("{}: the witness no longer fails", entry.id),
            },
        };
        assert_eq!(causes, [entry.cause()], "{}", entry.id);
    }
}

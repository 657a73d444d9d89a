use std::time::Duration;

use ladle_corpus::{Needs, known_aspects};
use ladle_engines::query::Answer;

use super::findings::{Witness, examine, rerun};
use super::*;
use crate::engines::ours::Ours;
use crate::engines::{Engine, EngineError, Outcome};
use crate::generate::{Entropy, generate};

const AMPLE: Duration = Duration::from_secs(600);

/// Our parser, with one change to each query and one to each answer.
struct Faulty(fn(&mut Query), fn(&Query, &mut Parsed));

impl Engine for Faulty {
    fn version(&self) -> String {
        String::new()
    }

    fn parse(
        &mut self,
        _: &[Case],
        _: Duration,
        _: &mut dyn FnMut(usize, Outcome<'_>),
    ) -> Result<(), EngineError> {
        unreachable!("a trial only asks")
    }

    fn can(&self) -> Vec<Ability> {
        Ability::ALL.into()
    }

    fn ask(&mut self, queries: &[Query], _: Duration) -> Result<Vec<Answer>, EngineError> {
        let answer = |query: &Query| {
            let mut changed = query.clone();
            self.0(&mut changed);
            let mut parsed = Ours::default().answer(&changed).unwrap();
            self.1(query, &mut parsed);
            Answer::Parsed(parsed)
        };
        Ok(queries.iter().map(answer).collect())
    }
}

fn aimed(probe: &dyn Probe, count: usize) -> Vec<Case> {
    let mut entropy = Entropy::new(&[1]);
    let next = |_| {
        let mut case = Case::default();
        entropy.with(|source| generate(source, &mut case));
        entropy.with(|source| probe.aim(&mut Dice(source), &mut case));
        case
    };
    (0..count).map(next).collect()
}

/// The three shortest of the aimed cases that fail, shrunk.
fn shrunk(probe: &dyn Probe, mut engine: Faulty) -> Vec<Witness> {
    let (model, cases) = (Model::default(), aimed(probe, 300));
    let trial = &mut Trial::new(&mut engine, &model, Settings::fuzzing_limits(), AMPLE);
    let verdicts = trial.run(probe, &cases).unwrap();
    let failing = cases.into_iter().zip(verdicts).filter_map(|(case, verdict)| match verdict {
        Verdict::Fails(failure) => Some(Witness { case, failure: *failure }),
        _ => None,
    });
    let mut failing: Vec<Witness> = failing.collect();
    failing.sort_by_key(|witness| witness.case.data.len());
    failing
        .iter()
        .take(3)
        .map(|first| examine(trial, probe, first, &|_| true, &|| false).unwrap().0)
        .collect()
}

#[track_caller]
fn assert_finds(probe: &dyn Probe, engine: Faulty, title: &str) -> Case {
    let found = shrunk(probe, engine);
    let titles: Vec<&str> = found.iter().map(|one| one.failure.difference.title.as_str()).collect();
    assert!(!titles.is_empty() && titles.iter().all(|one| one.contains(title)), "{titles:?}");
    found[0].case.clone()
}

fn replace(html: &mut Option<String>, from: &str, to: &str) {
    *html = html.take().map(|html| html.replace(from, to));
}

#[test]
fn most_aimed_cases_are_compared_and_a_sound_engine_passes_all() {
    let settings =
        Settings { compare: Aspect::ALL.into(), round_trip: true, ..Settings::default() };
    let (model, engine) = (Model::default(), &mut Faulty(|_| {}, |_, _| {}));
    let trial = &mut Trial::new(engine, &model, settings.limits, AMPLE);
    for probe in probes(&settings) {
        let verdicts = trial.run(probe, &aimed(probe, 200)).unwrap();
        let agreed = verdicts.iter().filter(|verdict| matches!(verdict, Verdict::Agrees)).count();
        assert!(agreed > 100, "{}: {agreed}", probe.check());
        assert!(
            !verdicts.iter().any(|verdict| matches!(verdict, Verdict::Fails(_))),
            "{}",
            probe.check()
        );
    }
}

#[test]
fn a_bug_in_the_tree_is_not_reported_again() {
    let settings = Settings { compare: Aspect::ALL.into(), ..Settings::default() };
    let adds_a_row = |_: &Query, parsed: &mut Parsed| parsed.tree.dump.push_row(0, &["<b>"]);
    for probe in probes(&settings) {
        assert!(shrunk(probe, Faulty(|_| {}, adds_a_row)).is_empty(), "{}", probe.check());
    }
}

#[test]
fn faults_of_a_serializer_are_named() {
    let probe = &serializer::Serializer;
    // In a comment or in raw text, the reference is no escape, and changing it is another fault.
    let leaves_unescaped = |_: &Query, p: &mut Parsed| {
        if !p.tree.dump.to_string().contains("&nbsp;") {
            replace(&mut p.html, "&nbsp;", "\u{A0}");
        }
    };
    assert_finds(probe, Faulty(|_| {}, leaves_unescaped), "leaves U+00A0 unescaped");
    assert_finds(
        probe,
        Faulty(|_| {}, |_, p| replace(&mut p.html, "&quot;", "&#34;")),
        "escapes `\"` differently",
    );
    assert_finds(
        probe,
        Faulty(|_| {}, |_, p| replace(&mut p.html, "`", "&#96;")),
        "needlessly escapes ```",
    );
    assert_finds(
        probe,
        Faulty(|_| {}, |_, p| replace(&mut p.html, "<hr>", "<hr></hr>")),
        "end tag for a void",
    );
    assert_finds(
        probe,
        Faulty(|_| {}, |_, p| replace(&mut p.html, " xlink:", " ")),
        "another attribute name",
    );
    assert_finds(probe, Faulty(|_| {}, |_, p| p.html = None), "gives no `html`");
}

#[test]
fn text_that_looks_like_an_escape_is_named_as_any_other() {
    let (model, probe) = (Model::default(), &serializer::Serializer);
    let engine = &mut Faulty(|_| {}, |_, parsed| replace(&mut parsed.html, "&amp;", "&"));
    let trial = &mut Trial::new(engine, &model, Default::default(), AMPLE);
    for data in ["&amp;", "&amp;amp;", "a&amp;#38;", "&amp;lt;&amp;"] {
        let Verdict::Fails(failure) = trial.run_one(probe, &Case::new(data)).unwrap() else {
            panic!("{data} passes");
        };
        assert_eq!(failure.difference.title, "leaves `&` unescaped in text", "{data}");
    }
    assert!(probe.query(&Case::fragment("<x>", "style")).is_none());
}

#[test]
fn a_round_trip_fails_only_where_the_standards_is_stable() {
    let probe = &round_trip::RoundTrip;
    assert_finds(
        probe,
        Faulty(|_| {}, |_, p| replace(&mut p.html, "&quot;", "\"")),
        "leaves `\"` unescaped",
    );
    let omits_an_optional_tag = |_: &Query, p: &mut Parsed| {
        p.html = p.html.take().map(|html| html.strip_suffix("</html>").unwrap_or(&html).into());
    };
    let found = shrunk(probe, Faulty(|_| {}, omits_an_optional_tag));
    assert!(found.is_empty(), "{:?}", found[0].case);
}

#[test]
fn a_line_end_in_two_pieces_is_found() {
    let each_by_itself = |query: &mut Query| {
        for piece in query.pieces.iter_mut().flatten().filter(|piece| piece.ends_with('\r')) {
            piece.push('\n');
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
    let case = assert_finds(&padding::Padding, Faulty(corrupts, |_, _| {}), "padded");
    assert!(case.data.len() < 4104 && !case.data.is_char_boundary(4096), "{}", case.data.len());
}

#[test]
fn faults_in_encodings_are_named() {
    fn blank(query: &mut Query, word: &[u8], from: usize) {
        let Some(pieces) = &query.bytes else { return };
        let mut bytes = pieces.concat();
        let places: Vec<usize> =
            (from..bytes.len()).filter(|&at| bytes[at..].starts_with(word)).collect();
        places.into_iter().for_each(|at| bytes[at] = b'_');
        query.bytes = Some(vec![bytes]);
    }
    let probe = &encoding::Encodings;
    let xml = Faulty(|query| blank(query, b"encoding", 0), |_, _| {});
    assert_finds(probe, xml, "does not follow an XML declaration");
    let last_piece_lost = |query: &mut Query| {
        query
            .bytes
            .iter_mut()
            .filter(|pieces| pieces.len() > 1)
            .for_each(|pieces| drop(pieces.pop()));
    };
    assert_finds(probe, Faulty(last_piece_lost, |_, _| {}), "in pieces");
    let misnamed = Faulty(|_| {}, |_, parsed| replace(&mut parsed.encoding, "Big5", "GBK"));
    assert_finds(probe, misnamed, "does not take a label for Big5");
    assert!(probe.query(&Case::of_bytes([&b"<p>\xE9"[..]])).is_none());
}

#[test]
fn positions_in_other_units_are_found() {
    let in_characters = |query: &Query, parsed: &mut Parsed| {
        for offset in parsed.positions.iter_mut().flatten().flatten() {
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
    let lenient = |_: &Query, parsed: &mut Parsed| {
        parsed
            .errors
            .iter_mut()
            .for_each(|codes| codes.retain(|code| code != "duplicate-attribute"));
    };
    assert_finds(&errors::Errors, Faulty(|_| {}, lenient), "leaves out `duplicate-attribute`");
}

#[test]
fn a_shadow_root_that_is_not_attached_is_found() {
    let engine = Faulty(|query| query.switches.clear(), |_, _| {});
    assert_finds(&shadow_roots::ShadowRoots, engine, "does not attach");
}

#[test]
fn a_known_difference_excuses_no_second_fault_of_its_description() {
    let drops_the_code = |_: &Query, parsed: &mut Parsed| {
        parsed.errors.iter_mut().for_each(|codes| codes.retain(|code| code != "nested-comment"));
    };
    let model = Model::of(&EngineName::Html5ever, &Settings::default());
    let engine = &mut Faulty(|_| {}, drops_the_code);
    let trial = &mut Trial::new(engine, &model, Default::default(), AMPLE);
    let mut failure = |data: &str| match trial.run_one(&errors::Errors, &Case::new(data)).unwrap() {
        Verdict::Fails(failure) => Witness { case: Case::new(data), failure: *failure },
        _ => panic!("{data} passes"),
    };
    assert!(failure("<!--<!--x-->").failure.is_known);
    assert!(!failure("<!--a<!--x-->").failure.is_known);
    let both = failure("<!--<!--x--><!--a<!--x-->");
    let shrunk = examine(trial, &errors::Errors, &both, &|_| true, &|| false).unwrap().0;
    assert!(!both.failure.is_known && !shrunk.failure.is_known, "{:?}", shrunk.case);
}

#[test]
fn each_known_witness_still_fails_as_its_entry_says() {
    for entry in known_aspects() {
        let Needs { input, context, answer, .. } = &entry.needs;
        let is_narrowed = [input, context, answer].iter().any(|one| one.is_some());
        assert!(is_narrowed || entry.check == "growth", "{}: it has no `needs`", entry.id);
        let name = entry.engines.keys().next().map_or("ladle", String::as_str).parse().unwrap();
        let model = Model::of(&name, &Settings::default());
        let mut engine = name.start(Default::default()).unwrap();
        let trial = &mut Trial::new(&mut *engine, &model, Default::default(), AMPLE);
        let Verdict::Fails(failure) = rerun(trial, &entry.check, &entry.witness).unwrap() else {
            panic!("{}: the witness no longer fails", entry.id);
        };
        assert_eq!(failure.causes, [entry.cause()], "{}: {}", entry.id, failure.difference.title);
    }
}

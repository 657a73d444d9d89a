//! Tokenizer tests.

use ladle_parser::tokenizer::{TextState, Tokenizer};
use ladle_parser::{Deviation, Edition, Lines, Rules};
use ladle_sources::suite::{InitialState, TokenError, TokenizerRun};

use super::checker::Grade;
use super::excerpt;
use crate::checks::tokens::collect;
use ladle_engines::guard;

pub(super) fn check(description: &str, run: &TokenizerRun, edition: Edition) -> Grade {
    let mismatch = |rules| {
        let mut states = run.initial_states.iter();
        states.find_map(|&state| guard::catch(|| mismatch(run, state, rules)).unwrap_or_else(Some))
    };
    match mismatch(edition.rules()) {
        None => Grade::Passed,
        Some(_)
            if mismatch(edition.rules().with(Deviation::NoProcessingInstructions)).is_none() =>
        {
            Grade::SetAside("predates processing instructions, and holds under edition 2025".into())
        }
        Some(how) => {
            let (input, how) = (excerpt::text(&run.input), excerpt::text(&how));
            Grade::Failed(format!("{description}\ninput: {input:?}\n{how}"))
        }
    }
}

fn mismatch(run: &TokenizerRun, state: InitialState, rules: Rules) -> Option<String> {
    let mut tokenizer = match Tokenizer::new(&run.input, rules) {
        Ok(tokenizer) => tokenizer,
        Err(error) => return Some(error.to_string()),
    };
    tokenizer.switch_to(match state {
        InitialState::Data => TextState::Data,
        InitialState::Plaintext => TextState::Plaintext,
        InitialState::Rcdata => TextState::Rcdata,
        InitialState::Rawtext => TextState::Rawtext,
        InitialState::ScriptData => TextState::ScriptData,
        InitialState::CdataSection => TextState::CdataSection,
    });
    if let Some(name) = &run.last_start_tag {
        tokenizer.set_last_start_tag(name);
    }
    let tokens = collect(&mut tokenizer, |_, _| {});
    if tokens != run.output {
        return Some(format!("from {state:?}\nexpected: {:?}\ngot: {tokens:?}", run.output));
    }
    let mut lines = Lines::new(&run.input);
    let errors = tokenizer.errors().iter().map(|error| {
        let (line, column) = lines.position(error.offset);
        TokenError { code: error.code.as_str().into(), line, column }
    });
    // The standard gives no order to two errors at one place.
    let [expected, errors] = [run.errors.clone(), errors.collect()].map(|mut errors| {
        errors.sort_by_key(|error| (error.line, error.column, error.code.clone()));
        errors
    });
    (errors != expected).then(|| format!("from {state:?}\nexpected: {expected:?}\ngot: {errors:?}"))
}

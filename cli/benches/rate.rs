//! The fuzzer's rate, beside html5ever parsing such cases alone, and with two jobs beside one.

use std::error::Error;
use std::time::Instant;

use ladle_diff::Settings;
use ladle_diff::generate::{Entropy, next_case};
use ladle_diff::run::{FuzzOptions, fuzz};
use ladle_engines::html5ever::Html5ever;
use ladle_records::{Case, Folder};

const RUNS: u64 = 1_000_000;
const ROUNDS: usize = 3;

/// The inputs per second of a whole default run, and the corpus that it ends with.
fn fuzzing(jobs: usize) -> Result<(f64, Vec<Case>), Box<dyn Error>> {
    let (mut settings, mut options) = (Settings::default(), FuzzOptions::default());
    (settings.jobs, options.runs, options.seed) = (jobs, Some(RUNS), Some(1));
    let out = tempfile::tempdir()?;
    let (folder, started) = (Folder::create(out.path())?, Instant::now());
    fuzz(&settings, &options, &folder, &())?;
    let rate = RUNS as f64 / started.elapsed().as_secs_f64();
    Ok((
        rate,
        [ladle_corpus::cases(), ladle_corpus::suite_cases(), folder.corpus()?.records].concat(),
    ))
}

/// The parses per second of html5ever. Making the cases is not timed.
fn parsing(corpus: &[Case]) -> Result<f64, Box<dyn Error>> {
    let (mut entropy, mut engine) = (Entropy::new(&[1]), Html5ever::default());
    let (mut cases, mut seconds) = (vec![Case::default(); 100], 0.0);
    for _ in 0..RUNS / 100 {
        cases.iter_mut().for_each(|case| entropy.with(|source| next_case(source, corpus, case)));
        let started = Instant::now();
        cases.iter().try_for_each(|case| engine.build(case))?;
        seconds += started.elapsed().as_secs_f64();
    }
    Ok(RUNS as f64 / seconds)
}

fn main() -> Result<(), Box<dyn Error>> {
    let [mut alone, mut one, mut two] = [0.0_f64; 3];
    for _ in 0..ROUNDS {
        let (rate, corpus) = fuzzing(1)?;
        (one, alone, two) = (one.max(rate), alone.max(parsing(&corpus)?), two.max(fuzzing(2)?.0));
    }
    println!("html5ever alone    {alone:>8.0} cases/s");
    println!("fuzzing, one job   {one:>8.0} cases/s, {:.2} of that (target 0.6)", one / alone);
    println!("fuzzing, two jobs  {two:>8.0} cases/s, {:.2} times one (target 1.8)", two / one);
    Ok(())
}

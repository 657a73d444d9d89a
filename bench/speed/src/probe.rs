//! Measurements, each taken in a new process so that none inherits another's heap.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use ladle_parser::{LimitExceeded, Options};
use ladle_records::Case;
use rustix::time::{ClockId, clock_gettime};

use crate::engine::Engine;
use crate::turbohtml::Turbohtml;
use crate::{Result, shapes, soup};

/// The first argument of a child process.
pub const FLAG: &str = "--probe";

/// Keeps glibc from returning memory between parses, which would slow lexbor more than twofold.
pub const WARM_HEAP: &[(&str, &str)] =
    &[("MALLOC_TRIM_THRESHOLD_", "1000000000"), ("MALLOC_MMAP_THRESHOLD_", "33554432")];

/// Runs [`serve`] in a child process, and returns its figures.
pub fn ask<const N: usize>(arguments: &[&str], environment: &[(&str, &str)]) -> Result<[f64; N]> {
    let mut command = Command::new(std::env::current_exe()?);
    command.arg(FLAG).args(arguments).envs(environment.iter().copied());
    let output = command.stderr(Stdio::inherit()).output()?;
    let figures = str::from_utf8(&output.stdout)?.lines().map(str::parse);
    let figures = figures.collect::<std::result::Result<Vec<f64>, _>>()?;
    Ok(figures.try_into().map_err(|_| format!("{arguments:?} failed: {}", output.status))?)
}

/// Takes one measurement and prints its figures, one a line.
pub fn serve(arguments: &[&str]) -> Result<()> {
    let engine = |index: &str| -> Result<Engine> { Ok(Engine::all()?[index.parse::<usize>()?]) };
    let figures = match *arguments {
        ["pages", folder, rounds] => megabytes_per_second(&pages(folder)?, rounds.parse()?)?,
        ["bytes", folder, rounds] => rates_from_bytes(folder, rounds.parse()?)?,
        ["soup", count, rounds] => parses_per_second(count.parse()?, rounds.parse()?)?,
        ["memory", folder, index] => vec![bytes_per_byte(&pages(folder)?, engine(index)?)?],
        ["shape", name, n] => vec![shape_seconds(&shape(name, n.parse()?)?)?],
        ["peer-shape", name, n, index] => {
            let (case, engine) = (Case::new(shape(name, n.parse()?)?), engine(index)?);
            vec![seconds(|| drop(engine.tree(&case)))]
        }
        ["refusal", n, nodes] => refusal(n.parse()?, nodes.parse()?)?,
        _ => return Err(format!("unknown probe {arguments:?}").into()),
    };
    figures.iter().for_each(|figure| println!("{figure}"));
    Ok(())
}

/// The decoded .html and .htm files in `folder`. With no folder, one page of soup.
pub fn pages(folder: &str) -> Result<Vec<Case>> {
    if folder.is_empty() {
        return Ok(vec![Case::new(soup::soup(100).concat())]);
    }
    let decode = |bytes: Vec<u8>| Case::new(ladle_parser::encoding::decode(&bytes, None).text);
    page_paths(folder)?.iter().map(|path| read(path).map(decode)).collect()
}

fn read(path: &Path) -> Result<Vec<u8>> {
    Ok(std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?)
}

fn page_paths(folder: &str) -> Result<Vec<PathBuf>> {
    let is_page = |path: &Path| {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        extension == "html" || extension == "htm"
    };
    let mut paths = Vec::new();
    for entry in std::fs::read_dir(folder).map_err(|error| format!("{folder}: {error}"))? {
        paths.extend(Some(entry?.path()).filter(|path| is_page(path)));
    }
    if paths.is_empty() {
        return Err(format!("{folder}: no .html or .htm file").into());
    }
    paths.sort();
    Ok(paths)
}

pub fn total_bytes(cases: &[Case]) -> f64 {
    cases.iter().map(|case| case.data.len() as f64).sum()
}

/// Processor time, the kernel's included. It leaves out waiting behind other programs.
fn seconds(work: impl FnOnce()) -> f64 {
    let start = clock_gettime(ClockId::ProcessCPUTime);
    work();
    let time = clock_gettime(ClockId::ProcessCPUTime) - start;
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

/// Each engine's best rate. They take turns, so that a busy spell of the machine hits all alike.
fn best_rates(amount: f64, rounds: usize, work: impl Fn(Engine)) -> Result<Vec<f64>> {
    let (engines, mut best) = (Engine::all()?, vec![0.0; 3]);
    for _ in 0..rounds {
        for (engine, best) in engines.into_iter().zip(&mut best) {
            *best = f64::max(*best, amount / seconds(|| work(engine)));
        }
    }
    Ok(best)
}

fn megabytes_per_second(pages: &[Case], rounds: usize) -> Result<Vec<f64>> {
    best_rates(total_bytes(pages) / 1e6, rounds, |engine| {
        pages.iter().for_each(|page| drop(engine.tree(page)));
    })
}

/// The megabytes per second of Ladle and of turbohtml, which take turns too.
fn rates_from_bytes(folder: &str, rounds: usize) -> Result<Vec<f64>> {
    let paths = match folder {
        // Any file will do to check that it runs.
        "" => vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("Cargo.toml")],
        _ => page_paths(folder)?,
    };
    let pages = paths.iter().map(|path| read(path)).collect::<Result<Vec<_>>>()?;
    let parse = |page: &Vec<u8>| {
        let text = ladle_parser::encoding::decode(page, None).text;
        black_box(ladle_parser::parse(&text).expect("within the limits"));
    };
    let (mut turbohtml, mut best) = (Turbohtml::start(&paths)?, [f64::INFINITY; 2]);
    for _ in 0..rounds {
        best[0] = best[0].min(seconds(|| pages.iter().for_each(parse)));
        best[1] = best[1].min(turbohtml.round()?);
    }
    let megabytes = pages.iter().map(Vec::len).sum::<usize>() as f64 / 1e6;
    Ok(best.map(|seconds| megabytes / seconds).to_vec())
}

fn parses_per_second(count: usize, rounds: usize) -> Result<Vec<f64>> {
    let cases: Vec<Case> = soup::soup(count).into_iter().map(Case::new).collect();
    best_rates(count as f64, rounds, |engine| engine.parse_reusing(&cases))
}

/// A size from /proc/self/status, in bytes.
fn status(field: &str) -> Result<f64> {
    let status = std::fs::read_to_string("/proc/self/status")?;
    let value = status.lines().find_map(|line| line.strip_prefix(field)?.strip_suffix("kB"));
    Ok(value.ok_or_else(|| format!("no {field} in /proc/self/status"))?.trim().parse::<f64>()?
        * 1024.0)
}

fn bytes_per_byte(pages: &[Case], engine: Engine) -> Result<f64> {
    // Several copies, so that holes left in the heap by reading the files count for little.
    const COPIES: usize = 8;
    let before = status("RssAnon:")?;
    let trees: Vec<_> = (0..COPIES).flat_map(|_| pages).map(|page| engine.tree(page)).collect();
    let growth = status("RssAnon:")? - before;
    drop(trees);
    Ok(growth / (COPIES as f64 * total_bytes(pages)))
}

fn shape(name: &str, n: usize) -> Result<String> {
    let mut all = [shapes::BASIC, shapes::FURTHER, shapes::SCATTERED].into_iter().flatten();
    Ok(all.find(|shape| shape.0 == name).ok_or("unknown shape")?.1(n))
}

fn shape_seconds(input: &str) -> Result<f64> {
    let options = Options::default().with_shadow_roots(true);
    let mut result = Ok(());
    let time = seconds(|| result = ladle_parser::parse_with(input, options).map(drop));
    Ok(result.map(|()| time)?)
}

/// The seconds and the peak bytes that it takes to refuse `reconstruct`.
fn refusal(n: usize, nodes: usize) -> Result<Vec<f64>> {
    let (input, mut options) = (shapes::reconstruct(n), Options::default());
    options.limits.nodes = nodes;
    let mut result = Ok(());
    let time = seconds(|| result = ladle_parser::parse_with(&input, options).map(drop));
    match result {
        Err(LimitExceeded::Nodes(_)) => Ok(vec![time, status("VmHWM:")?]),
        other => Err(format!("reconstruct gave {other:?}, not the node limit").into()),
    }
}

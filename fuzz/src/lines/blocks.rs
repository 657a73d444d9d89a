//! Reads the flags that SanitizerCoverage sets for each basic block, and finds the blocks' lines.

use std::collections::BTreeSet;
use std::ffi::c_void;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{LazyLock, OnceLock};
use std::{env, slice};

use ladle_engines::Lines;

use super::{HARNESS_VARIABLE, PACKAGE_VARIABLE};

/// Few lines have less code than this many bytes, and each look-up takes time.
const STEP: usize = 4;

static FLAGS: OnceLock<&[AtomicBool]> = OnceLock::new();
/// For each flag, the address of its block, and a word that is of no use here.
static ADDRESSES: OnceLock<&[[usize; 2]]> = OnceLock::new();

/// Instrumented code calls this before `main`.
#[unsafe(no_mangle)]
unsafe extern "C" fn __sanitizer_cov_bool_flag_init(
    start: *const AtomicBool,
    end: *const AtomicBool,
) {
    // SAFETY: these are the ends of one section, whose bytes are only ever 0 or 1.
    FLAGS.get_or_init(|| unsafe { slice::from_raw_parts(start, end.addr() - start.addr()) });
}

/// The same. libFuzzer has the plain name, so `instrument.sh` tells the linker to use this one.
#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap___sanitizer_cov_pcs_init(
    start: *const [usize; 2],
    end: *const [usize; 2],
) {
    let length = (end.addr() - start.addr()) / size_of::<[usize; 2]>();
    // SAFETY: these are the ends of one section of such pairs, which never changes.
    ADDRESSES.get_or_init(|| unsafe { slice::from_raw_parts(start, length) });
}

/// Whether this program is instrumented.
pub fn are_counted() -> bool {
    FLAGS.get().is_some()
}

struct Block {
    has_run: &'static AtomicBool,
    start: usize,
    /// Where the next block starts.
    end: usize,
    lines: OnceLock<BTreeSet<(String, u32)>>,
}

static BLOCKS: LazyLock<Vec<Block>> = LazyLock::new(|| {
    let starts = ADDRESSES.get().into_iter().copied().flatten().map(|[start, _]| *start);
    let mut all = Vec::from_iter(starts.zip(FLAGS.get().into_iter().copied().flatten()));
    all.sort_by_key(|block| block.0);
    let block = |&(start, has_run)| {
        let next = all.get(all.partition_point(|other| other.0 <= start));
        Block { has_run, start, end: next.map_or(start + 1, |next| next.0), lines: OnceLock::new() }
    };
    all.iter().map(block).collect()
});

impl Block {
    /// Its lines within the parser's package.
    fn look_up(&self) -> BTreeSet<(String, u32)> {
        let [home, harness] = [PACKAGE_VARIABLE, HARNESS_VARIABLE].map(env::var_os);
        let is_in = |file: &Path, folder: &Option<_>| folder.iter().any(|it| file.starts_with(it));
        let (mut lines, mut function) = (BTreeSet::new(), None);
        for address in (self.start..self.end).step_by(STEP) {
            let (mut found, mut outermost) = (Vec::new(), None);
            // It looks one byte back, as it must for a return address.
            backtrace::resolve((address + 1) as *mut c_void, |frame| {
                outermost = frame.name().map(|name| name.as_bytes().to_vec());
                let file =
                    frame.filename().filter(|file| is_in(file, &home) && !is_in(file, &harness));
                let file = file.map(|file| file.to_string_lossy().into_owned());
                found.extend(file.zip(frame.lineno().filter(|&line| line > 0)));
            });
            // Code that is not instrumented may lie between this block and the next.
            if *function.get_or_insert_with(|| outermost.clone()) != outermost {
                break;
            }
            lines.extend(found);
        }
        lines
    }
}

/// Calls `work`, and gives the lines that it ran.
pub fn trace(work: &mut dyn FnMut()) -> Lines {
    BLOCKS.iter().for_each(|block| block.has_run.store(false, Relaxed));
    work();
    // Looking up runs generic code, which may be the instrumented copy of it.
    let ran = Vec::from_iter(BLOCKS.iter().filter(|block| block.has_run.load(Relaxed)));
    let places = ran.iter().flat_map(|block| block.lines.get_or_init(|| block.look_up()));
    let mut lines = Lines::new();
    for (file, line) in BTreeSet::from_iter(places) {
        lines.entry(file.clone()).or_default().push(*line);
    }
    lines
}

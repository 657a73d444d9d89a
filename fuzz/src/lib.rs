//! cargo-fuzz targets with Ladle's generator, shrinking, diagnosis and records.
//!
//! [`parser!`] makes one for your own parser. `ladle init rust` writes a crate that uses it.

mod alarm;
mod instrumentation;
mod interrupts;
mod lines;
mod stack_overflow;

pub use ladle_engines::linked::TreeWriter;
pub use ladle_parser::QuirksMode;
pub use ladle_records::Case;

#[doc(hidden)]
pub use {
    interrupts::catch_interrupts, ladle_diff::targets, ladle_engines::linked::Linked,
    lines::with_lines, stack_overflow::reserve_signal_stack,
};

#[doc(hidden)]
pub const HOOKS: targets::Hooks = targets::Hooks {
    unobserved: |work| alarm::untimed(|| instrumentation::unobserved(work)),
    reached: instrumentation::reached,
    exit: interrupts::exit,
};

/// Defines a target that compares your parser with Ladle's. Run with the one argument `serve`, the
/// same program speaks the line protocol.
///
/// `name` is the engine's name in findings, and `package` the dependency whose version and lines
/// they record.
/// `parse` is a `fn(&Case, &mut TreeWriter) -> Result<(), String>`. Its error says why the parser
/// cannot be asked this case; a panic is a finding.
#[macro_export]
macro_rules! parser {
    (name: $name:expr, package: $package:expr, parse: $parse:expr $(,)?) => {
        $crate::entry_points!($crate::targets::start_linked(
            $name,
            || {
                let (cargo, folder) = (env!("CARGO"), env!("CARGO_MANIFEST_DIR"));
                let version = $crate::targets::version_of($package, cargo, folder);
                let names = [$package, env!("CARGO_BIN_NAME")];
                $crate::with_lines($crate::Linked::new(version, $parse), names, cargo, folder)
            },
            $crate::HOOKS,
        ));
    };
}

/// Defines one of Ladle's own targets, a `ladle_diff::targets::Target`.
#[macro_export]
macro_rules! target {
    ($target:ident) => {
        $crate::entry_points!($crate::targets::start(
            $crate::targets::Target::$target,
            $crate::HOOKS
        ));
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! entry_points {
    ($start:expr) => {
        libfuzzer_sys::fuzz_target!(init: { $start; $crate::reserve_signal_stack(); $crate::catch_interrupts(); }, |data: &[u8]| {
            $crate::targets::run(data);
        });

        libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
            $crate::targets::mutate(data, size, max_size, seed, libfuzzer_sys::fuzzer_mutate)
        });

        libfuzzer_sys::fuzz_crossover!(|first: &[u8], second: &[u8], out: &mut [u8], seed: u32| {
            $crate::targets::cross_over(first, second, out, seed)
        });
    };
}

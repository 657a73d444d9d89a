//! What the cargo-fuzz targets share.

/// Defines the entry point, mutator and crossover for one `ladle_diff::targets::Target`.
#[macro_export]
macro_rules! target {
    ($target:ident) => {
        use ladle_diff::targets::{self, Target};

        libfuzzer_sys::fuzz_target!(init: targets::start(Target::$target), |data: &[u8]| {
            targets::run(data);
        });

        libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
            targets::mutate(data, size, max_size, seed, libfuzzer_sys::fuzzer_mutate)
        });

        libfuzzer_sys::fuzz_crossover!(|first: &[u8], second: &[u8], out: &mut [u8], seed: u32| {
            targets::cross_over(first, second, out, seed)
        });
    };
}

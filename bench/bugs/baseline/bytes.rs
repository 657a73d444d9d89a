//! The baseline: libFuzzer's bytes go to our parser and to html5ever, whose code guides it.
//!
//! It compares nothing. It logs each input with its processor time, and the benchmark asks
//! afterwards which bugs they show.

#![no_main]

use std::fs::File;
use std::io::Write;
use std::sync::LazyLock;

use html5ever::tendril::TendrilSink;
use markup5ever_rcdom::RcDom;
use rustix::time::{ClockId, clock_gettime};

static LOG: LazyLock<File> = LazyLock::new(|| {
    let path = std::env::var_os("LADLE_BASELINE_LOG").expect("bench/bugs/run names the log");
    File::create(path).expect("the log can be created")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let time = clock_gettime(ClockId::ProcessCPUTime);
    let milliseconds = 1000 * time.tv_sec as u32 + time.tv_nsec as u32 / 1_000_000;
    let header = [milliseconds, bytes.len() as u32].map(u32::to_le_bytes);
    (&*LOG).write_all(&[header.as_flattened(), bytes].concat()).expect("the log can be written");

    let text = String::from_utf8_lossy(bytes);
    let _ = std::hint::black_box(ladle_parser::parse(&text));
    html5ever::parse_document(RcDom::default(), Default::default()).one(&*text);
});

//! Encoding suites: .dat files whose cases are bytes and an `#encoding`.

use crate::error::Fault;

/// One case of an encoding suite.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EncodingTest {
    /// The line of its `#data` heading, from 1.
    pub line: usize,
    /// The bytes to sniff.
    pub data: Vec<u8>,
    /// A label of the expected encoding, not always its name.
    pub encoding: String,
}

fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split(|&byte| byte == b'\n')
}

pub(super) fn is_encoding_suite(bytes: &[u8]) -> bool {
    let expects_tree = |line: &[u8]| line.starts_with(b"#document") || line.starts_with(b"#check");
    lines(bytes).any(|line| line == b"#encoding") && !lines(bytes).any(expects_tree)
}

pub(super) fn parse(bytes: &[u8]) -> Result<Vec<EncodingTest>, Fault> {
    let mut lines = lines(bytes).zip(1..);
    let mut tests = Vec::new();
    while let Some((heading, line)) = lines.find(|(text, _)| !text.trim_ascii().is_empty()) {
        if heading != b"#data" {
            return Err(Fault::new(line, "expected #data"));
        }
        let mut data = Vec::new();
        let encoding = loop {
            match lines.next() {
                Some((b"#encoding", _)) => break lines.next().map(|(text, _)| text.trim_ascii()),
                Some((b"#data", _)) | None => break None,
                Some((text, _)) => data.push(text),
            }
        };
        let encoding = encoding.filter(|label| !label.is_empty());
        let encoding = encoding.ok_or_else(|| Fault::new(line, "the case names no #encoding"))?;
        tests.push(EncodingTest {
            line,
            data: data.join(&b'\n'),
            encoding: String::from_utf8_lossy(encoding).into_owned(),
        });
    }
    Ok(tests)
}

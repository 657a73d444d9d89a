//! Bytes whose encoding the standard decides.

use ladle_records::Case;

use crate::generate::Dice;
use crate::generate::large::LARGEST;

#[rustfmt::skip]
const UTF_8: &[&[u8]] = &[
    b"\xC3\xA9", b"\xE2\x82\xAC", b"\xF0\x9F\x98\x80", b"\xEF\xBB\xBF", b"\xEF\xBF\xBF", b"\xC0\xAF",
    b"\xED\xA0\x80", b"\xF4\x90\x80\x80", b"\xE2\x82", b"\xF0\x9F",
];
const SINGLE_BYTE: &[&[u8]] = &[b"\x80", b"\x81", b"\x9F", b"\xA0", b"\xE9", b"\xFF"];

/// Labels, with characters and near misses of their encoding.
#[rustfmt::skip]
const ENCODINGS: &[(&[&str], &[&[u8]])] = &[
    (&["utf-8", "UTF-8", "utf8", "unicode-1-1-utf-8"], UTF_8),
    (&["utf-16", "utf-16be", "utf-16le"], UTF_8),
    (&["windows-1252", "latin1", "iso-8859-1", "us-ascii", "x-user-defined"], SINGLE_BYTE),
    (&["iso-8859-2", "iso-8859-5", "ISO-8859-7", "iso-8859-8-i", "iso-8859-9", "l9"], SINGLE_BYTE),
    (&["koi8-r", "koi8-u", "macintosh", "tis-620", "windows-1250", "cp1251", "windows-1255"], SINGLE_BYTE),
    (&["shift_jis", "sjis", "windows-31j"], &[b"\x82\xA0", b"\x95\x5C", b"\xB1", b"\x87\x40", b"\x82"]),
    (&["euc-jp"], &[b"\xA4\xA2", b"\x8E\xB1", b"\x8F\xB0\xA1", b"\xA4"]),
    (&["iso-2022-jp"], &[b"\x1B$B$\"\x1B(B", b"\x1B(J\\\x1B(B", b"\x1B$B$", b"\x1B("]),
    (&["gbk", "gb2312", "gb18030"], &[b"\xB0\xA1", b"\x80", b"\x81\x30\x81\x30", b"\x81\x30", b"\x81"]),
    (&["big5", "big5-hkscs"], &[b"\xA4\x40", b"\xB3\x5C", b"\x88\x62", b"\xA4"]),
    (&["euc-kr", "ks_c_5601-1987"], &[b"\xB0\xA1", b"\x81\x41", b"\xB0"]),
];

/// Ways to declare the label `@`.
#[rustfmt::skip]
const METAS: &[&str] = &[
    "<meta charset=@>", "<meta charset=@>", "<meta charset=\"@\">", "<META/CHARSET = ' @ '/>",
    "<meta http-equiv=content-type content=\"text/html; charset=@\">",
    "<meta content='a;charset = \"@\"' http-equiv=\"Content-Type\">",
    "<meta a=\">\" charset=@ charset=koi8-r>", "<body><p><meta charset=@>",
    "<meta charset=@ http-equiv=content-type content=charset=koi8-r>",
    "<meta charset=@><meta charset=koi8-r>",
];
#[rustfmt::skip]
const XML_DECLARATIONS: &[&str] = &[
    "<?xml version=\"1.0\" encoding=\"@\"?>", "<?xml encoding = '@'?>",
];

/// What must not count against a declaration after it.
#[rustfmt::skip]
const DECOYS: &[&str] = &[
    "<!--<meta charset=koi8-r>-->", "<p a='<meta charset=koi8-r>'>", "<meta content=charset=koi8-r>",
    "<meta charset=x>", "<title><meta charset=koi8-r></title>", "<link charset=koi8-r>",
    "<?xml encoding=\"koi8-r\"?>", "<!DOCTYPE html>",
];

const BODIES: &[(&str, &str)] =
    &[("", ""), ("<p>", "x"), ("<p a=\"", "\">"), ("<!--", "-->"), ("<title>", "</title>")];

pub(super) fn case(dice: &mut Dice<'_, '_>) -> Case {
    let (labels, samples) = dice.pick(ENCODINGS);
    let label = if dice.one_in(64) { "iso-2022-kr" } else { dice.pick(labels) };
    let meta = dice.pick(METAS).replace('@', label);
    let mut bytes = match dice.below(16) {
        0..=2 => with_body(dice, meta.into_bytes(), samples),
        3 | 4 => {
            // These bytes are first read in another encoding, and with a late `meta` read again.
            let (before, after) = dice.pick(&BODIES[1..]);
            let (sample, length) = (dice.pick(samples), dice.pick(&[4, 4, 1100]));
            let others = sample.repeat(length / sample.len() + 1);
            let start = [before.as_bytes(), &others, b" ", after.as_bytes(), meta.as_bytes()];
            with_body(dice, start.concat(), samples)
        }
        5 | 6 => {
            let start = [dice.pick(DECOYS), &meta].concat();
            with_body(dice, start.into_bytes(), samples)
        }
        7 | 8 => {
            let start = dice.pick(XML_DECLARATIONS).replace('@', label);
            with_body(dice, start.into_bytes(), samples)
        }
        9 | 10 => {
            // The `meta` ends near the last byte that the prescan reads, or well past it.
            let end = dice.pick(&[1000, 1024, 1025, 1040, 1100, 1100, 2100]);
            let start = format!("<!--{}-->{meta}", "x".repeat(end - meta.len() - "<!---->".len()));
            with_body(dice, start.into_bytes(), samples)
        }
        11..=13 => {
            let start = ["\u{FEFF}", if dice.one_in(3) { &meta } else { "" }].concat();
            with_body(dice, start.into_bytes(), UTF_8)
        }
        _ => utf_16(dice, &meta),
    };
    let mut pieces = Vec::new();
    for _ in 0..dice.pick(&[0, 0, 0, 1, 1, 2]) {
        // Most characters are near the end.
        let reach = if dice.one_in(4) { bytes.len() } else { bytes.len().min(8) };
        pieces.insert(0, bytes.split_off(bytes.len() - dice.below(reach.max(1))));
    }
    Case::of_bytes([&bytes].into_iter().chain(&pieces).map(Vec::as_slice))
}

/// What opens a case, a letter, a unit that a buffer may end in, and what ends the case.
#[rustfmt::skip]
const LARGE: &[[&[u8]; 4]] = &[
    [b"<!--", b"x", b"\xE9", b"--><meta charset=iso-8859-5>\xE9"],
    [b"<title>", b"x", b"\xC3\xA9", b"</title><meta charset=utf-8>\xC3\xA9"],
    [b"\xEF\xBB\xBF<p>", b"x", b"\xE2\x82\xAC\xF0\x9F\x98\x80", b""],
    [b"\xFF\xFE", b"x\0", b"\x3D\xD8\x00\xDE", b""],
    [b"<meta charset=shift_jis>", b"x", b"\x95\x5C", b""],
    [b"<meta charset=gb18030>", b"x", b"\x81\x30\x81\x30", b""],
    [b"<meta charset=iso-2022-jp>", b"x", b"\x1B$B$\"\x1B(Bx", b""],
];

/// Each of [`LARGE`] at each shift: first whole, and then in pieces.
pub(super) fn large(number: u64) -> Option<Case> {
    let shifts = |parts: &'static [&[u8]; 4]| {
        (0..parts[2].len() / parts[1].len()).map(move |by| (parts, by))
    };
    let mut all = [LARGEST, 4096, 1001]
        .into_iter()
        .flat_map(|size| LARGE.iter().flat_map(shifts).map(move |one| (one, size)));
    let (([opening, letter, unit, ending], shift), size) = all.nth(number as usize)?;
    let start = [*opening, &letter.repeat(shift)].concat();
    let units = unit.repeat((LARGEST - start.len() - ending.len()) / unit.len());
    Some(Case::of_bytes([&start, &units, *ending].concat().chunks(size)))
}

fn with_body(dice: &mut Dice<'_, '_>, mut bytes: Vec<u8>, samples: &[&[u8]]) -> Vec<u8> {
    let (before, after) = dice.pick(BODIES);
    bytes.extend(before.bytes());
    for _ in 0..=dice.below(3) {
        match dice.below(8) {
            0 => bytes.push(0x80 + dice.below(0x80) as u8),
            1 => bytes.extend(dice.pick(&["x", "\r\n", "<b>", "\0"]).bytes()),
            _ => bytes.extend(dice.pick(samples)),
        }
    }
    bytes.extend(after.bytes());
    bytes
}

fn utf_16(dice: &mut Dice<'_, '_>, meta: &str) -> Vec<u8> {
    let start = dice.pick(&["\u{FEFF}", "\u{FEFF}", "\u{FEFF}", "<?xml?>"]);
    let meta = if dice.one_in(3) { meta } else { "" };
    let text = [start, meta, "<p>", dice.pick(&["x", "\u{E9}", "\u{1F600}", "\u{3C00}"])].concat();
    let lone_surrogate = dice.one_in(6).then(|| dice.pick(&[0xD800, 0xDC00]));
    let to_bytes = dice.pick(&[u16::to_le_bytes as fn(u16) -> [u8; 2], u16::to_be_bytes]);
    let units = text.encode_utf16().chain(lone_surrogate);
    units.flat_map(to_bytes).chain(dice.one_in(8).then_some(b'x')).collect()
}

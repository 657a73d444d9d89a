//! From the bytes of a file to a tree.

use ladle_parser::encoding::{Source, decode};

use crate::support::body;

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn every_way_to_save_a_page_gives_the_same_tree() {
    let late = [&[b' '; 2000][..], b"<meta charset=sjis><p>\x81\x98\x81\x8B"].concat();
    let files: [(&[u8], Option<&str>, Source); 8] = [
        ("<p>§°".as_bytes(), None, Source::Default),
        (b"<p>\xA7\xB0", None, Source::Default),
        ("\u{FEFF}<p>§°".as_bytes(), Some("latin1"), Source::Bom),
        (&utf16("\u{FEFF}<p>§°", u16::to_le_bytes), None, Source::Bom),
        (&utf16("<p>§°", u16::to_be_bytes), Some("utf-16be"), Source::Transport),
        (b"<meta charset=utf-8><p>\x81\x98\x81\x8B", Some("shift_jis"), Source::Transport),
        (b"<META CHARSET=Shift_JIS>\r\n<P>\x81\x98\x81\x8B", None, Source::Prescan),
        (&late, None, Source::LateMeta),
    ];
    for (index, (bytes, label, source)) in files.into_iter().enumerate() {
        let decoded = decode(bytes, label.map(|label| label.parse().unwrap()));
        assert_eq!((&*body(&decoded.text), decoded.source), ("<p>§°</p>", source), "file {index}");
    }
}

#[test]
fn malformed_bytes_become_replacement_characters() {
    assert_eq!(body(&decode(b"<meta charset=utf-8>a\xFFb", None).text), "a\u{FFFD}b");
}

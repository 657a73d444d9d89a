use super::{Encoding, Source, decode};

#[track_caller]
fn assert_sniffs(bytes: impl AsRef<[u8]>, name: &str, source: Source) {
    let decoded = decode(bytes.as_ref(), None);
    let shown = bytes.as_ref().trim_ascii_start().escape_ascii();
    let found = (decoded.encoding.name(), decoded.source);
    assert_eq!(found, (name, source), "{shown}");
}

fn late(markup: &str) -> String {
    " ".repeat(1024) + markup
}

#[test]
fn a_bom_beats_the_transport_which_beats_a_meta() {
    let sjis = "Shift-JIS".parse().ok();
    let decoded = decode(b"\xFF\xFEa\0\xFF\xFE", sjis);
    assert_eq!((&*decoded.text, decoded.source), ("a\u{FEFF}", Source::Bom));
    let decoded = decode(b"<meta charset=utf-8>\x93\xFA", sjis);
    assert_eq!(decoded.text, "<meta charset=utf-8>日");
    assert_eq!(decoded.source, Source::Transport);
}

#[test]
fn an_unknown_label_is_an_error_that_names_it() {
    let error = "utf-9".parse::<Encoding>().unwrap_err();
    assert!(error.to_string().starts_with("unknown encoding \"utf-9\""));
}

#[test]
fn the_prescan_reads_meta_tags_and_xml_declarations() {
    for (markup, name) in [
        ("<META/CHARSET = 'KOI8-R' charset=gbk>", "KOI8-R"),
        ("<!--><meta charset=no><meta charset=gbk>", "GBK"),
        ("<meta content='charset charset=gbk;' http-equiv=Content-Type>", "GBK"),
        ("<script><meta charset=gbk></script>", "GBK"),
        ("<meta charset=utf-16be>", "UTF-8"),
        ("<meta charset=x-user-defined>", "windows-1252"),
        ("<?xml version='1.0' encoding = 'gbk'?>", "GBK"),
        ("<?xml encoding='utf-16'?>", "UTF-8"),
        ("<?xml encoding='gbk'?><meta charset=big5>", "Big5"),
        ("<\0?\0x\0", "UTF-16LE"),
        ("\0<\0?\0x", "UTF-16BE"),
    ] {
        assert_sniffs(markup, name, Source::Prescan);
    }
}

#[test]
fn the_prescan_ignores_what_declares_nothing() {
    for markup in [
        "<!-- <meta charset=gbk> -->",
        "<p title='<meta charset=gbk>'>",
        "<meta content='charset=gbk'>",
        "<meta charset='gbk'",
        " <?xml encoding='gbk'?>",
        "<?xml encoding=' gbk'?>",
        "<?xml?>encoding='gbk'",
    ] {
        assert_sniffs(markup, "windows-1252", Source::Default);
    }
}

#[test]
fn a_meta_that_the_tree_builder_meets_changes_the_encoding() {
    for markup in [
        late("<p>é<meta charset=gbk><meta charset=big5>"),
        late("<meta charset=gbk><meta name=a>"),
        late("<template><meta charset=gbk></template>"),
        late("<svg><meta a='<meta ' charset=gbk>"),
        late("<p><meta charset=gbk><frameset>"),
        late("<table><td><meta charset=gbk></td><meta charset=big5>"),
        "<meta charset=&#103;bk>".to_owned(),
        "<meta charset=no http-equiv=content-type content='charset=gbk'>".to_owned(),
        "<title><meta charset=big5></title><meta charset=gbk>".to_owned(),
    ] {
        assert_sniffs(markup, "GBK", Source::LateMeta);
    }
}

#[test]
fn a_late_meta_that_it_does_not_meet_or_heed_changes_nothing() {
    for markup in [
        "<script><meta charset=gbk></script>",
        "<!-- <meta charset=gbk> -->",
        "<textarea><meta charset=gbk>",
        "<frameset><meta charset=gbk>",
        "<meta charset=latin1><meta charset=gbk>",
    ] {
        assert_sniffs(late(markup), "windows-1252", Source::Default);
    }
}

#[test]
fn the_default_reads_unlabelled_text() {
    let cases: [(&[u8], &str); 10] = [
        (b"", "windows-1252"),
        (b"caf\xC3\xA9", "UTF-8"),
        (b"\xC3\xA9 \xE6", "UTF-8"),
        (b"cut \xE6\x97", "UTF-8"),
        (b"caf\xC3", "UTF-8"),
        (b"caf\xE9", "windows-1252"),
        (b"\xC3\xA9 \xE9 ", "windows-1252"),
        (b"<\0p\0>\0", "windows-1252"),
        (b"\n\0<\0h\0t\0m\0l\0>\0x\0", "UTF-16LE"),
        (b"\0<\0h\0t\0m\0l\0>\0x", "UTF-16BE"),
    ];
    for (bytes, name) in cases {
        assert_sniffs(bytes, name, Source::Default);
    }
}

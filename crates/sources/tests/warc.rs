//! Reading crawls.

mod common;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::process::Command;

use common::{folder, gzip, limited, read};
use flate2::Compression;
use flate2::read::{DeflateEncoder, ZlibEncoder};
use ladle_sources::Options;
use ruzstd::encoding::{CompressionLevel, compress_to_vec};

const HTML: &str = "Content-Type: text/html";

fn record(kind: &str, url: &str, fields: &str, block: &[u8]) -> Vec<u8> {
    let length = block.len();
    let head = format!(
        "WARC/1.1\r\nWARC-Type: {kind}\r\nWARC-Target-URI: <{url}>\r\n{fields}\r\n\
         Content-Length: {length}\r\n\r\n"
    );
    [head.as_bytes(), block, b"\r\n\r\n"].concat()
}

fn http(fields: &str, body: &[u8]) -> Vec<u8> {
    [format!("HTTP/1.1 200 OK\r\n{fields}\r\n\r\n").as_bytes(), body].concat()
}

fn response(url: &str, fields: &str, body: &[u8]) -> Vec<u8> {
    let media = "Content-Type: application/http;msgtype=response";
    record("response", url, media, &http(fields, body))
}

fn chunked(body: &[u8]) -> Vec<u8> {
    let chunk =
        |part: &[u8]| [format!("{:x};a=b\r\n", part.len()).as_bytes(), part, b"\r\n"].concat();
    body.chunks(11).chain([&[][..]]).flat_map(chunk).collect()
}

fn crawl(bytes: &[u8], options: Options) -> Vec<String> {
    read(folder(&[("c.warc", bytes)]).path(), "", options)
}

fn pages() -> [Vec<u8>; 4] {
    ["a", "b", "c", "d"].map(|url| response(url, HTML, format!("<p>{url}").as_bytes()))
}

fn gzip_each(records: &[Vec<u8>]) -> Vec<Vec<u8>> {
    records.iter().map(|record| gzip(record)).collect()
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    compress_to_vec(bytes, CompressionLevel::Fastest)
}

fn zstd_each(records: &[Vec<u8>]) -> Vec<Vec<u8>> {
    records.iter().map(|record| zstd(record)).collect()
}

#[test]
fn pages_are_read_and_other_records_counted() {
    let interim = [b"HTTP/1.1 100 Continue\n\n", &http(HTML, b"d")[..]].concat();
    let records = [
        record("request", "a", "Content-Type: application/http", b"GET / HTTP/1.1\r\n\r\n"),
        response("a", "content-type: Text/HTML;\r\n charset=\"sjis\"", b"\x93\xFA"),
        response("logo", "Content-Type: image/png", b"<p>"),
        response("b", "Server: x", b"<p>b"),
        response("data", "Server: x", b"{}"),
        record("response", "dns:a", "Content-Type: text/dns", b"a"),
        record("resource", "c", "Content-Type: text/html; charset=odd", b"\xE9"),
        record("response", "d", "Content-Type: application/http", &interim),
    ];
    let other = "skipped NotHtml";
    let expected =
        ["skipped OtherRecord", "a:1 日", other, "b:1 <p>b", other, other, "c:1 é", "d:1 d"];
    let plain = records.concat();
    let by_record = [gzip_each(&records).concat(), zstd_each(&records).concat()];
    for bytes in by_record.into_iter().chain([gzip(&plain), zstd(&plain), plain]) {
        assert_eq!(crawl(&bytes, Options::default()), expected);
    }
}

#[test]
fn bodies_are_decoded() {
    let page = b"<p>a page of some length";
    let drain = |encoder: &mut dyn Read| {
        let mut bytes = Vec::new();
        encoder.read_to_end(&mut bytes).unwrap();
        bytes
    };
    // One uncompressed meta-block of 24 bytes, then an empty last one.
    let brotli = [b"\x70\x01\x10", &page[..], b"\x03"].concat();
    for (fields, body) in [
        ("Transfer-Encoding: chunked", chunked(page)),
        ("Transfer-Encoding: Chunked\r\nContent-Encoding: gzip", chunked(&gzip(page))),
        ("Content-Encoding: deflate", drain(&mut ZlibEncoder::new(&page[..], Compression::fast()))),
        (
            "Content-Encoding: deflate",
            drain(&mut DeflateEncoder::new(&page[..], Compression::fast())),
        ),
        ("Content-Encoding: br, gzip", gzip(&brotli)),
        ("Content-Encoding: gzip", [gzip(&page[..9]), gzip(&page[9..])].concat()),
        ("Content-Encoding: gzip", [gzip(page), b"\r\n".to_vec()].concat()),
        ("Content-Encoding: zstd", [zstd(&page[..9]), zstd(&page[9..])].concat()),
        ("Content-Encoding: zstd", page.to_vec()),
        ("Content-Encoding: none", page.to_vec()),
        ("Transfer-Encoding: chunked\r\nContent-Encoding: gzip, br", page.to_vec()),
    ] {
        let bytes = response("a", &format!("{HTML}\r\n{fields}"), &body);
        assert_eq!(crawl(&bytes, Options::default()), ["a:1 <p>a page of some length"], "{fields}");
    }
}

#[test]
fn the_last_content_type_counts() {
    for (values, text) in [
        (["text/html; charset=iso-8859-1", "text/html; charset=utf-8"], "é"),
        (["text/html; charset=iso-8859-1", "TEXT/HTML"], "Ã©"),
        (["text/plain; charset=iso-8859-1", "text/html"], "é"),
        (["image/png, text/html; charset=iso-8859-1", "*/*"], "Ã©"),
        (["text/html, charset=iso-8859-1", ""], "Ã©"),
    ] {
        let fields = values.map(|value| format!("Content-Type: {value}")).join("\r\n");
        let items = crawl(&response("a", &fields, "é".as_bytes()), Options::default());
        assert_eq!(items, [format!("a:1 {text}")], "{values:?}");
    }
}

#[test]
fn a_page_about_warc_is_sound_wherever_it_stands() {
    let shown = String::from_utf8(pages()[0].clone()).unwrap();
    for body in ["<pre>\nWARC/1.0\nWARC-Type: x\n</pre>", &format!("<pre>{shown}</pre>"), &shown] {
        let page = response("http://a.test/WARC/1.1", HTML, body.as_bytes());
        let expected = format!("http://a.test/WARC/1.1:1 {body}");
        assert_eq!(crawl(&page.repeat(2), Options::default()), [&*expected, &expected]);
    }
}

#[test]
fn a_record_that_swallows_the_rest_of_the_file_exactly_is_still_reported() {
    let last = &pages()[1];
    let mut first = response("a", HTML, &vec![b'x'; 500]);
    first.truncate(first.len() - last.len());
    let items = crawl(&[&first[..], last].concat(), Options::default());
    assert!(items[0].contains("record 1 (a): the record is cut off"), "{items:?}");
    assert_eq!(items[1..], ["b:1 <p>b"]);
}

#[test]
fn text_under_a_stale_coding_is_read_or_reported_and_never_garbled() {
    for coding in ["deflate", "br", "gzip", "zstd"] {
        for start in (b' '..=b'~').chain(*b"\t\n\r").map(char::from) {
            let text = format!("{start}\n<!DOCTYPE html><p>a hello world and more").repeat(2);
            let block = http(&format!("{HTML}\r\nContent-Encoding: {coding}"), text.as_bytes());
            let bytes = record("response", "a", "WARC-Truncated: length", &block);
            let item = crawl(&bytes, Options::default()).remove(0);
            let may_be_reported = !text.trim_start().starts_with('<');
            let is_reported = may_be_reported && item.starts_with("error c.warc, record 1");
            assert!(is_reported || item == format!("a:1 {text}"), "{coding}, {start:?}: {item}");
        }
    }
}

/// `zstd --train` made the dictionary, and `zstd -D` a frame of each of three records.
#[test]
fn a_zstd_crawl_brings_its_dictionary() {
    let (dictionary, records) =
        (include_bytes!("zstd/dictionary"), include_bytes!("zstd/records.zst"));
    let skippable = |kind: u8, content: &[u8]| {
        [&[kind, 0x2A, 0x4D, 0x18], &(content.len() as u32).to_le_bytes(), content].concat()
    };
    for content in [dictionary.to_vec(), zstd(dictionary)] {
        let bytes = [skippable(0x5D, &content), skippable(0x50, b"index"), records.into()].concat();
        for name in ["c.warc.zst", "download"] {
            let items = read(folder(&[(name, &bytes)]).path(), name, Options::default());
            assert_eq!(items, ["u1:1 <p>page 1", "u2:1 <p>page 2", "u3:1 <p>page 3"]);
        }
    }
    let items = crawl(records, Options::default());
    assert!(items[0].contains("zstd") && items[0].contains("dictionary"), "{items:?}");
}

#[test]
fn zstd_is_read_whatever_the_name_and_up_to_where_it_is_cut() {
    let records: Vec<u8> = pages().concat().repeat(600);
    let whole = zstd(&records);
    let files = folder(&[
        ("download", &whole),
        ("cut.warc.zst", &whole[..whole.len() - 9]),
        ("p.html.zst", &zstd(b"<p>")),
    ]);
    assert_eq!(read(files.path(), "download", Options::default()).len(), 2400);
    assert_eq!(read(files.path(), "p.html.zst", Options::default()), ["p.html.zst:1 <p>"]);
    let items = read(files.path(), "cut.warc.zst", Options::default());
    assert!(
        items.len() > 1000 && items.last().unwrap().contains("the zstd data is damaged or cut off")
    );
}

#[test]
fn a_bad_body_costs_only_its_record() {
    let coded = |coding: &str| format!("{HTML}\r\nContent-Encoding: {coding}");
    let cut = http("Transfer-Encoding: chunked", b"9\r\n<p>a");
    let records = [
        response("big", HTML, &[b'x'; 1001]),
        response("bomb", &coded("gzip"), &gzip(&[b'x'; 9999])),
        response("cut", &coded("gzip"), &gzip(b"<p>cut off")[..15]),
        response("odd", &coded("dcz"), b"\x28\xB5"),
        record("response", "cut", "X: y", &cut),
        response("short", &coded("deflate"), b"\x78\x01\x01\x09\x00\xF6\xFF<p>"),
        record("response", "kept", "WARC-Truncated: length", &cut),
    ];
    let items = crawl(&records.concat(), limited(1000));
    let expected = [
        "error c.warc, record 1 (big): the content is larger than the input size limit of 1000",
        "error c.warc, record 2 (bomb): the content is larger than the input size limit",
        "error c.warc, record 3 (cut): the gzip data is damaged or cut off",
        "error c.warc, record 4 (odd): the body is in the coding dcz",
        "error c.warc, record 5 (cut): the chunked body is damaged or cut off",
        "error c.warc, record 6 (short): the deflate data is damaged or cut off",
        "kept:1 <p>a",
    ];
    assert_eq!(items.len(), expected.len());
    for (item, start) in items.iter().zip(expected) {
        assert!(item.starts_with(start), "{item}");
    }
}

/// The second record is reported, or read rightly if the damage spared its content.
#[track_caller]
fn assert_costs_at_most_the_second(records: &[Vec<u8>], what: &str) -> bool {
    let mut items = crawl(&records.concat(), Options::default());
    let is_error = |item: &String| item.starts_with("error c.warc, record ");
    let reported = items.iter().any(is_error);
    items.retain(|item| !is_error(item));
    if reported && !items.contains(&"b:1 <p>b".to_owned()) {
        items.insert(1, "b:1 <p>b".to_owned());
    }
    let all = ["a:1 <p>a", "b:1 <p>b", "c:1 <p>c", "d:1 <p>d"];
    assert_eq!(items, all[..records.len()], "{what}");
    reported
}

#[test]
fn a_record_that_is_cut_anywhere_costs_no_other() {
    for count in [2, 4] {
        let whole = &pages()[..count];
        for length in 1..whole[1].len() - "\r\n\r\n".len() {
            let mut records = whole.to_vec();
            records[1].truncate(length);
            let what = format!("{length} bytes, {count} records");
            assert!(assert_costs_at_most_the_second(&records, &what), "{what}");
            assert!(assert_costs_at_most_the_second(&gzip_each(&records), &what));
        }
    }
}

#[test]
fn a_gzip_member_that_is_cut_or_damaged_anywhere_costs_no_other() {
    damage_the_second_everywhere(&gzip_each(&pages()));
}

#[test]
fn a_zstd_frame_that_is_cut_or_damaged_anywhere_costs_no_other() {
    damage_the_second_everywhere(&zstd_each(&pages()));
}

fn damage_the_second_everywhere(whole: &[Vec<u8>]) {
    for at in 1..whole[1].len() {
        let mut members = whole.to_vec();
        members[1][at] ^= 0x10;
        assert_costs_at_most_the_second(&members, &format!("flipped at {at}"));
        members[1].truncate(at);
        assert!(assert_costs_at_most_the_second(&members, &format!("cut at {at}")));
        assert!(assert_costs_at_most_the_second(&members[..2], &format!("ends at {at}")));
    }
}

#[test]
fn a_wrong_length_costs_no_other_record() {
    for length in ["1", "200", "99999999999", "-1", "many"] {
        let mut records = pages();
        let text = String::from_utf8(records[1].clone()).unwrap();
        records[1] = text.replace("Length: 48", &format!("Length: {length}")).into_bytes();
        assert!(assert_costs_at_most_the_second(&records, length), "{length}");
    }
}

#[test]
fn a_record_larger_than_the_buffers_is_passed_over() {
    let mut records = pages();
    records[1] = response("film", "Content-Type: video/mp4", &vec![0; 40 << 20]);
    let expected = ["a:1 <p>a", "skipped NotHtml", "c:1 <p>c", "d:1 <p>d"];
    assert_eq!(crawl(&records.concat(), limited(100)), expected);
}

#[test]
fn a_file_that_is_no_crawl_is_one_error() {
    let expected = "error c.warc, record 1: expected the line WARC/1.0 or WARC/1.1";
    assert_eq!(crawl(b"<p>WARC/ is\n\nnot here", Options::default()), [expected]);
    assert!(crawl(b"", Options::default()).is_empty());
}

#[test]
#[ignore = "needs wget"]
fn reads_what_wget_writes() {
    let packed = format!("{HTML}\r\nContent-Encoding: gzip\r\nTransfer-Encoding: chunked");
    let replies = [
        http("Content-Type: text/html; charset=Shift_JIS\r\nContent-Length: 2", b"\x93\xFA"),
        http("Content-Type: image/png\r\nContent-Length: 3", b"PNG"),
        http(&packed, &chunked(&gzip("<p>é".as_bytes()))),
    ];
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let site = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for (reply, stream) in replies.iter().cycle().zip(listener.incoming()) {
            let mut stream = stream.unwrap();
            BufReader::new(&stream).lines().find(|line| line.as_ref().unwrap().is_empty());
            stream.write_all(reply).unwrap();
        }
    });
    for (flag, name) in [("--warc-compression", "c.warc.gz"), ("--no-warc-compression", "c.warc")] {
        let out = folder(&[]);
        let status = Command::new("wget")
            .args([
                "--no-config",
                "--no-proxy",
                "--no-http-keep-alive",
                "--tries=1",
                "--timeout=20",
            ])
            .args(["--quiet", "--output-document=bodies", "--warc-file=c", flag])
            .args(["a", "b", "c"].map(|page| format!("{site}/{page}")))
            .current_dir(out.path())
            .status();
        assert!(status.expect("wget must be installed").success());
        let mut items = read(out.path(), name, Options::default());
        assert!(items.iter().any(|item| item == "skipped NotHtml"));
        items.retain(|item| !item.starts_with("skipped"));
        assert_eq!(items, [format!("{site}/a:1 日"), format!("{site}/c:1 <p>é")]);
    }
}

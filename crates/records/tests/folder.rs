//! Storing and loading records.

mod common;

use std::{fs, thread};

use common::{finding, folder, mark_fixed, stored};
use ladle_records::{Case, Error, Finding, Folder, Record, Run};
use proptest::prelude::*;

fn found_again(finding: &Finding) -> Finding {
    Finding { run: "second".into(), ..finding.clone() }
}

#[test]
fn a_finding_is_new_once_and_keeps_its_first_run() {
    let (_temp, folder) = folder();
    let first = finding("<b>\0\r\n");
    assert!(folder.put_finding(&first).unwrap());
    assert!(!folder.put_finding(&found_again(&first)).unwrap());
    assert_eq!(folder.contents().unwrap().findings, [first]);
}

#[test]
fn a_fixed_finding_that_recurs_is_reopened() {
    let (_temp, folder) = folder();
    let open = finding("<b>");
    let fixed = Finding { fixed: true, ..open.clone() };
    folder.put_finding(&open).unwrap();
    mark_fixed(&folder, &open.id);
    assert!(!folder.put_finding(&fixed).unwrap());
    assert!(stored(&folder, &open.id).fixed);
    assert!(folder.put_finding(&found_again(&open)).unwrap());
    assert_eq!(stored(&folder, &open.id), Finding { regression: true, ..found_again(&open) });
}

#[test]
fn the_latest_run_decides_whether_a_finding_is_known() {
    let (_temp, folder) = folder();
    let new = finding("<b>");
    let known = Finding { known: true, ..new.clone() };
    folder.put_finding(&new).unwrap();
    assert!(!folder.put_finding(&found_again(&known)).unwrap());
    assert_eq!(stored(&folder, &new.id), known);
    assert!(folder.put_finding(&found_again(&new)).unwrap());
    assert_eq!(stored(&folder, &new.id), found_again(&new));
}

#[test]
fn a_finding_with_the_wrong_id_is_not_stored() {
    let (_temp, folder) = folder();
    let mut wrong = finding("<b>");
    wrong.case.data.push('x');
    assert!(matches!(folder.put_finding(&wrong), Err(Error::Corrupt { .. })));
    assert!(folder.names::<Finding>().unwrap().is_empty());
}

#[test]
fn a_repeated_run_counts_once_whatever_its_id() {
    let (_temp, folder) = folder();
    let run = |inputs| Run { id: "../shard 1/4".into(), inputs, ..Run::default() };
    folder.put_run(&run(5)).unwrap();
    folder.put_run(&run(9)).unwrap();
    assert_eq!(folder.contents().unwrap().runs, [run(9)]);
}

#[test]
fn the_corpus_is_a_set() {
    let (_temp, folder) = folder();
    let (document, fragment) = (Case::new("<td>"), Case::fragment("<td>", "tr"));
    let added = [&document, &fragment, &document].map(|case| folder.add_case(case).unwrap());
    assert_eq!(added, [true, true, false]);
    folder.remove_case(&document).unwrap();
    folder.remove_case(&document).unwrap();
    assert_eq!(folder.corpus().unwrap().records, [fragment]);
}

#[test]
fn corrupt_records_are_named_skipped_and_healed() {
    let (_temp, folder) = folder();
    let [good, cut, edited, moved] = ["good", "cut", "edited", "moved"].map(finding);
    folder.put_finding(&good).unwrap();
    let tampered = String::from_utf8(edited.encode()).unwrap().replace("edited", "other");
    for (finding, bytes) in
        [(&cut, &cut.encode()[..40]), (&edited, tampered.as_bytes()), (&moved, &good.encode()[..])]
    {
        fs::write(folder.path().join(finding.key()), bytes).unwrap();
    }
    let records = folder.contents().unwrap();
    assert_eq!(records.findings, [good]);
    let messages =
        format!("{:?}", records.damaged.iter().map(Error::to_string).collect::<Vec<_>>());
    for finding in [&cut, &edited, &moved] {
        assert!(messages.contains(&format!("{}.json: corrupt record", finding.id)));
        assert!(folder.put_finding(finding).unwrap());
    }
    assert!(folder.contents().unwrap().damaged.is_empty());
}

#[test]
fn a_newer_format_is_refused_and_left_alone() {
    let (_temp, folder) = folder();
    let finding = finding("<b>");
    let (path, newer) = (folder.path().join(finding.key()), r#"{"format":2,"id":[]}"#);
    fs::write(&path, newer).unwrap();
    for error in [folder.contents().unwrap_err(), folder.put_finding(&finding).unwrap_err()] {
        let expected = format!("{}.json has format 2", finding.id);
        assert!(error.to_string().contains(&expected), "{error}");
    }
    assert_eq!(fs::read_to_string(path).unwrap(), newer);
}

#[test]
fn ids_may_be_abbreviated() {
    let (_temp, folder) = folder();
    // Of seventeen ids, two start with the same digit.
    let mut findings: Vec<Finding> = (0..17).map(|n| finding(&n.to_string())).collect();
    findings.sort_by(|a, b| a.id.cmp(&b.id));
    let find = |id: &str| {
        let contents = folder.contents()?;
        contents.find(&contents.bugs(), id, folder.path()).map(|it| it.finding.unwrap().clone())
    };
    for finding in &findings {
        folder.put_finding(finding).unwrap();
        assert_eq!(find(&finding.id[..8].to_uppercase()).unwrap(), *finding);
    }
    let pair = findings.windows(2).find(|w| w[0].id[..1] == w[1].id[..1]).unwrap();
    let message = find(&pair[0].id[..1]).unwrap_err().to_string();
    assert!(message.contains("ambiguous") && message.contains(&pair[1].id), "{message}");
    for id in ["", "xyz", "../runs"] {
        assert!(matches!(find(id), Err(Error::NoSuchFinding { .. })));
    }
    let message = find(&findings[0].group_id()).unwrap_err().to_string();
    assert!(message.contains("group") && message.ends_with("or 12 more"), "{message}");
}

#[test]
fn only_an_output_folder_opens() {
    let (temp, folder) = folder();
    assert!(Folder::open(folder.path()).is_ok());
    assert!(matches!(Folder::open(temp.path()), Err(Error::NotAnOutputFolder { .. })));
    let missing = Folder::open(temp.path().join("nowhere")).unwrap_err();
    assert!(missing.to_string().contains("nowhere"));
    let file = folder.write_file("report.json", "{}").unwrap();
    assert!(Folder::create(file).unwrap_err().to_string().contains("report.json"));
}

#[test]
fn of_racing_writers_exactly_one_finds_each_finding_new() {
    let (_temp, folder) = folder();
    let put_all = || {
        let own = Folder::create(folder.path()).unwrap();
        let is_new = |n: &u32| own.put_finding(&finding(&n.to_string())).unwrap();
        (0..20).filter(is_new).count()
    };
    let new: usize = thread::scope(|scope| {
        let threads = [(); 4].map(|()| scope.spawn(put_all));
        threads.into_iter().map(|t| t.join().unwrap()).sum()
    });
    assert_eq!((new, folder.contents().unwrap().findings.len()), (20, 20));
}

proptest! {
    #![proptest_config(common::seeded())]

    #[test]
    fn a_record_decodes_whole_or_not_at_all(data in "(?s).{0,30}", cut: prop::sample::Index) {
        let finding = finding(&data);
        let bytes = finding.encode();
        let cut = Finding::decode(finding.key(), &bytes[..cut.index(bytes.len() - 1)]);
        assert!(matches!(cut, Err(Error::Corrupt { .. })));
        assert_eq!(Finding::decode(finding.key(), &bytes).unwrap(), finding);
    }
}

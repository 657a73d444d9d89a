use super::*;
use crate::generate::{Entropy, generate};

struct Predicate<F>(F, usize);

impl<F: Fn(&Case) -> bool> Oracle for Predicate<F> {
    fn batch_size(&self) -> usize {
        self.1
    }

    fn fails(&mut self, cases: &[Case]) -> Result<Vec<Option<u64>>, Error> {
        Ok(cases.iter().map(|case| self.0(case).then_some(0)).collect())
    }

    fn is_out_of_time(&self) -> bool {
        false
    }
}

fn shrunk(case: &Case, batch_size: usize, fails: impl Fn(&Case) -> bool) -> Shrunk {
    shrink(case, 0, &mut Predicate(fails, batch_size)).unwrap()
}

#[test]
fn tokens_attributes_text_and_options_go_and_the_origin_is_kept() {
    let data = "<!DOCTYPE html><P class=a>Some <INPUT id=b type=hidden lang=c> text</p>";
    let case = Case { scripting: true, chunks: vec![3, 9], ..Case::fragment(data, "td") };
    let fails = |case: &Case| {
        let data = case.data.to_ascii_lowercase();
        data.contains("<input ") && data.contains("type=hidden")
    };
    let result = shrunk(&case, 1, fails);
    assert_eq!(result.case, Case::new("<input type=hidden>"));
    assert_eq!(result.origins[0], data.find("<INPUT").unwrap());
}

#[test]
fn a_name_becomes_the_plainest_of_its_kind() {
    let fails = |case: &Case| {
        ["b", "em", "font"].iter().any(|name| case.data.contains(&format!("<{name}></{name}>")))
    };
    assert_eq!(shrunk(&Case::new("<p><font></font>"), 1, fails).case.data, "<b></b>");
}

#[test]
fn a_fault_of_all_mixed_case_names_is_one_finding() {
    let names = ["<feblend>", "<fetile>", "<clippath>", "<textpath>"];
    let fails = |case: &Case| names.contains(&&*case.data);
    assert_eq!(shrunk(&Case::new("<fetile>"), 1, fails).case.data, "<clippath>");
}

#[test]
fn twins_stay_apart_in_the_last_tag_alone() {
    let fails = |case: &Case| {
        let starts = ["<svg>", "<math>"].iter().any(|tag| case.data.contains(tag));
        starts && ["</p>", "</br>"].iter().any(|tag| case.data.contains(tag))
    };
    assert_eq!(shrunk(&Case::new("<math>a</br>"), 1, fails).case.data, "<svg></br>");
    assert_eq!(shrunk(&Case::new("<svg>a</p>"), 1, fails).case.data, "<svg></p>");
    let fails = |case: &Case| ["<td></p>", "<th></p>"].iter().any(|run| case.data.contains(run));
    assert_eq!(shrunk(&Case::new("<th></p>"), 1, fails).case.data, "<td></p>");
}

#[test]
fn a_reference_becomes_a_plain_one() {
    let fails = |case: &Case| ["&hellip;\r", "&lt;\r"].iter().any(|run| case.data.contains(run));
    assert_eq!(shrunk(&Case::new("a&hellip;\rb"), 1, fails).case.data, "&lt;\r");
}

#[test]
fn a_name_that_only_has_to_be_longer_gets_a_plain_ending() {
    let fails = |case: &Case| case.data.contains("</xmp") && !case.data.contains("</xmp>");
    for data in ["</xmp\u{a0}>", "</xmp&lt;é>", "</xmp\0>"] {
        assert_eq!(shrunk(&Case::new(data), 1, fails).case.data, "</xmpx>");
    }
    assert_eq!(shrunk(&Case::new("<x\0>"), 1, |case| case.data.contains("x\0")).case.data, "<x\0>");
}

#[test]
fn a_character_becomes_the_plainest_of_its_kind() {
    let has = |is_meant: fn(char) -> bool| move |case: &Case| case.data.contains(is_meant);
    assert_eq!(shrunk(&Case::new("a7"), 1, has(|c| c.is_ascii_digit())).case.data, "0");
    assert_eq!(shrunk(&Case::new("a\u{85}"), 1, has(|c| !c.is_alphabetic())).case.data, "~");
}

#[test]
fn brackets_that_make_no_tag_go_as_any_text_does() {
    let fails = |case: &Case| case.data.contains("&nGt;");
    for data in ["< &nGt;>", "<&nGt;>"] {
        assert_eq!(shrunk(&Case::new(data), 1, fails).case.data, "&nGt;");
    }
}

#[test]
fn a_cut_stays_where_it_matters() {
    let case = Case { chunks: vec![2, 8], ..Case::new("<p>abé\r\ncd") };
    let splits_a_newline = |case: &Case| {
        let splits =
            |&at: &usize| case.data[..at].ends_with('\r') && case.data[at..].starts_with('\n');
        case.chunks.iter().any(splits)
    };
    let result = shrunk(&case, 1, splits_a_newline).case;
    assert_eq!((result.data.as_str(), result.chunks), ("\r\n", vec![1]));
}

#[test]
fn the_result_still_fails_whatever_the_batch_size() {
    let (mut entropy, mut case) = (Entropy::new(&[5]), Case::default());
    let fails = |case: &Case| case.data.matches('>').count() >= 3 && case.data.contains('/');
    let mut tried = 0;
    while tried < 60 {
        entropy.with(|source| generate(source, &mut case));
        if fails(&case) {
            let result = shrunk(&case, 1, fails);
            assert!(fails(&result.case) && result.case.data.len() <= 16, "{:?}", result.case);
            assert_eq!(result.origins.len(), result.case.data.len() + 1);
            assert_eq!(shrunk(&case, 16, fails).case, result.case);
            tried += 1;
        }
    }
}

//! The parse errors that the standard names.

use std::collections::BTreeMap;

use ladle_engines::tree::Tree;
use ladle_engines::{Abilities, Ability};
use ladle_records::Case;

use super::comparison::{Comparison, Difference, Expected, wanted};
use crate::generate::Dice;
use crate::generate::vocabulary::{CHARACTERS, FAMILIES, REFERENCES};

/// Markup whose prefixes leave the tokenizer in each of its states.
#[rustfmt::skip]
const TOURS: &[&str] = &[
    "<a b c=d e='f' e=\"g\"/>", "</a b/>", "<!--a<!--b-c--!-->", "<!---->", "<?a b?>", "<?xml ?>",
    "<!DOCTYPE html PUBLIC \"a\" 'b' >", "<!DOCTYPE html SYSTEM 'a' x>", "<![CDATA[a]]>",
    "<svg><![CDATA[a]]>", "<script><!--a-<script>b--</script>--></script>", "<title>&lt;</title>",
    "<style></style>", "<plaintext>", "&#x41;&#65;&amp;", "<a b='&lt;' c=&not;>",
];

pub(super) struct Errors;

impl Comparison for Errors {
    fn name(&self) -> &'static str {
        "errors"
    }

    fn asks(&self) -> Abilities {
        Abilities::of(&[Ability::Errors])
    }

    fn aim(&self, dice: &mut Dice<'_, '_>, case: &mut Case) {
        case.chunks.clear();
        let family = dice.pick(FAMILIES);
        *case = Case::new(match dice.below(8) {
            0..=2 => return,
            3 => ["<", dice.pick(family), dice.pick(&["/>", ">x"]), dice.pick(REFERENCES)].concat(),
            _ => {
                let tour = dice.pick(TOURS);
                let (head, tail) = tour.split_at(1 + dice.below(tour.len()));
                let odd = if dice.one_in(4) { "" } else { dice.pick(CHARACTERS) };
                [head, odd, dice.pick(&["", ">", tail])].concat()
            }
        });
    }

    fn difference(&self, _: &Case, ours: Expected<'_>, theirs: &Tree) -> Option<Difference> {
        let given = match wanted("errors", &theirs.details.errors, ours.answer, theirs) {
            Ok(given) => given,
            Err(difference) => return Some(difference),
        };
        let expected = ours.answer.details.errors.as_ref()?;
        let mut surplus: BTreeMap<&str, i64> = BTreeMap::new();
        given.iter().for_each(|code| *surplus.entry(code).or_default() += 1);
        expected.iter().for_each(|code| *surplus.entry(code).or_default() -= 1);
        let first =
            |sign| surplus.iter().find(|(_, count)| count.signum() == sign).map(|one| *one.0);
        let difference = match (first(-1), first(1)) {
            (Some(missing), Some(extra)) => {
                Difference::new(format!("reports `{extra}` in place of `{missing}`"))
            }
            (Some(missing), None) => Difference::new(format!("leaves out `{missing}`")),
            (None, Some(extra)) => Difference::new(format!("reports `{extra}` where none is due")),
            // The standard does not say when the input stream is checked.
            (None, None) if of_the_tokenizer(expected).eq(of_the_tokenizer(given)) => return None,
            (None, None) => Difference::new("reports errors in another order"),
        };
        Some(difference)
    }

    fn describe(&self, answer: &Tree) -> Option<String> {
        Some(match answer.details.errors.as_deref() {
            Some([]) => "(no error)".into(),
            errors => errors.unwrap_or_default().join("\n"),
        })
    }
}

fn of_the_tokenizer(codes: &[String]) -> impl Iterator<Item = &String> {
    codes.iter().filter(|code| !code.ends_with("-in-input-stream"))
}

//! Trees with declarative shadow roots turned on.

use ladle_engines::tree::Tree;
use ladle_engines::{Abilities, Ability};
use ladle_records::{Case, Finding};

use super::comparison::{Comparison, Difference, Expected, insert_between_tags};
use crate::generate::Dice;
use crate::generate::vocabulary::FAMILIES;

#[rustfmt::skip]
const TEMPLATES: &[&str] = &[
    "<template shadowrootmode=open>", "<template shadowrootmode=open>x</template>",
    "<template shadowrootmode=closed>", "<template shadowrootmode=OPEN></template>",
    "<template shadowrootmode=x>", "<template shadowrootmode=open shadowrootclonable>",
    "<template shadowrootmode=open></template><template shadowrootmode=closed>",
];

/// Where a host stands, and what follows its template, in a case that holds nothing else.
const PLACES: &[&str] =
    &["", "", "", "", "<svg>", "<select><selectedcontent></selectedcontent><option>", "<select>"];
const CONTENTS: &[&str] =
    &["", "x", "<embed>", "<option>x", "<select><selectedcontent></selectedcontent><option>x"];

pub(super) struct ShadowRoots;

impl Comparison for ShadowRoots {
    fn name(&self) -> &'static str {
        Finding::SHADOW_ROOTS
    }

    fn asks(&self) -> Abilities {
        Abilities::of(&[Ability::ShadowRoots])
    }

    fn option(&self) -> Option<&'static str> {
        None
    }

    fn is_of_trees(&self) -> bool {
        true
    }

    fn rarity(&self) -> u64 {
        16
    }

    fn aim(&self, dice: &mut Dice<'_, '_>, case: &mut Case) {
        case.chunks.clear();
        let family = dice.pick(FAMILIES);
        let any = dice.pick(family);
        let host = dice.pick(&["div", any, any, any]);
        if dice.one_in(2) {
            *case = Case::new(dice.pick(PLACES));
            return case.data.extend(["<", host, ">", dice.pick(TEMPLATES), dice.pick(CONTENTS)]);
        }
        let hosted = format!("<{host}>{}", dice.pick(TEMPLATES));
        let bare = dice.pick(TEMPLATES);
        insert_between_tags(dice, &mut case.data, &[&hosted, &hosted, bare]);
    }

    fn cases_for(&self, input: &Case, _: Option<&[u8]>) -> Vec<Case> {
        let has_one = input.data.to_ascii_lowercase().contains("shadowrootmode");
        Vec::from_iter(has_one.then(|| Case { chunks: Vec::new(), ..input.clone() }))
    }

    fn difference(&self, _: &Case, ours: Expected<'_>, theirs: &Tree) -> Option<Difference> {
        let roots = |answer: &Tree| {
            answer.dump.rows().filter(|row| row.text.starts_with("#shadow-root")).count()
        };
        let title = match roots(theirs).cmp(&roots(ours.answer)) {
            std::cmp::Ordering::Less => "does not attach a shadow root",
            std::cmp::Ordering::Greater => "attaches a shadow root where the standard does not",
            std::cmp::Ordering::Equal => "builds another tree when shadow roots are on",
        };
        (!ours.answer.agrees_with(theirs)).then(|| Difference::new(title))
    }
}

//! The draft's entities: HTML 4's, `apos`, and a few in capitals. None needs its semicolon.

use std::collections::HashMap;
use std::sync::LazyLock;

use ladle_parser::named_references;

const NAMES: &str = "\
    AElig Aacute Acirc Agrave Alpha Aring Atilde Auml Beta Ccedil Chi Dagger Delta ETH Eacute \
    Ecirc Egrave Epsilon Eta Euml Gamma Iacute Icirc Igrave Iota Iuml Kappa Lambda Mu Ntilde Nu \
    OElig Oacute Ocirc Ograve Omega Omicron Oslash Otilde Ouml Phi Pi Prime Psi Rho Scaron Sigma \
    THORN Tau Theta Uacute Ucirc Ugrave Upsilon Uuml Xi Yacute Yuml Zeta aacute acirc acute aelig \
    agrave alefsym alpha amp AMP and ang apos aring asymp atilde auml bdquo beta brvbar bull cap \
    ccedil cedil cent chi circ clubs cong copy COPY crarr cup curren dArr dagger darr deg delta \
    diams divide eacute ecirc egrave empty emsp ensp epsilon equiv eta eth euml euro exist fnof \
    forall frac12 frac14 frac34 frasl gamma ge gt GT hArr harr hearts hellip iacute icirc iexcl \
    igrave image infin int iota iquest isin iuml kappa lArr lambda lang laquo larr lceil ldquo le \
    lfloor lowast loz lrm lsaquo lsquo lt LT macr mdash micro middot minus mu nabla nbsp ndash ne \
    ni not notin nsub ntilde nu oacute ocirc oelig ograve oline omega omicron oplus or ordf ordm \
    oslash otilde otimes ouml para part permil perp phi pi piv plusmn pound prime prod prop psi \
    quot QUOT rArr radic rang raquo rarr rceil rdquo real reg REG rfloor rho rlm rsaquo rsquo \
    sbquo scaron sdot sect shy sigma sigmaf sim spades sub sube sum sup sup1 sup2 sup3 supe szlig \
    tau there4 theta thetasym thinsp thorn tilde times trade uArr uacute uarr ucirc ugrave uml \
    upsih upsilon uuml weierp xi yacute yen yuml zeta zwj zwnj";
const LONGEST_NAME: usize = "thetasym".len();

/// What the numbers 0x80 to 0x9F stand for.
const WINDOWS_1252: &str = "€\u{fffd}‚ƒ„…†‡ˆ‰Š‹Œ\u{fffd}Ž\u{fffd}\u{fffd}‘’“”•–—˜™š›œ\u{fffd}žŸ";

static ENTITIES: LazyLock<HashMap<&str, char>> = LazyLock::new(|| {
    let character = |name| match name {
        // The only two whose characters have changed since.
        "lang" => Some('\u{2329}'),
        "rang" => Some('\u{232a}'),
        _ => named_references::get(format!("{name};").as_bytes())?.chars().next(),
    };
    let entity = |name| Some((name, character(name)?));
    NAMES.split(' ').filter_map(entity).collect()
});

/// The length and the character of the longest name that `input` starts with.
pub(super) fn longest_prefix(input: &str) -> Option<(usize, char)> {
    let with_length = |length| Some((length, *ENTITIES.get(input.get(..length)?)?));
    (1..=LONGEST_NAME).rev().find_map(with_length)
}

/// The character for a number in the range that is a parse error.
pub(super) fn windows_1252(number: u32) -> Option<char> {
    WINDOWS_1252.chars().nth(number.checked_sub(0x80)? as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_is_its_own_longest_prefix() {
        for name in NAMES.split(' ') {
            assert_eq!(longest_prefix(name).map(|found| found.0), Some(name.len()));
        }
    }

    #[test]
    fn the_windows_table_covers_exactly_its_range() {
        let found = [0x7f, 0x80, 0x9f, 0xa0].map(windows_1252);
        assert_eq!(found, [None, Some('€'), Some('Ÿ'), None]);
    }
}

//! Where an edit applies, and to which tokens, in words.

use super::super::Edit;
use super::super::action::Action;
use super::super::requirements::Place;
use super::super::site::{Algorithm, Block, Part, Site, TokenClass, section_of};
use super::super::words::Set;
use crate::standard::{Mode, Rule};

pub(super) const ANY_OTHER_TOKEN: &str = "any other token";

/// The place, the conditions and the subject of its title.
pub(super) fn describe(edit: Edit) -> (Option<String>, Vec<String>, Option<String>) {
    let Site { token, when, .. } = edit.site;
    let (class, token, mut condition) = (token, token.map(token_phrase), None);
    let is_end = match class {
        Some(TokenClass::StartTags) => Some(false),
        Some(TokenClass::EndTags) => Some(true),
        _ => None,
    };
    let (place, subject) = match narrowest_part(edit) {
        Part::Everywhere => (None, token),
        Part::Rules(block) if matches!(edit.action, Action::GoesTo(_)) => {
            (Some(in_block(block)), token.or(Some("every token".into())))
        }
        Part::Rules(block) => (Some(in_block(block)), token),
        Part::Handover(from, to) => {
            (Some(in_block(Some(from))), token.or(Some(tokens_handed_over(from, to).into())))
        }
        Part::Family(family) => {
            condition =
                is_end.map(|is_end| if is_end { "as an end tag" } else { "as a start tag" });
            let token = token.filter(|_| is_end.is_none());
            (family.block().map(in_block), token.or(Some(family.phrase().into())))
        }
        Part::Rule(rule) => {
            condition = condition_of(rule);
            let tags = is_end.map(|is_end| tags_of(rule, is_end));
            (rule.block().map(in_block), tags.or(token).or(Some(tokens_of(rule))))
        }
        Part::Algorithm(algorithm) => (Some(format!("in {}", algorithm.phrase())), token),
        Part::FragmentSetUp => {
            let context = token.map(|token| format!("the context {token}"));
            (Some("in setting up a fragment".into()), context)
        }
        Part::States(family) => (Some(format!("in {}", family.phrase())), token),
        Part::State(state) => (Some(format!("in the {} state", state.name())), token),
    };
    let conditions = condition.into_iter().chain(when.map(|when| when.phrase()));
    (place, conditions.map(String::from).collect(), subject)
}

/// An edit of what the standard has in one place is an edit of that place, which names its tokens.
fn narrowest_part(edit: Edit) -> Part {
    let has_one_place = match edit.action {
        Action::Skips(step, _) => step.has_one_place(),
        Action::Answers(test, ..) => test.has_one_place(),
        Action::IgnoresNamespace(set) => set == Set::OtherEndTag,
        _ => false,
    };
    match edit.place() {
        _ if edit.site.part != Part::Everywhere || !has_one_place => edit.site.part,
        Place::Rule(rule) if rule.block().is_some() => Part::Rule(rule),
        Place::Rule(rule) if rule.section() == Rule::AdoptionCopyNode.section() => {
            Part::Algorithm(Algorithm::AdoptionAgency)
        }
        _ => Part::Everywhere,
    }
}

pub(super) fn in_block(block: Block) -> String {
    match section_of(block).name() {
        name if name.starts_with("in ") => name.into(),
        name if block.is_none() => format!("in {name}"),
        name => format!("in \"{name}\""),
    }
}

fn token_phrase(token: TokenClass) -> String {
    match token {
        TokenClass::Start(Some(name)) => format!("`<{}>`", name.known_text()),
        TokenClass::End(Some(name)) => format!("`</{}>`", name.known_text()),
        TokenClass::Tags(name) => format!("`<{0}>` or `</{0}>`", name.known_text()),
        TokenClass::Character(character) => character.phrase().into(),
        TokenClass::Start(None) => "an unknown start tag".into(),
        TokenClass::End(None) => "an unknown end tag".into(),
        TokenClass::Characters => "non-space text".into(),
        TokenClass::Whitespace | TokenClass::WhitespaceCharacter => "whitespace".into(),
        TokenClass::Null => "a NUL".into(),
        TokenClass::Comment => "a comment".into(),
        TokenClass::Doctype => "a doctype".into(),
        TokenClass::Eof => "the end of the file".into(),
        TokenClass::StartTags => "a start tag".into(),
        TokenClass::EndTags => "an end tag".into(),
        TokenClass::Text => "text".into(),
        TokenClass::AnythingElse => "\"anything else\"".into(),
    }
}

/// The tokens that `from` processes using the rules for `to`.
fn tokens_handed_over(from: Mode, to: Mode) -> &'static str {
    use Mode::*;
    match (from, to) {
        (BeforeHead | InHead | InHeadNoscript | AfterHead | InFrameset | AfterFrameset, InBody) => {
            "`<html>`"
        }
        (AfterBody | AfterAfterBody | AfterAfterFrameset, InBody) => "whitespace or `<html>`",
        (InColumnGroup | InSelect, InBody) => "`<html>` or the end of the file",
        (InTable, InBody) | (InBody, InTemplate) => "the end of the file",
        (InTemplate, InBody) => "text or a comment",
        (InBody | InTemplate | InHeadNoscript, InHead) => "head content such as `<style>`",
        (AfterHead, InHead) => "`</template>`",
        (InTable, InHead) => "`<script>`, `<style>` or a `template` tag",
        (InColumnGroup, InHead) => "`<template>` or `</template>`",
        (InSelect, InHead) => "`<script>` or a `template` tag",
        (InFrameset | AfterFrameset | AfterAfterFrameset, InHead) => "`<noframes>`",
        _ => ANY_OTHER_TOKEN,
    }
}

/// What else must hold for the tokens of `rule` to reach it, where another rule can take them too.
fn condition_of(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::InHeadNoscript => "with scripting off",
        Rule::InHeadStrayTemplateEnd | Rule::InTemplateFragmentEof => "with no `template` open",
        Rule::InTableHiddenInput => "with `type=hidden`",
        Rule::InTableTextWhitespace => "after whitespace alone",
        Rule::InTableTextMisplaced => "after non-space text",
        Rule::InColumnGroupWithoutGroup => "with no `colgroup` open",
        _ => return None,
    })
}

/// The tokens that `rule` takes, as the singular subject of a sentence.
pub(super) fn tokens_of(rule: Rule) -> String {
    use Rule::*;
    let name = rule.name().trim_start_matches("foreign: ");
    let tokens = match rule {
        InHeadVoid => "a void tag such as `<link>`",
        InHeadRawText => "a raw text tag such as `<style>`",
        InHeadStrayTemplateEnd => "`</template>`",
        InHeadIgnored | AfterHeadIgnored => "`<head>` or a stray end tag",
        InHeadNoscriptIgnored => "`<head>`, `<noscript>` or a stray end tag",
        AfterHeadHeadElement => "head content such as `<style>`",
        InBodyCharacters | ForeignCharacters => "non-space text",
        InBodyBlock => "a block's tag such as `<div>`",
        InBodyBlockEnd => "a block's end tag such as `</div>`",
        InBodyHeading => "a heading's tag such as `<h1>`",
        InBodyHeadingEnd => "a heading's end tag such as `</h1>`",
        InBodyFormatting => "a formatting tag such as `<b>`",
        InBodyFormattingEnd => "a formatting end tag such as `</b>`",
        InBodyObject => "`<applet>`, `<marquee>` or `<object>`",
        InBodyObjectEnd => "`</applet>`, `</marquee>` or `</object>`",
        InBodyVoid => "a void tag such as `<br>`",
        InBodyNoembed => "`<noembed>` or a raw `<noscript>`",
        InBodyIgnored => "a stray tag such as `<tr>`",
        InTableSection => "`<tbody>`, `<tfoot>` or `<thead>`",
        InTableRowOrCell => "`<tr>`, `<td>` or `<th>`",
        InTableHiddenInput => "`<input>`",
        InTableIgnored | InCaptionIgnored | InTableBodyIgnored | InRowIgnored | InCellIgnored => {
            "a stray end tag such as `</col>`"
        }
        InTableTextWhitespace | InTableTextMisplaced => "the next token",
        InCaptionTablePart | InCellTablePart | InRowTablePart => "a table tag such as `<tr>`",
        InTableBodyTablePart | InTemplateTableChild => "a table tag such as `<tbody>`",
        InColumnGroupColEnd => "`</col>`",
        InColumnGroupWithoutGroup => ANY_OTHER_TOKEN,
        InTableBodyCell | InRowCell | InTemplateCell => "`<td>` or `<th>`",
        InTableBodyEnd | InRowSectionEnd => "`</tbody>`, `</tfoot>` or `</thead>`",
        InCellEnd => "`</td>` or `</th>`",
        InCellTablePartEnd => "a table end tag such as `</tr>`",
        InTemplateFragmentEof => "the end of the file",
        InSelectEnd => "a closing tag such as `<input>`",
        InSelectInTablePart => "a table tag such as `<td>`",
        ForeignBreakout => "a breakout tag such as `<p>`",
        _ => match name {
            "anything else" => ANY_OTHER_TOKEN,
            "characters" => "text",
            "comment or processing instruction" => "a comment",
            "doctype" => "a doctype",
            "end of file" => "the end of the file",
            "null character" => "a NUL",
            _ => return tags_in(name).unwrap_or_else(|| name.into()),
        },
    };
    tokens.into()
}

/// Only the start tags, or only the end tags, among the tokens of `rule`.
fn tags_of(rule: Rule, is_end: bool) -> String {
    use Rule::*;
    let tags = match (rule, is_end) {
        (ForeignBreakout, true) => "`</p>` or `</br>`",
        (InCaptionTablePart | InTableBodyTablePart | InRowTablePart, true) => "`</table>`",
        (InSelectEnd, true) => "`</select>`",
        (InSelectInTablePart, true) => "a table end tag such as `</td>`",
        (InHeadIgnored | AfterHeadIgnored | InHeadNoscriptIgnored, true) => "a stray end tag",
        (InHeadIgnored | AfterHeadIgnored, false) => "`<head>`",
        (InHeadNoscriptIgnored, false) => "`<head>` or `<noscript>`",
        (InTableTextWhitespace | InTableTextMisplaced, true) => "an end tag",
        (InTableTextWhitespace | InTableTextMisplaced, false) => "a start tag",
        _ if tokens_of(rule) != ANY_OTHER_TOKEN => return tokens_of(rule),
        (_, true) => "any other end tag",
        (_, false) => "any other start tag",
    };
    tags.into()
}

/// "`<dd>` or `<dt>`" for "dd or dt start tag".
fn tags_in(name: &str) -> Option<String> {
    let start = name.strip_suffix(" start tag").map(|names| (names, ""));
    let (names, solidus) = start.or_else(|| Some((name.strip_suffix(" end tag")?, "/")))?;
    let names = names.split([' ', ',']).filter(|&word| !matches!(word, "" | "or"));
    let tags: Vec<_> = names.map(|name| format!("`<{solidus}{name}>`")).collect();
    (!name.starts_with("any other")).then(|| super::list(&tags, "or"))
}

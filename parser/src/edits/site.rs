//! Where an edit applies: a part of the standard, and perhaps a token and a circumstance.

use super::words::words;
use crate::names::Name;
use crate::standard::{Kind, State};
use crate::{Mode, Rule, Section};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Site {
    pub(crate) part: Part,
    pub(crate) token: Option<TokenClass>,
    pub(crate) when: Option<Circumstance>,
}

impl Site {
    pub(crate) const EVERYWHERE: Self = Self { part: Part::Everywhere, token: None, when: None };

    pub(crate) fn includes(self, other: Self) -> bool {
        let has_part = match (self.part, other.part) {
            (Part::Everywhere, _) | (Part::States(StateFamily::All), Part::States(_)) => true,
            (Part::Rules(block), Part::Rule(rule)) => rule.block() == Some(block),
            (Part::Rules(block), Part::Handover(from, _)) => block == Some(from),
            (Part::Rules(block), Part::Family(family)) => family.block() == Some(block),
            (own, other) => own.covers(other),
        };
        let has_token =
            |own: TokenClass| other.token.is_some_and(|it| own.includes(it, other.part));
        has_part
            && self.token.is_none_or(has_token)
            && self.when.is_none_or(|own| other.when == Some(own))
    }
}

/// The rules for an insertion mode, or with none, those for foreign content.
pub(crate) type Block = Option<Mode>;

pub(crate) fn section_of(block: Block) -> Section {
    block.map_or(Section::ForeignContent, Section::Mode)
}

/// A part of the standard. It takes in all that runs on its behalf.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    Everywhere,
    Rules(Block),
    /// What the first mode processes "using the rules for" the second.
    Handover(Mode, Mode),
    Family(Family),
    Rule(Rule),
    Algorithm(Algorithm),
    FragmentSetUp,
    States(StateFamily),
    State(State),
}

impl Part {
    /// Whether this is `running`, or a family that it belongs to.
    #[inline]
    pub(crate) fn covers(self, running: Self) -> bool {
        match (self, running) {
            (Self::Family(family), Self::Rule(rule)) => family.rules().contains(&rule),
            (Self::States(family), Self::State(state)) => state.belongs_to(family),
            _ => self == running,
        }
    }

    /// It and the families that it belongs to.
    pub(crate) fn with_families(self) -> impl Iterator<Item = Self> {
        let families = Family::ALL.iter().copied().map(Self::Family);
        let families = families.chain(StateFamily::ALL.iter().copied().map(Self::States));
        std::iter::once(self).chain(families.filter(move |family| family.covers(self)))
    }
}

words! {
    /// An algorithm whose steps also occur outside it.
    Algorithm {
        AdoptionAgency "adoption-agency" "the adoption agency",
        CdataTest "cdata-test" "the test for a CDATA section",
        Reconstruction "reconstruction" "reconstructing formatting elements",
    }
}

words! {
    /// Rules that share most of their text, so that parsers often write them once.
    Family {
        Blocks "blocks" "a block's tag such as `<div>` or `<pre>`",
        Inlines "inlines" "an inline tag such as `<span>` or `<object>`",
        Voids "voids" "a void tag such as `<br>`, or `</br>`",
        ListItems "list-items" "`<li>`, `<dd>` or `<dt>`",
        Formatting "formatting" "a formatting tag such as `<a>` or `<b>`",
        Ruby "ruby" "`<rb>`, `<rtc>`, `<rp>` or `<rt>`",
        Options "options" "`<option>` or `<optgroup>`",
        ForeignRoots "foreign-roots" "`<svg>` or `<math>`",
        BodyEnd "body-end" "`</body>` or `</html>`",
        ScopedEndTags "scoped-end-tags" "an end tag such as `</div>` or `</li>`",
        BodyText "body-text" "text in the body",
        Forms "forms" "`<form>`",
        TextElements "text-elements" "a tag such as `<title>` or `<xmp>`",
        TextEnd "text-end" "the end of raw text or RCDATA",
        TableChildren "table-children" "a table tag such as `<tbody>`",
        ImpliedTableChildren "implied-table-children" "`<col>`, `<tr>`, `<td>` or `<th>`",
        TableEnd "table-end" "`<table>` or `</table>`",
        TableTextEnd "table-text-end" "the next token",
        CaptionEnd "caption-end" "a tag that closes the `caption`",
        SectionEnd "section-end" "a tag that closes the section",
        RowEnd "row-end" "a tag that closes the `tr`",
        CellEnd "cell-end" "a tag that closes the cell",
        TemplateContent "template-content" "the first start tag",
        TemplateEnd "template-end" "the end of a `template`",
        ReturnToBody "return-to-body" "content after `</body>`",
    }
}

impl Family {
    /// The rules that all of its own stand among, if there are such.
    pub(crate) fn block(self) -> Option<Block> {
        let block = self.rules()[0].block();
        block.filter(|_| self.rules().iter().all(|rule| rule.block() == block))
    }

    #[rustfmt::skip]
    pub(crate) fn rules(self) -> &'static [Rule] {
        use Rule::*;
        match self {
            Self::Blocks => &[InBodyBlock, InBodyPre, InBodyPlaintext],
            Self::Inlines => &[InBodyOtherStart, InBodyObject],
            Self::Voids => &[InBodyVoid, InBodyImage, InBodyBrEnd],
            Self::ListItems => &[InBodyListItem, InBodyDefinition],
            Self::Formatting => &[InBodyFormatting, InBodyAnchor, InBodyNobr],
            Self::Ruby => &[InBodyRubyBase, InBodyRubyText],
            Self::Options => &[InBodyOption, InBodyOptgroup],
            Self::ForeignRoots => &[InBodySvg, InBodyMath],
            Self::BodyEnd => &[InBodyBodyEnd, InBodyHtmlEnd],
            Self::ScopedEndTags => &[
                InBodyBlockEnd, InBodyListItemEnd, InBodyDefinitionEnd, InBodyObjectEnd,
            ],
            Self::BodyText => &[InBodyCharacters, InBodyWhitespace, InTableTextMisplaced],
            Self::Forms => &[InBodyForm, InTableForm],
            Self::TextElements => &[
                InBodyTextarea, InBodyXmp, InBodyIframe, InBodyNoembed, InHeadTitle, InHeadRawText,
                InHeadScript,
            ],
            Self::TextEnd => &[TextOtherEnd, TextScriptEnd, TextEof],
            Self::TableChildren => &[InTableCaption, InTableColgroup, InTableSection],
            Self::ImpliedTableChildren => &[InTableCol, InTableRowOrCell],
            Self::TableEnd => &[InTableTableEnd, InTableTable],
            Self::TableTextEnd => &[InTableTextWhitespace, InTableTextMisplaced],
            Self::CaptionEnd => &[InCaptionEnd, InCaptionTablePart],
            Self::SectionEnd => &[InTableBodyEnd, InTableBodyTablePart],
            Self::RowEnd => &[InRowEnd, InRowTablePart, InRowSectionEnd],
            Self::CellEnd => &[InCellEnd, InCellTablePart, InCellTablePartEnd],
            Self::TemplateContent => &[
                InTemplateTableChild, InTemplateCol, InTemplateRow, InTemplateCell,
                InTemplateOtherStart,
            ],
            Self::TemplateEnd => &[InHeadTemplateEnd, InTemplateEof],
            Self::ReturnToBody => &[AfterBodyAnythingElse, AfterAfterBodyAnythingElse],
        }
    }
}

words! {
    /// States of the tokenizer that belong together.
    StateFamily {
        All "all" "every state of the tokenizer",
        Text "text" "the states for text",
        RawText "raw-text" "the RCDATA, RAWTEXT and script data states",
        Tag "tag" "the states for tags and attributes",
        AttributeValue "attribute-value" "the attribute value states",
        Comment "comment" "the comment states",
        Doctype "doctype" "the DOCTYPE states",
        Cdata "cdata" "the CDATA section states",
        Instruction "instruction" "the processing instruction states",
        Reference "reference" "the character reference states",
    }
}

words! {
    /// Something about the parser's state that an edit can depend on.
    Circumstance {
        Fragment "in-fragment" "in a fragment",
        Document "in-document" "in a document",
        Template "in-template" "inside a `template`",
        ForeignNode "at-foreign-node" "at a foreign node",
        ForeignAncestor "inside-foreign" "inside `svg` or `math`",
        IntegrationPoint "at-integration-point" "at an integration point",
        Fostering "fostering" "while foster parenting",
        SelfClosing "self-closing" "if it ends in `/>`",
        Repeated "repeated" "when repeated",
        AfterClosing "after-closing" "after closing an element",
        AfterUnlisting "after-unlisting" "after unlisting a formatting element",
        BeforeCharacters "before-characters" "before other text",
    }
}

words! {
    /// The characters that the tokenizer tells apart.
    Character {
        Null "null" "a NUL",
        Tab "tab" "a tab",
        LineFeed "line-feed" "a line feed",
        FormFeed "form-feed" "a form feed",
        Space "space" "a space",
        Upper "upper-case" "an upper-case letter",
        Lower "lower-case" "a lower-case letter",
        Digit "digit" "a digit",
        Exclamation "exclamation-mark" "`!`",
        Quotation "quotation-mark" "`\"`",
        NumberSign "number-sign" "`#`",
        Ampersand "ampersand" "`&`",
        Apostrophe "apostrophe" "`'`",
        Hyphen "hyphen" "`-`",
        Solidus "solidus" "`/`",
        Semicolon "semicolon" "`;`",
        LessThan "less-than" "`<`",
        Equals "equals" "`=`",
        GreaterThan "greater-than" "`>`",
        Question "question-mark" "`?`",
        Bracket "bracket" "`]`",
        Grave "grave-accent" "a grave accent",
        Control "control" "a control character",
        Other "other" "an ordinary character",
        NonAscii "non-ascii" "a character beyond ASCII",
        End "end-of-file" "the end of the file",
    }
}

impl Character {
    /// A byte of each, in the order of [`Self::ALL`], as far as it has one.
    const BYTES: &[u8] = b"\0\t\n\x0C Zz0!\"#&'-/;<=>?]`\x01~";

    #[inline]
    pub(crate) fn of(byte: Option<u8>) -> Self {
        static BY_BYTE: [Character; 256] = {
            let (mut all, mut byte) = ([Character::NonAscii; 256], 0_u8);
            while byte.is_ascii() {
                all[byte as usize] = match byte {
                    b'A'..=b'Z' => Character::Upper,
                    b'a'..=b'z' => Character::Lower,
                    b'0'..=b'9' => Character::Digit,
                    _ if byte.is_ascii_control() => Character::Control,
                    _ => Character::Other,
                };
                byte += 1;
            }
            let mut position = 0;
            while position < Character::BYTES.len() {
                all[Character::BYTES[position] as usize] = Character::ALL[position];
                position += 1;
            }
            all
        };
        byte.map_or(Self::End, |byte| BY_BYTE[usize::from(byte)])
    }

    pub(crate) fn byte(self) -> Option<u8> {
        Self::BYTES.get(self as usize).copied()
    }

    pub(super) fn is_whitespace(self) -> bool {
        matches!(self, Self::Tab | Self::LineFeed | Self::FormFeed | Self::Space)
    }
}

/// A token or a character, or several that an edit treats alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TokenClass {
    /// With no name, a tag whose name the standard's parser does not know.
    Start(Option<Name>),
    End(Option<Name>),
    Characters,
    Whitespace,
    Null,
    Comment,
    Doctype,
    Eof,
    Character(Character),
    /// The start tag and the end tag.
    Tags(Name),
    StartTags,
    EndTags,
    /// Characters and whitespace.
    Text,
    WhitespaceCharacter,
    /// The characters that have no branch of their own in a state of the tokenizer.
    AnythingElse,
}

impl TokenClass {
    pub(crate) fn of(kind: Kind) -> Self {
        match kind {
            Kind::Start(name) => Self::Start(name.if_known()),
            Kind::End(name) => Self::End(name.if_known()),
            Kind::Characters => Self::Characters,
            Kind::Whitespace => Self::Whitespace,
            Kind::Null => Self::Null,
            Kind::Comment => Self::Comment,
            Kind::Doctype => Self::Doctype,
            Kind::Eof => Self::Eof,
        }
    }

    /// Whether it takes in `other`, where that arrives in `part`.
    #[inline]
    pub(crate) fn includes(self, other: Self, part: Part) -> bool {
        match (self, other) {
            (Self::Tags(own), Self::Start(name) | Self::End(name)) => name == Some(own),
            (Self::StartTags, Self::Start(_))
            | (Self::EndTags, Self::End(_))
            | (Self::Text, Self::Characters | Self::Whitespace) => true,
            (Self::WhitespaceCharacter, Self::Character(c)) => c.is_whitespace(),
            (Self::AnythingElse, Self::Character(c)) => {
                matches!(part, Part::State(state) if state.leaves_to_anything_else(c))
            }
            _ => self == other,
        }
    }

    /// It and the wider classes that it belongs to in `part`.
    pub(crate) fn with_wider(self, part: Part) -> impl Iterator<Item = Self> {
        let wider = match self {
            Self::Start(name) => [Some(Self::StartTags), name.map(Self::Tags)],
            Self::End(name) => [Some(Self::EndTags), name.map(Self::Tags)],
            Self::Character(_) => [Some(Self::WhitespaceCharacter), Some(Self::AnythingElse)],
            _ => [Some(Self::Text), None],
        };
        let wider = wider.into_iter().flatten().filter(move |wider| wider.includes(self, part));
        std::iter::once(self).chain(wider)
    }
}

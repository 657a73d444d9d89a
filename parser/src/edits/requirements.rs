//! What the standard requires at the places that are no single rule, mode or state.

use super::site::{Block, Family, StateFamily};
use crate::standard::State;
use crate::{Mode, Rule};
use Place::Anchor;

#[derive(Clone, Copy)]
pub(super) enum Place {
    Rule(Rule),
    Rules(Block),
    Handover(Mode, Mode),
    Family(Family),
    State(State),
    /// An anchor in the chapter on parsing, and what is required there.
    Anchor(&'static str, &'static str),
}

pub(super) const FOREIGN_CONTENT: &str = "In SVG and MathML, text and comments go into the current node, and a start tag makes an element of that namespace unless it breaks out. An end tag closes the nearest foreign element of its name, or goes to the insertion mode if an HTML element comes first.";

pub(super) const TREE_CONSTRUCTION: Place = Anchor(
    "tree-construction",
    "Each token is handled by the one rule that its insertion mode, or foreign content, has for it. Every step of that rule is taken, and no other.",
);
pub(super) const DISPATCHER: Place = Anchor(
    "tree-construction-dispatcher",
    "A token goes to foreign content if the adjusted current node is not an HTML element, but for text and start tags at an integration point, `<svg>` in `annotation-xml`, and the end of the file. `<mglyph>` and `<malignmark>` stay foreign at a MathML text integration point, and a token that a rule reprocesses is not dispatched again.",
);
pub(super) const FRAGMENT: Place = Anchor(
    "parsing-html-fragments",
    "The context element chooses the tokenizer's state, by the scripting flag for `noscript`, and the insertion mode, and gives the document's mode. The form element pointer names the context or its nearest ancestor that is a `form`, and no end tag ends the context's raw text.",
);
pub(super) const INPUT: Place = Anchor(
    "preprocessing-the-input-stream",
    "Before tokenizing, each CR LF pair and each other CR becomes one line feed. No other character is dropped, though decoding takes one byte order mark from the bytes.",
);
pub(super) const TOKENS: Place = Anchor(
    "tokenization",
    "Each character is a token of its own, which the rules judge by itself, whatever stands before or after it.",
);
pub(super) const END_TAG: Place = Anchor(
    "appropriate-end-tag-token",
    "Only an end tag with the name of the last start tag that the tokenizer has emitted ends raw text. The context of a fragment does not count as one.",
);
pub(super) const NUMERIC: Place = Anchor(
    "numeric-character-reference-end-state",
    "A numeric reference of any length gives its character, be that a CR, another control or a noncharacter. Only 0, surrogates and numbers above 0x10FFFF give U+FFFD, and 0x80 to 0x9F are read as windows-1252.",
);
pub(super) const NAMED: Place = Anchor(
    "named-character-reference-state",
    "The longest name in the table is decoded, even as the start of a longer word, and some names need no `;`. Only in an attribute does such a name stay as written, if `=`, an ASCII letter or a digit follows it.",
);
pub(super) const SPECIAL: Place = Anchor(
    "special",
    "The special category holds most of HTML's block, table, list, void and raw text elements, MathML's `mi`, `mo`, `mn`, `ms`, `mtext` and `annotation-xml`, and SVG's `foreignObject`, `desc` and `title`. They stop stray end tags and the search for a list item, and can be the adoption agency's furthest block.",
);
pub(super) const SCOPE: Place = Anchor(
    "has-an-element-in-scope",
    "An HTML element is in scope unless one of these is open inside it: HTML's `applet`, `caption`, `html`, `marquee`, `object`, `select`, `table`, `td`, `template` or `th`; MathML's `mi`, `mo`, `mn`, `ms`, `mtext` or `annotation-xml`; SVG's `foreignObject`, `desc` or `title`.",
);
pub(super) const SPECIFIC_SCOPE: Place = Anchor(
    "has-an-element-in-the-specific-scope",
    "`</form>` and the adoption agency algorithm ask whether one particular element is in scope. Another element of the same name does not count.",
);
pub(super) const LIST_ITEM_SCOPE: Place = Anchor(
    "has-an-element-in-list-item-scope",
    "List item scope is bounded by all that bounds plain scope, and by HTML's `ol` and `ul`.",
);
pub(super) const BUTTON_SCOPE: Place = Anchor(
    "has-an-element-in-button-scope",
    "Button scope is bounded by all that bounds plain scope, and by HTML's `button`.",
);
pub(super) const TABLE_SCOPE: Place = Anchor(
    "has-an-element-in-table-scope",
    "Only HTML's `html`, `table` and `template` bound table scope.",
);
pub(super) const HTML_POINT: Place = Anchor(
    "html-integration-point",
    "SVG's `foreignObject`, `desc` and `title` are HTML integration points, in which text and start tags are parsed as HTML. So is MathML's `annotation-xml` if its `encoding` is `text/html` or `application/xhtml+xml`, in any case.",
);
pub(super) const TEXT_POINT: Place = Anchor(
    "mathml-text-integration-point",
    "MathML's `mi`, `mo`, `mn`, `ms` and `mtext` are text integration points. In them, text and all start tags but `<mglyph>` and `<malignmark>` are parsed as HTML.",
);
pub(super) const INSERTION: Place = Anchor(
    "appropriate-place-for-inserting-a-node",
    "A node goes to the end of the current node, or of a template's contents. If foster parenting is enabled and that node is an HTML `table`, `tbody`, `tfoot`, `thead` or `tr`, it goes before the last open `table` instead, or into a `template` opened since.",
);
pub(super) const ELEMENT: Place = Anchor(
    "insert-an-html-element",
    "Inserting an element creates it with the tag's attributes, puts it at the appropriate place and pushes it onto the stack of open elements.",
);
pub(super) const CHARACTER: Place = Anchor(
    "insert-a-character",
    "A character goes to the appropriate place. If a text node stands right before that place, the character joins it.",
);
pub(super) const CLEAR_STACK: Place = Anchor(
    "parsing-main-intable",
    "Before a part of a table is opened or closed, elements are popped until the current node is the HTML `table`, section or row concerned, a `template` or `html`.",
);
pub(super) const MARKERS: Place = Anchor(
    "the-list-of-active-formatting-elements",
    "`applet`, `caption`, `marquee`, `object`, `td`, `template` and `th` put a marker in the formatting list, which keeps earlier formatting out of them. Closing one clears the list up to the last marker.",
);
pub(super) const FRAMESET_OK: Place = Anchor(
    "frameset-ok-flag",
    "Text other than whitespace, `<body>`, and elements such as `img`, `table` and `li` set the frameset-ok flag to \"not ok\". A `<frameset>` replaces the `body` only while it is \"ok\".",
);
pub(super) const TEXT_ELEMENT: Place = Anchor(
    "parsing-elements-that-contain-only-text",
    "The tokenizer switches to RCDATA, RAWTEXT or script data only when a rule inserts an HTML element that holds only text. The insertion mode is noted then, and returns when the element ends.",
);
pub(super) const SCRIPTING: Place = Anchor(
    "other-parsing-state-flags",
    "With scripting on, `noscript` holds raw text. With scripting off its content is parsed as markup, in a fragment too.",
);
pub(super) const ADOPTION: Place = Anchor(
    "adoption-agency-algorithm",
    "The end tag of a formatting element closes the last listed one of its name, and is ignored if that is open but not in scope. For up to eight rounds, the outermost special element inside it moves out, keeps copies of the formatting elements among the three around it, and has its children wrapped in a copy.",
);
pub(super) const RECONSTRUCTION: Place = Anchor(
    "reconstruct-the-active-formatting-elements",
    "Before text and most inline elements, the closed elements at the end of the formatting list, back to a marker or an open element, are copied and opened again. Each copy takes the place of its original in the list.",
);
pub(super) const SVG_TAGS: Place = Anchor(
    "parsing-main-inforeign",
    "The tokenizer puts tag names in lower case. In SVG, a table gives names such as `foreignObject` and `feDropShadow` their mixed case back.",
);
pub(super) const SVG_ATTRIBUTES: Place = Anchor(
    "adjust-svg-attributes",
    "On an SVG element, a table gives attributes such as `viewBox` their mixed case back. `contentScriptType`, `contentStyleType`, `externalResourcesRequired` and `filterRes` are no longer in it.",
);
pub(super) const MATHML_ATTRIBUTES: Place = Anchor(
    "adjust-mathml-attributes",
    "On a MathML element, the attribute `definitionurl` becomes `definitionURL`.",
);
pub(super) const FOREIGN_ATTRIBUTES: Place = Anchor(
    "adjust-foreign-attributes",
    "On SVG and MathML elements, seven `xlink:` attributes, `xml:lang`, `xml:space`, `xmlns` and `xmlns:xlink` get a namespace. No other does, not even `xml:base`.",
);
pub(super) const QUIRKS: Place = Anchor(
    "the-initial-insertion-mode",
    "A doctype means quirks mode if its force-quirks flag is set, its name is not `html`, or an identifier is or starts with one that the standard lists, ASCII case ignored. The Frameset and Transitional ones of XHTML 1.0 mean limited quirks, and so do those of HTML 4.01 with a system identifier that is not empty.",
);
pub(super) const HTML_ONLY: Place = Anchor(
    "the-stack-of-open-elements",
    "Where a rule asks for an open element, the current node or the context by name, it means an HTML element of that name. An SVG or MathML element of the same name does not count.",
);
pub(super) const KEYWORDS: Place = Anchor(
    "tree-construction",
    "The `type` of an `input` and the `encoding` of `annotation-xml` are compared with their keywords in any ASCII case.",
);
pub(super) const SELECT: Place = Anchor(
    "parsing-main-inbody",
    "Since July 2025 a `select` has no insertion mode of its own, so it can hold nearly any element. It bounds scope, and `<select>` and `<input>` close it.",
);
pub(super) const TEMPLATE_CONTENTS: Place = Anchor(
    "parsing-main-inbody",
    "The parser is in a template's contents if a `template` is open or is the context of the fragment. There, `<form>` and `</form>` take no notice of the form element pointer.",
);
pub(super) const PSEUDO_ATTRIBUTES: Place = Anchor(
    "parsing-main-inhead",
    "The `name` of a marker comes from reading all its data as XML pseudo-attributes. Data that breaks that syntax anywhere gives it none.",
);
pub(super) const SERIALIZING: Place = Anchor(
    "escapingString",
    "In an attribute's value, the serializer escapes `&`, U+00A0, `\"`, `<` and `>`.",
);

#[rustfmt::skip]
pub(super) fn requirement_of_family(family: Family) -> &'static str {
    match family {
        Family::Blocks => "The start tag of a block, `pre`, `listing` or `plaintext` closes a `p` in button scope and inserts its element. It reconstructs no formatting elements.",
        Family::Inlines => "`<applet>`, `<marquee>`, `<object>` and a start tag with no rule of its own reconstruct the active formatting elements, and insert an element that stays open.",
        Family::Voids => "`<area>`, `<br>`, `<embed>`, `<img>`, `<keygen>` and `<wbr>` reconstruct the active formatting elements, insert an element that is closed at once, and rule out a frameset. `<image>` counts as `<img>`, and `</br>` as `<br>`.",
        Family::ListItems => "`<li>` closes the nearest open HTML `li`, and `<dd>` and `<dt>` the nearest `dd` or `dt`, unless a special element other than `address`, `div` and `p` is open inside that. They rule out a frameset, close a `p` in button scope and insert their element.",
        Family::Formatting => "The start tag of a formatting element reconstructs the active formatting elements, inserts its element and pushes it onto the formatting list. `<a>` and `<nobr>` first close an earlier element of their name.",
        Family::Ruby => "If a `ruby` is in scope, `<rb>`, `<rtc>`, `<rp>` and `<rt>` generate implied end tags, the last two except for `rtc`. They insert their element, and reconstruct no formatting elements.",
        Family::Options => "With a `select` in scope, `<option>` and `<optgroup>` generate implied end tags, the first except for `optgroup`; without one, they pop a current `option`. They reconstruct the active formatting elements and insert their element.",
        Family::ForeignRoots => "`<svg>` and `<math>` reconstruct the active formatting elements and insert a foreign element with adjusted attributes. That is closed at once if the tag closes itself.",
        Family::BodyEnd => "`</body>` and `</html>` lead to \"after body\" if a `body` is in scope, and are otherwise ignored. They close no element.",
        Family::ScopedEndTags => "The end tag of a block, a list item, `applet`, `marquee` or `object` is ignored unless an HTML element of its name is in scope. It closes that element with all that is open inside it.",
        Family::BodyText => "Text in the body reconstructs the active formatting elements and is inserted. Each character other than whitespace rules out a frameset.",
        Family::Forms => "`<form>` is ignored if the form element pointer is set, outside a template's contents. Otherwise it inserts a `form`, which outside a template's contents the pointer then names.",
        Family::TextElements => "The start tag of an element that holds only text inserts it, switches the tokenizer, notes the insertion mode and leads to \"text\". It does so even if the tag closes itself.",
        Family::TextEnd => Mode::Text.requirement(),
        Family::TableChildren => "`<caption>`, `<colgroup>`, `<tbody>`, `<tfoot>` and `<thead>` close what is open inside the table, insert their element and lead to its insertion mode.",
        Family::ImpliedTableChildren => "Right inside a table, `<col>` implies a `colgroup`, and `<tr>`, `<td>` and `<th>` a `tbody`. They first close what is open inside the table.",
        Family::TableEnd => "`</table>` and `<table>` close the `table` in table scope and reset the insertion mode, and the start tag is handled again. With no such `table` they are ignored.",
        Family::TableTextEnd => Mode::InTableText.requirement(),
        Family::CaptionEnd => "`</caption>`, `</table>` and the start tags of a table's parts close the `caption` in table scope, and clear the formatting list up to the last marker. With no such `caption` they are ignored.",
        Family::SectionEnd => "A section's end tag, `</table>` and the start tags of a table's children close the section, with all that is open inside it. They are ignored if it is not in table scope.",
        Family::RowEnd => "`</tr>`, the end tags of its section and table, and the start tags of parts other than cells close the row, with all that is open inside it. They are ignored if it is not in table scope.",
        Family::CellEnd => "Closing a cell pops elements until an HTML `td` or `th` has been popped, clears the formatting list up to the last marker and leads to \"in row\". An end tag does so only if its own element is in table scope.",
        Family::TemplateContent => Mode::InTemplate.requirement(),
        Family::TemplateEnd => "`</template>` and the end of the file close the last open `template` with all that is open inside it. They clear the formatting list up to the last marker, pop the template insertion mode and reset the insertion mode.",
        Family::ReturnToBody => "After `</body>` or `</html>`, text other than whitespace and nearly every tag switch back to \"in body\", and are handled there. The elements that were open are still open.",
    }
}

#[rustfmt::skip]
pub(super) fn requirement_of_states(family: StateFamily) -> &'static str {
    match family {
        StateFamily::All => "Each state of the tokenizer says what every character does in it. Characters that turn out to begin no markup are kept as text, and only ASCII letters ever change their case.",
        StateFamily::Text => "In text, `&` may begin a character reference only in the data and RCDATA states. A NUL is passed on in the data state, and becomes U+FFFD in the others.",
        StateFamily::RawText => "Raw text ends only at the end tag of its own element, in any case, and a NUL in it becomes U+FFFD. All else is kept as written, but that RCDATA decodes character references.",
        StateFamily::Tag => "In a tag, tab, line feed, form feed and space part the names and values, only ASCII letters in names are put in lower case, and a NUL becomes U+FFFD. The end of the file drops the whole tag.",
        StateFamily::AttributeValue => "A quoted value ends at the matching quote, and an unquoted one at whitespace or `>`. In both, `&` may begin a character reference, a NUL becomes U+FFFD, and the end of the file drops the tag.",
        StateFamily::Comment => "A comment runs to `-->`, `--!>` or the end of the file, and a bogus one to the next `>`. `<!-->` and `<!--->` are empty comments, and a NUL in the data becomes U+FFFD.",
        StateFamily::Doctype => "A doctype ends at the first `>`, even inside quotes, and a NUL in its name or identifiers becomes U+FFFD. A missing name or identifier, a stray character before the system identifier and an early end set the force-quirks flag.",
        StateFamily::Cdata => State::CdataSection.requirement(),
        StateFamily::Instruction => "`<?` and a valid target begin a processing instruction, whose data runs to the next `>`, without a `?` right before that. An invalid or reserved target makes a bogus comment, and the end of the file gives no node.",
        StateFamily::Reference => "A reference is the longest name in the table, or `#` and any number of digits, and what is neither stays as written. A number and some names need no `;`, but in an attribute such a name stays if `=`, an ASCII letter or a digit follows.",
    }
}

//! What each rule of tree construction requires.

use crate::Rule;

impl Rule {
    /// What the standard requires of it, in one or two sentences. Names and markup stand between
    /// backticks.
    ///
    /// ```
    /// let rule = ladle_parser::Rule::from_names("in body", "image start tag").unwrap();
    /// assert_eq!(rule.requirement(), "`<image>` is renamed, and handled as `<img>`.");
    /// ```
    #[rustfmt::skip]
    pub fn requirement(self) -> &'static str {
        use Rule::*;
        match self {
            InitialWhitespace | BeforeHtmlWhitespace | BeforeHeadWhitespace => "Whitespace before the `head` is dropped.",
            InitialComment | BeforeHtmlComment | AfterAfterBodyComment | AfterAfterFramesetComment => "A comment or processing instruction becomes the last child of the document itself.",
            BeforeHeadComment | InHeadComment | AfterHeadComment | InBodyComment | InTableComment
            | InColumnGroupComment | InFramesetComment | AfterFramesetComment | InSelectComment
            | ForeignComment => "A comment or processing instruction goes into the current node. It opens and closes nothing.",
            BeforeHtmlDoctype | BeforeHeadDoctype | InHeadDoctype | InHeadNoscriptDoctype
            | AfterHeadDoctype | InBodyDoctype | InTableDoctype | InColumnGroupDoctype
            | AfterBodyDoctype | InFramesetDoctype | AfterFramesetDoctype | ForeignDoctype => "A doctype that does not start the document is ignored, and changes nothing.",
            InHeadWhitespace | AfterHeadWhitespace | InColumnGroupWhitespace | InFramesetWhitespace
            | AfterFramesetWhitespace => "Whitespace goes into the current node. Each character is judged by itself, whatever text stands around it.",
            AfterBodyEof | InFramesetEof | AfterFramesetEof | AfterAfterBodyEof
            | AfterAfterFramesetEof | InTemplateFragmentEof => "The end of the file stops the parse, and every open element is popped.",

            InitialDoctype => "The doctype becomes a node of the document. Its force-quirks flag, its name and its identifiers, whose ASCII case is ignored, choose between quirks, limited-quirks and no-quirks mode.",
            InitialAnythingElse => "A document that starts without a doctype is in quirks mode, and the token goes on to \"before html\".",

            BeforeHtmlHtml => "`<html>` makes the root element, with the tag's attributes, and leads to \"before head\".",
            BeforeHtmlOtherEnd | BeforeHeadOtherEnd => "Before the `head`, every end tag but `</head>`, `</body>`, `</html>` and `</br>` is ignored.",
            BeforeHtmlAnythingElse => "Any other token implies an `html` element, and goes on to \"before head\".",

            BeforeHeadHead => "`<head>` inserts the `head`, sets the head element pointer and leads to \"in head\".",
            BeforeHeadAnythingElse => "Any other token implies a `head`, which the head element pointer then names, and goes on to \"in head\".",

            InHeadVoid => "`<base>`, `<basefont>`, `<bgsound>` and `<link>` insert an element that is closed at once.",
            InHeadMeta => "`<meta>` inserts an element that is closed at once. While the encoding is only tentative, one that the tag declares takes its place.",
            InHeadTitle => "`<title>` inserts an element that holds only text, with character references decoded, up to `</title>`.",
            InHeadRawText => "`<style>`, `<noframes>` and, with scripting on, `<noscript>` insert an element that holds raw text up to its own end tag.",
            InHeadNoscript => "With scripting off, `<noscript>` inserts an element and leads to \"in head noscript\".",
            InHeadScript => "`<script>` inserts an element that holds script data up to its own end tag, even if the tag closes itself.",
            InHeadHeadEnd => "`</head>` pops the `head` and leads to \"after head\".",
            InHeadTemplate => "`<template>` opens a template, puts a marker in the formatting list, rules out a frameset and leads to \"in template\". The element stays out of the tree if it attaches a shadow root or its `for` names a marker.",
            InHeadTemplateEnd => "`</template>` closes the last open `template` with all that is open inside it. It clears the formatting list up to the last marker, pops the template insertion mode and resets the insertion mode.",
            InHeadStrayTemplateEnd => "`</template>` is ignored if no HTML `template` is open.",
            InHeadIgnored => "`<head>` is ignored here, and so is every end tag but `</head>`, `</template>`, `</body>`, `</html>` and `</br>`.",
            InHeadAnythingElse => "Any token that does not belong in the `head` closes it, and goes on to \"after head\".",

            InHeadNoscriptEnd => "`</noscript>` pops the `noscript` and returns to \"in head\".",
            InHeadNoscriptIgnored => "In a `noscript` in the head, `<head>` and `<noscript>` are ignored, and so is every end tag but `</noscript>` and `</br>`.",
            InHeadNoscriptAnythingElse => "Any token that does not belong in a `noscript` in the head closes it, and goes on to \"in head\".",

            AfterHeadBody => "`<body>` inserts the `body`, rules out a frameset and leads to \"in body\".",
            AfterHeadFrameset => "`<frameset>` inserts a `frameset` and leads to \"in frameset\".",
            AfterHeadHeadElement => "The start tags of `base`, `basefont`, `bgsound`, `link`, `meta`, `noframes`, `script`, `style`, `template` and `title` still go into the `head`, which is opened again for that one token.",
            AfterHeadIgnored => "`<head>` is ignored here, and so is every end tag but `</template>`, `</body>`, `</html>` and `</br>`.",
            AfterHeadAnythingElse => "Any other token implies a `body`, sets the frameset-ok flag to \"ok\" and goes on to \"in body\".",

            InBodyNull | InTableTextNull => "A NUL is dropped, and changes nothing else.",
            InBodyWhitespace => "Whitespace reconstructs the active formatting elements and is inserted. It leaves the frameset-ok flag alone.",
            InBodyCharacters => "A character other than whitespace and NUL reconstructs the active formatting elements, is inserted and rules out a frameset.",
            InBodyHtml => "A second `<html>` gives the root those of its attributes that the root lacks. It is ignored if a `template` is open.",
            InBodyBody => "A second `<body>` gives the `body` those of its attributes that the `body` lacks, and rules out a frameset. It is ignored if a `template` is open, or if the second open element is no `body`.",
            InBodyFrameset => "`<frameset>` removes the `body` and takes its place, but only while the frameset-ok flag is \"ok\" and the second open element is a `body`. Otherwise it is ignored.",
            InBodyEof => "The end of the file goes to \"in template\" while a template insertion mode is left. Otherwise it stops the parse.",
            InBodyBodyEnd => "`</body>` leads to \"after body\" if a `body` is in scope, and is otherwise ignored. It closes no element.",
            InBodyHtmlEnd => "`</html>` goes on to \"after body\" if a `body` is in scope, and is otherwise ignored. It closes no element.",
            InBodyBlock => "The start tags of `address`, `article`, `aside`, `blockquote`, `center`, `details`, `dialog`, `dir`, `div`, `dl`, `fieldset`, `figcaption`, `figure`, `footer`, `header`, `hgroup`, `main`, `menu`, `nav`, `ol`, `p`, `search`, `section`, `summary` and `ul` close a `p` in button scope and insert their element. They reconstruct no formatting elements.",
            InBodyHeading => "`<h1>` to `<h6>` close a `p` in button scope, pop the current node if that is a heading, and insert their element.",
            InBodyPre => "`<pre>` and `<listing>` close a `p` in button scope, insert their element and rule out a frameset. A line feed is dropped if it is the very next token.",
            InBodyForm => "`<form>` is ignored if the form element pointer is set, outside a template's contents. Otherwise it closes a `p` in button scope and inserts a `form`, which outside a template's contents the pointer then names.",
            InBodyListItem => "`<li>` closes the nearest open `li`, unless a special element other than `address`, `div` and `p` is open inside that. It rules out a frameset, closes a `p` in button scope and inserts its element.",
            InBodyDefinition => "`<dd>` and `<dt>` close the nearest open `dd` or `dt`, unless a special element other than `address`, `div` and `p` is open inside that. They rule out a frameset, close a `p` in button scope and insert their element.",
            InBodyPlaintext => "`<plaintext>` closes a `p` in button scope and inserts its element. All the rest of the input is text.",
            InBodyButton => "`<button>` first closes a `button` that is in scope. It reconstructs the active formatting elements, inserts its element and rules out a frameset.",
            InBodyBlockEnd => "The end tag of a block such as `div`, or of `button`, `listing`, `pre` or `select`, is ignored unless an HTML element of its name is in scope. It closes that element with all that is open inside it.",
            InBodyFormEnd => "`</form>` clears the form element pointer and, if the very element that the pointer named is in scope, generates implied end tags and takes that one element off the stack. In a template's contents it instead closes a `form` in scope with all that is open inside it.",
            InBodyParagraphEnd => "`</p>` closes the `p` in button scope. If there is none, it first inserts an empty one.",
            InBodyListItemEnd => "`</li>` is ignored unless an `li` is in list item scope, which `ol` and `ul` also bound. It closes that `li` with all that is open inside it.",
            InBodyDefinitionEnd => "`</dd>` and `</dt>` are ignored unless an HTML element of that name is in scope. They close it with all that is open inside it.",
            InBodyHeadingEnd => "`</h1>` to `</h6>` close the innermost heading of any level, with all that is open inside it. They are ignored if no heading is in scope.",
            InBodyAnchor => "If an `a` is in the formatting list after the last marker, `<a>` runs the adoption agency algorithm and takes that `a` out of the list and the stack. It then reconstructs the active formatting elements, and inserts and lists its own element.",
            InBodyFormatting => "The start tags of `b`, `big`, `code`, `em`, `font`, `i`, `s`, `small`, `strike`, `strong`, `tt` and `u` reconstruct the active formatting elements. They insert their element and push it onto the formatting list.",
            InBodyNobr => "`<nobr>` reconstructs the active formatting elements and, if a `nobr` is in scope, runs the adoption agency algorithm and reconstructs them again. It then inserts and lists its own element.",
            InBodyFormattingEnd => "The end tags of `a`, `b`, `big`, `code`, `em`, `font`, `i`, `nobr`, `s`, `small`, `strike`, `strong`, `tt` and `u` run the adoption agency algorithm.",
            InBodyObject => "`<applet>`, `<marquee>` and `<object>` reconstruct the active formatting elements and insert their element. They put a marker in the formatting list and rule out a frameset.",
            InBodyObjectEnd => "`</applet>`, `</marquee>` and `</object>` are ignored unless an HTML element of that name is in scope. They close it, and clear the formatting list up to the last marker.",
            InBodyTable => "`<table>` closes a `p` in button scope, unless the document is in quirks mode. It inserts a `table`, rules out a frameset and leads to \"in table\".",
            InBodyBrEnd => "`</br>` is handled as a `<br>` without attributes.",
            InBodyVoid => "`<area>`, `<br>`, `<embed>`, `<img>`, `<keygen>` and `<wbr>` reconstruct the active formatting elements, insert an element that is closed at once, and rule out a frameset.",
            InBodyInput => "`<input>` is ignored in a `select` context, and elsewhere closes a `select` in scope, reconstructs the active formatting elements and inserts an element that is closed at once. It rules out a frameset unless its `type` is `hidden`, in any case.",
            InBodyParam => "`<param>`, `<source>` and `<track>` insert an element that is closed at once, and do nothing else.",
            InBodyHr => "`<hr>` closes a `p` in button scope, and generates implied end tags if a `select` is in scope. It inserts an element that is closed at once, and rules out a frameset.",
            InBodyImage => "`<image>` is renamed, and handled as `<img>`.",
            InBodyTextarea => "`<textarea>` rules out a frameset and inserts an element that holds only text, with character references decoded. A line feed is dropped if it is the very next token.",
            InBodyXmp => "`<xmp>` closes a `p` in button scope, reconstructs the active formatting elements and rules out a frameset. Its element holds raw text.",
            InBodyIframe => "`<iframe>` rules out a frameset and inserts an element that holds raw text.",
            InBodyNoembed => "`<noembed>` and, with scripting on, `<noscript>` insert an element that holds raw text.",
            InBodySelect => "`<select>` is ignored in a `select` context, and only closes the `select` if one is in scope. Otherwise it reconstructs the active formatting elements, inserts its element and rules out a frameset.",
            InBodyOption => "With a `select` in scope, `<option>` generates implied end tags except for `optgroup`; without one, it pops a current node that is an `option`. It reconstructs the active formatting elements and inserts its element.",
            InBodyOptgroup => "With a `select` in scope, `<optgroup>` generates implied end tags; without one, it pops a current node that is an `option`. It reconstructs the active formatting elements and inserts its element.",
            InBodyRubyBase => "`<rb>` and `<rtc>` generate implied end tags if a `ruby` is in scope, and insert their element.",
            InBodyRubyText => "`<rp>` and `<rt>` generate implied end tags except for `rtc` if a `ruby` is in scope, and insert their element.",
            InBodyMath => "`<math>` reconstructs the active formatting elements and inserts a MathML element with adjusted attributes. That is closed at once if the tag closes itself.",
            InBodySvg => "`<svg>` reconstructs the active formatting elements and inserts an SVG element with adjusted attributes. That is closed at once if the tag closes itself.",
            InBodyIgnored => "The start tags of `caption`, `col`, `colgroup`, `frame`, `head`, `tbody`, `td`, `tfoot`, `th`, `thead` and `tr` are ignored here.",
            InBodyOtherStart => "A start tag with no rule of its own reconstructs the active formatting elements and inserts an ordinary element. That stays open even if the tag closes itself.",
            InBodyOtherEnd => "An end tag with no rule of its own closes the nearest open HTML element of its name, with all that is open inside it. It is ignored if a special element comes first, and that includes the integration points of SVG and MathML.",

            TextCharacters => "Every character goes into the element that holds only text.",
            TextEof => "The end of the file closes the element that holds only text, and goes on to the mode in which that was opened.",
            TextScriptEnd | TextOtherEnd => "The end tag closes the element that holds only text, and returns to the mode in which that was opened.",

            InTableCharacters => "Characters are collected by \"in table text\" if the current node is a `table`, `tbody`, `template`, `tfoot`, `thead` or `tr`. Otherwise they count as anything else.",
            InTableCaption => "`<caption>` closes what is open inside the table, puts a marker in the formatting list, inserts its element and leads to \"in caption\".",
            InTableColgroup => "`<colgroup>` closes what is open inside the table, inserts its element and leads to \"in column group\".",
            InTableCol => "`<col>` closes what is open inside the table, implies a `colgroup` and goes on to \"in column group\".",
            InTableSection => "`<tbody>`, `<tfoot>` and `<thead>` close what is open inside the table, insert their element and lead to \"in table body\".",
            InTableRowOrCell => "`<tr>`, `<td>` and `<th>` close what is open inside the table, imply a `tbody` and go on to \"in table body\".",
            InTableTable => "`<table>` closes the `table` in table scope, resets the insertion mode and is handled again. With no such `table` it is ignored.",
            InTableTableEnd => "`</table>` closes the `table` in table scope and resets the insertion mode. With no such `table` it is ignored.",
            InTableIgnored => "The end tags of `body`, `caption`, `col`, `colgroup`, `html`, `tbody`, `td`, `tfoot`, `th`, `thead` and `tr` are ignored here.",
            InTableHiddenInput => "An `<input>` whose `type` is `hidden`, in any case, goes into the current node and is closed at once. It is not foster parented.",
            InTableForm => "`<form>` is ignored if the form element pointer is set, outside a template's contents. Otherwise it inserts an empty `form` into the current node, and outside a template's contents sets the pointer.",
            InTableAnythingElse => "Any other token is handled by \"in body\" with foster parenting enabled, so that what would go right into a table, section or row goes before the table.",

            InTableTextCharacters => "Characters are kept back until a token of another kind arrives.",
            InTableTextWhitespace => "Any token but a character ends the table text. If that is all whitespace, it goes into the current node, and the token returns to the earlier mode.",
            InTableTextMisplaced => "Any token but a character ends the table text. Unless that is all whitespace, the whole of it is foster parented by the rules of \"in body\", and the token returns to the earlier mode.",

            InCaptionEnd => "`</caption>` closes the `caption` in table scope, clears the formatting list up to the last marker and leads to \"in table\". With no such `caption` it is ignored.",
            InCaptionTablePart => "`</table>` and the start tags of a table's parts close the `caption` as `</caption>` does, and go on to \"in table\". With no `caption` in table scope they are ignored.",
            InCaptionIgnored => "The end tags of `body`, `col`, `colgroup`, `html`, `tbody`, `td`, `tfoot`, `th`, `thead` and `tr` are ignored here.",

            InColumnGroupCol => "`<col>` inserts an element that is closed at once.",
            InColumnGroupEnd => "`</colgroup>` pops the current node and leads to \"in table\" if that node is a `colgroup`. Otherwise it is ignored.",
            InColumnGroupColEnd => "`</col>` is ignored.",
            InColumnGroupWithoutGroup => "If the current node is no `colgroup`, a token that would close the group is ignored. Whitespace after it is still inserted.",
            InColumnGroupAnythingElse => "Any other token pops the `colgroup` and goes on to \"in table\". It is ignored if the current node is no `colgroup`.",

            InTableBodyRow => "`<tr>` closes what is open inside the section, inserts its element and leads to \"in row\".",
            InTableBodyCell => "`<td>` and `<th>` close what is open inside the section, imply a `tr` and go on to \"in row\".",
            InTableBodyEnd => "`</tbody>`, `</tfoot>` and `</thead>` close the section and lead to \"in table\", if an HTML element of that name is in table scope. Otherwise they are ignored.",
            InTableBodyTablePart => "`</table>` and the start tags of `caption`, `col`, `colgroup`, `tbody`, `tfoot` and `thead` close the section and go on to \"in table\". They are ignored unless a `tbody`, `thead` or `tfoot` is in table scope.",
            InTableBodyIgnored => "The end tags of `body`, `caption`, `col`, `colgroup`, `html`, `td`, `th` and `tr` are ignored here.",

            InRowCell => "`<td>` and `<th>` close what is open inside the row, insert their element, put a marker in the formatting list and lead to \"in cell\".",
            InRowEnd => "`</tr>` closes the `tr` in table scope and leads to \"in table body\". With no such `tr` it is ignored.",
            InRowTablePart => "`</table>` and the start tags of `caption`, `col`, `colgroup`, `tbody`, `tfoot`, `thead` and `tr` close the row and go on to \"in table body\". With no `tr` in table scope they are ignored.",
            InRowSectionEnd => "`</tbody>`, `</tfoot>` and `</thead>` close the row and go on to \"in table body\". They are ignored unless both an element of their own name and a `tr` are in table scope.",
            InRowIgnored => "The end tags of `body`, `caption`, `col`, `colgroup`, `html`, `td` and `th` are ignored here.",

            InCellEnd => "`</td>` and `</th>` close the cell, clear the formatting list up to the last marker and lead to \"in row\". They are ignored unless an HTML element of that name is in table scope.",
            InCellTablePart => "The start tags of a table's parts close the cell, clear the formatting list up to the last marker and go on to \"in row\".",
            InCellIgnored => "The end tags of `body`, `caption`, `col`, `colgroup` and `html` are ignored here.",
            InCellTablePartEnd => "The end tags of `table`, `tbody`, `tfoot`, `thead` and `tr` close the cell and go on to \"in row\". They are ignored unless an HTML element of that name is in table scope.",

            InTemplateTableChild => "`<caption>`, `<colgroup>`, `<tbody>`, `<tfoot>` and `<thead>` make \"in table\" the template's insertion mode, and are handled there.",
            InTemplateCol => "`<col>` makes \"in column group\" the template's insertion mode, and is handled there.",
            InTemplateRow => "`<tr>` makes \"in table body\" the template's insertion mode, and is handled there.",
            InTemplateCell => "`<td>` and `<th>` make \"in row\" the template's insertion mode, and are handled there.",
            InTemplateOtherStart => "Any other start tag makes \"in body\" the template's insertion mode, and is handled there. Those that belong in a `head` leave the mode as it is.",
            InTemplateOtherEnd => "Every end tag but `</template>` is ignored here.",
            InTemplateEof => "The end of the file closes the last open `template` as `</template>` does, and is handled again.",

            AfterBodyComment => "A comment or processing instruction becomes the last child of the `html` element.",
            AfterBodyHtmlEnd => "`</html>` leads to \"after after body\". In a fragment it is ignored.",
            AfterBodyAnythingElse | AfterAfterBodyAnythingElse => "Any other token switches back to \"in body\", and is handled there. The elements that were open are still open.",

            InFramesetFrameset => "`<frameset>` inserts a nested `frameset`.",
            InFramesetEnd => "`</frameset>` pops the current node, unless that is the root. Outside a fragment, closing the outermost `frameset` leads to \"after frameset\".",
            InFramesetFrame => "`<frame>` inserts an element that is closed at once.",
            InFramesetAnythingElse | AfterFramesetAnythingElse | AfterAfterFramesetAnythingElse => "In and after a frameset, any other token is ignored. Whitespace between ignored characters is still inserted.",
            AfterFramesetHtmlEnd => "`</html>` leads to \"after after frameset\".",

            InSelectCharacters => "Until July 2025, characters other than NUL went into the current node, and reconstructed no formatting elements.",
            InSelectChild => "Until July 2025, `<option>` closed a current `option`, and `<optgroup>` and `<hr>` also a current `optgroup`. Each then inserted its element.",
            InSelectChildEnd => "Until July 2025, `</option>` and `</optgroup>` popped a current node of their name. `</optgroup>` first popped an `option` that stood right inside an `optgroup`.",
            InSelectEnd => "Until July 2025, `</select>`, `<select>`, `<input>`, `<keygen>` and `<textarea>` closed the `select`, and the last three were then handled again. With no `select` in select scope they were ignored.",
            InSelectAnythingElse => "Until July 2025, any other token in a `select` was ignored.",
            InSelectInTablePart => "Until July 2025, the tags of `caption`, `table`, `tbody`, `tfoot`, `thead`, `tr`, `td` and `th` closed a `select` in a table, and were handled again. An end tag was ignored unless its element was in table scope.",

            ForeignNull => "In SVG and MathML, each NUL is inserted as U+FFFD.",
            ForeignWhitespace => "In SVG and MathML, whitespace goes into the current node, whatever the insertion mode.",
            ForeignCharacters => "In SVG and MathML, other characters go into the current node, whatever the insertion mode, and rule out a frameset.",
            ForeignBreakout => "`</p>`, `</br>` and certain HTML start tags, such as `<p>`, `<div>` and a `<font>` with `color`, `face` or `size`, pop foreign elements up to an HTML element or an integration point. The insertion mode then handles them.",
            ForeignOtherStart => "Any other start tag inserts an element in the namespace of the adjusted current node, with its name and attributes adjusted. That is closed at once if the tag closes itself.",
            ForeignScriptEnd => "`</script>` pops the current node if that is SVG's `script`.",
            ForeignOtherEnd => "Any other end tag closes the nearest foreign element of its name, ASCII case ignored. If an HTML element comes first, the insertion mode handles the tag, unless the root of a fragment is the only open element.",

            SkipLineFeed => "A line feed is dropped if it is the very next token after `<pre>`, `<listing>` or `<textarea>`, even if a character reference stands for it.",
            RemoveBody => "A `<frameset>` that is allowed removes the `body` from the tree, with all that is in it.",
            CloseListItem => "A new list item closes the open one of its kind, with all that is open inside it.",
            ImplyParagraph => "A `</p>` with no `p` in button scope inserts an empty `p`.",
            RemoveAnchor => "If the adoption agency algorithm has left the earlier `a` listed, `<a>` takes it out of the formatting list and the stack. It stays in the tree.",
            RemoveForm => "`</form>` takes only the `form` off the stack. Elements inside it that have no implied end tag stay open.",
            CloseSelect => "`<select>` and `<input>` close a `select` that is in scope, with all that is open inside it.",
            StopAtSpecial => "An end tag with no rule of its own is ignored if a special element is nearer than any HTML element of its name.",
            ImpliedEndTag => "Generating implied end tags pops the current node while it is an HTML `dd`, `dt`, `li`, `optgroup`, `option`, `p`, `rb`, `rp`, `rt` or `rtc`, but for a name that the rule excepts. Done thoroughly, it also pops the parts of a table.",
            CloseParagraph => "Closing a `p` pops elements until an HTML `p` has been popped. A rule does so only if one is in button scope.",
            NotInScope => "An element is in scope if no element that bounds that kind of scope is open inside it. An end tag whose element is not in scope is ignored.",
            ResetInsertionMode => "The innermost open HTML element that is a table or one of its parts, a `template`, `head`, `body`, `frameset` or `html` decides the insertion mode. In a fragment the context stands in for the root, and there a cell or a `head` gives \"in body\".",
            NoahsArk => "After the last marker, the formatting list holds at most three elements with the same name and the same attributes and values, in any order. A fourth pushes out the earliest.",
            Reconstruct => "The closed elements at the end of the formatting list, back to a marker or an open element, are copied and opened again, oldest first. Each copy takes the place of its original in the list.",
            AdoptionUnlistedCurrentNode => "If the current node is an HTML element with the tag's name and is not in the formatting list, it is popped, and no more happens.",
            AdoptionNoFormattingElement => "If the formatting list has no element of the tag's name after its last marker, the tag is handled as any other end tag.",
            AdoptionElementNotOpen => "A formatting element that is listed but no longer open leaves the list, and no more happens.",
            AdoptionNoFurthestBlock => "If no special element is open inside the formatting element, that is closed with all that is open inside it, and leaves the list.",
            AdoptionFurthestBlock => "The outermost special element that is open inside the formatting element moves out of it. A copy of the formatting element takes that block's children, and is listed at the bookmark.",
            AdoptionInnerLoopLimit => "Of the elements between the furthest block and the formatting element, those beyond the three nearest the block leave the formatting list, and then the stack.",
            AdoptionDropNode => "An element between the furthest block and the formatting element leaves the stack if it is not in the formatting list.",
            AdoptionCopyNode => "A listed element between the furthest block and the formatting element is replaced by a copy, which goes around the block. The bookmark moves to just after the first such copy.",
            AdoptionOuterLoopLimit => "The adoption agency algorithm stops after eight rounds, even if a copy of the formatting element is still open.",
            FosterIntoTemplate => "If the last open `template` is inside the last open `table`, or no `table` is open, what is foster parented goes to the end of that template's contents.",
            FosterIntoRoot => "With no `table` or `template` open, what is foster parented goes to the end of the fragment.",
            FosterBeforeTable => "What is foster parented goes right before the last open `table`. Text joins a text node that stands there.",
            FosterAroundRemovedTable => "If the last open `table` has no parent, what is foster parented goes to the end of the element before it on the stack.",
            AttachShadowRoot => "Where that is allowed, a `<template>` whose `shadowrootmode` is `open` or `closed` makes its contents the shadow root of the current node, if that can have one and has none. The `template` stays out of the tree.",
            PatchMarker => "The content of a `<template for>` goes before the first `<?marker>` of that name inside the template's parent, or inside `html` if that parent is the `body`. The `template` stays out of the tree.",
            PatchRange => "The content of a `<template for>` replaces the siblings between the first `<?start>` of that name and its `<?end>`, or all later siblings if there is no end. The `template` stays out of the tree.",
            PatchEnd => "The end of a `<template for>` removes the processing instructions that marked its place.",
            UpdateSelectedcontent => "When the selected `option` is popped, or in a document is inserted, each enabled `selectedcontent` of its `select` has its children replaced by copies of the option's. The copies leave out scripts and embedded content, and a `select` with `multiple` gets none.",
        }
    }
}

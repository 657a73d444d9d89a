//! What each insertion mode requires as a whole.

use crate::Mode;

impl Mode {
    #[rustfmt::skip]
    pub(crate) fn requirement(self) -> &'static str {
        match self {
            Self::Initial => "At the start, whitespace is dropped, comments go to the document, and a doctype sets the document's mode. Any other token means quirks mode, and goes on to \"before html\".",
            Self::BeforeHtml => "`<html>` makes the root, and other content implies it. Comments go to the document; whitespace, doctypes and all end tags but `</head>`, `</body>`, `</html>` and `</br>` are ignored.",
            Self::BeforeHead => "`<head>` makes the `head`, and other content implies it. Comments go into `html`; whitespace, doctypes and all end tags but `</head>`, `</body>`, `</html>` and `</br>` are ignored.",
            Self::InHead => "The `head` takes whitespace, comments, `base`, `basefont`, `bgsound`, `link`, `meta`, `noframes`, `noscript`, `script`, `style`, `template` and `title`. Other content, `</head>`, `</body>`, `</html>` and `</br>` close it.",
            Self::InHeadNoscript => "A `noscript` in the head takes whitespace, comments, `basefont`, `bgsound`, `link`, `meta`, `noframes` and `style`. It ignores doctypes, `<head>`, `<noscript>` and all end tags but its own and `</br>`, and other content closes it.",
            Self::AfterHead => "After the `head`, whitespace and comments go into `html`, and the head's elements but `noscript` still go into the `head`. `<body>` and `<frameset>` open their element, and other content implies a `body`.",
            Self::InBody => "In the body, text and inline elements first reconstruct the active formatting elements, and blocks first close a `p` in button scope. An end tag closes its element only if that is in scope or, for a tag with no rule of its own, if no special element is open inside it.",
            Self::Text => "An element that holds only text takes every character. Its end tag or the end of the file closes it, and the mode in which it was opened returns.",
            Self::InTable => "A table takes its parts, comments, whitespace, `form`, `script`, `style`, `template` and hidden inputs. Other content is handled by \"in body\", and goes before the table.",
            Self::InTableText => "Characters in a table are collected, without NULs, until any other token arrives. They stay in the table if all are whitespace, and are otherwise all foster parented.",
            Self::InCaption => "A caption is parsed by the rules of \"in body\". `</caption>`, `</table>` and the start tags of a table's parts close it, and the end tags of the other parts, `</body>` and `</html>` are ignored.",
            Self::InColumnGroup => "A column group takes `col`, `template`, comments and whitespace, each character of which is judged by itself. Other content closes the `colgroup`, or is ignored if the current node is none.",
            Self::InTableBody => "A section takes rows, and a cell implies one. Its end tag, `</table>` and the start tags of a table's children close it, and \"in table\" handles other content.",
            Self::InRow => "A row takes cells. `</tr>`, the end tags of its section and table, and the start tags of other parts close it, and \"in table\" handles other content.",
            Self::InCell => "A cell is parsed by the rules of \"in body\". Its end tag, those of its row, section and table, and the start tags of a table's parts close it.",
            Self::InTemplate => "The first start tag in a template that does not belong in a `head` chooses the mode for its contents. Until then, \"in body\" handles text and comments, and all end tags but `</template>` are ignored.",
            Self::AfterBody => "After `</body>`, comments go to the end of `html`, and whitespace and `<html>` are handled by the rules of \"in body\". Other content switches back to \"in body\".",
            Self::InFrameset => "A frameset takes `frameset`, `frame`, `noframes`, comments and whitespace, each character of which is judged by itself. Other content is ignored.",
            Self::AfterFrameset => "After the frameset, `html` takes `noframes`, comments and whitespace, each character of which is judged by itself. Other content is ignored.",
            Self::AfterAfterBody => "After `</html>`, comments go to the document, and whitespace and `<html>` are handled by the rules of \"in body\". Other content switches back to \"in body\".",
            Self::AfterAfterFrameset => "After a frameset's `</html>`, comments go to the document, `<noframes>` is handled by \"in head\", and each whitespace character and `<html>` by \"in body\". Other content is ignored.",
            Self::InSelect => "Until July 2025, a `select` took only text, comments, `option`, `optgroup`, `hr`, `script` and `template`. Its own tags, `<input>`, `<keygen>` and `<textarea>` closed it, and other tags were ignored.",
            Self::InSelectInTable => "Until July 2025, the tags of a table, its caption, sections, rows and cells closed a `select` in that table. \"In select\" handled all other tokens.",
        }
    }
}

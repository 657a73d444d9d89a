//! quick-xml's events, checked and written down as a dump.

use ladle_parser::{Namespace, QuirksMode};
use ladle_records::Case;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::names::{self, Names};
use super::nesting::{Content, Element};
use super::syntax::{self, ILL_FORMED, SPACE};
use super::{Refusal, require};
use crate::tree::{Quirks, Tree};

const TEMPLATE: Names = Names("template");

const SKELETON: Refusal = "not an explicit html element with one head and then one body";

pub(super) fn read(case: &Case) -> Result<Tree, Refusal> {
    require(case.context.is_none(), "a fragment is no XML document")?;
    require(!case.data.starts_with('\u{feff}'), "a byte order mark in decoded text")?;
    require(case.data.chars().all(syntax::is_xml_character), ILL_FORMED)?;
    // Both languages do this before anything else.
    let source = case.data.replace("\r\n", "\n").replace('\r', "\n");
    let mut reader = Reader::from_str(&source);
    let mut builder = Builder { scripting: case.scripting, ..Builder::default() };
    loop {
        let start = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|_| ILL_FORMED)?;
        let markup = source.get(start..reader.buffer_position() as usize);
        match event {
            Event::Eof => return builder.finish(),
            event => builder.take(&event, markup.unwrap_or_default())?,
        }
    }
}

/// How far the document has come.
#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    #[default]
    BeforeHtml,
    BeforeHead,
    BeforeBody,
    InBody,
    AfterBody,
}

#[derive(Default)]
struct Builder {
    scripting: bool,
    tree: Tree,
    stage: Stage,
    doctype_mode: Option<QuirksMode>,
    open: Vec<Element>,
    /// The depth of the next row. A template counts twice.
    depth: usize,
    /// Character data that is not yet a row.
    text: String,
    /// Whether the last event was a start tag after which HTML drops a newline.
    drops_newline: bool,
}

impl Builder {
    fn take(&mut self, event: &Event<'_>, markup: &str) -> Result<(), Refusal> {
        let content = self.open.last().map(|element| element.content);
        match event {
            Event::Text(text) => {
                require(!text.contains("]]>"), ILL_FORMED)?;
                self.add_text(text)
            }
            Event::GeneralRef(name) => {
                let content = content.ok_or(ILL_FORMED)?;
                require(!matches!(content, Content::RawText), "a reference in raw text")?;
                self.add_text(syntax::resolve(name)?.encode_utf8(&mut [0; 4]))
            }
            Event::CData(text) => {
                require(markup.starts_with("<![CDATA["), ILL_FORMED)?;
                let is_foreign = matches!(content, Some(Content::Foreign));
                require(is_foreign, "a CDATA section outside foreign content")?;
                self.add_text(text)
            }
            Event::End(_) => self.close(),
            _ if matches!(content, Some(Content::RawText | Content::EscapableRawText)) => {
                Err("markup in an element that HTML reads as text")
            }
            _ => self.take_markup(event, markup),
        }
    }

    fn take_markup(&mut self, event: &Event<'_>, markup: &str) -> Result<(), Refusal> {
        self.flush_text();
        match event {
            Event::Start(tag) => return self.open(tag, false),
            Event::Empty(tag) => return self.open(tag, true).and_then(|()| self.close()),
            Event::DocType(_) => return self.add_doctype(markup),
            Event::Comment(data) => {
                require(markup.starts_with("<!--"), ILL_FORMED)?;
                syntax::check_comment(data)?;
                self.tree.dump.push_comment(self.depth, data);
            }
            Event::PI(instruction) => {
                let (target, data) = syntax::instruction(instruction)?;
                self.tree.dump.push_processing_instruction(self.depth, target, data);
            }
            _ => return Err("an XML declaration, which HTML reads as a comment"),
        }
        Ok(())
    }

    fn add_doctype(&mut self, markup: &str) -> Result<(), Refusal> {
        require(self.stage == Stage::BeforeHtml && self.doctype_mode.is_none(), ILL_FORMED)?;
        // HTML takes any run of white space between the parts, and so does XML.
        let words = || markup.split(SPACE).filter(|word| !word.is_empty());
        let known = names::DOCTYPES.into_iter().find(|(public_id, system_id, _)| {
            markup.contains(public_id)
                && words().eq(names::doctype_markup(public_id, system_id).split(' '))
        });
        let (public_id, system_id, mode) = known.ok_or("an unusual doctype")?;
        self.tree.dump.push_doctype(0, "html", public_id, system_id);
        self.doctype_mode = Some(mode);
        Ok(())
    }

    fn add_text(&mut self, text: &str) -> Result<(), Refusal> {
        let is_space = text.trim_start_matches(SPACE).is_empty();
        let stays = match (self.stage, self.open.last().map(|element| element.content)) {
            // Both languages drop white space here.
            (Stage::BeforeHtml, _) => return require(is_space, ILL_FORMED),
            (Stage::BeforeHead | Stage::AfterBody, _) => false,
            (_, Some(Content::Only(_))) => is_space,
            _ => !(self.drops_newline && text.starts_with('\n')),
        };
        self.drops_newline = false;
        self.text.push_str(text);
        require(stays, "text or white space that HTML moves or drops")
    }

    fn flush_text(&mut self) {
        self.drops_newline = false;
        if !self.text.is_empty() {
            self.tree.dump.push_text(self.depth, &self.text);
            self.text.clear();
        }
    }

    fn open(&mut self, tag: &BytesStart<'_>, is_self_closing: bool) -> Result<(), Refusal> {
        let name = tag.name().0;
        if self.open.len() < 2 {
            self.stage = match (self.stage, name) {
                (Stage::BeforeHtml, "html") => Stage::BeforeHead,
                (Stage::BeforeHead, "head") => Stage::BeforeBody,
                (Stage::BeforeBody, "body") => Stage::InBody,
                _ => return Err(SKELETON),
            };
        }
        let element = match self.open.last() {
            Some(parent) => parent.child(name, self.scripting)?,
            None => Element::html(),
        };
        require(
            element.namespace != Namespace::Html
                || is_self_closing == matches!(element.content, Content::Void),
            "in HTML, void elements close themselves and no others do",
        )?;
        self.add_element(&element, tag)?;
        self.depth += 1;
        if element.is(TEMPLATE) {
            self.tree.dump.push_template_contents(self.depth);
            self.depth += 1;
        }
        self.drops_newline = element.drops_newline();
        self.open.push(element);
        Ok(())
    }

    fn add_element(&mut self, element: &Element, tag: &BytesStart<'_>) -> Result<(), Refusal> {
        syntax::check_separation(tag.attributes_raw())?;
        let mut attributes = Vec::new();
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|_| ILL_FORMED)?;
            let value = syntax::attribute_value(&attribute)?;
            let (namespace, name) =
                names::attribute_name(element.namespace, attribute.key.0, &value)?;
            require(
                !(element.is(TEMPLATE) && matches!(name, "for" | "shadowrootmode")),
                "a template whose contents HTML may put elsewhere",
            )?;
            attributes.push((namespace, name, value));
        }
        let attributes =
            attributes.iter().map(|(namespace, name, value)| (*namespace, *name, &**value));
        self.tree.dump.push_element(self.depth, element.namespace, &element.name, attributes);
        Ok(())
    }

    /// quick-xml has checked that the names match.
    fn close(&mut self) -> Result<(), Refusal> {
        self.flush_text();
        let element = self.open.pop().ok_or(ILL_FORMED)?;
        self.depth -= 1 + usize::from(element.is(TEMPLATE));
        if self.stage == Stage::InBody && self.open.len() == 1 {
            self.stage = Stage::AfterBody;
        }
        require(!self.open.is_empty() || self.stage == Stage::AfterBody, SKELETON)
    }

    fn finish(mut self) -> Result<Tree, Refusal> {
        require(self.open.is_empty(), ILL_FORMED)?;
        require(self.stage == Stage::AfterBody, SKELETON)?;
        self.tree.quirks = Quirks::Is(self.doctype_mode.unwrap_or(QuirksMode::Quirks));
        Ok(self.tree)
    }
}

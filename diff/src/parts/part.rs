//! The parts of the standard, and which of them a case needs.

use ladle_engines::guard;
use ladle_engines::ours::Ours;
use ladle_parser::tokenizer::Token;
use ladle_parser::{ErrorCode, Mode, Observer, ParseError, Rule, Section, State};
use ladle_records::Case;

macro_rules! parts {
    ($($variant:ident $name:literal $place:literal,)*) => {
        /// A part of the standard. Each needs only the earlier ones.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Part {
            $(#[doc = $name] $variant,)*
        }

        impl Part {
            /// Every part, in the order in which to implement them.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name, as the start of a sentence.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// Where to start reading the standard.
            pub fn link(self) -> &'static str {
                match self {
                    $(Self::$variant => concat!("https://html.spec.whatwg.org/multipage/", $place),)*
                }
            }
        }
    };
}

// Framesets come late, since most other rules decide whether one may still replace the body.
parts! {
    PlainTags "Text and plain tags" "parsing.html#tokenization",
    Attributes "Attributes" "parsing.html#before-attribute-name-state",
    References "Character references" "parsing.html#character-reference-state",
    Comments "Comments" "parsing.html#markup-declaration-open-state",
    Doctypes "Doctypes" "parsing.html#doctype-state",
    MalformedTags "Malformed tags" "parsing.html#tag-open-state",
    NulAndCr "NUL and CR characters" "parsing.html#preprocessing-the-input-stream",
    Head "The html, head and body tags" "parsing.html#the-before-html-insertion-mode",
    AfterBody "Content after the body" "parsing.html#parsing-main-afterbody",
    Blocks "Paragraphs, blocks and lists" "parsing.html#parsing-main-inbody",
    VoidElements "Void elements" "parsing.html#parsing-main-inbody",
    RawText "Raw text and scripts" "parsing.html#parsing-elements-that-contain-only-text",
    Forms "Forms and buttons" "parsing.html#parsing-main-inbody",
    Ruby "Ruby" "parsing.html#parsing-main-inbody",
    Formatting "Formatting elements" "parsing.html#the-list-of-active-formatting-elements",
    AdoptionAgency "The adoption agency" "parsing.html#adoption-agency-algorithm",
    Tables "Tables" "parsing.html#parsing-main-intable",
    Rows "Rows and cells" "parsing.html#parsing-main-intbody",
    Captions "Captions and columns" "parsing.html#parsing-main-incaption",
    FosterParenting "Foster parenting" "parsing.html#foster-parent",
    Select "Selects and options" "parsing.html#parsing-main-inbody",
    Svg "SVG" "parsing.html#parsing-main-inforeign",
    MathMl "MathML" "parsing.html#parsing-main-inforeign",
    Templates "Templates" "parsing.html#parsing-main-intemplate",
    Framesets "Framesets" "parsing.html#parsing-main-inframeset",
    Fragments "Fragments" "parsing.html#parsing-html-fragments",
    Selectedcontent "The selectedcontent element" "form-elements.html#the-selectedcontent-element",
    Instructions "Processing instructions" "parsing.html#processing-instruction-open-state",
    TemplateFor "Template patches" "parsing.html#parsing-main-inhead",
}

impl Part {
    /// The part with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|part| part.name() == name)
    }

    /// The latest part that our parse of `case` needs.
    pub(super) fn of(case: &Case, ours: &mut Ours) -> Self {
        let mut needs = Needs { data: &case.data, latest: Self::PlainTags };
        needs.add_if(case.data.contains(['\0', '\r']), Self::NulAndCr);
        needs.add_if(case.context.is_some(), Self::Fragments);
        // If the parse is given up, what it needed up to there still stands.
        let _ = guard::catch(|| ours.observe(case, &mut needs).is_ok());
        needs.latest
    }

    fn of_rule(rule: Rule) -> Self {
        use Rule::*;
        match rule {
            // Every document gets its html, head and body from these.
            InitialAnythingElse
            | BeforeHtmlAnythingElse
            | BeforeHeadAnythingElse
            | InHeadAnythingElse
            | AfterHeadAnythingElse => Self::PlainTags,
            InitialComment => Self::Comments,
            InitialDoctype => Self::Doctypes,
            InBodyHtml | InBodyBody => Self::Head,
            InBodyBodyEnd | InBodyHtmlEnd => Self::AfterBody,
            InBodyBlock | InBodyHeading | InBodyPre | InBodyListItem | InBodyDefinition
            | InBodyBlockEnd | InBodyParagraphEnd | InBodyListItemEnd | InBodyDefinitionEnd
            | InBodyHeadingEnd => Self::Blocks,
            InBodyVoid | InBodyBrEnd | InBodyInput | InBodyParam | InBodyHr | InBodyImage => {
                Self::VoidElements
            }
            InBodyPlaintext => Self::RawText,
            InBodyForm | InBodyFormEnd | InBodyButton => Self::Forms,
            InBodyRubyBase | InBodyRubyText => Self::Ruby,
            InBodyAnchor | InBodyFormatting | InBodyNobr | InBodyFormattingEnd | InBodyObject
            | InBodyObjectEnd => Self::Formatting,
            AdoptionFurthestBlock | RemoveAnchor => Self::AdoptionAgency,
            InBodyTable | InBodyIgnored => Self::Tables,
            InTableAnythingElse | InTableTextMisplaced => Self::FosterParenting,
            InBodySelect | InBodyOption | InBodyOptgroup => Self::Select,
            InBodySvg => Self::Svg,
            InBodyMath => Self::MathMl,
            InHeadTemplate | InHeadStrayTemplateEnd => Self::Templates,
            InBodyFrameset => Self::Framesets,
            UpdateSelectedcontent => Self::Selectedcontent,
            PatchMarker | PatchRange => Self::TemplateFor,
            _ => match rule.section() {
                Section::Mode(mode) => Self::of_mode(mode),
                // The rule that led there has named a part.
                _ => Self::PlainTags,
            },
        }
    }

    fn of_mode(mode: Mode) -> Self {
        use Mode::*;
        match mode {
            Initial | BeforeHtml | BeforeHead | InHead | InHeadNoscript | AfterHead => Self::Head,
            AfterBody | AfterAfterBody => Self::AfterBody,
            Text => Self::RawText,
            InTable | InTableText => Self::Tables,
            InTableBody | InRow | InCell => Self::Rows,
            InCaption | InColumnGroup => Self::Captions,
            InTemplate => Self::Templates,
            InFrameset | AfterFrameset | AfterAfterFrameset => Self::Framesets,
            _ => Self::PlainTags,
        }
    }

    /// Other errors come with a token or a rule that names their part.
    fn of_error(code: ErrorCode) -> Self {
        use ErrorCode::*;
        match code {
            DuplicateAttribute
            | EndTagWithAttributes
            | EndTagWithTrailingSolidus
            | EofBeforeTagName
            | EofInTag
            | InvalidFirstCharacterOfTagName
            | MissingAttributeValue
            | MissingEndTagName
            | MissingWhitespaceBetweenAttributes
            | NonVoidHtmlElementStartTagWithTrailingSolidus
            | UnexpectedCharacterInAttributeName
            | UnexpectedCharacterInUnquotedAttributeValue
            | UnexpectedEqualsSignBeforeAttributeName
            | UnexpectedSolidusInTag => Self::MalformedTags,
            EofInProcessingInstruction => Self::Instructions,
            _ => Self::PlainTags,
        }
    }
}

/// Watches a parse for the latest part that it needs.
struct Needs<'a> {
    data: &'a str,
    latest: Part,
}

impl Needs<'_> {
    fn add(&mut self, part: Part) {
        self.latest = self.latest.max(part);
    }

    fn add_if(&mut self, is_needed: bool, part: Part) {
        if is_needed {
            self.add(part);
        }
    }
}

impl Observer for Needs<'_> {
    fn token(&mut self, state: State<'_>) {
        // An ampersand in any other place comes with a later part.
        let has_ampersand = self.data.get(state.span()).is_some_and(|text| text.contains('&'));
        self.add_if(has_ampersand, Part::References);
        match state.token() {
            Token::StartTag { mut attributes, .. } => {
                self.add_if(attributes.next().is_some(), Part::Attributes);
            }
            Token::Comment(_) => self.add(Part::Comments),
            Token::Doctype { .. } => self.add(Part::Doctypes),
            Token::ProcessingInstruction { .. } => self.add(Part::Instructions),
            _ => {}
        }
    }

    fn rule(&mut self, rule: Rule, _: State<'_>) {
        self.add(Part::of_rule(rule));
    }

    fn token_done(&mut self, state: State<'_>) {
        // Some modes hand a token on without a rule of their own. Those before the body do too,
        // and every parse goes through them.
        let part = Part::of_mode(state.mode());
        self.add_if(part != Part::Head, part);
    }

    fn wants_errors(&self) -> bool {
        true
    }

    fn error(&mut self, error: ParseError) {
        self.add(Part::of_error(error.code));
    }
}

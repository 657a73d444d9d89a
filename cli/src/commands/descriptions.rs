//! What an engine is, for readers of a page who know only its name.

use ladle_engines::EngineName;
use ladle_legacy::LegacyParser;
use ladle_parser::Edition;

/// None where the name says enough.
pub fn description(name: &EngineName) -> Option<String> {
    let model = |of: &str| format!("a model of {of}, built from articles of the time");
    Some(match name {
        EngineName::Edition(Edition::Living) => "Ladle's parser, by the living standard".into(),
        EngineName::Edition(_) => format!("Ladle's parser, by the standard as it was in {name}"),
        EngineName::Html5ever => "Servo's parser, the Rust crate".into(),
        EngineName::Xml => "an XML parser, quick-xml".into(),
        EngineName::Legacy(parser) => match parser {
            LegacyParser::Draft2007 => "the standard's draft of June 2007".into(),
            LegacyParser::Cmarkup => model("CMarkup 8, which knows nothing of HTML"),
            LegacyParser::Ie6 => model("2002's Internet Explorer 6 for Windows"),
            LegacyParser::Tasman => model("2002's Internet Explorer 5 for the Mac"),
            LegacyParser::Mozilla => model("2002's Mozilla 1.2, not today's Firefox"),
            LegacyParser::Safari => model("Safari as it was around 2002, not today's"),
            LegacyParser::Opera7 => model("2002's Opera 7"),
            _ => return None,
        },
        _ => return None,
    })
}

//! A dump as JSON rows, written and read one at a time: a page can have millions.

use std::borrow::Cow;
use std::fmt;

use ladle_parser::Dump;
use serde::de::{self, Deserialize, Deserializer, SeqAccess, Visitor};
use serde::{Serialize, Serializer};

pub(super) struct Rows<'a>(pub(super) Cow<'a, Dump>);

impl Serialize for Rows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.rows().map(|row| (row.depth, row.text)))
    }
}

impl<'de> Deserialize<'de> for Rows<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(RowReader).map(|dump| Self(Cow::Owned(dump)))
    }
}

struct RowReader;

impl<'de> Visitor<'de> for RowReader {
    type Value = Dump;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of rows")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut rows: A) -> Result<Dump, A::Error> {
        let mut dump = Dump::default();
        while let Some((depth, text)) = rows.next_element::<(usize, String)>()? {
            let index = dump.len();
            if depth > index {
                return Err(de::Error::custom(format!("row {index} cannot be at depth {depth}")));
            }
            dump.push_row(depth, &[&text]);
        }
        Ok(dump)
    }
}

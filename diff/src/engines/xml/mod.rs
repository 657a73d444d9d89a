//! `xml`: quick-xml as an independent witness.

//! Our tokenizer alone against html5ever's.

#![no_main]

ladle_fuzz::target!(Tokenizer);

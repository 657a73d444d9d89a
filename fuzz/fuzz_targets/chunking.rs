//! Our parser, with the input cut into chunks.

#![no_main]

ladle_fuzz::target!(Chunking);

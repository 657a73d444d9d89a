//! Our parser against html5ever, or the engines in `LADLE_AGAINST`.

#![no_main]

ladle_fuzz::target!(Differential);

//! From bytes to text, as the standard sniffs encodings.

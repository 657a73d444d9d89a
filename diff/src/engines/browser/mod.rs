//! `chromium` and `firefox`: headless browsers as engines.

//! The rules of each insertion mode, and of foreign content.
//!
//! Each arm names its [`Rule`](super::Rule) first. An arm that only hands the token to another
//! mode's rules names none, as the rule that takes it there does.

// The standard's lists of tag names read best as lists, and rustfmt would give each name a line.
macro_rules! head_element {
    () => {
        BASE | BASEFONT | BGSOUND | LINK | META | NOFRAMES | SCRIPT | STYLE | TEMPLATE | TITLE
    };
}

mod after_body;
mod before_body;
mod foreign_content;
mod frameset;
mod in_body;
mod in_body_end_tags;
mod in_body_forms;
mod in_head;
mod in_select;
mod in_table;
mod in_template;
mod table_parts;
mod text;

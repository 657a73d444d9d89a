//! The line protocol and the engines that are not linked in.

mod command;
mod protocol;
mod support;

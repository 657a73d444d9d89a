//! The line protocol and the engines that are not linked in.

mod adapters;
mod browser;
mod command;
mod protocol;
mod support;
mod xml;

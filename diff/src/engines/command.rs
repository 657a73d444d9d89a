//! `cmd:COMMAND`: any program that speaks the line protocol.

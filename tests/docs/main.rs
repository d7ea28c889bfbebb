//! Holds the manual to the program: its commands run, its flags exist and its links resolve.

mod commands;
mod flags;
mod links;
mod page;
#[path = "../support/mod.rs"]
mod support;

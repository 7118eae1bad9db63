//! The language server, which editors run as `clpzinc lsp`.
//!
//! It reads a text in two ways. [`checks`] runs the compiler's own stages, on other threads, for the errors. All other
//! [`answers`] rest on a [`sketch`], which is made from tokens alone and so exists for a half-typed file too.

mod answers;
mod checks;
mod companions;
mod enum_data;
mod library;
mod names;
mod server;
mod sketch;
mod source;
mod uri;
mod workspace;

pub use server::serve;

//! The language server, asked directly and through Neovim.

mod answers;
mod client;
mod errors;
mod neovim;
mod session;
mod wire;

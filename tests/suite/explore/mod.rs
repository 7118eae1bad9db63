//! `explore`, `compare`, `--trace` and the live line.

#[cfg(unix)]
mod browser;
mod compare;
mod models;
mod pictures;
#[cfg(target_os = "linux")]
mod terminal;
mod trace;

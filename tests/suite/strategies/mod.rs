//! Goals: their meaning, the models that they compile to, and the library.

mod combinators;
mod complete;
mod encoding;
mod errors;
mod goals;
mod indexicals;
mod library;
mod objectives;
mod prolog;
mod random_goal;
mod run;
mod run_time;
mod scheduling;
mod splits;
mod symmetries;
mod theorem;
mod transformers;

//! Regular expressions over integers and enum cases, compiled to the automata that `regular` takes.

mod automaton;
mod pattern;

pub use automaton::regex_automaton;

//! Finds the flag that a word of the command line names.

use clap::{Arg, Command};

/// MiniZinc's flags that clap would read as several of one letter, or as a flag and its value.
const RESPELLINGS: [(&str, &str); 5] = [
    ("-n-i", "--no-intermediate"),
    ("-a-o", "--all-optimal"),
    ("-n-o", "--num-opt-solutions"),
    ("-O-", "--no-output-ozn"),
    ("--ozn-", "--no-output-ozn"),
];

pub fn respelt(word: &str) -> &str {
    RESPELLINGS.iter().find(|(theirs, _)| *theirs == word).map_or(word, |(_, ours)| ours)
}

/// The flag of which `word` is the whole name, with its dashes.
pub fn flag_named<'a>(command: &'a Command, word: &str) -> Option<&'a Arg> {
    command.get_arguments().find(|flag| {
        let mut longs = flag.get_long().into_iter().chain(flag.get_all_aliases().unwrap_or_default());
        let mut shorts = flag.get_short().into_iter().chain(flag.get_all_short_aliases().unwrap_or_default());
        longs.any(|long| word.strip_prefix("--") == Some(long)) || shorts.any(|short| word == format!("-{short}"))
    })
}

/// Whether the word ends in a flag that still needs its value, as `-n`, `-an` and `--goal` do, and `-n3` does not.
pub fn takes_next_word(command: &Command, word: &str) -> bool {
    let takes_value = |name: &str| flag_named(command, name).is_some_and(|flag| flag.get_action().takes_values());
    if word.starts_with("--") {
        return takes_value(word);
    }
    let mut letters = word.chars().skip(1);
    letters.any(|letter| takes_value(&format!("-{letter}"))) && letters.next().is_none()
}

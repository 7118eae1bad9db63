//! Changes an input token by token. A change of bytes seldom gets past the parser, and these mostly do.

use std::ops::Range;
use std::sync::LazyLock;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// The entries of the dictionary, without their quotes and escapes.
static WORDS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let entries = include_str!("../dictionary").lines().filter_map(|line| line.strip_prefix('"')?.strip_suffix('"'));
    entries.map(|entry| entry.replace("\\\"", "\"").replace("\\\\", "\\")).collect()
});

/// Values at the edges of their types.
const EDGES: [&str; 24] = [
    "0",
    "1",
    "(-1)",
    "2",
    "64",
    "2147483648",
    "4611686018427387904",
    "9223372036854775806",
    "(-9223372036854775807)",
    "infinity",
    "(-infinity)",
    "0.0",
    "0.5",
    "1e308",
    "[]",
    "{}",
    "(1..0)",
    "[| |]",
    "<>",
    "_",
    "\"\"",
    "true",
    "(1 div 0)",
    "(1, 2)",
];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Word,
    Operator,
    Other,
}

fn kind(letter: char) -> Kind {
    match letter {
        _ if letter.is_alphanumeric() || letter == '_' => Kind::Word,
        _ if "+-*/\\<>=!^~#.".contains(letter) => Kind::Operator,
        _ => Kind::Other,
    }
}

/// Where the words, or the operators, lie.
fn tokens(text: &str, wanted: Kind) -> Vec<Range<usize>> {
    let mut found: Vec<Range<usize>> = Vec::new();
    for (start, letter) in text.char_indices().filter(|&(_, letter)| kind(letter) == wanted) {
        match found.last_mut() {
            Some(last) if last.end == start => last.end += letter.len_utf8(),
            _ => found.push(start..start + letter.len_utf8()),
        }
    }
    found
}

/// Each word, each pair of brackets with the name before it, and each argument.
fn phrases(text: &str) -> Vec<Range<usize>> {
    let mut found = tokens(text, Kind::Word);
    // For each open bracket, where its phrase starts and where the present argument does.
    let mut open: Vec<(usize, usize)> = Vec::new();
    for (position, letter) in text.char_indices() {
        if "([{".contains(letter) {
            open.push((text[..position].trim_end_matches(|it| kind(it) == Kind::Word).len(), position + 1));
        } else if ",;)]}".contains(letter)
            && let Some((start, argument)) = open.pop()
        {
            found.push(argument..position);
            if ",;".contains(letter) { open.push((start, position + 1)) } else { found.push(start..position + 1) }
        }
    }
    found
}

fn changed(text: &str, random: &mut Random) -> Option<String> {
    let phrases = phrases(text);
    let mut place = phrases.choose(random)?.clone();
    let (old, other) = (&text[place.clone()], &text[phrases.choose(random)?.clone()]);
    let of_kind = |wanted| WORDS.iter().filter(move |word| word.starts_with(|it| kind(it) == wanted)).collect();
    let (names, operators): (Vec<_>, Vec<_>) = (of_kind(Kind::Word), of_kind(Kind::Operator));
    let new = match random.random_range(0..8) {
        0 | 1 => other.to_owned(),
        2 | 3 => EDGES.choose(random)?.to_string(),
        4 => format!("({old} {} {other})", operators.choose(random)?),
        5 => format!("{}({old})", names.choose(random)?),
        6 => {
            place = tokens(text, Kind::Word).choose(random)?.clone();
            names.choose(random)?.to_string()
        }
        _ => {
            place = tokens(text, Kind::Operator).choose(random)?.clone();
            operators.choose(random)?.to_string()
        }
    };
    Some([&text[..place.start], &new, &text[place.end..]].concat())
}

/// Changes the first `size` of `bytes` into at most `most`, and tells how many. One change in four is libFuzzer's own.
pub fn mutate(bytes: &mut [u8], size: usize, most: usize, seed: u32) -> usize {
    let mut random = Random::seed_from_u64(seed.into());
    let text = str::from_utf8(&bytes[..size]).ok().filter(|_| random.random_ratio(3, 4));
    match text.and_then(|text| changed(text, &mut random)) {
        Some(text) if text.len() <= most.min(bytes.len()) => {
            bytes[..text.len()].copy_from_slice(text.as_bytes());
            text.len()
        }
        _ => libfuzzer_sys::fuzzer_mutate(bytes, size, most),
    }
}

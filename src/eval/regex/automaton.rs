//! From a pattern to the least deterministic automaton: Thompson's construction, subsets, and Moore's refinement.

use crate::eval::arguments::Arguments;
use crate::eval::fault::{Evaluated, Fault};
use crate::eval::regex::pattern::{Pattern, parse};
use crate::eval::value::Value;
use crate::int_set::IntSet;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::RangeInclusive;

/// The most entries that either automaton may have.
const LARGEST: usize = 4_000_000;
const TOO_LARGE: &str = "its automaton is too large";

/// `clpzinc_regex_dfa(regexp, first symbol, last symbol)`: the number of states, their transitions row by row,
/// and the accepting states. State 1 is the start, and 0 rejects.
pub fn regex_automaton(arguments: Arguments) -> Evaluated<Value> {
    let text = arguments.string(0)?;
    let symbols = arguments.int(1)?..=arguments.int(2)?;
    let dfa = parse(text, &arguments.value(1)?.ordinal())
        .and_then(|pattern| Dfa::new(&pattern, symbols).map_err(str::to_owned))
        .map_err(|cause| Fault::error(format!("in the regular expression {text:?}: {cause}")))?;
    let states = 1..dfa.rows.len();
    let accepting = states.clone().filter(|&state| dfa.accepting[state]);
    let numbers = [states.len()].into_iter().chain(dfa.rows[1..].iter().flatten().copied()).chain(accepting);
    Ok(Value::list(numbers.map(|number| Value::Int(number as i64)).collect()))
}

#[derive(Default)]
struct NfaState<'a> {
    /// The states that are reached without reading.
    free_moves: Vec<usize>,
    reading: Option<(&'a IntSet, usize)>,
}

struct Nfa<'a> {
    states: Vec<NfaState<'a>>,
}

impl<'a> Nfa<'a> {
    /// A new state that `sources` lead to without reading.
    fn state_after(&mut self, sources: &[usize]) -> Result<usize, &'static str> {
        let state = self.states.len();
        if state >= LARGEST {
            return Err(TOO_LARGE);
        }
        self.states.push(NfaState::default());
        sources.iter().for_each(|&source| self.states[source].free_moves.push(state));
        Ok(state)
    }

    /// Adds the states that read `pattern` after the state `before`, and returns the last.
    fn add(&mut self, pattern: &'a Pattern, before: usize) -> Result<usize, &'static str> {
        let start = self.state_after(&[before])?;
        match pattern {
            Pattern::Symbols(symbols) => {
                let end = self.state_after(&[])?;
                self.states[start].reading = Some((symbols, end));
                Ok(end)
            }
            Pattern::Sequence(parts) => parts.iter().try_fold(start, |state, part| self.add(part, state)),
            Pattern::Choice(alternatives) => {
                let ends: Vec<_> = alternatives.iter().map(|each| self.add(each, start)).collect::<Result<_, _>>()?;
                self.state_after(&ends)
            }
            Pattern::Repeat(body, least, most) => {
                let enough = (0..*least).try_fold(start, |state, _| self.add(body, state))?;
                let mut exits = vec![self.state_after(&[enough])?];
                for _ in *least..most.unwrap_or(least.saturating_add(1)) {
                    exits.push(self.add(body, exits[exits.len() - 1])?);
                }
                if let (None, &[again, end]) = (most, &exits[..]) {
                    self.states[end].free_moves.push(again);
                }
                self.state_after(&exits)
            }
        }
    }

    /// What `pending` reaches without reading, in ascending order, leaving out states that only pass on.
    fn closure(&self, mut pending: Vec<usize>, end: usize) -> Vec<usize> {
        let mut seen = FxHashSet::default();
        while let Some(state) = pending.pop() {
            if seen.insert(state) {
                pending.extend(&self.states[state].free_moves);
            }
        }
        let matters = |&state: &usize| state == end || self.states[state].reading.is_some();
        let mut states: Vec<usize> = seen.into_iter().filter(matters).collect();
        states.sort_unstable();
        states
    }
}

struct Dfa {
    /// The successors of each state, by symbol.
    rows: Vec<Vec<usize>>,
    accepting: Vec<bool>,
}

impl Dfa {
    fn new(pattern: &Pattern, symbols: RangeInclusive<i64>) -> Result<Dfa, &'static str> {
        let mut nfa = Nfa { states: vec![NfaState::default()] };
        let end = nfa.add(pattern, 0)?;
        let mut subsets = vec![Vec::new(), nfa.closure(vec![0], end)];
        let mut numbers: FxHashMap<Vec<usize>, usize> = subsets.iter().cloned().zip(0..).collect();
        let mut rows = Vec::new();
        let mut size = 0;
        while rows.len() < subsets.len() {
            let mut row = Vec::new();
            for symbol in symbols.clone() {
                let moves = subsets[rows.len()].iter().filter_map(|&state| nfa.states[state].reading);
                let targets = moves.filter(|(read, _)| read.contains(symbol)).map(|(_, target)| target);
                row.push(*numbers.entry(nfa.closure(targets.collect(), end)).or_insert_with_key(|subset| {
                    size += subset.len();
                    subsets.push(subset.clone());
                    subsets.len() - 1
                }));
                size += 1;
                if size > LARGEST {
                    return Err(TOO_LARGE);
                }
            }
            rows.push(row);
        }
        Ok(Dfa { rows, accepting: subsets.iter().map(|subset| subset.contains(&end)).collect() }.minimised())
    }

    /// Merges states that accept the same words. Moore's rounds are as many as the states on a long chain, so
    /// the merging is given up when it has cost too much.
    fn minimised(self) -> Dfa {
        let mut class_of: Vec<usize> = self.accepting.iter().map(|&accepts| usize::from(accepts)).collect();
        let mut members = Vec::new();
        for _ in 0..LARGEST / (self.rows.len() * (self.rows[0].len() + 1)) {
            let classes_before = members.len();
            let mut classes = FxHashMap::default();
            members.clear();
            let refine = |(state, row): (usize, &Vec<usize>)| {
                // State 0 stays alone, so that the start stays 1 even if it accepts nothing.
                let key = (state == 0, class_of[state], row.iter().map(|&next| class_of[next]).collect::<Vec<_>>());
                *classes.entry(key).or_insert_with(|| {
                    members.push(state);
                    members.len() - 1
                })
            };
            class_of = self.rows.iter().enumerate().map(refine).collect();
            if members.len() == classes_before {
                let row = |&state: &usize| self.rows[state].iter().map(|&next| class_of[next]).collect();
                let accepting = members.iter().map(|&state| self.accepting[state]).collect();
                return Dfa { rows: members.iter().map(row).collect(), accepting };
            }
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::eval::value::Ordinal;

    fn dfa(text: &str) -> Result<Dfa, String> {
        Ok(Dfa::new(&parse(text, &Ordinal::Int)?, 1..=3)?)
    }

    fn accepts(text: &str, word: &[usize]) -> bool {
        let dfa = dfa(text).unwrap();
        dfa.accepting[word.iter().fold(1, |state, symbol| dfa.rows[state][symbol - 1])]
    }

    #[test]
    fn each_operator_accepts_its_words_alone() {
        let cases: [(&str, &[usize], &[usize]); 10] = [
            ("1 2", &[1, 2], &[1]),
            ("1|2 3", &[2, 3], &[1, 3]),
            ("1(2|3)", &[1, 3], &[3]),
            ("(1 2*)*", &[1, 2, 2, 1], &[2]),
            ("(1* 2)?", &[], &[1]),
            (".+ [^1 2]", &[1, 3], &[3]),
            ("[1-2]{2}", &[2, 1], &[2, 1, 1]),
            ("1{2,}", &[1, 1, 1], &[1]),
            ("1{1,2} 2", &[1, 1, 2], &[1, 1, 1, 2]),
            ("12|3", &[3], &[1, 2]),
        ];
        for (text, word, other) in cases {
            assert!(accepts(text, word) && !accepts(text, other), "{text}");
        }
    }

    #[test]
    fn equivalent_states_are_merged() {
        assert_eq!(dfa("1 3|2 3").unwrap().rows.len(), 4);
    }

    #[test]
    fn faults_are_refused() {
        for text in ["", "(1", "1)", "1{3,2}", "A", "[1", "1{99999999999}", &"(".repeat(100_000)] {
            assert!(dfa(text).is_err(), "{text:.20}");
        }
    }
}

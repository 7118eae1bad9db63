//! The flags that only MiniZinc itself acts on. With `--solver` they are passed to it.

use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueHint};

/// A flag's spellings, and the name of its value or "".
type Flag = (&'static [&'static str], &'static str);

/// They change how MiniZinc gets to an answer, and not the answer, so the bundled solver can pass over them.
const TUNING: [Flag; 20] = [
    (&["-O"], "LEVEL"),
    (&["--no-optimize", "--no-optimise"], ""),
    (&["--two-pass"], ""),
    (&["--use-gecode"], ""),
    (&["--shave"], ""),
    (&["--sac"], ""),
    (&["--pre-passes"], "N"),
    (&["-g"], ""),
    (&["--no-chain-compression"], ""),
    (&["--no-half-reifications"], ""),
    (&["--only-range-domains"], ""),
    (&["--MIPDMaxIntvEE"], "N"),
    (&["--MIPDMaxDensEE"], "N"),
    (&["-G", "--globals-dir", "--mzn-globals-dir"], "NAME"),
    (&["--stdlib-dir"], "PATH"),
    (&["--keep-paths"], ""),
    (&["-k", "--keep-files"], ""),
    (&["--fzn-sigint"], ""),
    (&["--no-flush-output"], ""),
    (&["--no-output-comments"], ""),
];

/// They ask for something that the bundled solver does not give.
const NEEDING_MINIZINC: [Flag; 15] = [
    (&["--fzn-flags", "--flatzinc-flags", "--backend-flags"], "WORDS"),
    (&["--fzn-flag", "--flatzinc-flag", "--backend-flag"], "WORDS"),
    (&["--all-optimal", "--all-opt"], ""),
    (&["--num-opt-solutions"], "N"),
    (&["--debug"], ""),
    (&["--fzn-format"], "NAME"),
    (&["--ozn", "--output-ozn-to-file"], "PATH"),
    (&["--output-ozn-to-stdout"], ""),
    (&["--output-paths"], ""),
    (&["--output-paths-to-file"], "PATH"),
    (&["--output-paths-to-stdout"], ""),
    (&["--output-detailed-timing"], ""),
    (&["--output-raw"], "PATH"),
    (&["--output-non-canonical"], "PATH"),
    (&["--warn-non-authoritative-names"], ""),
];

pub struct PassedFlags {
    /// In the order in which they were given.
    pub words: Vec<String>,
    /// One of those given that cannot be passed over.
    pub needing_minizinc: Option<&'static str>,
}

fn argument(&(names, value): &Flag) -> Arg {
    let argument = names.iter().fold(Arg::new(names[0]).hide(true), |argument, name| match name.strip_prefix("--") {
        Some(long) if argument.get_long().is_some() => argument.alias(long),
        Some(long) => argument.long(long),
        None => argument.short(name.chars().nth(1)),
    });
    let valued = argument.clone().action(ArgAction::Append).value_name(value);
    match value {
        "" => argument.action(ArgAction::SetTrue),
        "LEVEL" => valued.value_parser(["0", "1", "2", "3", "4", "5"]),
        "N" => valued.value_parser(clap::value_parser!(u64)),
        "PATH" => valued.value_hint(ValueHint::AnyPath),
        "WORDS" => valued.allow_hyphen_values(true),
        _ => valued,
    }
}

impl Args for PassedFlags {
    fn augment_args(command: Command) -> Command {
        command.args(TUNING.iter().chain(&NEEDING_MINIZINC).map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        PassedFlags::augment_args(command)
    }
}

impl FromArgMatches for PassedFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<PassedFlags, clap::Error> {
        let is_given = |(names, _): &&Flag| matches.value_source(names[0]) == Some(ValueSource::CommandLine);
        let mut placed = Vec::new();
        for &(names, value_name) in TUNING.iter().chain(&NEEDING_MINIZINC).filter(is_given) {
            let name = names[0];
            let values = matches.get_raw(name).into_iter().flatten().map(|value| value.display().to_string());
            placed.extend(matches.indices_of(name).into_iter().flatten().zip(values.map(|value| match value_name {
                "" => vec![name.to_owned()],
                "LEVEL" => vec![format!("{name}{value}")],
                _ => vec![name.to_owned(), value],
            })));
        }
        tiny_sort::stable::sort(&mut placed);
        Ok(PassedFlags {
            words: placed.into_iter().flat_map(|(_, words)| words).collect(),
            needing_minizinc: NEEDING_MINIZINC.iter().find(is_given).map(|(names, _)| names[0]),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        PassedFlags::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

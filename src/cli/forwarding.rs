//! What `solve --solver` asks of MiniZinc.

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use clap::ValueEnum;

use super::input_flags::is_compiled_checker;
use super::sink::is_standard_output;
use super::solve_flags::Solve;
use super::time_limit::time_limit;
use crate::outside::{Format, Request};

pub fn request<'a>(flags: &'a Solve, solver: &'a str, deadline: Option<Instant>, stop: &'a AtomicBool) -> Request<'a> {
    let lines = &flags.output.lines;
    let closing_lines = vec![
        ("--search-complete-msg", lines.search_complete_msg.as_str()),
        ("--unsat-msg", &lines.unsat_msg),
        ("--unknown-msg", &lines.unknown_msg),
        ("--unbounded-msg", &lines.unbounded_msg),
        ("--unsatorunbnd-msg", &lines.unsatorunbnd_msg),
        ("--error-msg", &lines.error_msg),
    ];
    let format = match () {
        () if flags.output.json_stream => Format::JsonStream,
        () if flags.compiling.compile => Format::WithoutSolutions,
        () => Format::Text { separator: &lines.soln_sep, closing_lines },
    };
    let solution_limit = flags.solution_limit().filter(|_| !flags.compiling.compile);
    Request { solver, flags: words(flags), checker: None, format, solution_limit, deadline, interrupt: stop }
}

fn words(flags: &Solve) -> Vec<String> {
    let (output, compiling) = (&flags.output, &flags.compiling);
    // MiniZinc refuses the flags about solutions once it is told only to compile.
    let solves = !compiling.compile;
    let flatzinc = flags.flatzinc_file();
    let switches = [
        (solves && flags.all_satisfaction && flags.intermediate, "--all-solutions"),
        (solves && flags.all_satisfaction && !flags.intermediate, "--all-satisfaction"),
        (solves && !flags.all_satisfaction && flags.intermediate, "--intermediate"),
        (solves && flags.free_search, "--free-search"),
        (solves && flags.solver_statistics, "--solver-statistics"),
        (solves && output.non_unique, "--non-unique"),
        (solves && output.canonicalize, "--canonicalize"),
        (solves && output.output_time, "--output-time"),
        (flags.statistics, "--statistics"),
        (flags.compiler_statistics, "--compiler-statistics"),
        (flags.verbose, "--verbose"),
        (flags.allow_multiple_assignments, "--allow-multiple-assignments"),
        (output.output_objective, "--output-objective"),
        (output.output_output_item, "--output-output-item"),
        (output.warnings_are_errors(), "-Werror"),
        (output.disable_warnings, "--disable-warnings"),
        (compiling.compile, "--compile"),
        (compiling.no_output_ozn, "--no-output-ozn"),
        (flatzinc.as_deref().is_some_and(is_standard_output), "--output-fzn-to-stdout"),
    ];
    let of_search = [
        ("--parallel", flags.threads().map(|threads| threads.to_string())),
        ("--solver-time-limit", time_limit(flags.solver_time_limit).map(|limit| limit.as_millis().to_string())),
        ("--soln-comma", Some(output.lines.soln_comma.clone()).filter(|line| !line.is_empty())),
    ];
    let others = [
        ("--random-seed", flags.random_seed.map(|seed| seed.to_string())),
        ("--output-mode", output.output_mode.to_possible_value().map(|mode| mode.get_name().to_owned())),
        ("--only-sections", Some(output.only_sections.join(",")).filter(|names| !names.is_empty())),
        ("--not-sections", Some(output.not_sections.join(",")).filter(|names| !names.is_empty())),
        // Otherwise the files would go beside the temporary model.
        ("--output-base", compiling.compile.then(|| flags.output_base().display().to_string())),
        ("--fzn", flatzinc.filter(|path| !is_standard_output(path)).map(|path| path.display().to_string())),
    ];
    let valued = of_search.into_iter().filter(|_| solves).chain(others);
    let valued = valued.filter_map(|(flag, value)| Some([flag.to_owned(), value?])).flatten();
    let switches = switches.into_iter().filter(|(is_set, _)| *is_set).map(|(_, flag)| flag.to_owned());
    let compiled_checker =
        flags.checkers.iter().filter(|path| is_compiled_checker(path)).map(|path| path.display().to_string());
    switches.chain(valued).chain(compiled_checker).chain(flags.passed.words.iter().cloned()).collect()
}

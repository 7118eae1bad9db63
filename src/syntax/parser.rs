//! Runs the generated parser over a file, one statement at a time, so that one fault does not hide the next.

use lalrpop_util::lalrpop_mod;

use super::assemble::{Builder, Statement};
use super::ast::{Clause, File, Goal, Item};
use super::remainder;
use super::scan::{Mode, Scanner};
use super::syntax_error::{explain, run_on, unended};
use crate::diagnostics::{Diagnostic, ErrorKind, FileId, Result, Span};

lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar,
    "/clpzinc.rs"
);

/// Reading stops after this many errors.
const MOST_ERRORS: usize = 10;

/// Reads a file of items, clauses and goals.
pub fn parse(text: &str, file: FileId) -> Result<File> {
    parse_from(text, 0, file)
}

/// Reads what follows the position `start`.
pub fn parse_from(text: &str, start: usize, file: FileId) -> Result<File> {
    let mut scanner = Scanner::new(text, file).starting_at(start);
    let mut parsed = File::default();
    let mut errors = Vec::new();
    while let Some((mode, first)) = scanner.look_ahead().filter(|_| errors.len() < MOST_ERRORS) {
        let Some(statement) = statement(&mut scanner, text, mode, file, &mut errors) else { continue };
        let span = first.to(scanner.last_span());
        if mode.is_clausal() && scanner.terminator.is_none() {
            errors.push(remainder::with_mend(unended(&scanner, text), &scanner, text));
        } else if mode == Mode::Clause {
            parsed.warnings.extend(run_on(&scanner));
        }
        parsed.warnings.extend(remainder::warnings(&scanner, text));
        match statement {
            Statement::Item(kind) => parsed.items.push(Item { kind, span }),
            Statement::Clause { name, arguments, body } => parsed.clauses.push(Clause { name, arguments, body, span }),
            Statement::Goal(body) => parsed.goals.push(Goal { body, span }),
        }
    }
    errors.dedup_by_key(|error| error.span());
    Diagnostic::all(errors.into_iter().take(MOST_ERRORS)).map_err(of_syntax)?;
    Ok(File { respellings: scanner.into_respellings(), ..parsed })
}

/// Reads a goal as it is given on the command line, where its `:-` and its `.` may be left out.
pub fn parse_goal(text: &str, file: FileId, warnings: &mut Vec<Diagnostic>) -> Result<Goal> {
    let mut scanner = Scanner::new(text, file);
    let mut errors = Vec::new();
    let statement = statement(&mut scanner, text, Mode::Goal, file, &mut errors);
    Diagnostic::all(errors).map_err(of_syntax)?;
    warnings.extend(remainder::warnings(&scanner, text));
    match (statement, scanner.look_ahead()) {
        (Some(Statement::Goal(body)), None) => Ok(Goal { body, span: Span::new(file, 0..text.len()) }),
        (_, rest) => {
            let span = rest.map_or(Span::NONE, |(_, span)| span);
            Err(of_syntax(Diagnostic::error(span, "nothing may follow the goal's `.`")))
        }
    }
}

fn of_syntax(error: Diagnostic) -> Diagnostic {
    error.or_kind(ErrorKind::Syntax)
}

fn statement(
    scanner: &mut Scanner,
    text: &str,
    mode: Mode,
    file: FileId,
    errors: &mut Vec<Diagnostic>,
) -> Option<Statement> {
    scanner.begin(mode);
    let mut builder = Builder::new(file, mode.is_clausal());
    match grammar::StatementParser::new().parse(&mut builder, &mut *scanner) {
        Ok(statement) if builder.errors.is_empty() => return Some(statement),
        Ok(_) if scanner.doubtful_semicolon.is_some() && scanner.terminator.is_none() => {
            errors.push(unended(scanner, text))
        }
        Ok(_) => errors.append(&mut builder.errors),
        Err(error) => {
            errors.push(remainder::with_mend(explain(error, text, mode, scanner), scanner, text));
            scanner.recover();
        }
    }
    None
}

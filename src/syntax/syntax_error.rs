//! Puts the parser's errors into words, and names the mend for the usual slips.

use lalrpop_util::ParseError;

use super::scan::{Keyword, Mode, Scanner, Token};
use crate::diagnostics::{Diagnostic, Span};

const CLAUSE_ENDING: &str = "a clause or goal ends with `.`; in it `;` means \"or\"";

/// The error for a clause that the end of the file cuts short.
pub fn unended(scanner: &Scanner) -> Diagnostic {
    let span = scanner.doubtful_semicolon.unwrap_or(scanner.last_span());
    Diagnostic::error(span, "syntax error: this clause or goal is not ended by `.`").with_help(CLAUSE_ENDING)
}

/// The scanner must still stand at the token that the parser refused.
pub fn explain(error: ParseError<u32, Token, Diagnostic>, text: &str, mode: Mode, scanner: &Scanner) -> Diagnostic {
    let span = scanner.last_span();
    let (token, expected) = match error {
        ParseError::User { error } => return error,
        ParseError::UnrecognizedToken { token: (_, token, _), expected } => (Some(token), expected),
        ParseError::UnrecognizedEof { expected, .. } => (None, expected),
        ParseError::InvalidToken { .. } | ParseError::ExtraToken { .. } => (None, Vec::new()),
    };
    let expects = |terminal: &str| expected.iter().any(|name| name.trim_matches('"') == terminal);
    let found = match &text[span.range()] {
        _ if token.is_none() && scanner.terminator.is_none() => "end of the text".to_owned(),
        found if found.len() > 40 => "text".to_owned(),
        found => format!("`{found}`"),
    };
    let error = Diagnostic::error(span, format!("syntax error: unexpected {found}{}", expectation(&expected, expects)));
    let bracket = scanner.innermost_bracket().filter(|&bracket| bracket != span);
    let starts_item = token.as_ref().is_some_and(starts_item) && starts_line(text, span);
    match (&token, bracket, scanner.doubtful_semicolon) {
        (None | Some(Token::Dot), Some(bracket), _) => error.with_label(bracket, "this is not closed"),
        (Some(Token::Keyword(_)), Some(bracket), _) if starts_item => error.with_label(bracket, "this is not closed"),
        (_, _, Some(semicolon)) => error.with_label(semicolon, "should this be `.`?").with_help(CLAUSE_ENDING),
        (Some(Token::Semicolon), None, _) => error.with_help(CLAUSE_ENDING),
        (Some(Token::Dot), ..) => error.with_help("a MiniZinc item ends with `;`; only a clause or goal ends with `.`"),
        (Some(Token::Neck), ..) if mode.is_clausal() => error.with_help("is a `.` missing after the clause before?"),
        (Some(Token::Neck), ..) if !starts_line(text, span) => {
            error.with_help("the head of a clause is a name with its arguments, and the item before it ends with `;`")
        }
        (Some(_), None, _) if starts_line(text, span) && !expects("name") => {
            let ending = if mode.is_clausal() { "`,` or `.`" } else { "`;`" };
            error.with_help(format!("is a {ending} missing at the end of the line before?"))
        }
        (Some(Token::Keyword(_) | Token::Operator(_) | Token::In), ..)
            if expects("name") && text[span.range()].starts_with(char::is_alphabetic) =>
        {
            error.with_help(format!("{found} is a keyword; to use it as a name, put it in single quotes"))
        }
        _ => error,
    }
}

/// ", expected ...", where that can be said in a few words.
fn expectation(expected: &[String], expects: impl Fn(&str) -> bool) -> String {
    if expects("int") && expects("var") {
        ", expected a type".to_owned()
    } else if expects("integer") {
        ", expected an expression".to_owned()
    } else if expects("name") {
        ", expected a name".to_owned()
    } else if (1..=3).contains(&expected.len()) {
        let names: Vec<&str> = expected.iter().map(|name| name.trim_matches('"')).collect();
        format!(", expected `{}`", names.join("` or `"))
    } else {
        String::new()
    }
}

fn starts_item(token: &Token) -> bool {
    use Keyword::*;
    matches!(token, Token::Keyword(Constraint | Solve | Output | Predicate | Function | Include | Enum | Var | Array))
}

fn starts_line(text: &str, span: Span) -> bool {
    text[..span.start as usize].trim_end_matches([' ', '\t']).ends_with('\n')
}

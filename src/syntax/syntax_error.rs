//! Puts the parser's errors into words, and names the mend for the usual slips.

use lalrpop_util::ParseError;

use super::remainder;
use super::scan::{Keyword, Mode, Scanner, Token, disguise_in};
use super::slips::{Refusal, mend};
use crate::diagnostics::{Diagnostic, Span};

const CLAUSE_ENDING: &str = "a clause or goal ends with `.`; in it `;` means \"or\"";

/// The error for a clause that the end of the file cuts short.
pub fn unended(scanner: &Scanner, text: &str) -> Diagnostic {
    let span = scanner.doubtful_semicolon.unwrap_or(scanner.last_span());
    if span == scanner.first_span() {
        let name = &text[span.range()];
        return Diagnostic::error(span, format!("syntax error: `{name}` stands alone"))
            .with_help(format!("an assignment is `{name} = VALUE;`, and a fact ends with `.`"));
    }
    Diagnostic::error(span, "syntax error: this clause or goal is not ended by `.`").with_help(CLAUSE_ENDING)
}

/// The warning for a clause that has taken what looks like the next one for an alternative.
pub fn run_on(scanner: &Scanner) -> Option<Diagnostic> {
    let semicolon = scanner.doubtful_semicolon.filter(|_| scanner.is_unindented_after_semicolon)?;
    let warning = Diagnostic::warning(semicolon, "the line after this `;` is a part of the same clause");
    Some(warning.with_help("end the clause with `.`, or indent the line if it is an alternative"))
}

/// The scanner must still stand at the token that the parser refused.
pub fn explain(error: ParseError<u32, Token, Diagnostic>, text: &str, mode: Mode, scanner: &Scanner) -> Diagnostic {
    let (before, after) = text.split_at(scanner.last_span().start as usize);
    let (before, after) = (before.rsplit('\n').next(), after.split('\n').next());
    let disguise = before.into_iter().chain(after).find_map(disguise_in);
    in_words(error, text, mode, scanner).with_optional_help(disguise)
}

fn in_words(error: ParseError<u32, Token, Diagnostic>, text: &str, mode: Mode, scanner: &Scanner) -> Diagnostic {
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
    let refusal = Refusal {
        mode,
        before: text.get(scanner.first_span().start as usize..span.start as usize).unwrap_or(""),
        found: if token.is_some() { &text[span.range()] } else { "" },
        after: &text[span.end as usize..],
        is_in_brackets: bracket.is_some(),
        expects_colon: expects(":"),
        expects_comma: expects(","),
    };
    match (&token, bracket, scanner.doubtful_semicolon) {
        _ if remainder::is_evident(scanner, text) => error,
        (None | Some(Token::Dot), Some(bracket), _) => error.with_label(bracket, "this is not closed"),
        (Some(Token::Keyword(_)), Some(bracket), _) if starts_item => error.with_label(bracket, "this is not closed"),
        (_, _, Some(semicolon)) => error.with_label(semicolon, "should this be `.`?").with_help(CLAUSE_ENDING),
        (Some(Token::Semicolon), None, _) if mode.is_clausal() => error.with_help(CLAUSE_ENDING),
        (Some(Token::Dot), ..) => error.with_help("a MiniZinc item ends with `;`; only a clause or goal ends with `.`"),
        (Some(Token::Neck), ..) if mode.is_clausal() => error.with_help("is a `.` missing after the clause before?"),
        (Some(Token::Neck), ..) if !starts_line(text, span) => {
            error.with_help("the head of a clause is a name with its arguments, and the item before it ends with `;`")
        }
        (Some(_), None, _) if starts_line(text, span) && !expects("name") => {
            let ending = if mode.is_clausal() { "`,` or `.`" } else { "`;`" };
            error.with_help(format!("is a {ending} missing at the end of the line before?"))
        }
        _ if let Some(help) = mend(&refusal) => error.with_help(help),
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
    } else if expects("string literal") {
        ", expected a string".to_owned()
    } else if (1..=3).contains(&expected.len()) {
        let names = expected.iter().map(|name| name.trim_matches('"'));
        let names = names.map(|name| name.trim_end_matches(" before a type"));
        // Within a string, the `)` is one token with the text that follows it.
        let mut names: Vec<&str> = names.map(|name| if name.starts_with(")text") { ")" } else { name }).collect();
        names.dedup();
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

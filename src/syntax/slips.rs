//! The mends for habits that come from other languages.

use super::scan::Mode;

/// A statement, cut at the token that the parser refused.
pub struct Refusal<'a> {
    pub mode: Mode,
    pub before: &'a str,
    /// Empty at the end of the statement.
    pub found: &'a str,
    pub after: &'a str,
    pub is_in_brackets: bool,
    pub expects_colon: bool,
    pub expects_comma: bool,
}

const ITEM_KEYWORDS: [&str; 11] =
    ["constraint", "solve", "var", "array", "int", "set", "enum", "include", "output", "predicate", "function"];

pub fn mend(refusal: &Refusal<'_>) -> Option<String> {
    operator_mend(refusal).map(str::to_owned).or_else(|| statement_mend(refusal))
}

fn operator_mend(&Refusal { before, found, after, .. }: &Refusal<'_>) -> Option<&'static str> {
    let is_doubled = before.ends_with(found) || after.starts_with(found);
    Some(match found {
        "|" if is_doubled => "\"or\" is written `\\/`",
        "or" | "OR" => "\"or\" is written `\\/`",
        "and" | "AND" => "\"and\" is written `/\\`",
        "<>" => "\"not equal\" is written `!=`",
        ">" if before.ends_with('=') => "\"at least\" is written `>=`, and \"implies\" `->`",
        "/" if is_doubled => "a comment starts with `%`, and integers are divided by `div`",
        "*" if is_doubled => "a power is written `^`",
        _ if is_word(found) && ["forall ", "exists ", "sum "].iter().any(|call| before.ends_with(call)) => {
            "the generator stands in parentheses: `forall(i in S)(...)`"
        }
        _ if is_word(found) && follows_number(before) => "a product needs its `*`, as in `2 * x`",
        _ => return None,
    })
}

fn statement_mend(refusal: &Refusal<'_>) -> Option<String> {
    let &Refusal { mode, before, found, after, is_in_brackets, expects_colon, .. } = refusal;
    if is_in_brackets {
        let is_operand = found.starts_with(|first: char| first.is_alphanumeric() || first == '"');
        return (is_operand && refusal.expects_comma)
            .then(|| "is a `,` or an operator missing before this?".to_owned());
    }
    let first_word = before.split(|letter: char| !letter.is_alphanumeric() && letter != '_').next().unwrap_or("");
    let is_declaration = matches!(first_word, "var" | "par" | "array" | "int" | "bool" | "float" | "string" | "set");
    let has_colon = before.contains(':');
    let lowered = first_word.to_lowercase();
    let help = match mode {
        Mode::Assignment if found == "," || is_word(found) && after.trim_start().starts_with('=') => {
            "assignments are separated by `;`"
        }
        Mode::Item if lowered != first_word && ITEM_KEYWORDS.contains(&lowered.as_str()) => {
            return Some(format!("keywords are in lower case: `{lowered}`"));
        }
        Mode::Item if before.is_empty() && found.is_empty() => "remove this `;`",
        Mode::Item if before.is_empty() && matches!(found, "minimize" | "maximize" | "satisfy") => {
            return Some(format!("write `solve {found}`"));
        }
        Mode::Item if first_word == "solve" && !before.contains("imize") && !before.contains("satisfy") => {
            "`solve` and its annotations are followed by `satisfy`, `minimize` or `maximize`"
        }
        Mode::Item if first_word == "enum" && found == "," => "the cases of an enum stand in braces: `{a, b}`",
        Mode::Item if is_declaration && has_colon && found == "," => "each name needs a declaration of its own",
        Mode::Item if is_declaration && (!has_colon || before.trim_end().ends_with(':') && !is_word(found)) => {
            "a declaration is a type, a colon and a name, as in `var 1..9: x;`"
        }
        Mode::Item if expects_colon && found.is_empty() => "a condition needs the word `constraint` before it",
        _ => return None,
    };
    Some(help.to_owned())
}

fn is_word(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
}

/// Whether the text ends with a number, and not with the digits of a name.
fn follows_number(before: &str) -> bool {
    let rest = before.trim_end_matches(|digit: char| digit.is_ascii_digit());
    rest.len() < before.len() && !rest.ends_with(|letter: char| letter.is_alphabetic() || letter == '_')
}

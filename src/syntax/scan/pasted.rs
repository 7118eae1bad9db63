//! The characters that a PDF, a word processor or another keyboard puts in place of MiniZinc's.

use std::borrow::Cow;

use crate::diagnostics::{Diagnostic, Span};

pub const DASHES: [char; 7] = ['−', '–', '—', '‐', '‑', '‒', '―'];
pub const CURLY_DOUBLE_QUOTES: [char; 3] = ['“', '”', '„'];
pub const CURLY_SINGLE_QUOTES: [char; 2] = ['‘', '’'];
const LIGATURES: [(char, &str); 5] = [('ﬀ', "ff"), ('ﬁ', "fi"), ('ﬂ', "fl"), ('ﬃ', "ffi"), ('ﬄ', "ffl")];

/// Spaces of any width, marks of direction and of hyphenation, and the end-of-file mark of DOS.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{1a}' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// The operator that a typeset sign can only stand for.
pub fn operator_for(sign: char) -> Option<&'static str> {
    Some(match sign {
        _ if DASHES.contains(&sign) => "-",
        '∗' | '×' | '⋅' | '·' => "*",
        'ˆ' => "^",
        '∣' => "|",
        '⩽' | '≦' => "<=",
        '⩾' | '≧' => ">=",
        _ => return None,
    })
}

/// Letters, digits, accents that stand apart from their letter, and subscripts.
pub fn continues_name(character: char) -> bool {
    (unicode_ident::is_xid_continue(character) || ('₀'..='₉').contains(&character))
        && operator_for(character).is_none()
        && !is_blank(character)
}

pub fn without_ligatures(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        return Cow::Borrowed(name);
    }
    Cow::Owned(LIGATURES.iter().fold(name.to_owned(), |name, &(ligature, letters)| name.replace(ligature, letters)))
}

/// Names a character of a faulty line that looks like another, or like nothing.
pub fn disguise_in(line: &str) -> Option<String> {
    line.chars().filter(|character| !character.is_ascii()).find_map(|character| {
        let code = code_point(character);
        if CURLY_DOUBLE_QUOTES.contains(&character) {
            Some(format!("this line has a curly quote `{character}`; write a straight `\"` at both ends of a string"))
        } else if is_blank(character) && !character.is_whitespace() {
            Some(format!("this line has an invisible character ({code}); type it again"))
        } else {
            operator_for(character).map(|plain| format!("this line has `{character}` ({code}); write `{plain}`"))
        }
    })
}

/// The error for a character that begins no token. `rest` is the text after it.
pub fn stray(character: char, rest: &str, span: Span) -> Diagnostic {
    let error = |message: &str| Diagnostic::error(span, message);
    let help = match character {
        '‘' | '’' => return error("a curly quote cannot stand here").with_help("write a straight `'`"),
        '\'' => return error("this quoted name is not closed by `'` on its line"),
        '…' => "an ellipsis is one character, and a range has two full stops: `1..n`",
        '&' => "\"and\" is written `/\\`",
        '#' => "a comment starts with `%`",
        '?' if rest.starts_with('-') => "a goal starts with `:-`",
        '`' if rest.starts_with("``") => "this is a fence of Markdown; remove the line",
        '∀' => "write `forall`",
        '∃' => "write `exists`",
        '∑' => "write `sum`",
        '∉' => "write `not (x in S)`",
        '∅' => "write `{}`",
        '÷' => "write `div`, or `/` for floats",
        '∼' | '˜' => "write `~`",
        '²' => "write `^2`",
        '³' => "write `^3`",
        '！'..='～' => {
            let narrow = char::from((u32::from(character) - u32::from('！')) as u8 + b'!');
            &format!("this is a full-width character; write `{narrow}`")
        }
        _ => "",
    };
    let message = match character {
        _ if character.is_ascii_graphic() => format!("unexpected character `{character}`"),
        _ => format!("unexpected character `{}` ({})", character.escape_debug(), code_point(character)),
    };
    error(&message).with_optional_help((!help.is_empty()).then(|| help.to_owned()))
}

fn code_point(character: char) -> String {
    format!("U+{:04X}", u32::from(character))
}

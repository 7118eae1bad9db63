//! Prints names, strings and lists.

use std::fmt::{Display, Formatter, Result, Write};

use crate::syntax::scan::is_plain_name;

/// A name, in quotes if MiniZinc needs them.
pub struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self.0.strip_suffix("⁻¹") {
            Some(constructor) => write!(f, "{}^-1", Quoted(constructor)),
            None if self.0 == "_" || is_plain_name(self.0) => f.write_str(self.0),
            None => write!(f, "'{}'", self.0),
        }
    }
}

/// A string, with its quotes and escapes.
pub struct StringLiteral<'a>(pub &'a str);

impl Display for StringLiteral<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_char('"')?;
        escaped(f, self.0)?;
        f.write_char('"')
    }
}

pub fn escaped(f: &mut Formatter<'_>, text: &str) -> Result {
    text.chars().try_for_each(|character| match character {
        '\n' => f.write_str("\\n"),
        '\t' => f.write_str("\\t"),
        '"' | '\\' => write!(f, "\\{character}"),
        _ if character.is_ascii_control() => write!(f, "\\{:03o}", u32::from(character)),
        _ => f.write_char(character),
    })
}

pub fn separated<T>(
    f: &mut Formatter<'_>,
    separator: &str,
    parts: impl IntoIterator<Item = T>,
    mut print: impl FnMut(&mut Formatter<'_>, T) -> Result,
) -> Result {
    for (position, part) in parts.into_iter().enumerate() {
        if position > 0 {
            f.write_str(separator)?;
        }
        print(f, part)?;
    }
    Ok(())
}

//! The values of float and string literals.

pub fn decimal_float(text: &str) -> Option<f64> {
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

/// Reads `0x1.8p3`.
pub fn hexadecimal_float(text: &str) -> Option<f64> {
    let (digits, exponent) = text[2..].split_once(['p', 'P'])?;
    let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let mantissa =
        digits.chars().filter_map(|digit| digit.to_digit(16)).fold(0.0, |sum, digit| sum * 16.0 + f64::from(digit));
    let exponent = exponent.parse::<i32>().ok()?.checked_sub(i32::try_from(places * 4).ok()?)?;
    Some(mantissa * 2f64.powi(exponent)).filter(|value| value.is_finite())
}

/// A string's text up to its closing quote or its next `\(`.
pub struct StringPiece {
    pub text: String,
    /// The bytes read, with the quote or the `\(`.
    pub length: usize,
    pub is_last: bool,
}

/// Reads a piece from the start of `source`, unless the line ends first.
///
/// A string that a curly quote opened is closed by one, and a straight quote in it would be in doubt.
pub fn string_piece(source: &str, is_curly: bool) -> Option<StringPiece> {
    let source = source.as_bytes();
    let mut bytes = Vec::new();
    let mut position = 0;
    let (is_last, closer) = loop {
        let (byte, length) = match source[position..] {
            [] | [b'\n', ..] => return None,
            [b'"', ..] if is_curly => return None,
            [b'"', ..] => break (true, 1),
            // The bytes of `“` and `”`.
            [0xE2, 0x80, 0x9C | 0x9D, ..] if is_curly => break (true, 3),
            [b'\\', b'(', ..] => break (false, 2),
            [b'\\', ref rest @ ..] => escape(rest).map_or((b'\\', 1), |(byte, length)| (byte, length + 1)),
            [byte, ..] => (byte, 1),
        };
        bytes.push(byte);
        position += length;
    };
    let length = position + closer;
    Some(StringPiece { text: String::from_utf8_lossy(&bytes).into_owned(), length, is_last })
}

/// The byte that the text after a backslash stands for, and the length of that text.
fn escape(text: &[u8]) -> Option<(u8, usize)> {
    let number = |digits: &[u8], radix: u32, most: usize| {
        let digits = digits.iter().take(most).map_while(|&digit| char::from(digit).to_digit(radix));
        let (value, length) = digits.fold((0, 0), |(value, length), digit| (value * radix + digit, length + 1));
        (length > 0).then_some((u8::try_from(value).ok()?, length))
    };
    match *text.first()? {
        b'n' => Some((b'\n', 1)),
        b't' => Some((b'\t', 1)),
        b'r' => Some((b'\r', 1)),
        byte @ (b'"' | b'\'' | b'\\') => Some((byte, 1)),
        b'x' => number(&text[1..], 16, 2).map(|(byte, length)| (byte, length + 1)),
        _ => number(text, 8, 3),
    }
}

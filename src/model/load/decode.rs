//! Turns the bytes of a file, however it was saved, into UTF-8 with `\n` line ends.

use super::json::looks_like_json;

/// What Windows-1252 has at 0x80 to 0x9F. Elsewhere it is Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

pub const LINE_SEPARATORS: [char; 3] = ['\u{b}', '\u{2028}', '\u{2029}'];

pub struct Decoded {
    pub text: String,
    /// Whether some bytes were read by a code page, which the file does not name.
    pub is_guessed: bool,
}

/// In a table a line separator stays within its cell.
pub fn decode(bytes: Vec<u8>, is_table: bool) -> Decoded {
    let mut is_guessed = false;
    let mut text = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf32(&bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| {
            is_guessed = true;
            mixed(error.as_bytes())
        }),
    };
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // Word processors break lines with these, and a comment must end there. JSON has them only within strings.
    if !is_table && LINE_SEPARATORS.iter().any(|&separator| text.contains(separator)) && !looks_like_json(&text) {
        text = text.replace(LINE_SEPARATORS, "\n");
    }
    Decoded { text, is_guessed }
}

/// What a file is, if its first bytes show that it is not plain text.
pub fn foreign_format(bytes: &[u8]) -> Option<&'static str> {
    let signatures: [(&[u8], _); 5] = [
        (b"%PDF-", "a PDF"),
        (b"{\\rtf", "rich text (RTF)"),
        (b"PK\x03\x04", "a zip archive, or a document such as .docx or .xlsx"),
        (b"\xD0\xCF\x11\xE0", "a document of Word or Excel"),
        (b"\x1F\x8B", "compressed by gzip"),
    ];
    signatures.into_iter().find(|(signature, _)| bytes.starts_with(signature)).map(|(_, format)| format)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    bytes.as_chunks().0.iter().map(|&four| char::from_u32(unit(four)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    char::decode_utf16(units).map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Keeps what is valid UTF-8, since a file that two editors have saved may hold both encodings.
fn mixed(bytes: &[u8]) -> String {
    let windows = |&byte: &u8| {
        let special = byte.checked_sub(0x80).and_then(|offset| WINDOWS_1252.chars().nth(offset.into()));
        special.unwrap_or(char::from(byte))
    };
    bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(windows))).collect()
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "% café – €\nx;\n";
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let marked = format!("\u{feff}{text}");
        for bytes in [
            marked.clone().into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            marked.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
            text.replace('\n', "\u{2028}").into_bytes(),
            b"% caf\xe9 \x96 \x80\nx;\n".to_vec(),
            b"% caf\xc3\xa9 \x96 \x80\nx;\n".to_vec(),
        ] {
            assert_eq!(decode(bytes, false).text, text);
        }
    }
}

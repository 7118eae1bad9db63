//! Finds where the keys of a JSON object stand, which a parsed value no longer says.

use std::ops::Range;

/// Whether a text without a telling name is JSON. No MiniZinc item starts with a set of strings.
pub fn looks_like_json(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}

/// Each key of the outermost object, with the place of its quoted text. The text must be sound JSON.
pub fn outer_keys(text: &str) -> Vec<(String, Range<usize>)> {
    let (mut keys, mut depth, mut last_string) = (Vec::new(), 0_usize, 0..0);
    let mut bytes = text.bytes().enumerate();
    while let Some((start, byte)) = bytes.next() {
        match byte {
            b'{' => depth += 1,
            b'}' => depth = depth.saturating_sub(1),
            b'"' => {
                let mut is_escaped = false;
                let end = bytes.find(|&(_, byte)| {
                    let was_escaped = is_escaped;
                    is_escaped = byte == b'\\' && !was_escaped;
                    byte == b'"' && !was_escaped
                });
                last_string = start..end.map_or(text.len(), |(end, _)| end + 1);
            }
            b':' if depth == 1 => {
                keys.extend(serde_json::from_str(&text[last_string.clone()]).map(|key| (key, last_string.clone())));
            }
            _ => {}
        }
    }
    keys
}

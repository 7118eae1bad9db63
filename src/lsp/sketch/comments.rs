//! The comments, which lie between the tokens.

use super::tokens::{Run, Tokens};

/// What documents a statement or a declaration: the comment just above it, or else the one that ends its last line.
pub fn comment_on(tokens: &Tokens, run: &Run) -> Option<String> {
    above(tokens, run.start).or_else(|| beside(tokens, run.end)).filter(|comment| !comment.is_empty())
}

pub fn is_in_comment(tokens: &Tokens, offset: usize) -> bool {
    let next = tokens.count_before(offset);
    let start = if next == 0 { 0 } else { tokens.span(next - 1).end };
    let mut rest = tokens.whole_text().get(start..offset).filter(|_| offset <= tokens.span(next).start).unwrap_or("");
    while let Some(opening) = rest.find(['%', '/']) {
        match rest[opening..].split_once(if rest[opening..].starts_with('%') { "\n" } else { "*/" }) {
            Some((_, after)) => rest = after,
            None => return true,
        }
    }
    false
}

fn gap_before(tokens: &Tokens, token: usize) -> &str {
    let start = if token == 0 { 0 } else { tokens.span(token - 1).end };
    &tokens.whole_text()[start..tokens.span(token).start]
}

fn above(tokens: &Tokens, token: usize) -> Option<String> {
    let gap = gap_before(tokens, token);
    // The rest of the line before belongs to what stands there.
    let gap = if token == 0 { gap } else { gap.split_once('\n')?.1 };
    let gap = gap.trim_end_matches([' ', '\t']);
    let gap = gap.strip_suffix('\n').unwrap_or(gap).trim_end_matches([' ', '\t']);
    let lines: Vec<&str> = match gap.strip_suffix("*/").and_then(|rest| rest.rsplit_once("/*")) {
        Some((_, block)) => block.lines().collect(),
        None => {
            let mut lines: Vec<&str> = gap.rsplit('\n').take_while(|it| it.trim_start().starts_with('%')).collect();
            lines.reverse();
            lines
        }
    };
    Some(prose(lines)).filter(|comment| !comment.is_empty())
}

fn beside(tokens: &Tokens, end: usize) -> Option<String> {
    let next = end + usize::from([";", ",", "."].contains(&tokens.text(end)));
    let line = gap_before(tokens, next).lines().next()?.trim();
    Some(prose([line.trim_start_matches("/*").trim_end_matches("*/")]))
}

/// Without the marks that begin each line, and without rulers.
fn prose<'a>(lines: impl IntoIterator<Item = &'a str>) -> String {
    let lines = lines.into_iter().map(|line| line.trim_start().trim_start_matches(['%', '*']).trim());
    let lines: Vec<&str> = lines.filter(|line| line.is_empty() || line.contains(char::is_alphanumeric)).collect();
    lines.join("\n").trim().to_owned()
}

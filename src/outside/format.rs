//! Tells the lines that MiniZinc prints of its own from those of the model's output, which may look the same.

use std::borrow::Cow;

/// How MiniZinc is to write its answer.
pub enum Format<'a> {
    JsonStream,
    /// With the line after a solution, and each closing line beside the flag that sets it.
    Text {
        separator: &'a str,
        closing_lines: Vec<(&'a str, &'a str)>,
    },
    WithoutSolutions,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    EndOfSolution,
    Status,
    /// An error or a warning in a JSON stream.
    Message,
    Other,
}

/// MiniZinc is told to start its own lines with a mark, which is taken off again here.
pub struct Reader<'a> {
    format: &'a Format<'a>,
    solution_mark: String,
    status_mark: String,
}

impl<'a> Reader<'a> {
    /// No model may be able to know `secret`.
    pub fn new(format: &'a Format<'a>, secret: &str) -> Reader<'a> {
        Reader { format, solution_mark: format!("<solution {secret}>"), status_mark: format!("<status {secret}>") }
    }

    pub fn flags(&self) -> Vec<String> {
        match self.format {
            Format::JsonStream => vec!["--json-stream".to_owned()],
            Format::WithoutSolutions => Vec::new(),
            Format::Text { separator, closing_lines } => {
                let closing = closing_lines.iter().map(|&(flag, line)| (flag, &self.status_mark, line));
                let all = closing.chain([("--soln-sep", &self.solution_mark, *separator)]);
                // The mark goes on the last line, so that the whole of a separator is out when it counts.
                let marked = |mark: &String, text: &str| match text.rsplit_once('\n') {
                    Some((before, last)) => format!("{before}\n{mark} {last}"),
                    None if text.is_empty() => mark.clone(),
                    None => format!("{mark} {text}"),
                };
                all.flat_map(|(flag, mark, text)| [flag.to_owned(), marked(mark, text)]).collect()
            }
        }
    }

    /// What a line of standard output is, and the text to show for it.
    pub fn read<'l>(&self, line: &'l str) -> (Role, Cow<'l, str>) {
        if matches!(self.format, Format::JsonStream) {
            let role = match kind(line) {
                Some("solution") => Role::EndOfSolution,
                Some("status") => Role::Status,
                Some("warning" | "error") => Role::Message,
                _ => Role::Other,
            };
            return (role, line.into());
        }
        for (mark, role) in [(&self.solution_mark, Role::EndOfSolution), (&self.status_mark, Role::Status)] {
            if let Some((before, after)) = line.split_once(mark) {
                return (role, format!("{before}{}", after.strip_prefix(' ').unwrap_or_default()).into());
            }
        }
        (Role::Other, line.into())
    }

    /// Whether a line of standard output can be a remark of the solver's.
    pub fn may_be_remark(&self, line: &str) -> bool {
        match self.format {
            Format::JsonStream => matches!(kind(line), Some("comment" | "warning" | "error") | None),
            _ => line.starts_with('%'),
        }
    }
}

/// The type of an object of the JSON stream.
fn kind(line: &str) -> Option<&str> {
    line.strip_prefix("{\"type\": \"")?.split('"').next()
}

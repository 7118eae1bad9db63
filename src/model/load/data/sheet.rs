//! Cuts the text of a `.csv` or `.tsv` file into cells that know their places.

use std::borrow::Cow;

use crate::diagnostics::{Diagnostic, FileId, Result, Span};

/// Of two that do equally well the earlier is taken, because a comma is also common within a cell.
const SEPARATORS: [u8; 4] = [b'\t', b';', b',', b'|'];

/// The separator and the heading are looked for in so many rows.
pub const OPENING_ROWS: usize = 50;

pub struct Sheet<'t> {
    text: &'t str,
    file: FileId,
    pub separator: u8,
    /// The start and the end of each cell, row by row.
    cells: Vec<(u32, u32)>,
    /// Where in `cells` each row starts, and then their number.
    rows: Vec<usize>,
}

#[derive(Clone, Copy)]
pub struct Cell<'t> {
    raw: &'t str,
    pub span: Span,
}

impl<'t> Cell<'t> {
    /// Without its quotes, and without the spaces around it.
    pub fn text(self) -> Cow<'t, str> {
        let trim = |text: &'t str| text.trim_matches(|it: char| it.is_whitespace() || "\u{feff}\u{200b}".contains(it));
        match trim(self.raw).strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map(trim) {
            Some(quoted) if quoted.contains('"') => quoted.replace("\"\"", "\"").into(),
            quoted => quoted.unwrap_or(trim(self.raw)).into(),
        }
    }

    pub fn is_blank(self) -> bool {
        self.text().is_empty()
    }

    pub fn label(self) -> (Cow<'t, str>, Span) {
        (self.text(), self.span)
    }
}

impl<'t> Sheet<'t> {
    /// The separator is the one for which `merit` makes most of the opening rows, or else that gives them one width.
    pub fn read<M: Ord>(text: &'t str, file: FileId, merit: impl Fn(&Sheet) -> Option<M>) -> Result<Sheet<'t>> {
        let first_line = text.lines().next().unwrap_or_default();
        let (separator, start) = match first_line.trim_matches('"').as_bytes() {
            // Excel's way to state it.
            [b's', b'e', b'p', b'=', separator] => (*separator, first_line.len()),
            _ => {
                let rank = |&separator: &u8| {
                    let (sample, _) = Sheet::split(text, file, separator, 0, OPENING_ROWS);
                    merit(&sample).ok_or_else(|| sample.regularity())
                };
                // `Ok` goes before `Err`, and the first of equals is the least.
                let order = |separator: &u8| rank(separator).map(std::cmp::Reverse).map_err(std::cmp::Reverse);
                (SEPARATORS.into_iter().min_by_key(order).unwrap_or(b','), 0)
            }
        };
        let (mut sheet, outcome) = Sheet::split(text, file, separator, start, usize::MAX);
        if start == 0 && (0..sheet.height()).all(|row| sheet.width(row) == 1) {
            sheet.separator = b',';
        }
        outcome.map(|()| sheet)
    }

    /// Reads on after a fault, and gives the first.
    fn split(text: &'t str, file: FileId, separator: u8, origin: usize, most_rows: usize) -> (Sheet<'t>, Result<()>) {
        let origin = text.len() - text[origin..].trim_start_matches('\u{feff}').len();
        let mut sheet = Sheet { text, file, separator, cells: Vec::new(), rows: vec![0] };
        let mut builder = csv::ReaderBuilder::new();
        let mut reader =
            builder.has_headers(false).flexible(true).delimiter(separator).from_reader(&text.as_bytes()[origin..]);
        let (mut record, mut outcome) = (csv::ByteRecord::new(), Ok(()));
        // Nothing can go wrong in reading rows of any length from memory.
        while sheet.height() < most_rows && reader.read_byte_record(&mut record).unwrap_or(false) {
            let after_last = origin + record.position().map_or(0, |position| position.byte() as usize);
            let mut start = text.len() - text[after_last..].trim_start_matches('\n').len();
            for field in &record {
                let (length, is_sound) = written_length(text.get(start..).unwrap_or_default(), field);
                let end = text.ceil_char_boundary(start + length);
                if !is_sound && outcome.is_ok() {
                    outcome = Err(badly_quoted(Span::new(file, start..end)));
                }
                sheet.cells.push((start as u32, end as u32));
                start = text.ceil_char_boundary(end + 1);
            }
            sheet.rows.push(sheet.cells.len());
        }
        (sheet, outcome)
    }

    /// How many rows have the most common number of cells, if that is more than one.
    fn regularity(&self) -> usize {
        let widths = || (0..self.height()).map(|row| self.width(row)).filter(|&width| width > 1);
        widths().map(|width| widths().filter(|&other| other == width).count()).max().unwrap_or(0)
    }

    pub fn height(&self) -> usize {
        self.rows.len() - 1
    }

    pub fn width(&self, row: usize) -> usize {
        self.rows[row + 1] - self.rows[row]
    }

    /// A row that ends too soon has blank cells at its end.
    pub fn cell(&self, row: usize, column: usize) -> Cell<'t> {
        let cells = &self.cells[self.rows[row]..self.rows[row + 1]];
        let end_of_row = cells.last().map_or(0, |last| last.1);
        let (start, end) = cells.get(column).copied().unwrap_or((end_of_row, end_of_row));
        let span = Span { file: self.file, start, end };
        Cell { raw: &self.text[span.range()], span }
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = Cell<'t>> + Clone {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }

    pub fn is_blank(&self, row: usize) -> bool {
        self.row(row).all(Cell::is_blank)
    }

    /// The start of the file.
    pub fn span(&self) -> Span {
        Span::new(self.file, 0..0)
    }
}

/// How much of `rest` the reader took for a field, and whether its quotes are in order. The reader itself puts up with
/// anything, so that a stray quote would swallow the rows after it.
fn written_length(rest: &str, field: &[u8]) -> (usize, bool) {
    let Some(quoted) = rest.strip_prefix('"') else {
        let content = field.trim_ascii();
        return (field.len(), !content.starts_with(b"\"") || (content.len() > 1 && content.ends_with(b"\"")));
    };
    let (mut position, mut doubled) = (0, 0);
    while let Some(quote) = quoted[position..].find('"').map(|offset| position + offset) {
        if !quoted[quote + 1..].starts_with('"') {
            let after_quote = field.get(quote - doubled..).unwrap_or_default();
            return (quote + 2 + after_quote.len(), after_quote.trim_ascii().is_empty());
        }
        (position, doubled) = (quote + 2, doubled + 1);
    }
    (rest.len(), false)
}

fn badly_quoted(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this cell starts with a quote, but does not end with the one that closes it")
        .with_help("put the quotes right next to the separators, and write a quote within them twice")
}

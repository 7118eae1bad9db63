//! The built-in functions that make or take strings.

use crate::eval::arguments::{Arguments, mismatch};
use crate::eval::fault::{Evaluated, Fault};
use crate::eval::random::FixedFunction;
use crate::eval::text::charts::{board, gantt};
use crate::eval::text::dzn::{cells, index_ranges, indexed_list, justify, matrix, table};
use crate::eval::text::json::{json_string, show_json};
use crate::eval::text::show::{show, show_dzn};
use crate::eval::value::{Array, Value};
use crate::syntax::Quoted;

/// The most that a field's width or a number's precision may be.
const LONGEST_FIELD: i64 = u16::MAX as i64;

/// The parts of a `join` exist already, but its separators can multiply their size.
const MOST_SEPARATOR_BYTES: usize = 1 << 30;

/// The digits after the point when `format` is given a width and no precision.
const DEFAULT_PRECISION: usize = 17;

pub fn text_function(name: &str) -> Option<FixedFunction> {
    macro_rules! text {
        (|$arguments:ident| $text:expr) => {
            |values, _| {
                let $arguments = Arguments(values);
                Ok(Value::String($text.into()))
            }
        };
    }
    Some(match name {
        "show" => text!(|arguments| show(arguments.value(0)?)),
        "showDzn" => text!(|arguments| show_dzn(arguments.value(0)?)),
        "showJSON" => text!(|arguments| show_json(arguments.value(0)?)),
        "showDznId" => text!(|arguments| Quoted(arguments.string(0)?).to_string()),
        "show2d" => text!(|arguments| matrix(with_dimensions(arguments.array(0)?, 2)?, show)),
        "show3d" => text!(|arguments| show_3d(with_dimensions(arguments.array(0)?, 3)?)),
        "show_indexed" => text!(|arguments| indexed_list(&owned(arguments, 0)?, &owned(arguments, 1)?)),
        "show2d_indexed" => text!(|arguments| {
            let columns = with_dimensions(arguments.array(2)?, 2)?.index_sets[1].members.card() as usize;
            table(&owned(arguments, 0)?, &owned(arguments, 1)?, &owned(arguments, 2)?, columns)
        }),
        "show_gantt" => text!(|arguments| gantt(arguments)?),
        "show_array2d_bool" => text!(|arguments| board(arguments)?),
        "show_index_sets" => text!(|arguments| format!("[{}]", index_ranges(&arguments.array(0)?.index_sets))),
        "format" | "show_int" | "show_float" => text!(|arguments| format(arguments)?),
        "format_justify_string" => text!(|arguments| {
            let text = arguments.string(arguments.0.len().saturating_sub(1))?;
            justify(&shortened(text, precision(arguments)?), width(arguments)?)
        }),
        "concat" => text!(|arguments| arguments.elements(0, Arguments::string)?.concat()),
        "join" => text!(|arguments| join(arguments.string(0)?, &arguments.elements(1, Arguments::string)?)?),
        "json_object" => text!(|arguments| {
            let strings = arguments.elements(0, Arguments::string)?;
            let entries = strings.chunks_exact(2).map(|entry| format!("{}:{}", json_string(entry[0]), entry[1]));
            format!("{{{}}}", entries.collect::<Vec<_>>().join(","))
        }),
        "string_length" => |values, _| Ok(Value::Int(Arguments(values).string(0)?.chars().count() as i64)),
        "string_split" => |values, _| {
            let (text, separator) = (Arguments(values).string(0)?, Arguments(values).string(1)?);
            let parts = text.split(separator).filter(|part| !(separator.is_empty() && part.is_empty()));
            Ok(Value::list(parts.map(|part| Value::String(part.into())).collect()))
        },
        _ => return None,
    })
}

fn join(separator: &str, parts: &[&str]) -> Evaluated<String> {
    if separator.len().saturating_mul(parts.len()) > MOST_SEPARATOR_BYTES {
        return Err(Fault::error("this string would be longer than 1 GB"));
    }
    Ok(parts.join(separator))
}

fn owned(arguments: Arguments, position: usize) -> Evaluated<Vec<String>> {
    arguments.elements(position, |elements, element| elements.string(element).map(str::to_owned))
}

fn with_dimensions(array: &Array, dimensions: usize) -> Evaluated<&Array> {
    if array.index_sets.len() == dimensions { Ok(array) } else { Err(mismatch()) }
}

/// The arguments are an optional width, an optional precision and the value.
fn format(arguments: Arguments) -> Evaluated<String> {
    let value = arguments.0.last().ok_or_else(mismatch)?;
    if arguments.0.len() == 1 {
        return Ok(show(value));
    }
    let precision = precision(arguments)?;
    let text = match value {
        Value::Int(_) => show(value),
        Value::Float(number) => format!("{number:.*}", precision.unwrap_or(DEFAULT_PRECISION)),
        _ => shortened(&show(value), precision),
    };
    Ok(justify(&text, width(arguments)?))
}

fn width(arguments: Arguments) -> Evaluated<i64> {
    match arguments.int(0)? {
        width if (-LONGEST_FIELD..=LONGEST_FIELD).contains(&width) => Ok(width),
        _ => Err(Fault::error(format!("a field may be at most {LONGEST_FIELD} characters wide"))),
    }
}

fn precision(arguments: Arguments) -> Evaluated<Option<usize>> {
    if arguments.0.len() < 3 {
        return Ok(None);
    }
    match arguments.int(1)? {
        precision @ 0..=LONGEST_FIELD => Ok(Some(precision as usize)),
        _ => Err(Fault::error(format!("a precision must lie in 0..{LONGEST_FIELD}"))),
    }
}

fn shortened(text: &str, length: Option<usize>) -> String {
    text.chars().take(length.unwrap_or(usize::MAX)).collect()
}

fn show_3d(array: &Array) -> String {
    let cells = cells(array, show);
    let Some(width) = cells.iter().map(|cell| cell.chars().count()).max() else { return "[| | | |]".to_owned() };
    let cells: Vec<String> = cells.iter().map(|cell| justify(cell, width as i64)).collect();
    let size = |dimension: usize| array.index_sets[dimension].members.card() as usize;
    let rows: Vec<String> = cells.chunks(size(2)).map(|row| row.join(", ")).collect();
    let planes: Vec<String> = rows.chunks(size(1)).map(|plane| plane.join(" |\n     ")).collect();
    format!("[| | {} | |]\n", planes.join(" |,\n\n   | "))
}

//! `show_gantt` and `show_array2d_bool`: pictures made of characters.

use crate::eval::arguments::{Arguments, mismatch};
use crate::eval::fault::{Evaluated, Fault};
use crate::eval::text::dzn::justify;
use crate::eval::text::show::show;

const FILLED: char = '█';
/// The width of a Gantt chart, and how far apart the times on its axis stand.
const COLUMNS: usize = 80;
const COLUMNS_PER_LABEL: usize = 10;

fn cell(is_filled: bool) -> char {
    if is_filled { FILLED } else { ' ' }
}

fn widest(texts: &[String]) -> usize {
    texts.iter().map(|text| text.chars().count()).max().unwrap_or(0)
}

/// Of starts, durations and perhaps names. Without names, a task goes by its index.
pub(super) fn gantt(arguments: Arguments) -> Evaluated<String> {
    let (starts, durations) = (arguments.elements(0, Arguments::int)?, arguments.elements(1, Arguments::int)?);
    let names: Vec<String> = if arguments.0.len() > 2 {
        arguments.elements(2, Arguments::string)?.into_iter().map(str::to_owned).collect()
    } else {
        let indices = arguments.array(0)?.index_sets.first().ok_or_else(mismatch)?;
        indices.members.iter().map(|index| show(&indices.ordinal.value(index))).collect()
    };
    if durations.len() != starts.len() || names.len() != starts.len() {
        return Err(Fault::error("show_gantt: the arrays must have the same length"));
    }
    let ends = starts.iter().zip(durations).map(|(&start, duration)| i128::from(start) + i128::from(duration));
    let mut tasks: Vec<_> = starts.iter().map(|&start| i128::from(start)).zip(ends).zip(&names).collect();
    tiny_sort::stable::sort_by_key(&mut tasks, |&((start, _), _)| start);
    let (Some(&((first, _), _)), Some(last)) = (tasks.first(), tasks.iter().map(|&((_, end), _)| end).max()) else {
        return Err(Fault::undefined("show_gantt: there is no task"));
    };
    // Column `k` stands for the times from `borders[k]` to `borders[k + 1]`.
    let times = (last - first + 1).max(0).unsigned_abs();
    let border = |column: usize| first + (column as u128 * times).div_ceil(COLUMNS as u128) as i128;
    let borders: Vec<i128> = (0..COLUMNS).map(border).chain([last]).collect();

    let name_width = widest(&names);
    let margin = " ".repeat(name_width + 1);
    let label = |time: &i128| format!("{time:<COLUMNS_PER_LABEL$}");
    let labels: String = borders[..COLUMNS].iter().step_by(COLUMNS_PER_LABEL).map(label).collect();
    let (axis, rule) = (format!("{margin}{labels}{last}"), margin + &"•".repeat(COLUMNS));
    let mut lines = vec![axis.clone(), rule.clone()];
    for ((start, end), name) in tasks {
        let columns = borders.windows(2).filter(|column| column[1] <= end);
        let bar: String = columns.map(|column| cell(column[0].max(start) <= column[1])).collect();
        lines.push(format!("{} {bar} {start} - {end}", justify(name, name_width as i64)));
    }
    lines.extend([rule, axis]);
    Ok(lines.join("\n"))
}

/// A matrix of Booleans under its column indices, which are written downwards.
pub(super) fn board(arguments: Arguments) -> Evaluated<String> {
    let cells: Vec<char> = arguments.elements(0, Arguments::int)?.into_iter().map(|it| cell(it != 0)).collect();
    let [rows, columns] = &arguments.array(0)?.index_sets[..] else { return Err(mismatch()) };
    if cells.is_empty() {
        return Ok(String::new());
    }
    let [rows, columns] = [rows, columns].map(|set| {
        let indices: Vec<String> = set.members.iter().map(|index| index.to_string()).collect();
        let width = widest(&indices) as i64;
        indices.iter().map(|index| justify(index, width)).collect::<Vec<_>>()
    });
    let margin = " ".repeat(widest(&rows));
    let heading = (0..widest(&columns))
        .map(|line| (&margin, columns.iter().filter_map(|index| index.chars().nth(line)).collect::<String>()));
    let body = rows.iter().zip(cells.chunks(columns.len()).map(String::from_iter));
    Ok(heading.chain(body).map(|(label, line)| format!("{label} {line}\n")).collect())
}

//! How soon the language server shows an error, against the time of `clpzinc check`.
//!
//! `cargo bench --bench editor -- MODEL [DATA...]` times the model as it is, and with a faulty item at its end.

#[path = "../tests/suite/lsp/wire.rs"]
mod wire;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use wire::{Wire, uri};

const CLPZINC: &str = env!("CARGO_BIN_EXE_clpzinc");
const FAULT: &str = "\nconstraint no_such_name > 0;\n";

/// The command and the server take turns this many times, and the median of each counts.
const ROUNDS: usize = 21;

fn main() {
    let arguments = std::env::args().skip(1).filter(|argument| !argument.starts_with('-'));
    let files: Vec<PathBuf> = arguments.map(|file| fs::canonicalize(file).expect("a file")).collect();
    let Some((model, data)) = files.split_first() else {
        return println!("usage: cargo bench --bench editor -- MODEL [DATA...]");
    };
    let mut text = fs::read_to_string(model).expect("a model in UTF-8");
    if !data.is_empty() {
        let names: Vec<String> = data.iter().map(|file| format!("\"{}\"", file.display())).collect();
        text = format!("% check with: {}\n{text}", names.join(" "));
    }
    println!("{:<8} {:>9} {:>22} {:>22}", "", "check", "start and open", "keystroke");
    for (name, text, errors) in [("sound", text.clone(), 0), ("faulty", text + FAULT, 1)] {
        let mut times = [const { Vec::new() }; 3];
        for _ in 0..ROUNDS {
            let [opening, keystroke] = time_server(model, &text, errors);
            for (all, time) in times.iter_mut().zip([time_check(model, data, &text, errors), opening, keystroke]) {
                all.push(time);
            }
        }
        let [check, opening, keystroke] =
            times.map(|mut all| all.select_nth_unstable(ROUNDS / 2).1.as_secs_f64() * 1000.0);
        let against = |time: f64| format!("{time:.1} ms, {:.2} times", time / check);
        println!("{name:<8} {check:>6.1} ms {:>22} {:>22}", against(opening), against(keystroke));
    }
}

/// The command reads a copy, since the model's own file must stay as it is.
fn time_check(model: &Path, data: &[PathBuf], text: &str, errors: usize) -> Duration {
    let copy = tempfile::Builder::new().suffix(".clpzinc").tempfile().expect("a temporary file");
    fs::write(&copy, text).expect("the copy is written");
    let mut command = Command::new(CLPZINC);
    command.arg("check").arg(copy.path()).args(data).arg("-I").arg(folder(model));
    let started = Instant::now();
    let output = command.output().expect("clpzinc runs");
    let time = started.elapsed();
    assert_eq!(output.status.success(), errors == 0, "{}", String::from_utf8_lossy(&output.stderr));
    time
}

/// From starting the server to the first diagnostics, and from one typed character to the next.
fn time_server(model: &Path, text: &str, errors: usize) -> [Duration; 2] {
    let document = json!({ "uri": uri(model), "languageId": "clpzinc", "version": 1, "text": text });
    let started = Instant::now();
    let mut wire = Wire::start(Command::new(CLPZINC).arg("lsp"), folder(model));
    wire.send(json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }));
    assert_eq!(count_errors(&wire.receive()), errors);
    let opening = started.elapsed();

    let end = json!({ "line": text.lines().count() + 1, "character": 0 });
    let changes = json!([{ "range": { "start": end, "end": end }, "text": " " }]);
    let params = json!({ "textDocument": { "uri": uri(model), "version": 2 }, "contentChanges": changes });
    let started = Instant::now();
    wire.send(json!({ "method": "textDocument/didChange", "params": params }));
    assert_eq!(count_errors(&wire.receive()), errors);
    [opening, started.elapsed()]
}

fn count_errors(message: &Value) -> usize {
    message["params"]["diagnostics"].as_array().expect("diagnostics").iter().filter(|it| it["severity"] == 1).count()
}

fn folder(model: &Path) -> &Path {
    model.parent().expect("a file lies in a folder")
}

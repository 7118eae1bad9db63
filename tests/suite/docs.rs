//! Runs the examples in the README and in `docs/`, and the commands at the top of each file in `examples/`.
//!
//! A fenced block whose first line is a comment with a file name is that file. In a `console` block, each line that
//! starts with `$` is a command, and the lines after it are its output, where `...` stands for any lines.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{CLPZINC, Folder, Run, has_minizinc};

fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect()
}

fn folder_with_examples() -> Folder {
    let folder = Folder::with(&[]);
    for path in files_in("examples") {
        folder.write(&format!("examples/{}", path.file_name().unwrap().display()), fs::read(&path).unwrap());
    }
    folder
}

fn shell(folder: &Folder, command: &str) -> Run {
    let search_path = format!("{}:{}", Path::new(CLPZINC).parent().unwrap().display(), std::env::var("PATH").unwrap());
    Run::of(
        folder
            .command("sh", &["-c", &format!("exec 2>&1; {command}")])
            .env("PATH", search_path)
            .env("HOME", folder.path("")),
    )
}

fn matches(expected: &[&str], found: &[&str]) -> bool {
    match expected.split_first() {
        None => found.is_empty(),
        Some((&"...", rest)) => (0..=found.len()).any(|skipped| matches(rest, &found[skipped..])),
        Some((line, rest)) => {
            found.first().is_some_and(|it| it.trim_end() == line.trim_end()) && matches(rest, &found[1..])
        }
    }
}

/// Gives the number of commands that it ran.
fn run_page(page: &Path) -> usize {
    let (text, folder, mut commands) = (fs::read_to_string(page).unwrap(), folder_with_examples(), 0);
    for block in text.split("\n```").skip(1).step_by(2) {
        let (language, content) = block.split_once('\n').unwrap_or((block, ""));
        let name = content.lines().next().and_then(|line| line.strip_prefix("% "));
        if let Some(name) = name.filter(|name| name.contains('.') && !name.contains(' ')) {
            folder.write(name, content);
        } else if language == "console" {
            for session in format!("\n{content}").split("\n$ ").skip(1) {
                let lines: Vec<&str> = session.lines().collect();
                if (lines[0].contains("minizinc ") || lines[0].contains("--solver ")) && !has_minizinc() {
                    continue;
                }
                let output = shell(&folder, lines[0]).out;
                let found: Vec<&str> = output.lines().collect();
                assert!(matches(&lines[1..], &found), "in {}, `{}` printed:\n{output}", page.display(), lines[0]);
                commands += 1;
            }
        }
    }
    commands
}

#[test]
fn the_manual_shows_what_the_commands_print() {
    let pages = files_in("docs").into_iter().chain(files_in("."));
    let commands: usize =
        pages.filter(|path| path.extension().is_some_and(|it| it == "md")).map(|page| run_page(&page)).sum();
    assert!(commands >= 10);
}

#[test]
fn every_example_runs_as_its_header_says() {
    let folder = folder_with_examples();
    for path in files_in("examples").iter().filter(|path| path.extension().is_some_and(|it| it == "clpzinc")) {
        let text = fs::read_to_string(path).unwrap();
        let commands: Vec<&str> = text.lines().filter_map(|line| line.strip_prefix("%   ")).collect();
        assert!(!commands.is_empty(), "{} gives no command", path.display());
        for command in commands {
            let run = shell(&folder, command);
            let sign_of_success = if command.contains(" solve ") { "----------\n" } else { "solve " };
            assert!(run.answer().contains(sign_of_success) && !run.out.contains("Warning"), "{command}:\n{}", run.out);
        }
    }
}

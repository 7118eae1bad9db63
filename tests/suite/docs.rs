//! Runs the examples in the README and in `docs/`, and the commands at the top of each file in `examples/`.
//!
//! A fenced block whose first line is a comment with a file name is that file. In a `console` block, each line that
//! starts with `$` is a command, and the lines after it are its output, where `...` stands for any lines.
//! An `sh` block needs Cargo, a cluster or time. It runs with stand-ins for those, and must succeed. Its ten
//! seconds are cut short, and a quick run has fewer shards.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{CLPZINC, Folder, Run, has_minizinc, has_tool, sized};

/// `cargo run` runs the command and `sbatch` each task. Of Cargo's other commands, only the targets are checked.
const STAND_INS: &str = r#"set -e
cargo() {
    case "$*" in
        "run --release -- "*) shift 3; clpzinc "$@" ;;
        "bench --bench "*) test -f "$ROOT/benches/$3.rs" -o -d "$ROOT/benches/$3" ;;
    esac
}
sbatch() {
    if [ "$1" = --parsable ]; then
        for task in $(seq "$(sed -n 's/^#SBATCH --array=1-//p' "$2")"); do
            SLURM_CPUS_PER_TASK=1 SLURM_ARRAY_TASK_ID=$task sh "$2" > "part-$task.json"
        done
    else
        for command; do :; done; sh -c "$command"
    fi
}
"#;

/// The reader's own files, of which the manual and `--help` give only the names.
const OWN_FILES: [(&str, &str); 6] = [
    ("queens.mzn", "int: n; array[1..1] of var 1..n: q;"),
    ("queens.clpzinc", "include \"queens.mzn\"; :- labeling_list(q, 1, n)."),
    ("model.mzn", "array[1..1] of var 1..3: x;"),
    ("model.clpzinc", "include \"model.mzn\"; greedy :- labeling_list(x, 1, 3). :- greedy."),
    ("data.dzn", ""),
    // To GNU parallel, this machine.
    ("hosts", ":\n"),
];

fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect()
}

fn folder_with_examples() -> Folder {
    let folder = Folder::with(&OWN_FILES);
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
            .env("ROOT", env!("CARGO_MANIFEST_DIR"))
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

/// The language and the content of each.
fn fenced_blocks(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split("\n```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap_or((block, "")))
}

fn pages() -> impl Iterator<Item = PathBuf> {
    files_in("docs").into_iter().chain(files_in(".")).filter(|path| path.extension().is_some_and(|it| it == "md"))
}

fn shortened(script: &str) -> String {
    let mut script = script.replace("-t 10000", sized("-t 60", "-t 300"));
    for shards in ["16", "64", "100"] {
        for before in ["seq ", "/", "--array=1-"] {
            script = script.replace(&format!("{before}{shards}"), &format!("{before}{}", sized("3", shards)));
        }
    }
    script
}

/// Gives the number of commands that it ran.
fn run_page(page: &Path) -> usize {
    let (text, folder, mut commands) = (fs::read_to_string(page).unwrap(), folder_with_examples(), 0);
    for (language, content) in fenced_blocks(&text) {
        let name = content.lines().next().and_then(|line| line.strip_prefix("% "));
        if let Some(name) = name.filter(|name| name.contains('.') && !name.contains(' ')) {
            folder.write(name, content);
        } else if content.starts_with("#!") {
            folder.write("shards.sh", shortened(content));
        } else if language == "sh" && (!content.contains("| parallel ") || has_tool("parallel", &["--version"])) {
            let run = shell(&folder, &format!("{STAND_INS}{}", shortened(content)));
            assert!(run.status == Some(0) && !run.out.contains("Warning"), "{content}\n{}", run.out);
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
    assert!(pages().map(|page| run_page(&page)).sum::<usize>() >= 10);
}

#[test]
fn the_manual_s_strategies_for_queens_are_right_at_each_size() {
    // For n = 1 to 9: all solutions, those up to one reflection, and those up to all symmetries.
    let all = [1, 0, 0, 2, 10, 4, 40, 92, 352];
    let mirrored = [1, 0, 0, 1, 5, 2, 20, 46, 176];
    let classes = [1, 0, 0, 1, 2, 1, 6, 12, 46];
    let (folder, texts) = (folder_with_examples(), pages().map(|page| fs::read_to_string(page).unwrap()));
    let mut programs = 0;
    for text in texts {
        for (_, program) in fenced_blocks(&text).filter(|(_, it)| it.contains("include \"examples/queens.mzn\"")) {
            folder.write("sized.clpzinc", program);
            let counts = match (program.contains("sbds("), program.contains("square_board")) {
                (false, _) => all,
                (true, false) => mirrored,
                (true, true) => classes,
            };
            for (n, count) in (1..).zip(counts) {
                let run = folder.clpzinc(&["solve", "sized.clpzinc", "-a", "-D", &format!("n={n}")]);
                assert_eq!(run.answer().matches("----------").count(), count, "n={n}:\n{program}");
            }
            programs += 1;
        }
    }
    assert!(programs >= 3);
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

#[test]
fn the_examples_of_the_help_run() {
    let folder = folder_with_examples();
    folder.write(".local/share/bash-completion/completions/other", "");
    folder.write(".config/fish/completions/other", "");
    for command in ["", "solve", "compile", "explore", "compare", "check", "merge", "completions"] {
        let help = shell(&folder, &format!("clpzinc {command} --help")).out;
        let (_, examples) = help.split_once("Examples:\n").unwrap();
        for line in examples.lines().map_while(|line| line.strip_prefix("  ")) {
            // A remark may follow, after a gap.
            let example = line.split("  ").next().unwrap();
            if !example.contains("--solver") || has_minizinc() {
                shell(&folder, example).answer();
            }
        }
    }
}

#[test]
fn the_help_of_a_command_begins_with_its_line_in_the_list_of_commands() {
    let folder = Folder::with(&[]);
    let list = folder.clpzinc(&["-h"]).out;
    let lines = list.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands: Vec<_> = lines.map_while(|line| line.trim().split_once(' ')).collect();
    assert!(commands.len() >= 10, "{list}");
    for (command, description) in commands {
        assert_eq!(folder.clpzinc(&["help", command]).out.lines().next(), Some(description.trim()));
    }
}

#[test]
fn the_manual_names_every_flag() {
    let manual: String = files_in("docs").iter().map(|page| fs::read_to_string(page).unwrap()).collect();
    for command in ["solve", "compile", "explore", "compare", "check", "merge", "install-solver"] {
        let help = Folder::with(&[]).clpzinc(&[command, "-h"]).out;
        let flags = help.lines().filter_map(|line| line.split([' ', ',']).find(|word| !word.is_empty()));
        for flag in flags.filter(|word| word.starts_with('-') && *word != "-h") {
            assert!(manual.contains(&format!("`{flag}")), "the manual lacks {flag} of {command}");
        }
    }
}

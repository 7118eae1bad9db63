//! Runs the command on files in a folder of the test's own.

use std::fmt::{self, Display, Formatter};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};

use tempfile::TempDir;

pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// A command that will run in this folder.
    pub fn command(&self, program: impl AsRef<Path>, arguments: &[&str]) -> Command {
        let mut command = Command::new(program.as_ref());
        command.args(arguments).current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    pub fn run(&self, program: &str, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(program, arguments))
    }

    /// By the shell's own `kill`, as the program of that name may be missing.
    pub fn signal(&self, flag: &str, child: &Child) -> Run {
        self.run("sh", &["-c", &format!("kill {flag} {}", child.id())])
    }

    pub fn clpzinc(&self, arguments: &[&str]) -> Run {
        self.run(CLPZINC, arguments)
    }
}

/// The size of a long test: `full` if the environment has `THOROUGH_TESTS`, as under `.ci/run`, and else `quick`.
pub fn sized<T>(quick: T, full: T) -> T {
    if std::env::var_os("THOROUGH_TESTS").is_some() { full } else { quick }
}

pub const CLPZINC: &str = env!("CARGO_BIN_EXE_clpzinc");

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Run {
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { status: output.status.code(), out, err }
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        command.output().unwrap().into()
    }

    /// The standard output of a run that must have succeeded.
    #[track_caller]
    pub fn answer(&self) -> &str {
        assert_eq!(self.status, Some(0), "{}{}", self.out, self.err);
        &self.out
    }

    /// The text of each solution, without the white space around it.
    #[track_caller]
    pub fn solutions(&self) -> Vec<&str> {
        let mut blocks: Vec<&str> = self.answer().split("----------\n").map(str::trim).collect();
        blocks.pop();
        blocks
    }

    #[track_caller]
    pub fn sorted_solutions(&self) -> Vec<&str> {
        let mut solutions = self.solutions();
        solutions.sort_unstable();
        solutions
    }

    /// Checks that the input was refused, with a message that holds all of `words`.
    #[track_caller]
    pub fn assert_refused(&self, words: &[&str]) {
        assert_eq!(self.status, Some(1), "{}{}", self.out, self.err);
        assert!(words.iter().all(|word| self.err.contains(word)), "not all of {words:?} in:\n{}", self.err);
    }
}

/// Inputs, each with all that the command says of it on standard error, to be compared with a snapshot.
/// `INSTA_UPDATE=always cargo test` rewrites the snapshots, and `git diff` then shows how the messages have changed.
#[derive(Default)]
pub struct Messages(String);

impl Messages {
    #[track_caller]
    pub fn refused(&mut self, input: &str, run: &Run) {
        assert_eq!((run.status, &*run.out), (Some(1), ""), "{input}\n{}", run.err);
        self.add(input, &run.err);
    }

    #[track_caller]
    pub fn accepted(&mut self, input: &str, run: &Run) {
        run.answer();
        self.add(input, &run.err);
    }

    pub fn add(&mut self, input: &str, message: &str) {
        let input = input.lines().map(|line| format!("> {line}"));
        let lines = input.chain(message.lines().map(without_count_of_calls));
        self.0.extend(lines.map(|line| line.trim_end().to_owned() + "\n"));
        self.0.push_str(if message.is_empty() { "(no message)\n\n" } else { "\n" });
    }
}

impl Display for Messages {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// These counts depend on the size of a stack frame, or on what exactly is a step.
fn without_count_of_calls(line: &str) -> String {
    if !line.ends_with(" more calls") && !line.contains("it was called ") {
        return line.to_owned();
    }
    line.split(' ').map(|word| if word.parse::<u64>().is_ok() { "N" } else { word }).collect::<Vec<_>>().join(" ")
}

/// Whether a command that a test needs works. If not, the test is skipped and says so, except in CI.
pub fn has_tool(program: &str, arguments: &[&str]) -> bool {
    let works = Command::new(program).args(arguments).output().is_ok_and(|output| output.status.success());
    if !works {
        let complaint = format!("this test needs `{program} {}` to work", arguments.join(" "));
        assert!(std::env::var_os("CI").is_none(), "{complaint}");
        // Not by `eprintln!`, which the harness hides for a test that passes.
        let test = std::thread::current().name().unwrap_or_default().to_owned();
        std::io::Write::write_all(&mut std::io::stderr(), format!("skipped {test}: {complaint}\n").as_bytes()).unwrap();
    }
    works
}

pub fn has_minizinc() -> bool {
    has_tool("minizinc", &["--version"])
}

/// MiniZinc's flags for Gecode with the standard library, which works in every package of MiniZinc.
pub const GECODE: [&str; 4] = ["--solver", "gecode", "-G", "std"];

/// No solver ends this soon, and the first solutions come at once.
pub const ENDLESS_OPTIMISATION: &str = "
    array[1..40] of var 1..40: x;
    var int: pairs = sum(i, j in 1..40 where i < j)(x[i] != x[j] /\\ x[i] + x[j] != 41);
    solve :: int_search(x, input_order, indomain_min) maximize pairs;
    output [\"pairs = \\(pairs)\"];";

/// Nor does any refute this soon.
pub const ENDLESS_REFUTATION: &str = "
    array[1..30] of var 1..29: x;
    constraint forall(i, j in 1..30 where i < j)(x[i] != x[j]);";

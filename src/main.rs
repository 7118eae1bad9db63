//! The `clpzinc` command.

fn main() -> std::process::ExitCode {
    clpzinc::run_command_line()
}

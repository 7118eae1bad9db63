//! The live line and colours, on the terminal that util-linux's `script` provides.

use crate::support::{CLPZINC, ENDLESS_OPTIMISATION, Folder, Run, has_tool};

const ERASE: &str = "\r\x1b[K";

fn on_terminal(rest_of_command: &str) -> String {
    let folder = Folder::with(&[("model.mzn", ENDLESS_OPTIMISATION)]);
    let command = format!("\"$CLPZINC\" solve model.mzn -t 2500 {rest_of_command}");
    let mut script = folder.command("script", &["--quiet", "--return", "--command", &command, "/dev/null"]);
    Run::of(script.env("CLPZINC", CLPZINC).env("TERM", "xterm")).answer().to_owned()
}

#[test]
fn a_long_search_shows_a_line_and_erases_it() {
    if has_tool("script", &["--version"]) {
        let screen = on_terminal("");
        let (during, after) = screen.rsplit_once(ERASE).unwrap();
        assert!([" s  ", " nodes  ", " failures", "  best "].iter().all(|word| during.contains(word)), "{screen:?}");
        assert!(!during.contains('\n') && after.starts_with("pairs = "), "{screen:?}");
    }
}

#[test]
fn a_pipe_gets_none_of_it() {
    if has_tool("script", &["--version"]) {
        let screen = on_terminal("| cat");
        assert!(screen.starts_with("pairs = ") && !screen.contains('\x1b'), "{screen:?}");
    }
}

#[test]
fn messages_have_colours_unless_no_color_is_set() {
    if !has_tool("script", &["--version"]) {
        return;
    }
    let folder = Folder::with(&[("model.mzn", "constraint y;")]);
    for arguments in ["check model.mzn", "--help", "--no-such-flag"] {
        for no_color in ["", "1"] {
            let command = format!("\"$CLPZINC\" {arguments}");
            let mut script = folder.command("script", &["--quiet", "--command", &command, "/dev/null"]);
            let screen = Run::of(script.env("CLPZINC", CLPZINC).env("TERM", "xterm").env("NO_COLOR", no_color)).out;
            assert_eq!(screen.contains('\x1b'), no_color.is_empty(), "{screen:?}");
        }
    }
}

//! A real editor, set up as the manual says.

use super::client::QUEENS;
use crate::support::{CLPZINC, Folder, Run, has_tool};

#[test]
fn neovim_shows_an_error_and_a_hover_and_jumps_into_the_library() {
    if !has_tool("nvim", &["--version"]) {
        return;
    }
    let folder = Folder::with(&[
        ("project/queens.mzn", QUEENS),
        ("project/search.clpzinc", "include \"queens.mzn\";\n:- lds(label(q), 1).\n"),
        ("session.lua", include_str!("neovim.lua")),
    ]);
    let mut editor = folder.command("nvim", &["--headless", "--clean", "-n", "-c", "luafile session.lua"]);
    editor.env("CLPZINC", CLPZINC).env("PLUGIN", concat!(env!("CARGO_MANIFEST_DIR"), "/editors/neovim"));
    editor.envs(["XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"].map(|name| (name, folder.path("home"))));
    let run = Run::of(&mut editor);
    assert_eq!(
        run.answer().lines().collect::<Vec<_>>(),
        [
            "colour: clpzincItem",
            "error at 1:3: there is no predicate `ls/2`",
            "errors after undo: 0",
            "hover: array[1..n] of var 1..n: q",
            "jump to lds.clpzinc: lds(G, L) :-",
        ],
        "{}",
        run.err
    );
}

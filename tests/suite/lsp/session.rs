//! The server stays up and in step, whatever it is sent.

use std::process::Stdio;

use serde_json::{Value, json};

use super::client::Editor;
use super::wire::Wire;
use crate::support::{CLPZINC, Folder, sized};

/// Its one expression takes hours, in steps that are too few for the goal's limit.
const ENDLESS: &str = "var 1..3: x;
    function int: slow(int: n) = if n = 0 then 1 else slow(n - 1) + slow(n - 1) - 1 endif;
    :- maplist(wait, [i | i in 1..9999]).
    wait(I) :- x != slow(22 + I mod 2).";

#[test]
fn a_long_check_holds_up_neither_requests_nor_other_files_nor_the_next_text() {
    let mut editor = Editor::with(&[]);
    assert_eq!(editor.hover("slow.clpzinc", &ENDLESS.replace("x !=", "@x !=")), "var 1..3: x");
    assert_eq!(editor.check("other.mzn", "var 1..3: x; constraint y;").len(), 1);
    assert_eq!(
        editor.check("slow.clpzinc", "var 1..3: x;\n:- nothing."),
        ["error 1:3-10 there is no predicate `nothing/0`"]
    );
}

#[test]
fn a_goal_that_takes_too_long_is_given_up() {
    let mut editor = Editor::with(&[]);
    let shown = editor.check("slow.clpzinc", &format!("{ENDLESS}\nidle(Unused)."));
    assert_eq!(shown[0], "warning 4:5-11 the logical variable `Unused` is used only once");
    assert!(shown[1].starts_with("information 2:4-40 the goal was not compiled within"), "{shown:?}");
}

#[test]
fn what_a_model_traces_stays_out_of_the_protocol() {
    let mut editor = Editor::with(&[]);
    let shown =
        editor.check("s.clpzinc", "var 1..3: x; int: k = trace_stdout(\"noise\\n\\n\", 2);\n:- error([\"k is \", k]).");
    assert_eq!(shown, ["error 1:3-22 k is `2`"]);
}

#[test]
fn every_request_is_answered_at_every_stage_of_typing() {
    let program = "include \"globals.mzn\"; enum C = {É, B} ++ D(1..2);\narray[C] of var record(int: a): r;\n\
                   constraint forall(c in C where c > É)(let { any: v = r[c].a } in \"😀\\(v)\" != \"\");\np([X | _]) :- X = 'B'.\n:- p(r).";
    let mut editor = Editor::with(&[]);
    for (end, _) in program.char_indices().step_by(sized(3, 1)) {
        let marked = format!("{}@", &program[..end]);
        for method in
            ["hover", "definition", "documentSymbol"].into_iter().chain((end % 4 == 0).then_some("completion"))
        {
            editor.ask(method, "s.clpzinc", &marked);
        }
    }
    assert_eq!(editor.check("s.clpzinc", "var 1..3: x;"), [""; 0]);
}

#[test]
fn a_wrong_request_is_refused_and_the_session_ends_in_order() {
    let mut editor = Editor::with(&[]);
    editor.notify("textDocument/didOpen", json!({ "textDocument": 7 }));
    assert_eq!(editor.request("textDocument/rename", json!({}))["error"]["code"], -32601);
    assert_eq!(editor.request("textDocument/hover", json!({}))["error"]["code"], -32602);
    editor.put("m.mzn", "int: n;");
    let far = json!({ "textDocument": { "uri": editor.uri("m.mzn") }, "position": { "line": 99, "character": 99 } });
    assert_eq!(editor.request("textDocument/hover", far.clone()).get("result"), Some(&Value::Null));

    editor.put("slow.clpzinc", ENDLESS);
    assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(editor.request("textDocument/hover", far)["error"]["code"], -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.wire.server.wait().unwrap().code(), Some(0));
}

#[test]
fn the_server_ends_when_the_editor_has_gone() {
    let folder = Folder::with(&[]);
    let mut wire = Wire::start(folder.command(CLPZINC, &["lsp"]).stderr(Stdio::null()), &folder.path(""));
    let item = json!({ "uri": "untitled:1", "languageId": "clpzinc", "version": 1, "text": ENDLESS });
    wire.send(json!({ "method": "textDocument/didOpen", "params": { "textDocument": item } }));
    // Waiting closes the server's input.
    assert_eq!(wire.server.wait().unwrap().code(), Some(1));
}

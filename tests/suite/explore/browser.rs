//! The pages in headless Chromium. A script that is added to a page works it, and leaves its findings in the markup.

use std::os::unix::fs::MetadataExt;

use serde_json::{Value, json};

use super::models::{SBDS, folder, statistic};
use crate::support::{Folder, has_tool};

const HARNESS: &str = r#"
    const text = (id) => document.getElementById(id).textContent;
    const rows = (id) => [...document.getElementById(id).rows].map((row) => [...row.cells].map((it) => it.textContent));
    const press = (key) => document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    function click(node) {
        const [[x, y], box] = [view.point(node), view.canvas.getBoundingClientRect()];
        view.canvas.dispatchEvent(new MouseEvent("click", { clientX: box.left + x, clientY: box.top + y }));
    }
    function report(findings) {
        const hex = [...new TextEncoder().encode(JSON.stringify(findings))].map((it) => it.toString(16).padStart(2, "0"));
        document.body.dataset.findings = hex.join("");
    }
"#;

/// What `script` gave to `report`, or `None` without Chromium. Any message on the console is a failure.
fn browse(folder: &Folder, page: &str, script: &str) -> Option<Value> {
    if !has_tool("chromium", &["--version"]) {
        return None;
    }
    folder.write("test.html", format!("{}<script>{HARNESS}{script}</script>", folder.read(page)));
    let profile = format!("--user-data-dir={}", folder.path("profile").display());
    let address = format!("file://{}", folder.path("test.html").display());
    let mut arguments = vec![
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--enable-logging=stderr",
        "--window-size=1400,900",
        "--dump-dom",
        &profile,
        &address,
    ];
    // Chromium does not start as root with its sandbox on.
    if folder.path("test.html").metadata().unwrap().uid() == 0 {
        arguments.push("--no-sandbox");
    }
    let run = folder.run("chromium", &arguments);
    assert!(!run.err.contains(":CONSOLE"), "{}", run.err);
    let hex = run.answer().split("data-findings=\"").nth(1).unwrap().split('"').next().unwrap();
    let bytes: Vec<u8> =
        (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect();
    Some(serde_json::from_slice(&bytes).unwrap())
}

#[test]
fn the_page_for_queens_under_sbds_agrees_with_solve() {
    let (folder, program) = (folder(), ["queens.mzn", "-Dn=7", "-a", "--goal", SBDS]);
    let solved = folder.clpzinc(&[&["solve", "-s"], &program[..]].concat());
    folder.clpzinc(&[&["explore", "-o", "tree.html"], &program[..]].concat()).answer();
    let script = r#"
        view.draw();
        const visible = () => layout.levels.flat().length;
        const found = { nodes: text("count-nodes"), solutions: text("count-2"), drawn: visible(), boards: [] };
        click(1);
        Object.assign(found, { label: text("label"), domains: rows("domains"), place: text("place") });
        data.kinds.forEach((kind, node) => {
            if (kind !== SOLUTION) return;
            click(node);
            found.boards.push(`[${rows("domains").map((row) => row[1]).join(", ")}]`);
        });
        press("c");
        found.folded = visible();
        ["Home", "n", "n", "ArrowUp", "+", "e"].forEach(press);
        view.draw();
        Object.assign(found, { moment: text("moment"), selected: text("node-title"), unfolded: visible() });
        document.getElementById("show-strategy").click();
        found.line = document.querySelector(".current").firstChild.textContent;
        report(found);"#;
    let Some(found) = browse(&folder, "tree.html", script) else { return };
    let nodes = statistic(&solved, "nodes");
    assert_eq!(found["nodes"], format!("{nodes} nodes"));
    assert_eq!(found["solutions"], format!("{} solutions", statistic(&solved, "solutions")));
    assert_eq!(found["boards"], json!(solved.solutions()));
    assert_eq!([&found["label"], &found["line"]], ["q[1] = 1"; 2]);
    assert_eq!([&found["domains"][0][0], &found["domains"][0][1]], ["q[1]", "1"]);
    assert_eq!(found["domains"][2], json!(["q[3]", "{2, 4..7}", "was 1..7"]));
    assert!(found["place"].as_str().unwrap().starts_with("the goal, at "), "{found}");
    assert!(found["drawn"] == nodes && found["unfolded"] == nodes && found["folded"].as_u64() < Some(nodes as u64));
    assert_eq!(found["moment"], format!("3 of {nodes}"));
    assert_eq!(found["selected"], "Node 2: choice");
}

#[test]
fn text_of_the_model_stays_text() {
    let folder = folder();
    folder.clpzinc(&["explore", "hostile.clpzinc", "-a", "-o", "tree.html"]).answer();
    let script = r#"
        click(2);
        document.getElementById("show-strategy").click();
        report([text("label"), text("sources").includes("\x3c!-- \x3cscript>"), document.images.length]);"#;
    let Some(found) = browse(&folder, "tree.html", script) else { return };
    assert_eq!(found, json!(["tag = '</script><img src=x onerror=alert(1)>'", true, 0]));
}

#[test]
fn objectives_are_plotted() {
    let (folder, goal) = (folder(), "labeling(x, 1, 4) /* </script> */");
    folder.clpzinc(&["explore", "best.mzn", "--goal", goal, "--optimisation", "restart", "-o", "tree.html"]).answer();
    folder.clpzinc(&["compare", "best.mzn", "--goal", goal, "--goal", "labeling(y, 1, 4)", "-o", "runs.html"]).answer();
    let points = r#"[...document.querySelectorAll(".point")].map((point) => point.textContent)"#;
    let script = format!("view.draw(); report([{points}, search.roots.length > 1]);");
    let Some(found) = browse(&folder, "tree.html", &script) else { return };
    assert_eq!(found, json!([["6", "7", "8", "9"], true]));
    let script = format!(r#"report([{points}.slice(-2), rows("runs")[1].slice(1, 4)]);"#);
    assert_eq!(browse(&folder, "runs.html", &script).unwrap(), json!([["9", "9"], [goal, "optimal", "9"]]));
}

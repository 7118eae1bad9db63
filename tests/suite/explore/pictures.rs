//! The SVG and DOT of `explore`, and its limits.

use super::models::{SBDS, folder, statistic};
use crate::support::has_tool;

fn number_after(text: &str, start: &str) -> usize {
    let digits = text.split_once(start).unwrap().1.chars().take_while(|&it| it.is_ascii_digit() || it == ',');
    digits.filter(char::is_ascii_digit).collect::<String>().parse().unwrap()
}

/// The nodes and the solutions in an SVG, as a reader would add them up. Each piece of the tree is one line.
fn drawn(svg: &str) -> [usize; 2] {
    let pieces = svg.split("id=\"legend\"").next().unwrap().lines().filter(|line| line.contains(" class="));
    pieces.fold([0, 0], |[nodes, solutions], piece| match piece.rsplit_once("font-size=\"11\"") {
        Some((_, counts)) if counts.contains('◆') => {
            [nodes + number_after(counts, ">"), solutions + number_after(counts, "◆")]
        }
        Some((_, counts)) => [nodes + number_after(counts, ">"), solutions],
        None => [nodes + 1, solutions + usize::from(piece.contains("class=\"solution\""))],
    })
}

#[test]
fn pictures_have_the_nodes_that_solve_counts() {
    let folder = folder();
    for exploration in ["depth-first", "breadth-first", "iterative-deepening"] {
        let program = ["queens.mzn", "-Dn=6", "-a", "--goal", SBDS, "--exploration", exploration];
        let solved = folder.clpzinc(&[&["solve", "-s"], &program[..]].concat());
        for file in ["tree.svg", "tree.dot"] {
            folder.clpzinc(&[&["explore", "-o", file], &program[..]].concat()).answer();
        }
        let (svg, dot) = (folder.read("tree.svg"), folder.read("tree.dot"));
        assert_eq!(drawn(&svg), ["nodes", "solutions"].map(|name| statistic(&solved, name)), "{exploration}");
        assert_eq!(dot.matches(" -> n").count() + 1, statistic(&solved, "nodes"));
        assert_eq!(dot.matches("style=dashed").count(), statistic(&solved, "restarts"));
        assert!(svg.contains(">q[1] = 2<") && dot.contains("label=\"q[1] = 2\""));
    }
}

#[test]
fn a_picture_of_any_tree_fits_a_slide_and_accounts_for_every_node() {
    let folder = folder();
    folder
        .write("deep.mzn", "array[1..3000] of var 0..1: x; solve :: int_search(x, input_order, indomain_min) satisfy;");
    folder.write("ladder.mzn", "var 1..500: x; solve :: int_search([x], input_order, indomain_min) maximize x;");
    for program in [
        &["queens.mzn", "-Dn=9", "-a"][..],
        &["queens.mzn", "-Dn=8", "-a", "--exploration", "limited-discrepancy"],
        &["deep.mzn"],
        &["ladder.mzn", "--optimisation", "restart"],
    ] {
        let run = folder.clpzinc(&[&["explore", "-o", "tree.svg"], program].concat());
        let (svg, told) =
            (folder.read("tree.svg"), run.err.split(' ').filter_map(|word| word.parse().ok()).collect::<Vec<usize>>());
        let extent = ["width", "height"].map(|name| number_after(&svg, &format!(" {name}=\"")));
        assert!(extent[0] <= 1400 && extent[1] <= 900, "{program:?}: {extent:?}");
        assert_eq!(drawn(&svg), [told[0], told[2]], "{program:?}");
        let (tree, legend) = svg.split_once("id=\"legend\"").unwrap();
        for class in tree.split(" class=").skip(1).filter_map(|rest| rest.split(' ').next()) {
            assert!(legend.contains(class), "{program:?}: {class} is not in the legend");
        }
    }
    let svg = folder.read("tree.svg");
    assert!(svg.contains(">run 1<") && svg.contains(">runs ") && svg.contains("\"bold\">500<"), "{svg}");
}

#[test]
fn a_picture_can_have_another_size_or_be_whole() {
    let folder = folder();
    let explore =
        |size| folder.clpzinc(&["explore", "queens.mzn", "-Dn=8", "-a", "-o", "tree.svg", "--svg-size", size]);
    explore("600x500").answer();
    let svg = folder.read("tree.svg");
    assert!(number_after(&svg, " width=\"") <= 600 && number_after(&svg, " height=\"") <= 500, "{svg}");
    explore("whole").answer();
    let whole = folder.read("tree.svg");
    assert_eq!(drawn(&whole), drawn(&svg));
    assert!(svg.contains("Under a triangle") && !whole.contains("font-size=\"11\""));
    assert!(["600", "0x500", "x"].into_iter().all(|size| explore(size).status == Some(2)));
}

#[test]
fn each_kind_of_pruning_has_its_own_mark() {
    let folder = folder();
    let golomb = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/golomb-restarts.clpzinc");
    for (program, class, words) in [
        (&["queens.mzn", "-Dn=8", "-a", "--goal", SBDS][..], "sbds", "failures by sbds"),
        (&["queens.mzn", "-Dn=8", "--goal", "lds(indomain_list(q, 1, n), 3)"], "lds", "failures by lds"),
        (&["queens.mzn", "-Dn=6", "-a", "--exploration", "limited-discrepancy"], "lds-pruned", "cut off by lds"),
        (&[golomb, "-Dn=7"], "nogood", "by a nogood"),
        (&[golomb, "-Dn=7"], "bound", "by the bound"),
    ] {
        folder.clpzinc(&[&["explore", "-o", "tree.svg"], program].concat()).answer();
        let svg = folder.read("tree.svg");
        let entry = svg.split_once("id=\"legend\"").unwrap().1.lines().find(|line| line.contains(words));
        assert!(entry.is_some_and(|it| it.contains(&format!("class=\"{class}\""))), "{program:?}\n{svg}");
    }
}

#[test]
fn the_picture_in_the_manual_is_what_its_command_makes() {
    let (folder, example) = (folder(), concat!(env!("CARGO_MANIFEST_DIR"), "/examples/queens-sbds.clpzinc"));
    folder.clpzinc(&["explore", example, "-D", "n=6", "-a", "-o", "tree.svg"]).answer();
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/tree.svg");
    let is_current = folder.read("tree.svg") == std::fs::read_to_string(path).unwrap();
    assert!(is_current, "run `clpzinc explore examples/queens-sbds.clpzinc -D n=6 -a -o docs/tree.svg`");
}

#[test]
fn the_limit_on_nodes_is_told_of() {
    let folder = folder();
    let run = folder.clpzinc(&["explore", "queens.mzn", "-Dn=8", "-a", "--max-nodes", "20", "-o", "tree.svg"]);
    assert!(run.answer().is_empty() && run.err.contains(": 20 nodes") && run.err.contains("limit of 20"), "{run:?}");
    assert!(folder.read("tree.svg").contains("limit of 20"));
}

#[test]
fn a_model_that_needs_no_search_has_an_empty_tree() {
    let folder = folder();
    folder.write("none.mzn", "var 1..2: x; constraint x > 5;");
    for file in ["tree.html", "tree.svg", "tree.dot"] {
        folder.clpzinc(&["explore", "none.mzn", "-o", file]).answer();
        assert!(folder.read(file).contains("Propagation alone refutes the model."));
    }
}

#[test]
fn text_of_the_model_stays_text() {
    let folder = folder();
    for file in ["tree.svg", "tree.dot"] {
        folder.clpzinc(&["explore", "hostile.clpzinc", "-a", "-o", file]).answer();
    }
    let (svg, dot) = (folder.read("tree.svg"), folder.read("tree.dot"));
    assert!(svg.contains("&lt;/script&gt;&lt;img") && svg.contains("&amp;amp;") && !svg.contains("<img"), "{svg}");
    assert!(dot.contains(r#"[label="tag = 'a\"b\\\\&amp;amp;'"]"#), "{dot}");
    if has_tool("python3", &["--version"]) {
        folder.run("python3", &["-c", "import xml.dom.minidom as xml; xml.parse('tree.svg')"]).answer();
    }
}

#[test]
fn an_unknown_format_is_a_wrong_call() {
    let run = folder().clpzinc(&["explore", "best.mzn", "-o", "tree.png"]);
    assert!(run.status == Some(2) && run.err.contains(".html, .svg or .dot"), "{run:?}");
}

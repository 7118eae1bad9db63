//! `.csv` and `.tsv` files as data.

use super::{outcome, refusal, shown};
use crate::support::{Folder, GECODE, has_minizinc};

const SHOP: &str = r#"enum Item; array[Item] of int: weight; array[Item] of float: unit_price;
    output ["\(Item) \(weight) \(unit_price)"];"#;
const STOCK: &str = "{lamp, rope} [3, 1200] [7.25, 1234.5]";

#[test]
fn a_table_means_the_same_however_it_was_saved() {
    for table in [
        "Item,weight,unit_price\nlamp,3,7.25\nrope,1200,1234.5",
        "\u{feff}ITEM;Weight;Unit Price;Note\r\nlamp;3;\"7,25\";\r\nrope;1200;1234,5;\"long; thin\"\r\n;;;\r\n",
        "unit-price\titem\tweight\n7,25\tlamp\t3.0\n1 234,5\trope\t1.2E+03\n",
        "Stock, by weight; in kg\n\nItem;weight;UnitPrice\n\nlamp;3;7,25\n\nrope;1.200;1.234,50\n",
        "Weight,,\nItem,weight,unit_price\nlamp,+3,7.25\nrope,\"1,200\",\"1,234.50\"\n",
        "sep=|\nItem|weight|unit_price\nlamp|3|7.25\nrope|1'200|1234.5\n",
        ",note,Item , weight,unit_price\n0,\"two\nlines, \"\"quoted\"\"\", lamp ,3, \"7.25\"\n1,5\" wide,\"rope\" ,1200,1234.5\n",
        "Item,weight,unit_price\nlamp,3,7.25,\nrope,1200,1234.5,\n",
    ] {
        for name in ["stock.csv", "STOCK.TSV"] {
            assert_eq!(shown(SHOP, &[(name, table)]), STOCK, "{table}");
        }
    }
    let folder = Folder::with(&[("m.mzn", SHOP)]);
    let table = "\u{feff}Item\tweight\tunit_price\r\nlamp\t3\t7,25\r\nrope\t1200\t1234,5\r\n";
    folder.write("d.csv", table.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    assert_eq!(folder.clpzinc(&["solve", "m.mzn", "d.csv"]).solutions(), [STOCK]);
}

#[test]
fn a_fault_names_its_cell() {
    for (rows, place, cause) in [
        ("lamp,heavy,1", "2:6", "`heavy` is not an integer"),
        ("lamp,3.5,1", "2:6", "`3.5` is not an integer"),
        ("lämp,3,NaN", "2:8", "`NaN` is not a number"),
        ("lamp,,1", "2:6", "blank, but `weight` needs"),
        ("lamp,3", "2:7", "blank, but `unit_price` needs"),
        ("lamp,3,1\n,4,1", "3:1", "has no place"),
        ("lamp,3,7,25", "2:10", "has 4 cells, but the heading has 3"),
        ("lamp,\"1,200\",1", "2:6", "may be the decimal mark"),
        ("lamp,1,\"7,25\"\nrope,1,1.125", "3:8", "may be the decimal mark"),
        ("lamp,1.23457E+11,1", "2:6", "lost its last digits"),
        ("lamp,3,1\nlamp,4,1", "3:1", "two entries for `lamp`"),
        ("lamp,3,1\nrope,4,1\nTotal,7,2", "4:1", "totals"),
        ("\"lamp,3,1\nrope,4,1", "2:1", "starts with a quote"),
        ("it's,3,1", "2:1", "cannot be the name"),
        ("weight,3,1", "2:1", "declared twice"),
    ] {
        let table = format!("Item,weight,unit_price\n{rows}\n");
        refusal(SHOP, &[("d.csv", &table)], &[&format!("d.csv:{place}"), cause]);
    }
    for (table, words) in [
        ("Item,weight,unit_price,note\nlamp,3,1,\"open\nrope,4,1,\n", ["d.csv:2:10", "quote"]),
        ("Item,weight,unit_price,note\nlamp,3,1,\nrope,4,7,25,\n", ["d.csv:3:13", "5 cells"]),
        ("Item,weight,Weight,unit_price\nlamp,3,4,1\n", ["d.csv:1:13", "two columns"]),
        ("Item,weight (kg),unit_price\nlamp,3,1\n", ["d.csv:1:6", "did you mean `weight`"]),
        ("Itme,wieght\nlamp,3\n", ["no column", "did you mean `Item`"]),
        ("", ["no column", "d.csv"]),
    ] {
        refusal(SHOP, &[("d.csv", table)], &words);
    }
}

#[test]
fn a_mark_before_three_digits_is_never_guessed_in_silence() {
    let model = r#"array[int] of float: x; output [show(x)];"#;
    assert_eq!(shown(model, &[("d.csv", "x\n1.125\n")]), "[1.125]");
    assert_eq!(shown(model, &[("d.csv", "x;y\n1,125;\n0,5;\n")]), "[1.125, 0.5]");
    assert_eq!(shown(model, &[("d.csv", "x;y\n1.125;\n2.000,5;\n")]), "[1125.0, 2000.5]");
    let run = outcome(model, &[("d.csv", "x;y\n1,125;\n")]);
    assert_eq!((run.solutions(), run.err.contains("may also be 1125")), (vec!["[1.125]"], true));
    refusal(model, &[("d.csv", "x;y\n1.125;\n")], &["d.csv:2:1", "`1.1250`", "`1125`"]);
}

#[test]
fn labels_put_the_rows_in_their_places() {
    let model = "enum City = {Bern, Oslo, 'New York'}; array[City] of int: size; output [show(size)];";
    for table in [
        "size\n1\n2\n3\n",
        "size,City\n3,New York\n1,bern\n2,OSLO\n",
        "Name,size\nOslo,2\nNew York,3\nBern,1\n",
        "size,Nearest\n1,Oslo\n2,Bern\n3,Oslo\n",
    ] {
        assert_eq!(shown(model, &[("d.csv", table)]), "[1, 2, 3]", "{table}");
    }
    refusal(model, &[("d.csv", "City,size\nBern,1\nOslo,2\n")], &["no entry for", "New York"]);
    refusal(model, &[("d.csv", "Name,size\nOslo,2\nNew York,3\nBerne,1\n")], &["d.csv:4:1", "did you mean `Bern`"]);
    refusal(model, &[("d.csv", "size,Twin\n1,Oslo\n2,New York\n3,Bern\n")], &["d.csv:1:6", "name it `City`"]);
    refusal(model, &[("d.csv", "size\n1\n2\n")], &["d.csv:1:1", "3 elements"]);

    let model = r#"set of int: Day; array[Day] of int: need; output ["\(Day) \(need[0]) \(need[2])"];"#;
    assert_eq!(shown(model, &[("d.csv", "day,need\n2,7\n0,5\n1,6\n")]), "0..2 5 7");
}

#[test]
fn files_refer_to_each_others_members() {
    let model = r#"enum Job; enum Machine; array[Job] of Machine: machine; array[Machine] of int: speed;
        array[Job, Machine] of int: cost; array[Job] of int: due;
        output ["\(Job) \(Machine) \(machine) \(speed) \(cost) \(due)"];"#;
    let files = [
        ("costs.csv", "Machine,Job,Cost\nsaw,b,3\nsaw,a,1\ndrill,a,2\ndrill,b,4\n"),
        ("due.json", r#"{"due": {"b": 9, "a": 8}}"#),
        ("jobs.csv", "Job,Machine\na,drill\nb,saw\n"),
        ("machines.csv", "Machine,Speed\nsaw,5\ndrill,6\n"),
    ];
    let expected = "{a, b} {saw, drill} [drill, saw] [5, 6] [1, 2, 3, 4] [8, 9]";
    assert_eq!(shown(model, &files), expected);
    if has_minizinc() {
        let folder = Folder::with(&[&files[..], &[("m.mzn", model)]].concat());
        folder.clpzinc(&[&["compile", "m.mzn", "-o", "whole.mzn"][..], &files.map(|file| file.0)].concat()).answer();
        assert_eq!(folder.run("minizinc", &[&GECODE[..], &["whole.mzn"]].concat()).solutions(), [expected]);
    }
    let short = [("costs.csv", "Machine,Job,Cost\nsaw,b,3\nsaw,a,1\ndrill,a,2\n"), files[1], files[2], files[3]];
    refusal(model, &short, &["no entry for `b, drill`"]);
}

#[test]
fn cells_are_read_by_the_declared_types() {
    let model = r#"int: n; int: capacity; enum Tool = {saw, awl}; type Hours = opt 0..24; set of int: Rows = 1..n;
        array[Rows] of bool: is_open; array[Rows] of Hours: hours; array[Rows] of string: code;
        array[Rows] of set of 1..9: days; array[Rows] of set of Tool: tools; array[Rows] of 0.0..1.0: share;
        output ["\(n) \(capacity) \(is_open) \(hours) \(code) \(days) \(tools) \(share)"];"#;
    let table =
        "is open,hours,code,days,tools,share,capacity\nYes,8,007,\"{1..3, 7}\",awl; saw,1,40\nFALSE,,,,awl,0.5,\n";
    let expected = r#"2 40 [true, false] [8, <>] ["007", ""] [{1,2,3,7}, {}] [{saw, awl}, {awl}] [1.0, 0.5]"#;
    assert_eq!(shown(model, &[("d.csv", table)]), expected);
    refusal("int: limit;", &[("d.csv", "limit\n1\n2\n")], &["d.csv:3:1", "single value"]);
    refusal("int: n = 3; array[int] of 0..9: a;", &[("d.csv", "a\nn\n")], &["d.csv:2:1", "not an integer"]);
    refusal("array[1..1] of int: a = [1];", &[("d.csv", "a\n2\n")], &["given a value twice"]);
}

#[test]
fn a_column_does_not_fix_variables() {
    let model =
        "enum Task; array[1..2] of var Task: task; array[Task] of var 1..1: start; constraint task[1] > task[2];";
    let run = outcome(model, &[("d.csv", "Task,Start\na,5\nb,6\n")]);
    assert_eq!(run.solutions(), ["task = [b, a];\nstart = [a: 1, b: 1];"]);
    assert!(run.err.contains("`start` is for the solver") && run.err.matches("Warning").count() == 1, "{}", run.err);
}

#[test]
fn a_grid_gives_the_matrix_named_like_its_file() {
    let model = "enum From = {a, b}; enum To = {x, y, z}; array[From, To] of float: cost; output [show(cost)];";
    for grid in [
        "1,2.5,3\n4,5,6\n",
        "Costs, per day\n\n1;2,5;3;\n\n4;5;6;\n",
        ",x,y,z\na,1,2.5,3\nb,4,5,6\n",
        "Costs,,,\nfrom/to,Z,x,y\nb,6,4,5\na,3,1,2.5\n",
        "y\tx\tz\n2.5\t1\t3\n5\t4\t6\n",
        "b,4,5,6\na,1,2.5,3\n",
        "From,To,cost\na,x,1\na,y,2.5\na,z,3\nb,x,4\nb,y,5\nb,z,6\n",
    ] {
        assert_eq!(shown(model, &[("data/Cost.csv", grid)]), "[1.0, 2.5, 3.0, 4.0, 5.0, 6.0]", "{grid}");
    }
    for (grid, words) in [
        ("1,4\n2,5\n3,6\n", ["cost.csv:1:1", "does not fit"]),
        ("1,2,3\n4,five,6\n", ["cost.csv:2:3", "not a number"]),
        ("one,2,3\n4,5,6\n", ["cost.csv:1:1", "not a number"]),
        ("1,2,3\n4,5\n", ["cost.csv:2:4", "blank"]),
        (",x,y,w\na,1,2,3\nb,4,5,6\n", ["cost.csv:1:6", "not a member of `To`"]),
        ("", ["cost.csv", "no values"]),
    ] {
        refusal(model, &[("cost.csv", grid)], &words);
    }
}

#[test]
fn a_grid_gives_its_index_sets_too() {
    let model = r#"enum City; array[City, City] of int: dist; output ["\(City) \(dist)"];"#;
    for grid in ["City,B,A\nA,1,0\nB,0,2\n", "A,B\n0,1\n2,0\n"] {
        assert_eq!(shown(model, &[("dist.csv", grid)]), "{A, B} [0, 1, 2, 0]", "{grid}");
    }
    // One label has a letter with an accent, and the other the letter and then the accent.
    assert_eq!(shown(model, &[("dist.csv", ",Ko\u{308}ln\nK\u{f6}ln,7\n")]), "{Köln} [7]");
    let model = r#"int: n; int: m; array[1..n, 1..m] of int: a; output ["\(n) \(m) \(a)"];"#;
    for grid in ["5,6,7\n8,9,0\n", ",0,1,2\n0,5,6,7\n1,8,9,0\n", ",p,q,r\n2,8,9,0\n1,5,6,7\n", "p,q,r\n5,6,7\n8,9,0"] {
        assert_eq!(shown(model, &[("a.csv", grid)]), "2 3 [5, 6, 7, 8, 9, 0]", "{grid}");
    }
    refusal(model, &[("a.csv", "id,p,q\n1,5,6\n2,8,9\n")], &["a.csv:1:1", "labels or data"]);
    refusal(model, &[("a.csv", ",q,p\np,1,0\nq,0,1\n")], &["a.csv:1:2", "another order"]);
    refusal(model, &[("a.csv", "1,,2\n3,,4\n")], &["a.csv:1:3", "blank"]);
    for line in ["1,2,3\n", "1\n2\n3\n"] {
        assert_eq!(shown("list of int: a; output [show(a)];", &[("a.csv", line)]), "[1, 2, 3]");
    }
}

#[test]
fn blanks_in_a_grid_of_variables_are_left_to_the_solver() {
    let model = "include \"alldifferent.mzn\"; array[1..3, 1..3] of var 1..3: square; output [show(square)];
        constraint forall(i in 1..3)(alldifferent(square[i, ..]) /\\ alldifferent(square[.., i]));";
    assert_eq!(shown(model, &[("square.csv", ",,\n,1,2\n1,,\n")]), "[2, 3, 1, 3, 1, 2, 1, 2, 3]");
}

#[test]
fn a_long_column_is_read_like_a_short_one() {
    let model = r#"array[int] of opt int: a; array[int] of int: b; output ["\(sum(a)) \(a[600]) \(sum(b))"];"#;
    let rows: String = (1..600).map(|number| format!("{number},{number}\n")).collect();
    assert_eq!(shown(model, &[("d.csv", &format!("a,b\n{rows},0\n"))]), "179700 <> 179700");
}

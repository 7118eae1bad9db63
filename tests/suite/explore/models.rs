//! The programs that these tests look at.

use crate::support::{Folder, Run};

pub const SBDS: &str = "sbds(labeling_list(q, 1, n), square_board(q))";

/// Text that would break out of HTML, XML or a quoted string.
pub const HOSTILE: &str = r#"
    enum Tag = {'</script><img src=x onerror=alert(1)>', 'a"b\\&amp;'};
    var Tag: tag; % </script><!-- <script>
    :- tag = 'a"b\\&amp;' ; tag = '</script><img src=x onerror=alert(1)>'."#;

pub fn folder() -> Folder {
    Folder::with(&[
        ("queens.mzn", include_str!("../../../examples/queens.mzn")),
        ("hostile.clpzinc", HOSTILE),
        ("best.mzn", "var 1..4: x; var 1..4: y; constraint x + y = 5; solve maximize 2 * x + y;"),
    ])
}

/// A count that `solve -s` printed.
pub fn statistic(run: &Run, name: &str) -> usize {
    let prefix = format!("%%%mzn-stat: {name}=");
    run.answer().lines().find_map(|line| line.strip_prefix(&prefix)).unwrap().parse().unwrap()
}

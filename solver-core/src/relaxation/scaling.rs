//! Geometric scaling, which brings the coefficients near to 1 so that one tolerance suits them all.

const PASSES: usize = 3;

/// A factor for each row and one for each column. They are powers of two, so they round nothing.
pub(crate) fn scales<'r, R, E: Iterator<Item = (u32, f64)>>(
    rows: &'r [R],
    entries: impl Fn(&'r R) -> E,
    columns: usize,
) -> (Vec<f64>, Vec<f64>) {
    let widen = |(least, most): (f64, f64), size: f64| (least.min(size), most.max(size));
    let factor =
        |(least, most): (f64, f64)| if most > 0.0 { (-(least * most).log2() / 2.0).round().exp2() } else { 1.0 };
    let of_rows = |of_columns: &[f64]| -> Vec<f64> {
        let size = |(column, coefficient): (u32, f64)| coefficient.abs() * of_columns[column as usize];
        rows.iter().map(|row| factor(entries(row).map(size).fold((f64::MAX, 0.0), widen))).collect()
    };
    let mut of_columns = vec![1.0; columns];
    for _ in 0..PASSES {
        let mut ranges = vec![(f64::MAX, 0.0); columns];
        for (row, scale) in rows.iter().zip(of_rows(&of_columns)) {
            for (column, coefficient) in entries(row) {
                ranges[column as usize] = widen(ranges[column as usize], coefficient.abs() * scale);
            }
        }
        of_columns = ranges.into_iter().map(factor).collect();
    }
    (of_rows(&of_columns), of_columns)
}

//! Self-contained pages. The data go in as JSON, and the scripts put them on the page only as text.

mod document;

pub use document::{Heading, comparison_page, tree_page};

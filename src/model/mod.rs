//! From files to a typed model.

pub mod load;

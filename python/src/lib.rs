//! The compiled half of the Python package. `clpzinc/_native.pyi` has its types, and the rest of `clpzinc/` its users.

mod data;
mod job;
mod options;
mod program;
mod reports;
mod values;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::job::Job;
    #[pymodule_export]
    use crate::program::Program;
    #[pymodule_export]
    use crate::reports::{Comparison, SearchTree};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

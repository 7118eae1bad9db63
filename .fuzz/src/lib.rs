//! What the fuzz targets share: the checks on a program, and a mutator that knows tokens.

mod checks;
mod mutator;

pub use checks::{compile_and_solve, solve};
pub use mutator::mutate;

/// Defines a target that gives `$work` each input as text, and has inputs changed by [`mutate`].
#[macro_export]
macro_rules! text_target {
    ($work:expr) => {
        libfuzzer_sys::fuzz_target!(|bytes: &[u8]| $work(&*String::from_utf8_lossy(bytes)));
        libfuzzer_sys::fuzz_mutator!(|bytes: &mut [u8], size: usize, most: usize, seed: u32| {
            $crate::mutate(bytes, size, most, seed)
        });
    };
}

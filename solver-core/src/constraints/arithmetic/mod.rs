//! Arithmetic functions, by bounds. Intermediate results have 128 bits, so nothing wraps.

mod absolute;
mod divide;
mod extremum;
mod interval;
mod modulo;
mod power;
mod times;

pub use absolute::absolute;
pub use divide::divide;
pub use extremum::{maximum, minimum};
pub use interval::Excess;
pub use modulo::modulo;
pub use power::{power, power_with};
pub use times::{times, times_with};

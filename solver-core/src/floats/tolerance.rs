//! How near is near enough. Each tolerance is an absolute amount or a share of the size of the numbers, whichever is more.

#[derive(Clone, Copy)]
pub(crate) struct Tolerance {
    absolute: f64,
    relative: f64,
}

/// Propagation refutes an equation only if it is missed by more than rounding explains.
pub(crate) const ROUNDING: Tolerance = Tolerance { absolute: 1e-15, relative: 1e-13 };
/// The sides of an inequality count as equal if they differ by less.
pub(crate) const RESOLUTION: Tolerance = Tolerance { absolute: 0.0, relative: 1e-14 };
/// A solution may miss a constraint by this much.
pub(crate) const FEASIBILITY: Tolerance = Tolerance { absolute: 1e-7, relative: 1e-10 };
/// What the linear program first asks a strict inequality to have to spare. Nothing is refuted for lack of it.
pub(crate) const MARGIN: Tolerance = Tolerance { absolute: 1e-6, relative: 1e-12 };
/// A solution must improve on the last by this much.
pub(crate) const GAP: Tolerance = Tolerance { absolute: 1e-6, relative: 1e-8 };
/// Solutions that are nearer to each other in every variable count as one.
pub(crate) const SEPARATION: Tolerance = Tolerance { absolute: 1e-5, relative: 1e-5 };

impl Tolerance {
    /// For numbers of this `size`. The `unit` is 1, or less where the declared bounds keep all the numbers smaller.
    pub(crate) fn at(self, size: f64, unit: f64) -> f64 {
        (self.absolute * unit).max(self.relative * size.abs())
    }
}

/// The unit of numbers whose bounds have this size.
pub(crate) fn unit(size: f64) -> f64 {
    if size > 0.0 { size.min(1.0) } else { 1.0 }
}

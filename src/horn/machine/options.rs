//! How a goal is to be evaluated.

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The tree is for the portable form, which has no loops and no calls.
    pub portable: bool,
    /// Without one, the limit grows with the model.
    pub max_steps: Option<u64>,
}

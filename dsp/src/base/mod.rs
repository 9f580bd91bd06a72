//! What every stage uses: the `clock`, `random` numbers and `units`.

pub(crate) mod clock;
pub(crate) mod random;
pub(crate) mod units;

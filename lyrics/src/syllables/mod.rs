//! Sounds to notes. `notation` and `correction` read sounds that a user gives, `nearest`
//! those of another program, `division` deals a
//! word's sounds out to notes, and `hyphenation` finds the letters of each.

pub(crate) mod correction;
pub(crate) mod division;
pub(crate) mod hyphenation;
pub(crate) mod nearest;
pub(crate) mod notation;

//! Whether Latin ae and oe are one vowel or two.

use crate::word::spelling::{Mark, Spelling};

/// Letters within which ae or oe is two vowels even when it is printed with no diaeresis.
const PARTED: [&str; 14] = [
    "israel",
    "michael",
    "raphael",
    "ismael",
    "nathanael",
    "misael",
    "aere",
    "aeri",
    "poet",
    "poem",
    "coeg",
    "coer",
    "coeo",
    "aloe",
];

pub(super) fn is_parted(word: &Spelling, second: usize) -> bool {
    word.mark(second) == Mark::Diaeresis
}

/// Whether an ae or oe that is one vowel starts here. A score that cuts it has parted it.
pub(super) fn is_ligature(word: &Spelling, i: usize) -> bool {
    let within = |name: &&str| (0..=i).any(|at| word.has(at, name) && i + 1 < at + name.len());
    let named = PARTED.iter().filter(|name| word.has(0, name)).any(within) || word.is_in("aer noe");
    let cut = word.cuts.has(i + 1);
    word.is_one_of(i, "ao") && word.at(i + 1) == b'e' && !is_parted(word, i + 1) && !named && !cut
}

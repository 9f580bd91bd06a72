//! The form of a French letter rule.

use cantoria_dsp::Phoneme;

use super::letters::Letters;

/// The patterns before some letters, the letters, the patterns after them, and their sounds.
pub(super) type Rule = (&'static str, &'static str, &'static str, &'static [Phoneme]);

/// The sounds of the first rule that fits at an index, and how many letters they take.
pub(super) fn first_fit(rules: &[Rule], word: &Letters, at: usize) -> (&'static [Phoneme], usize) {
    let fits = |&(before, letters, after, sounds): &Rule| {
        let count = letters.chars().count();
        let fits = letters.chars().zip(at..).all(|(letter, at)| word.at(at) == letter)
            && word.has(at + count, after)
            && word.follows(at, before);
        fits.then_some((sounds, count))
    };
    rules.iter().find_map(fits).unwrap_or((&[], 1))
}

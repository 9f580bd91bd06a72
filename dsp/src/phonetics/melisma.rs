//! How one syllable is shared among several notes: the onset goes to the first, the tail to the
//! last, and the vowel to all.

use crate::{Lyric, Syllable};

impl Syllable {
    /// What each note sings when the syllable is spread over `notes` of them.
    pub fn spread(self, notes: usize) -> impl Iterator<Item = Self> {
        (0..notes).map(move |note| self.share(note == 0, note + 1 == notes))
    }

    /// The vowel and the tail, for a note that joins the syllable late and closes it.
    pub fn without_onset(&self) -> Self {
        self.share(false, true)
    }

    /// The vowel alone, for a note that neither opens nor closes the syllable.
    pub fn vowel_only(&self) -> Self {
        self.share(false, false)
    }

    fn share(&self, opens: bool, closes: bool) -> Self {
        let nucleus = self.sounds().len() - self.tail().len() - 1;
        let from = if opens { 0 } else { nucleus };
        let to = if closes { self.sounds().len() } else { nucleus + 1 };
        let mut share = Self::with_held(self.marked().take(to).skip(from));
        (share.stressed, share.diction) = (self.stressed, self.diction);
        share
    }
}

impl Lyric {
    /// What a singer sings who comes in during a melisma, given the lyrics up to there: the last
    /// syllable from its vowel on, or "ah" if there has been none.
    pub fn entering(earlier: impl DoubleEndedIterator<Item = Self>) -> Self {
        let last = earlier.rev().find_map(|lyric| match lyric {
            Self::Sing(syllable) => Some(syllable),
            _ => None,
        });
        Self::Sing(last.unwrap_or(Syllable::AH).without_onset())
    }

    /// The same lyrics with each syllable spread over the holds after it. A hold that follows no
    /// syllable repeats what it follows.
    pub fn spread_melismas(lyrics: &[Self]) -> impl Iterator<Item = Self> + '_ {
        lyrics.chunk_by(|_, next| *next == Self::Hold).flat_map(|melisma| {
            (0..melisma.len()).map(|note| match melisma[0] {
                Self::Sing(first) => Self::Sing(first.share(note == 0, note + 1 == melisma.len())),
                other => other,
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Phoneme::*;

    #[test]
    fn a_melisma_opens_on_its_first_note_and_closes_on_its_last() {
        let sol = Syllable::new(&[S, O, L]);
        let shares = [Syllable::new(&[S, O]), Syllable::of(O), Syllable::new(&[O, L])];
        assert!(sol.spread(3).eq(shares));
        assert!(sol.spread(1).eq([sol]));
        assert_eq!([sol.vowel_only(), sol.without_onset()], shares[1..]);
        let written = [Lyric::Sing(sol), Lyric::Hold, Lyric::Hold];
        assert!(Lyric::spread_melismas(&written).eq(shares.map(Lyric::Sing)));
        assert_eq!(Lyric::entering(written.into_iter()), Lyric::Sing(shares[2]));
    }
}

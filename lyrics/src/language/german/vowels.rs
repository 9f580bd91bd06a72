//! German vowels: long, short, weak or double.

use cantoria_dsp::Phoneme::{self, *};

use super::{context::Context, letters::Length, morphemes::Kind};

impl Context<'_> {
    /// The vowel that has the morpheme's stress, if any has.
    pub(super) fn strong_vowel(&self) -> Option<usize> {
        let marked = self.morpheme.range().find(|&at| self.letter(at).stressed);
        let has_own = !matches!(self.morpheme.kind, Kind::Ending | Kind::WeakPrefix);
        marked.or_else(|| self.morpheme.range().find(|&at| has_own && self.is_vowel(at)))
    }

    pub(super) fn vowel(&self, i: usize) -> (&'static [Phoneme], usize) {
        let (this, next) = (self.letter(i), self.letter(i + 1));
        let alone = this.length != Length::Usual
            || next.stressed
            || next.length != Length::Usual
            || next.umlaut;
        match (this.plain, next.plain) {
            (b'i', _) if this.other => return (&[J], 1),
            _ if alone => {}
            (b'a' | b'e', b'i') => return (&[A, LaxI], 2),
            (b'a', b'u') if !this.umlaut => return (&[A, LaxU], 2),
            (b'a' | b'e', b'u') => return (&[OpenO, LaxY], 2),
            (b'i', b'e') => return (&[I], 2),
            (b'a', b'a') => return (&[A], 2),
            (b'e', b'e') => return (&[E], 2),
            (b'o', b'o') => return (&[O], 2),
            _ => {}
        }
        if self.is_schwa(i) {
            let closed_by_r = next.plain == b'r' && !self.leads_to_vowel(i + 2);
            return if closed_by_r { (&[LowSchwa], 2) } else { (&[Schwa], 1) };
        }
        let (long, short): (&[Phoneme], &[Phoneme]) = match (this.plain, this.umlaut) {
            (b'a', false) => (&[A], &[A]),
            (b'a', true) => (&[OpenE], &[OpenE]),
            (b'e', _) => (&[E], &[OpenE]),
            (b'i', _) => (&[I], &[LaxI]),
            (b'o', false) => (&[O], &[OpenO]),
            (b'o', true) => (&[Oe], &[OpenOe]),
            (b'u', false) => (&[U], &[LaxU]),
            _ => (&[Y], &[LaxY]),
        };
        (if self.is_long(i) { long } else { short }, 1)
    }

    pub(super) fn is_schwa(&self, i: usize) -> bool {
        let start = self.morpheme.start;
        let weak = match self.strong_vowel() {
            Some(strong) if i < strong => {
                // The weak ends of "immer-" and "gegen-", and a prefix that is listed with its stem.
                let inner = (start..i).any(|at| self.is_vowel(at))
                    && (self.at(i + 1) == b'r' || self.has(start, "gegen"));
                inner || i == start + 1 && (self.has(start, "be") || self.has(start, "ge"))
            }
            Some(strong) => i > strong,
            None => true,
        };
        weak && self.at(i) == b'e'
            && self.at(i + 1) != b'h'
            && self.letter(i).length == Length::Usual
    }

    pub(super) fn is_long(&self, i: usize) -> bool {
        let (end, strong) = (self.morpheme.end, self.strong_vowel().unwrap_or(0));
        let consonants = (i + 1..end).take_while(|&at| !self.is_vowel(at)).count();
        let closes = i + 1 + consonants == end && consonants > 0;
        // A score cuts a word after a consonant only when another follows.
        let cut_off = self.unfinished && self.next.is_none() && self.morpheme.written.is_empty();
        let adverb = i < strong
            && (self.has(i.wrapping_sub(1), "her") || self.has(i.wrapping_sub(1), "hin"));
        match self.letter(i).length {
            Length::Long => true,
            Length::Short => false,
            _ if self.at(i + 1) == b'h' || self.letter(i + 1).sharp => true,
            _ if closes && (cut_off || i > strong && b"iu".contains(&self.at(i))) || adverb => {
                false
            }
            _ if i < strong && consonants == 2 && b"bdgkpt".contains(&self.at(i + 1)) => {
                b"lrh".contains(&self.at(i + 2))
            }
            _ => {
                consonants < 2 && self.at(i + 1) != b'x' || consonants == 2 && self.has(i + 1, "th")
            }
        }
    }
}

//! German consonants, which depend on their place in a morpheme.

use cantoria_dsp::Phoneme::{self, *};

use super::{context::Context, morphemes::Kind};
use crate::word::sounds::Sounds;

impl Context<'_> {
    pub(super) fn consonant(&self, i: usize, sounds: &Sounds) -> (&'static [Phoneme], usize) {
        let (this, next) = (self.letter(i), self.at(i + 1));
        let first = i == self.morpheme.start && self.morpheme.stands_apart();
        let before = sounds.last().map(|sound| sound.phoneme);
        let doubled = usize::from(next == this.plain);
        let voiced = |with: &'static [Phoneme], without: &'static [Phoneme]| {
            (if self.keeps_voice(i + doubled) { with } else { without }, 1 + doubled)
        };
        match this.plain {
            b'b' => voiced(&[B], &[P]),
            b'c' if next == b'h' => (self.ch(i, before), 2),
            b'c' if b"ei".contains(&next) => (&[Ts], 1),
            b'c' | b'k' => (&[K], 1),
            b'd' => voiced(&[D], &[T]),
            b'f' => (&[F], 1),
            b'g' if self.is_soft_g(i) => (&[Ich], 1),
            b'g' => voiced(&[G], &[K]),
            b'h' if first || this.other => (&[H], 1),
            b'h' if self.morpheme.written.contains(['\'', ':'])
                && self.is_vowel(i + 1)
                && !self.is_schwa(i + 1) =>
            {
                (&[H], 1)
            }
            b'j' | b'y' => (&[J], 1),
            b'l' => (&[L], 1),
            b'm' => (&[M], 1),
            b'n' if next == b'g' && self.letter(i + 2).stressed => (&[Ng], 1),
            b'n' if next == b'g' => (&[Ng], 2),
            b'n' if next == b'k' || self.has(i + 1, "ck") => (&[Ng], 1),
            b'n' => (&[N], 1),
            b'p' if next == b'f' => (&[Pf], 2),
            b'p' if next == b'h' => (&[F], 2),
            b'p' => (&[P], 1),
            b'q' => (&[K, V], 1 + usize::from(next == b'u')),
            b'r' if self.is_vowel_r(i) => (&[LowSchwa], 1),
            b'r' => (&[Tap], 1 + doubled),
            b's' if self.has(i, "sch") => (&[Sh], 3),
            b's' if first && b"pt".contains(&next) => (&[Sh], 1),
            b's' if next == b's' => (&[S], 2),
            b's' if this.other || !first && matches!(before, Some(P | T | K | F | X | Ich)) => {
                (&[S], 1)
            }
            b's' if self.leads_to_vowel(i + 1) => (&[Z], 1),
            b's' => (&[S], 1),
            b't' if self.has(i, "tsch") => (&[Tsh], 4),
            b't' if next == b'z' || self.has(i, "ts") => (&[Ts], 2),
            b't' if this.other => (&[Ts], 1),
            b't' => (&[T], 1 + usize::from(next == b'h')),
            b'v' if this.other
                || self.morpheme.written.is_empty() && !self.has(i, "ver") && !self.unfinished =>
            {
                voiced(&[V], &[F])
            }
            b'v' => (&[F], 1),
            b'w' => (&[V], 1),
            b'x' => (&[K, S], 1),
            b'z' => (&[Ts], 1),
            _ => (&[], 1),
        }
    }

    /// Whether a vowel follows, alone or after l, n or r: "Blume", "edle", "segnen".
    fn keeps_voice(&self, i: usize) -> bool {
        let sonorant = b"lnr".contains(&self.letters.get(i + 1).plain);
        let joined =
            i + 1 < self.morpheme.end || self.next.is_some_and(|next| !next.stands_apart());
        self.leads_to_vowel(i + 1) || sonorant && joined && self.letters.is_vowel(i + 2)
    }

    fn ch(&self, i: usize, before: Option<Phoneme>) -> &'static [Phoneme] {
        let first = i == self.morpheme.start;
        match before {
            _ if first && self.morpheme.kind != Kind::Stem => &[Ich],
            _ if first && b"ei".contains(&self.at(i + 2)) => &[Ich],
            _ if first || self.letter(i + 1).other => &[K],
            _ if self.at(i + 2) == b's' && !self.has(i + 2, "st") => &[K],
            Some(A | O | OpenO | U | LaxU) => &[X],
            _ => &[Ich],
        }
    }

    /// The g of -ig with no vowel after it, unless -lich or -reich follows.
    fn is_soft_g(&self, i: usize) -> bool {
        let weak_i = self.at(i.wrapping_sub(1)) == b'i'
            && !self.is_vowel(i.wrapping_sub(2))
            && self.strong_vowel() != Some(i - 1);
        let another_follows = self.letters.has(i + 1, "lich") || self.letters.has(i + 1, "reich");
        weak_i && !self.keeps_voice(i) && !another_follows
    }

    /// An r that closes a syllable after a long vowel other than a, or in er-, ver- and zer-.
    fn is_vowel_r(&self, i: usize) -> bool {
        let vowel = (self.morpheme.start..i).rev().find(|&at| self.at(at) != b'h');
        let after_long = vowel.is_some_and(|at| {
            let is_a = self.at(at) == b'a' && !self.letter(at).umlaut;
            self.is_vowel(at) && !is_a && self.is_long(at)
        });
        let closes = i + 1 == self.morpheme.end && !self.leads_to_vowel(i + 1);
        closes && (after_long || self.morpheme.kind == Kind::WeakPrefix)
    }
}

//! German, as choirs sing it: a tapped r, and a fresh attack on a stem that starts with a vowel.
//!
//! `letters` brings old and typewriter spellings to today's, `morphemes` finds the word's
//! prefixes, stems and endings, and the rules here read each of those by itself.

mod letters;
mod morphemes;

use cantoria_dsp::Phoneme::{self, *};

use self::{
    letters::{Length, Letter, Letters},
    morphemes::{Kind, Morpheme, parse},
};
use crate::{lexicon::Nats, sounds::Sounds, spelling::Spelling};

/// The surprise of a word that is made of listed stems.
pub(crate) fn surprise(word: &Spelling) -> Option<Nats> {
    let parsed = parse(&Letters::of(word), false);
    let listed = |morpheme: &Morpheme| !morpheme.written.is_empty();
    parsed.morphemes.iter().all(listed).then_some(parsed.surprise)
}

pub(crate) fn pronounce(word: &Spelling) -> Sounds {
    let mut letters = Letters::of(word);
    let parsed = parse(&letters, word.unfinished);
    for morpheme in &parsed.morphemes {
        match morpheme.written {
            "" if !word.unfinished => letters.mark_loan(morpheme.range()),
            written => letters.mark(morpheme.range(), written),
        }
    }

    let mut sounds = Sounds::default();
    for (number, &morpheme) in parsed.morphemes.iter().enumerate() {
        let next = parsed.morphemes.get(number + 1).copied();
        let part = Part { letters: &letters, morpheme, next, unfinished: word.unfinished };
        let first = sounds.len();
        part.read(&mut sounds);
        if let Some(sound) = sounds.get_mut(first) {
            sound.opens = morpheme.stands_apart();
        }
    }
    let accent = (0..letters.len()).find(|&at| letters.get(at).stressed).or_else(|| {
        let bearer = parsed.morphemes.iter().find(|one| one.kind != Kind::WeakPrefix)?;
        bearer.range().find(|&at| letters.is_vowel(at))
    });
    let accent = accent.filter(|_| !parsed.is_commonest).map(|at| letters.get(at).source);
    sounds.iter_mut().for_each(|sound| sound.stressed = sound.held && Some(sound.letter) == accent);
    sounds
}

/// A morpheme in its word.
struct Part<'a> {
    letters: &'a Letters,
    morpheme: Morpheme,
    next: Option<Morpheme>,
    unfinished: bool,
}

impl Part<'_> {
    fn read(&self, sounds: &mut Sounds) {
        let mut index = self.morpheme.start;
        let source = |index: usize| usize::from(self.letters.get(index).source);
        if self.letters.is_vowel(index) && self.morpheme.stands_apart() {
            sounds.add(&[GlottalStop], source(index));
        }
        while index < self.morpheme.end {
            let (phonemes, count) = if self.is_vowel(index) {
                self.vowel(index)
            } else {
                self.consonant(index, sounds)
            };
            // An ending does not double the consonant before it: "liest", "sandte".
            let repeats = phonemes.first().copied() == sounds.last().map(|last| last.phoneme);
            let fresh = index == self.morpheme.start && self.morpheme.stands_apart();
            if !repeats || fresh || self.is_vowel(index) {
                sounds.add(phonemes, source(index));
            }
            if let ([LowSchwa], b'r', Some(last)) = (phonemes, self.at(index), sounds.last_mut()) {
                last.held = false;
            }
            index += count;
        }
    }

    /// The letter at an index, or a blank outside the morpheme.
    fn letter(&self, index: usize) -> Letter {
        if self.morpheme.range().contains(&index) {
            self.letters.get(index)
        } else {
            Letter::default()
        }
    }

    fn at(&self, index: usize) -> u8 {
        self.letter(index).plain
    }

    fn has(&self, index: usize, letters: &str) -> bool {
        letters.bytes().enumerate().all(|(step, letter)| self.at(index + step) == letter)
    }

    fn is_vowel(&self, index: usize) -> bool {
        self.at(index) != 0 && self.letters.is_vowel(index)
    }

    /// Whether the syllable that a consonant before this index would open has a vowel here.
    fn leads_to_vowel(&self, index: usize) -> bool {
        let joined = self.next.is_some_and(|next| !next.stands_apart());
        self.letters.is_vowel(index) && (index < self.morpheme.end || joined)
    }

    /// The vowel that has the morpheme's stress, if any has.
    fn strong_vowel(&self) -> Option<usize> {
        let marked = self.morpheme.range().find(|&at| self.letter(at).stressed);
        let has_own = !matches!(self.morpheme.kind, Kind::Ending | Kind::WeakPrefix);
        marked.or_else(|| self.morpheme.range().find(|&at| has_own && self.is_vowel(at)))
    }

    fn vowel(&self, i: usize) -> (&'static [Phoneme], usize) {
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

    fn is_schwa(&self, i: usize) -> bool {
        let start = self.morpheme.start;
        let weak = match self.strong_vowel() {
            Some(strong) if i < strong => {
                i == start + 1 && (self.has(start, "be") || self.has(start, "ge"))
            }
            Some(strong) => i > strong,
            None => true,
        };
        weak && self.at(i) == b'e' && self.letter(i).length == Length::Usual
    }

    fn is_long(&self, i: usize) -> bool {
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

    fn consonant(&self, i: usize, sounds: &Sounds) -> (&'static [Phoneme], usize) {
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

    /// Before a vowel, or before l, n or r and a vowel: "Blume", "edle", "segnen".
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

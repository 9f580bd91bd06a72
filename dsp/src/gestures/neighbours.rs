//! One segment among its neighbours. A side is -1 for before and 1 for after.

use crate::base::units::between;
use crate::consonants::Noise;
use crate::phonetics::loci::{DARK_L, SOFT_L, consonant, lateral, voice_onset_seconds};
use crate::phonetics::{Consonant, Manner, Shape};
use crate::planner::Segment;
use crate::voice::Timbre;
use crate::{Diction, Phoneme, PreparedVoice};

/// The most of a stop, after another sound, that comes after its burst.
const MOST_RELEASED: f64 = 0.55;
/// A longer stop is a double one, and closes fully.
const LONGEST_SOFT_STOP_SECONDS: f64 = 0.085;

pub(super) struct Neighbours<'a> {
    pub line: &'a [Segment],
    pub index: usize,
    pub timbre: &'a Timbre,
    pub prepared: Option<&'a PreparedVoice>,
    /// From 0, for notes as even as a machine's, to 1.
    pub life: f32,
}

impl Neighbours<'_> {
    pub fn segment(&self) -> &Segment {
        &self.line[self.index]
    }

    fn neighbour(&self, steps: isize) -> Option<&Segment> {
        self.line.get(self.index.checked_add_signed(steps)?)
    }

    /// The neighbour, unless it is a rest.
    pub fn sound(&self, steps: isize) -> Option<&Segment> {
        self.neighbour(steps).filter(|other| other.sound.is_some())
    }

    /// The neighbour, if it is a consonant. An English l that closes a syllable is a glide.
    pub fn consonant(&self, steps: isize) -> Option<Consonant> {
        let sound = self.sound(steps).and_then(|other| consonant(other.sound?, other.diction))?;
        Some(if self.is_dark_l(steps) {
            Consonant { manner: Manner::Glide, ..sound }
        } else {
            sound
        })
    }

    /// The formants that the neighbour holds, if it is a nasal, lateral or glide, and its level.
    pub fn murmur(&self, steps: isize) -> Option<(Shape, f32)> {
        let segment = self.sound(steps)?;
        let (shape, db) = segment.sound?.murmur()?;
        Some(match segment.sound? {
            _ if self.is_dark_l(steps) => DARK_L,
            Phoneme::L
                if self.sound(steps + 1).is_some_and(|next| next.sound == Some(Phoneme::Soft)) =>
            {
                (SOFT_L, db)
            }
            Phoneme::L => {
                let beside = |side| self.sound(steps + side).and_then(|other| self.vowel(other));
                let vowel = beside(1).or(beside(-1)).unwrap_or(shape);
                (lateral(shape, segment.diction, vowel), db)
            }
            _ => (shape, db),
        })
    }

    pub fn is_dark_l(&self, steps: isize) -> bool {
        let sound = |steps| self.sound(steps).and_then(|other| other.sound);
        self.sound(steps).is_some_and(|l| l.sound == Some(Phoneme::L) && l.diction.dark_l)
            && !sound(steps + 1).is_some_and(|next| next.is_vowel() || next == Phoneme::Soft)
    }

    /// How the neighbour is spoken: no language puffs a stop between s and a vowel.
    pub fn diction(&self, steps: isize) -> Diction {
        let before = self.sound(steps - 1).and_then(|other| other.sound);
        let is_plain =
            matches!(before, Some(Phoneme::S | Phoneme::Sh)) && self.sound(steps + 1).is_some();
        self.sound(steps).filter(|_| !is_plain).map_or(Diction::ROMANCE, |other| other.diction)
    }

    /// Whether this is a b, d or g between open sounds, in a language that hardly closes for it there.
    pub fn is_softened(&self) -> bool {
        let is_open = |side| {
            self.sound(side).is_some()
                && self.consonant(side).is_none_or(|sound| sound.manner == Manner::Glide)
        };
        self.segment().diction.light_voiced_stops
            && self.segment().seconds() < LONGEST_SOFT_STOP_SECONDS
            && self.consonant(0).is_some_and(|sound| sound.voiced)
            && is_open(-1)
            && is_open(1)
    }

    /// Whether this sound ends a rest, and began as soon as it was known.
    pub fn is_sudden(&self) -> bool {
        let is_late = |rest: &Segment| rest.sound.is_none() && rest.end - rest.next_known < 0.02;
        self.neighbour(-1).is_some_and(is_late)
    }

    /// From this stop's burst to its end.
    pub fn voice_onset_seconds(&self) -> f64 {
        self.consonant(0).map_or(0.0, |stop| {
            let most = if self.sound(-1).is_none() && !stop.voiced { 1.0 } else { MOST_RELEASED };
            voice_onset_seconds(stop, self.diction(0)).min(most * self.segment().seconds())
        })
    }

    /// This consonant's noise at its clearest level, and as a recorded voice makes it, if it does.
    pub fn as_sung(&self, noise: Noise) -> Noise {
        let &Segment { sound, is_tail, .. } = self.segment();
        let noise = sound.map_or(noise, |sound| noise.clear_as(sound, is_tail));
        let recorded = self.prepared.zip(sound);
        let take = |(prepared, sound): (&PreparedVoice, _)| {
            prepared.takes.replace(noise, sound, self.vowel_near(1))
        };
        recorded.and_then(take).unwrap_or(noise)
    }

    /// The time that lies `seconds` into the rest on one side, or half way through a shorter one.
    pub fn time_in_rest(&self, side: isize, seconds: f64) -> f64 {
        let seconds =
            self.neighbour(side).map_or(seconds, |rest| seconds.min(0.5 * rest.seconds()));
        if side < 0 { self.segment().start - seconds } else { self.segment().end + seconds }
    }

    /// The formants of a vowel.
    pub fn vowel(&self, segment: &Segment) -> Option<Shape> {
        let is_plain = segment.sound == Some(Phoneme::Er) && segment.diction.plain_er;
        let own = self.timbre.vowel(if is_plain { Phoneme::Schwa } else { segment.sound? })?;
        let leant = |(other, share)| Some(between(own, self.timbre.vowel(other)?, share));
        let own = segment.leaning.and_then(leant).unwrap_or(own);
        Some(segment.mouth.shape(own, |sound| self.timbre.vowel(sound)))
    }

    /// The nearest open sound on one side, or else on the other.
    pub fn vowel_near(&self, side: isize) -> Shape {
        let open_shape = |steps: isize| match self.consonant(steps) {
            Some(sound) if sound.manner == Manner::Glide => Some(self.murmur(steps)?.0),
            _ => self.vowel(self.sound(steps)?),
        };
        let search = |way: isize| {
            let sounds = (1..).map(|n| way * n).take_while(|&steps| self.sound(steps).is_some());
            sounds.into_iter().find_map(open_shape)
        };
        search(side).or_else(|| search(-side)).unwrap_or(self.timbre.neutral())
    }
}

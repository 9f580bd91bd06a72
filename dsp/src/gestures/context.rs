//! One segment among its neighbours. A side is -1 for before and 1 for after.

use super::track::between;
use crate::articulation::{consonant, murmur};
use crate::phoneme::{Consonant, Manner};
use crate::planner::Segment;
use crate::voice::{Shape, Timbre};

pub(super) struct Context<'a> {
    pub line: &'a [Segment],
    pub index: usize,
    pub voice: &'a Timbre,
    /// From 0, for notes as even as a machine's, to 1.
    pub life: f32,
}

impl Context<'_> {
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

    pub fn consonant(&self, steps: isize) -> Option<Consonant> {
        self.sound(steps).and_then(|other| consonant(other.sound?, other.diction))
    }

    /// The time that lies `seconds` into the rest on one side, or half way through a shorter one.
    pub fn time_in_rest(&self, side: isize, seconds: f64) -> f64 {
        let seconds =
            self.neighbour(side).map_or(seconds, |rest| seconds.min(0.5 * rest.seconds()));
        if side < 0 { self.segment().start - seconds } else { self.segment().end + seconds }
    }

    /// The formants of a vowel. A scrap beside a tap echoes the vowel on the tap's other side.
    pub fn vowel(&self, segment: &Segment) -> Option<Shape> {
        let own = self.voice.vowel(segment.sound?)?;
        Some(
            segment
                .echoes
                .and_then(|vowel| self.voice.vowel(vowel))
                .map_or(own, |echo| between(own, echo, 0.6)),
        )
    }

    /// The nearest open sound on one side, or else on the other.
    pub fn vowel_near(&self, side: isize) -> Shape {
        let open_shape = |other: &Segment| {
            let sound = other.sound?;
            let is_glide = sound.consonant().is_some_and(|sound| sound.manner == Manner::Glide);
            if is_glide { Some(murmur(sound)?.0) } else { self.vowel(other) }
        };
        let search = |way: isize| (1..).map_while(|n| self.sound(way * n)).find_map(open_shape);
        search(side).or_else(|| search(-side)).unwrap_or(self.voice.neutral())
    }
}

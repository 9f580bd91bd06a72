//! The marks that say how a note is begun and left: accents, staccato, breaths and slides.

use super::tree::Element;
use crate::parsed::score::WrittenNote;
use crate::timeline::{BEAT, Tick, Timeline};

/// What an accent multiplies the velocity by.
pub const ACCENT: f32 = 1.2;
/// A breath takes the longer of these from its note.
const BREATH: Tick = BEAT / 3;
const BREATH_SECONDS: f64 = 0.2;
/// A plop drops onto its note from this far above, and a doit rises as far from it.
const SLIDE_SEMITONES: f32 = 4.0;
const SLIDE_SECONDS: f64 = 0.2;

#[derive(Clone, Copy)]
pub struct Touch {
    /// What the velocity is multiplied by.
    force: f32,
    attack: f32,
    release: f32,
    staccato: bool,
    /// A quarter of it is silent.
    is_detached: bool,
    breath: bool,
    scoop: bool,
    fall: bool,
    plop: bool,
    doit: bool,
    /// A glissando or a slide starts from it.
    slides_on: bool,
}

impl Touch {
    pub fn read(note: &Element) -> Self {
        let notations = || note.inside("notations");
        let has = |names: &[&str]| {
            notations().flat_map(|mark| &mark.content).any(|mark| names.contains(&mark.name()))
        };
        let is_tenuto = has(&["tenuto", "detached-legato"]);
        let (force, attack) = match () {
            _ if has(&["strong-accent"]) => (ACCENT, 1.0),
            _ if has(&["accent"]) => (ACCENT, 0.5),
            _ if has(&["soft-accent"]) => (1.1, -0.8),
            _ if has(&["stress"]) => (1.1, 0.25),
            _ if has(&["unstress"]) => (0.88, -0.2),
            _ if is_tenuto => (1.08, 0.0),
            _ => (1.0, 0.0),
        };
        let is_shortest = has(&["staccatissimo", "spiccato"]);
        let has_dot = is_shortest || has(&["staccato"]);
        Self {
            force,
            attack,
            release: if is_shortest { 0.5 } else { 0.0 },
            staccato: has_dot && !is_tenuto,
            is_detached: has_dot || has(&["detached-legato"]),
            breath: has(&["breath-mark"]),
            scoop: has(&["scoop"]),
            fall: has(&["falloff"]),
            plop: has(&["plop"]),
            doit: has(&["doit"]),
            slides_on: notations().any(|mark| {
                matches!(mark.name(), "glissando" | "slide") && mark.says("type", "start")
            }),
        }
    }

    /// A chord's marks are written on any of its notes, but each note has its own glissando.
    pub fn in_chord(self, other: Self) -> Self {
        let stronger = if other.force > self.force { other } else { self };
        Self {
            force: stronger.force,
            attack: stronger.attack,
            release: self.release.max(other.release),
            staccato: self.staccato || other.staccato,
            is_detached: self.is_detached || other.is_detached,
            breath: self.breath || other.breath,
            scoop: self.scoop || other.scoop,
            fall: self.fall || other.fall,
            plop: self.plop || other.plop,
            doit: self.doit || other.doit,
            slides_on: self.slides_on,
        }
    }

    pub fn apply(self, note: &mut WrittenNote, timeline: &Timeline) {
        let length = note.end - note.start;
        // A fall or a doit needs a silence to end in.
        note.breathes = self.breath || self.fall || self.doit;
        let breath = BREATH.max(timeline.ticks_in(BREATH_SECONDS, note.end - 1));
        let detachment = if self.staccato { length / 2 } else { length / 4 };
        note.gap = Tick::max(
            breath * Tick::from(note.breathes),
            detachment * Tick::from(self.is_detached),
        );
        (note.velocity, note.slides_on) = (self.force, self.slides_on);
        let made = &mut note.articulation;
        (made.attack, made.release, made.staccato) = (self.attack, self.release, self.staccato);
        (made.scoops, made.falls) = (self.scoop, self.fall);
        let sounding = note.release() - note.start;
        let slide = timeline.ticks_in(SLIDE_SECONDS, note.start).min(sounding / 3);
        if self.plop {
            note.bend.extend([(0, SLIDE_SEMITONES), (slide, 0.0)]);
        }
        if self.doit {
            note.bend.extend([(sounding - slide, 0.0), (sounding, SLIDE_SEMITONES)]);
        }
    }
}

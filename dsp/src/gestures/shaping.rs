//! What a note's articulation does to its level, pitch and kind of voice, from instant to instant.

use super::Gestures;
use crate::base::units::approach;
use crate::controls::Shaping;
use crate::planner::Segment;
use crate::planner::style::Style;
use crate::{Delivery, EngineParam, EngineSettings, Join};

/// A full marcato: the level of its consonants, of its peak and of the rest of the note, and when
/// the peak ends and has passed.
const MARCATO_DB: [f32; 3] = [3.0, 8.5, -0.5];
const MARCATO_SECONDS: (f32, f32) = (0.06, 0.28);
/// The softest entry starts this far down, or this far within a phrase, and swells for this long.
const SOFT_DB: (f32, f32) = (-26.0, -9.0);
const SOFT_SECONDS: f32 = 0.75;
const STACCATO_ATTACK: f32 = 0.25;
const FADE_DB: f32 = -36.0;
const FALL_SEMITONES: f32 = 9.0;
const SCOOP_SEMITONES: f32 = 3.0;
const SCOOP_SECONDS: f32 = 0.26;
/// The tune of a spoken syllable, in semitones: where it starts, what stress adds, and how far it
/// falls, of which it has gone half the way after this time.
const SPOKEN_SEMITONES: [f32; 3] = [1.5, 3.5, 9.0];
const SPOKEN_SECONDS: f32 = 0.45;
/// Nobody holds a spoken vowel, so after that time it dies away at this speed, and this far.
const SPOKEN_DB_A_SECOND: f32 = -12.0;
const LEAST_SPOKEN_DB: f32 = -12.0;
const SHOUT_SEMITONES: f32 = 9.0;
const SHOUT_DB: f32 = 4.0;
const SHOUT_ATTACK: f32 = 0.4;
/// The share of a jump between two notes that is made in each keyframe.
const FOLLOWING: f32 = 0.4;

impl Shaping {
    /// A rest has the shaping of the nearer note.
    pub fn at(line: &[Segment], time: f64, settings: &EngineSettings) -> Self {
        let segment = sounding(line, time).filter(|segment| !segment.style.is_exact);
        let Some(segment) = segment else { return Self::default() };
        let style = &segment.style;
        let delivery = style.articulation.delivery;
        // Played live, the vowel comes after its beat.
        let vowel =
            line.iter().find(|other| other.is_on_beat() && other.style.start == style.start);
        let age = (time - vowel.map_or(style.start, |vowel| vowel.start)) as f32;

        let shout = f32::from(delivery == Delivery::Shouted);
        let is_spoken = matches!(delivery, Delivery::Spoken | Delivery::Shouted);
        let speech = f32::from(is_spoken).max(settings[EngineParam::Speech] / 100.0);
        let held_db = (SPOKEN_DB_A_SECOND * (age - SPOKEN_SECONDS)).clamp(LEAST_SPOKEN_DB, 0.0);
        let [first, stress, fall] = SPOKEN_SEMITONES;
        let fallen = age.max(0.0) / (age.max(0.0) + SPOKEN_SECONDS);

        let fade = style.fade_seconds();
        let faded =
            if fade > 0.0 { ((time - style.end) / fade).clamp(0.0, 1.0) as f32 } else { 0.0 };
        let falls = f32::from(style.articulation.falls);
        let fade_db = FADE_DB * faded * if style.articulation.falls { faded } else { 1.0 };
        let below = (1.0 - age / SCOOP_SECONDS).clamp(0.0, 1.0);
        Self {
            db: attack_db(style, attack(style, settings) + SHOUT_ATTACK * shout, age)
                + fade_db
                + speech * held_db
                + shout * SHOUT_DB,
            written_db: style.written_db,
            held_seconds: age,
            bend_semitones: -f32::from(style.articulation.scoops) * SCOOP_SEMITONES * eased(below)
                - falls * FALL_SEMITONES * faded * faded.sqrt(),
            whisper: f32::from(delivery == Delivery::Whispered),
            speech,
            spoken_semitones: first + stress * f32::from(style.is_stressed) - fall * fallen
                + shout * SHOUT_SEMITONES,
        }
    }
}

impl Gestures {
    /// Moves the shaping on to a keyframe. `is_voiced` says whether a jump would be heard.
    pub(super) fn follow_shaping(&mut self, wanted: Shaping, is_voiced: bool) {
        let (was, share) = (self.shaping, if is_voiced { FOLLOWING } else { 1.0 });
        let db = approach(was.db, wanted.db, share);
        let bend_semitones = approach(was.bend_semitones, wanted.bend_semitones, share);
        self.shaping = Shaping { db, bend_semitones, ..wanted };
    }
}

/// The segment that holds `time`, or in a rest the nearer one beside it.
fn sounding(line: &[Segment], time: f64) -> Option<&Segment> {
    let index = line.iter().position(|segment| segment.end > time)?;
    let here = &line[index];
    let nearer =
        if time - here.start < here.end - time { index.wrapping_sub(1) } else { index + 1 };
    if here.sound.is_some() { Some(here) } else { line.get(nearer) }
}

/// From -1 to 1, by the note's marks and the parameter.
fn attack(style: &Style, settings: &EngineSettings) -> f32 {
    let articulation = &style.articulation;
    let is_struck = style.is_entry || articulation.join != Join::Slurred;
    articulation.attack
        + f32::from(is_struck) * settings[EngineParam::Attack] / 100.0
        + f32::from(articulation.staccato) * STACCATO_ATTACK
}

/// `age` counts from the start of the vowel.
fn attack_db(style: &Style, attack: f32, age: f32) -> f32 {
    if attack >= 0.0 {
        let ([before, peak, held], (ends, has_passed)) = (MARCATO_DB, MARCATO_SECONDS);
        let left = ((has_passed - age) / (has_passed - ends)).clamp(0.0, 1.0);
        let db = if age < -0.01 { before } else { held + eased(left) * (peak - held) };
        return attack.min(1.0) * db;
    }
    let softness = (-attack).min(1.0);
    // A short note still reaches its level.
    let seconds = (softness * SOFT_SECONDS).min(0.8 * (style.end - style.start) as f32).max(0.02);
    let left = (1.0 - age / seconds).clamp(0.0, 1.0);
    softness * left * left * if style.is_entry { SOFT_DB.0 } else { SOFT_DB.1 }
}

fn eased(share: f32) -> f32 {
    share * share * (3.0 - 2.0 * share)
}

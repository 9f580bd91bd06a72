//! Vowels and glides: they move in from the sound before and out to the sound after.

use super::neighbours::Neighbours;
use super::{Gestures, SILENT_DB};
use crate::base::units::between;
use crate::phonetics::loci::{edge, rhotic, unvoiced_share};
use crate::phonetics::{Manner, Phoneme, Place, Shape};
use crate::planner::Segment;

/// From a closure to its vowel, and between two open sounds or for the body of the tongue.
const TRANSITION_SECONDS: f64 = 0.05;
const GLIDE_SECONDS: f64 = 0.070;
/// The share of its way that the first formant has gone when the others have gone 0.42 of theirs.
const JAW_LEAD: f32 = 0.65;
/// The share of the way into a voiceless consonant that is left when the voice stops.
const UNVOICED_CLOSING: f32 = 0.2;
/// How far the tongue moves while there is no voice, against the jaw.
const TONGUE_LAG: f32 = 0.6;
/// How far a vowel's edge beside an l lies from that beside a d, toward the l's own formants.
const LATERAL_EDGE: f32 = 0.8;
/// A vowel is at its level this soon after a consonant.
const CONSONANT_JOIN_SECONDS: f64 = 0.010;
/// The nose is already open, or still open, for this long beside a nasal.
const NASAL_SECONDS: f64 = 0.09;
const NASAL_SPILL: f32 = 0.4;
/// The muffling of a nasal vowel.
const NASAL_VOWEL: f32 = 0.75;
/// The dip that separates two notes of one pitch and vowel.
const REPEAT_DIP_DB: f32 = -9.0;
/// The dip before an English or German syllable that begins with its vowel, after another vowel.
const HIATUS_DIP_DB: f32 = -4.0;
/// The level at which a phrase begins and ends, against the rest of its note.
const ONSET_DB: f32 = -2.0;
const RELEASE_DB: f32 = -14.0;
/// A clipped end is over this much sooner.
const CLIPPING: f64 = 0.75;
/// At full life a note starts this far under its level and swells to this far over, in the time
/// given, and tapers at its end.
const SWELL_DB: (f32, f32) = (-1.0, 1.0);
const SWELL_SECONDS: f64 = 0.3;
const TAPER_DB: f32 = -2.0;
const TAPER_SECONDS: f64 = 0.15;

impl Gestures {
    pub(super) fn open(&mut self, here: &Neighbours<'_>, target: Shape, db: f32) {
        let segment = here.segment();
        let (db, seconds) = (db + segment.db, segment.seconds());
        // A short sound has no time to swell.
        let life = here.life * ((seconds - 0.15) / 0.25).clamp(0.0, 1.0) as f32;
        let swollen = [db + life * SWELL_DB.1];
        let swell_end = segment.start + SWELL_SECONDS.min(0.45 * seconds);
        self.voicing_db.add(swell_end, swollen);
        self.voicing_db.add(segment.end - TAPER_SECONDS.min(0.45 * seconds), swollen);
        for (side, at, edge_db) in [(-1, segment.start, SWELL_DB.0), (1, segment.end, TAPER_DB)] {
            self.move_formants(here, side, at, target);
            self.join_level(here, side, at, db + life * edge_db);
        }
    }

    fn move_formants(&mut self, here: &Neighbours<'_>, side: isize, at: f64, target: Shape) {
        let inward = |seconds: f64| at - side as f64 * seconds.min(0.43 * here.segment().seconds());
        let &Segment { sound, mouth, .. } = here.segment();
        let own = NASAL_VOWEL * f32::from(sound.is_some_and(Phoneme::is_nasal_vowel));
        let nose = (1.0 - mouth.share) * own + mouth.closure();
        let Some(closure) = here.consonant(side).filter(|sound| sound.manner != Manner::Glide)
        else {
            // The next note's vowel must not be heard much before its beat.
            let is_before_note = side > 0 && here.sound(1).is_some_and(|next| next.opens_syllable);
            let seconds = if is_before_note { 0.45 * GLIDE_SECONDS } else { GLIDE_SECONDS };
            return self.shape(inward(seconds), target, nose);
        };
        let is_slow = matches!(closure.place, Place::Velum | Place::Palate);
        let seconds = if is_slow { GLIDE_SECONDS } else { TRANSITION_SECONDS };
        let muffling = if closure.manner == Manner::Nasal { NASAL_SPILL } else { 0.0 };
        let edge = edge(closure.place, target);
        let edge = match (closure.manner, here.murmur(side)) {
            (Manner::Tap | Manner::Trill, _) => rhotic(edge),
            (Manner::Lateral, Some((lateral, _))) => {
                between(edge, between(lateral, target, 0.25), LATERAL_EDGE)
            }
            _ => edge,
        };
        // The mouth moves while the voice is off, and that part of the way is not heard.
        let over = match side {
            _ if closure.voiced => 0.0,
            -1 => unvoiced_share(closure, here.diction(side)),
            _ => UNVOICED_CLOSING,
        };
        let [_, f2, f3] = between(edge, target, TONGUE_LAG * over);
        let edge = [between(edge, target, over)[0], f2, f3];
        let reached = inward(seconds * f64::from(1.0 - 0.5 * over));
        // The jaw, and with it the first formant, moves sooner than the tongue.
        let [_, f2, f3] = between(edge, target, 0.42);
        let f1 = between(edge, target, JAW_LEAD)[0];
        self.shape(inward(1e-4), edge, muffling);
        self.shape(at + 0.35 * (reached - at), [f1, f2, f3], muffling.max(0.5 * nose));
        self.shape(reached, target, nose.max(0.6 * muffling));
        if muffling > 0.0 {
            self.shape(inward(NASAL_SECONDS) - side as f64 * 1e-4, target, nose);
        }
    }

    fn join_level(&mut self, here: &Neighbours<'_>, side: isize, at: f64, db: f32) {
        let segment = here.segment();
        let inward = |seconds: f64| at - side as f64 * seconds.min(0.4 * segment.seconds());
        let Some(other) = here.sound(side) else {
            let (edge_db, seconds) = if side < 0 { (ONSET_DB, 0.02) } else { (RELEASE_DB, 0.07) };
            let pace = if side < 0 { 1.0 } else { 1.0 - CLIPPING * segment.style.clipping() };
            self.voicing_db.add(inward(pace * seconds), [db]);
            self.voicing_db.add(at, [db + edge_db]);
            return self.voicing_db.add(here.time_in_rest(side, pace * 0.03), [SILENT_DB]);
        };
        let later = if side < 0 { segment } else { other };
        let is_repeat = other.sounds_like(segment) && later.repeats_pitch;
        self.voicing_db.add(
            inward(if here.consonant(side).is_some() { CONSONANT_JOIN_SECONDS } else { 0.04 }),
            [db],
        );
        if is_repeat && side < 0 {
            self.voicing_db.add(at, [db + REPEAT_DIP_DB]);
        } else if side < 0
            && segment.opens_syllable
            && segment.diction.aspiration
            && here.consonant(side).is_none()
        {
            self.voicing_db.add(at, [db + HIATUS_DIP_DB]);
        }
    }
}

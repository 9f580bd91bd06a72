//! Consonants in which the tract narrows or closes.

use super::context::Context;
use super::track::between;
use super::{Gestures, SILENT_DB};
use crate::articulation::{dark_l, edge, voice_onset_seconds};
use crate::consonants::{Cue, Noise};
use crate::phoneme::{Consonant, Manner};
use crate::planner::Segment;
use crate::units::db_to_gain;
use crate::voice::Shape;
use crate::{Diction, Phoneme};

/// Into and out of a closure.
const SNAP_SECONDS: f64 = 0.006;
/// Hiss goes on for this long into what follows.
const HISS_OVERLAP_SECONDS: f64 = 0.010;
/// Levels against a vowel: of h and a stop's aspiration, and of the voice during each closure.
const ASPIRATION_DB: f32 = -21.0;
const VOICE_BAR_DB: f32 = -12.5;
const VOICED_HISS_DB: f32 = -11.0;
const TAP_DB: f32 = -22.0;
/// One beat of a trill, and the share of it for which the tongue is away.
const TRILL_BEAT_SECONDS: f64 = 0.04;
const TRILL_OPEN_SHARE: f64 = 0.52;

impl Gestures {
    /// A nasal or lateral: a steady sound of its own.
    pub(super) fn hummed(&mut self, place: &Context<'_>, sound: Consonant, shape: Shape, db: f32) {
        let segment = place.segment();
        let closes_syllable = place.sound(1).is_none() || place.consonant(1).is_some();
        let is_dark = segment.sound == Some(Phoneme::L)
            && segment.diction == Diction::Germanic
            && closes_syllable;
        let shape = if is_dark { dark_l(shape) } else { shape };
        let nasality = f32::from(sound.manner == Manner::Nasal);
        let inset = SNAP_SECONDS.min(0.3 * segment.seconds());
        self.shape(segment.start + inset, shape, nasality);
        self.shape(segment.end - inset, shape, nasality);
        self.hold(segment.start, segment.end, db + segment.db);
        self.fade_into_rests(place);
    }

    pub(super) fn closed(&mut self, place: &Context<'_>, sound: Consonant, is_current: bool) {
        let &Segment { start, end, db, .. } = place.segment();
        self.fade_into_rests(place);
        if sound.manner == Manner::Trill {
            return self.trill(place, sound);
        }
        let release = edge(sound.place, place.vowel_near(1));
        let is_sealed = matches!(sound.manner, Manner::Stop | Manner::Affricate);
        let muffling = match sound.manner {
            Manner::Tap => 0.6,
            _ if sound.voiced && is_sealed => 0.9,
            _ => 0.0,
        };
        let entered = start + SNAP_SECONDS.min(0.3 * (end - start));
        self.shape(entered, edge(sound.place, place.vowel_near(-1)), muffling);
        self.shape(entered.max(end - 0.012), release, muffling);
        let voice_db = match sound.manner {
            _ if !sound.voiced => SILENT_DB,
            Manner::Tap => db + TAP_DB,
            Manner::Fricative => db + VOICED_HISS_DB,
            _ => db + VOICE_BAR_DB,
        };
        if sound.manner == Manner::Fricative && !sound.voiced {
            // The folds part more slowly than a stop closes.
            self.hold(start + 0.14 * (end - start).min(0.1), end, voice_db);
        } else {
            self.hold(start, end, voice_db);
        }
        if is_current {
            self.noises(place, sound, release[1]);
        }
    }

    /// The tongue touches, and between touches a scrap of the vowel is heard.
    fn trill(&mut self, place: &Context<'_>, sound: Consonant) {
        let &Segment { start, end, db, .. } = place.segment();
        let gaps =
            ((end - start) / TRILL_BEAT_SECONDS - 1.0 + TRILL_OPEN_SHARE).round().clamp(1.0, 2.0);
        let beat = (end - start) / (gaps + 1.0 - TRILL_OPEN_SHARE);
        for touch in 0..=gaps as u8 {
            let vowel =
                between(place.vowel_near(-1), place.vowel_near(1), f32::from(touch) / gaps as f32);
            let (from, touching) = (start + f64::from(touch) * beat, edge(sound.place, vowel));
            let parts = from + (1.0 - TRILL_OPEN_SHARE) * beat;
            self.shape(from.midpoint(parts), touching, 0.4);
            self.hold(from, parts, db + TAP_DB);
            if f64::from(touch) < gaps {
                let middle = parts.midpoint(from + beat);
                self.shape(
                    middle,
                    between(touching, between(vowel, place.voice.neutral(), 0.5), 0.85),
                    0.0,
                );
                self.voicing_db.add(parts + 0.1 * beat, [db - 2.0]);
                self.voicing_db.add(from + 0.9 * beat, [db - 2.0]);
            }
        }
    }

    fn noises(&mut self, place: &Context<'_>, sound: Consonant, f2_hz: f32) {
        let &Segment { start, end, db, diction, .. } = place.segment();
        let weaker_db = if sound.manner == Manner::Stop { 7.0 } else { 3.0 };
        let noise_db = db - if sound.voiced { weaker_db } else { 0.0 };
        let breath = db_to_gain(db + ASPIRATION_DB);
        let after_rest = place.sound(-1).is_none();
        match sound.manner {
            Manner::Breath => self.breathe(start, end, (0.15, 0.0), 1.3 * breath),
            Manner::Stop => {
                // No language puffs a stop after s.
                let after_hiss = matches!(
                    place.sound(-1).and_then(|other| other.sound),
                    Some(Phoneme::S | Phoneme::Sh)
                );
                let before_vowel = place.sound(1).is_some();
                let diction = if after_hiss && before_vowel { Diction::Romance } else { diction };
                let most = if after_rest && !sound.voiced { 1.0 } else { 0.55 };
                let lag = voice_onset_seconds(sound, diction).min(most * (end - start));
                let noise = Noise::burst(sound.place, f2_hz);
                let seconds = (lag + 0.006).min(0.034);
                self.cue = Some(Cue { noise, start: end - lag, seconds, db: noise_db });
                if !sound.voiced {
                    self.breathe(end - 0.8 * lag, end, (0.0, 0.0), breath);
                }
            }
            Manner::Fricative | Manner::Affricate => {
                let closes = sound.manner == Manner::Affricate && (sound.voiced || !after_rest);
                let begin = start + if closes { 0.42 * (end - start) } else { 0.0 };
                let seconds = end - begin + HISS_OVERLAP_SECONDS.min(0.1 * (end - begin));
                self.cue = Some(Cue {
                    noise: Noise::hiss(sound.place, f2_hz),
                    start: begin,
                    seconds,
                    db: noise_db,
                });
            }
            _ => {}
        }
    }

    fn hold(&mut self, start: f64, end: f64, db: f32) {
        let inset = SNAP_SECONDS.min(0.3 * (end - start));
        self.voicing_db.add(start + inset, [db]);
        self.voicing_db.add(end - inset, [db]);
    }

    fn fade_into_rests(&mut self, place: &Context<'_>) {
        for side in [-1, 1].into_iter().filter(|&side| place.sound(side).is_none()) {
            self.voicing_db.add(place.time_in_rest(side, 0.025), [SILENT_DB]);
        }
    }
}

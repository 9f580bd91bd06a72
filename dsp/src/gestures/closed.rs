//! Consonants in which the tract narrows or closes.

use super::neighbours::Neighbours;
use super::{Gestures, SEALED, SILENT_DB};
use crate::base::units::{between, db_to_gain};
use crate::consonants::{Noise, NoiseEvent};
use crate::phonetics::loci::edge;
use crate::phonetics::{Consonant, Manner, Phoneme, Place, Shape};
use crate::planner::Segment;

/// The time that the mouth takes to close or to open.
const SNAP_SECONDS: f64 = 0.006;
/// Hiss swells in the sound before and fades in the sound after, for these shares of its length, or
/// of the second figure if that is less.
const HISS_OVERLAP: [f64; 2] = [0.2, 0.15];
const LONGEST_SWELL_SECONDS: f64 = 0.16;
/// Levels against a vowel: of a stop's aspiration, and of the voice during each closure.
const ASPIRATION_DB: f32 = -21.0;
const VOICE_BAR_DB: f32 = -13.5;
const VOICED_HISS_DB: f32 = -11.0;
const TAP_DB: f32 = -22.0;
/// An h against a stop's aspiration.
const H_GAIN: f32 = 1.3;
/// A voiced consonant's noise against its voiceless twin's.
const VOICED_BURST_WEAKER_DB: f32 = 7.0;
const VOICED_HISS_WEAKER_DB: f32 = 3.0;
/// The teeth's is weaker still, or "the" is heard as "ze".
const VOICED_TEETH_WEAKER_DB: f32 = 10.0;
/// The burst of a stop in a language without aspiration, against one with it.
const PLAIN_BURST_DB: f32 = -3.0;
const LONGEST_BURST_SECONDS: f64 = 0.04;
/// How muffled the voice is during each narrowing, where a nasal is 1.
const LATERAL_MUFFLING: f32 = 0.1;
const TAP_MUFFLING: f32 = 0.6;
const HISS_MUFFLING: f32 = 0.7;
/// The first formant of a closed tract.
const VOICE_BAR_HZ: f32 = 220.0;
/// The share of an affricate that is closure.
const AFFRICATE_CLOSURE: f64 = 0.42;
/// One beat of a trill, and the share of it for which the tongue is away.
const TRILL_BEAT_SECONDS: f64 = 0.04;
const TRILL_OPEN_SHARE: f64 = 0.52;

impl Gestures {
    /// A nasal or lateral: a steady sound of its own.
    pub(super) fn hummed(
        &mut self,
        here: &Neighbours<'_>,
        sound: Consonant,
        shape: Shape,
        db: f32,
    ) {
        let segment = here.segment();
        let muffling = if sound.manner == Manner::Nasal { 1.0 } else { LATERAL_MUFFLING };
        let inset = SNAP_SECONDS.min(0.3 * segment.seconds());
        self.shape(segment.start + inset, shape, muffling);
        self.shape(segment.end - inset, shape, muffling);
        self.hold(segment.start, segment.end, db + segment.db);
        self.fade_into_rests(here);
    }

    /// Any other consonant. It gives the burst or hiss, if there is one.
    pub(super) fn closed(&mut self, here: &Neighbours<'_>, sound: Consonant) -> Option<NoiseEvent> {
        let &Segment { start, end, db, .. } = here.segment();
        self.fade_into_rests(here);
        if sound.manner == Manner::Trill {
            self.trill(here, sound);
            return None;
        }
        let release = edge(sound.place, here.vowel_near(1));
        let is_sealed = matches!(sound.manner, Manner::Stop | Manner::Affricate);
        let muffling = match sound.manner {
            Manner::Tap => TAP_MUFFLING,
            _ if !sound.voiced => 0.0,
            _ if is_sealed => SEALED,
            _ => HISS_MUFFLING,
        };
        let closure = |[f1, f2, f3]: Shape| {
            [if is_sealed && sound.voiced { VOICE_BAR_HZ } else { f1 }, f2, f3]
        };
        let entered = start + SNAP_SECONDS.min(0.3 * (end - start));
        let is_puffed = sound.manner == Manner::Stop && !sound.voiced;
        let lag = if is_puffed { here.voice_onset_seconds() } else { 0.012 };
        self.shape(entered, closure(edge(sound.place, here.vowel_near(-1))), muffling);
        self.shape(entered.max(end - lag), closure(release), muffling);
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
        self.noise(here, sound, release[1])
    }

    /// The tongue touches, and between touches a scrap of the vowel is heard.
    fn trill(&mut self, here: &Neighbours<'_>, sound: Consonant) {
        let &Segment { start, end, db, .. } = here.segment();
        let gaps =
            ((end - start) / TRILL_BEAT_SECONDS - 1.0 + TRILL_OPEN_SHARE).round().clamp(1.0, 2.0);
        let beat = (end - start) / (gaps + 1.0 - TRILL_OPEN_SHARE);
        for touch in 0..=gaps as u8 {
            let vowel =
                between(here.vowel_near(-1), here.vowel_near(1), f32::from(touch) / gaps as f32);
            let (from, touching) = (start + f64::from(touch) * beat, edge(sound.place, vowel));
            let parts = from + (1.0 - TRILL_OPEN_SHARE) * beat;
            self.shape(from.midpoint(parts), touching, 0.4);
            self.hold(from, parts, db + TAP_DB);
            if f64::from(touch) < gaps {
                let middle = parts.midpoint(from + beat);
                self.shape(
                    middle,
                    between(touching, between(vowel, here.timbre.neutral(), 0.5), 0.85),
                    0.0,
                );
                self.voicing_db.add(parts + 0.1 * beat, [db - 2.0]);
                self.voicing_db.add(from + 0.9 * beat, [db - 2.0]);
            }
        }
    }

    fn noise(&mut self, here: &Neighbours<'_>, sound: Consonant, f2_hz: f32) -> Option<NoiseEvent> {
        let &Segment { start, end, db, .. } = here.segment();
        let weaker_db = match (sound.manner, sound.place) {
            // Nothing but its burst tells a last d from an n.
            (Manner::Stop, _) if here.sound(1).is_none() => 0.0,
            (Manner::Stop, _) => VOICED_BURST_WEAKER_DB,
            (_, Place::Teeth) => VOICED_TEETH_WEAKER_DB,
            _ => VOICED_HISS_WEAKER_DB,
        };
        let noise_db = db - if sound.voiced { weaker_db } else { 0.0 };
        let breath = db_to_gain(db + ASPIRATION_DB);
        let after_rest = here.sound(-1).is_none();
        match sound.manner {
            Manner::Breath => {
                self.breathe(start, end, (0.15, 0.0), H_GAIN * breath);
                None
            }
            // A g needs its burst, or it is heard as an l.
            Manner::Stop if here.is_softened() && sound.place != Place::Velum => None,
            Manner::Stop => {
                let lag = here.voice_onset_seconds();
                let noise = here.as_sung(Noise::burst(sound.place, f2_hz));
                let noise_db =
                    noise_db + if here.segment().diction.aspiration { 0.0 } else { PLAIN_BURST_DB };
                let seconds = (lag + 0.006).min(LONGEST_BURST_SECONDS);
                if !sound.voiced {
                    self.breathe(end - 0.8 * lag, end, (0.0, 0.0), breath);
                }
                Some(NoiseEvent { noise, start: end - lag, seconds, db: noise_db })
            }
            Manner::Fricative | Manner::Affricate => {
                let closes = sound.manner == Manner::Affricate && (sound.voiced || !after_rest);
                let begin = start + if closes { AFFRICATE_CLOSURE * (end - start) } else { 0.0 };
                let noise = here.as_sung(Noise::hiss(sound.place, f2_hz, here.timbre.is_woman()));
                let is_soft =
                    matches!(here.segment().sound, Some(Phoneme::SoftSh | Phoneme::SoftTsh));
                let noise = if is_soft { noise.palatal() } else { noise };
                let overlap =
                    HISS_OVERLAP.map(|share| share * (end - begin).min(LONGEST_SWELL_SECONDS));
                let (noise, start, end) = match sound.manner {
                    Manner::Affricate => (noise.released(), begin, end + 0.5 * overlap[1]),
                    // Played live, a phrase's first hiss has had no time to swell.
                    _ if here.is_sudden() => (noise.released(), begin, end + 0.5 * overlap[1]),
                    _ => (noise, begin - overlap[0], end + overlap[1]),
                };
                Some(NoiseEvent { noise, start, seconds: end - start, db: noise_db })
            }
            _ => None,
        }
    }

    fn hold(&mut self, start: f64, end: f64, db: f32) {
        let inset = SNAP_SECONDS.min(0.3 * (end - start));
        self.voicing_db.add(start + inset, [db]);
        self.voicing_db.add(end - inset, [db]);
    }

    fn fade_into_rests(&mut self, here: &Neighbours<'_>) {
        for side in [-1, 1].into_iter().filter(|&side| here.sound(side).is_none()) {
            self.voicing_db.add(here.time_in_rest(side, 0.025), [SILENT_DB]);
        }
    }
}

//! Where the formants go during each consonant, and how long a stop waits for the voice.

use crate::phonetics::{Consonant, Manner, Place, Shape};
use crate::{Diction, Phoneme};

/// An l that closes a syllable in English, with the back of the tongue raised: all but a vowel.
/// These are its formants and its level, as [`Phoneme::murmur`] gives them.
pub(crate) const DARK_L: (Shape, f32) = ([430.0, 880.0, 2700.0], -3.0);
/// A soft l, with the middle of the tongue raised, as in Russian.
pub(crate) const SOFT_L: Shape = [300.0, 1850.0, 2750.0];
/// How far a vowel pulls the first formant of a closure, and the second of an l.
const JAW_PULL: f32 = 0.25;
const LATERAL_PULL: f32 = 0.25;
/// How much longer an aspirated stop waits for the voice.
const ASPIRATION_SECONDS: f64 = 0.032;

/// The formants at the instant that a closure at `place` meets `vowel`.
pub(crate) fn edge(place: Place, vowel: Shape) -> Shape {
    // The locus, and how far the vowel pulls its second formant (0 to 1).
    let ([f1, f2, f3], pull) = match place {
        Place::Lips => ([220.0, 850.0, 2150.0], 0.58),
        Place::Teeth => ([260.0, 1500.0, 2650.0], 0.4),
        Place::Ridge => ([240.0, 1750.0, 2700.0], 0.3),
        Place::BehindRidge => ([280.0, 1900.0, 2600.0], 0.25),
        Place::Palate => ([250.0, 2150.0, 2850.0], 0.2),
        Place::Velum => {
            // The tongue closes where the vowel has left it.
            let is_front = vowel[1] > 1150.0;
            let f2 =
                if is_front { (1.05 * vowel[1] + 450.0).min(2350.0) } else { vowel[1] + 150.0 };
            return [280.0, f2, (f2 + 350.0).max(2200.0)];
        }
        Place::Glottis => return vowel,
    };
    [f1 + JAW_PULL * (vowel[0] - f1), f2 + pull * (vowel[1] - f2), f3 + 0.3 * (vowel[2] - f3)]
}

/// Beside a tap or trill the jaw stays open and the third formant dips, unlike beside l or d.
pub(crate) fn rhotic([f1, f2, f3]: Shape) -> Shape {
    [f1 + 40.0, f2 - 80.0, f3 - 350.0]
}

/// An l as `diction` makes it beside `vowel`, which bends it as it does a locus.
pub(crate) fn lateral([f1, f2, f3]: Shape, diction: Diction, vowel: Shape) -> Shape {
    let f2 = if diction.dark_l { f2 - 200.0 } else { f2 + 100.0 };
    [f1, f2 + LATERAL_PULL * (vowel[1] - f2), f3]
}

/// The share of the way from a voiceless consonant to its vowel that is over before the voice begins.
pub(crate) fn unvoiced_share(sound: Consonant, diction: Diction) -> f32 {
    if sound.manner == Manner::Stop && diction.aspiration { 0.6 } else { 0.25 }
}

/// The consonant as `diction` makes it.
pub(crate) fn consonant(sound: Phoneme, diction: Diction) -> Option<Consonant> {
    let mut consonant = sound.consonant()?;
    if diction.dental_t && matches!(sound, Phoneme::T | Phoneme::D) {
        consonant.place = Place::Teeth;
    }
    Some(consonant)
}

/// From a stop's burst to the voice.
pub(crate) fn voice_onset_seconds(stop: Consonant, diction: Diction) -> f64 {
    if stop.voiced {
        return if stop.place == Place::Velum { 0.018 } else { 0.010 };
    }
    let aspiration = if diction.aspiration { ASPIRATION_SECONDS } else { 0.0 };
    aspiration
        + match stop.place {
            Place::Lips => 0.014,
            Place::Velum => 0.030,
            _ => 0.020,
        }
}

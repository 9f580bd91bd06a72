//! The spectrum and level of each burst and hiss, and of the breath in a rest.

use super::fitted::FITTED;
use crate::phonetics::Place;

/// The noises of the bank, in its order. Those with a name were fitted to recordings.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Fitted(&'static str),
    /// Corners of (hertz, decibels), for a sound that the recordings lack.
    Drawn(&'static [(f32, f32)]),
}

/// Each of these pairs has the men's noise and the women's.
const RIDGE_HISS: [Kind; 2] = [Kind::Fitted("ridge_hiss.men"), Kind::Fitted("ridge_hiss.women")];
const BREATH: [Kind; 2] = [Kind::Fitted("breath.men"), Kind::Fitted("breath.women")];
const LIP_HISS: Kind = Kind::Fitted("lip_hiss");
const BEHIND_RIDGE_HISS: Kind = Kind::Fitted("behind_ridge_hiss");
const LIP_BURST: Kind = Kind::Fitted("lip_burst");
const TEETH_HISS: Kind =
    Kind::Drawn(&[(500.0, -25.0), (2000.0, -10.0), (7000.0, 0.0), (14000.0, -10.0)]);
const PALATE_HISS: Kind = Kind::Drawn(&[
    (1200.0, -35.0),
    (2400.0, -10.0),
    (3300.0, 0.0),
    (5000.0, -6.0),
    (12000.0, -26.0),
]);
const TEETH_BURST: Kind =
    Kind::Drawn(&[(300.0, -12.0), (1700.0, -5.0), (3800.0, 0.0), (6000.0, -5.0), (12000.0, -20.0)]);
const RIDGE_BURST: Kind = Kind::Drawn(&[
    (300.0, -20.0),
    (1800.0, -10.0),
    (4000.0, 0.0),
    (6500.0, -2.0),
    (12000.0, -18.0),
]);

const KINDS: [Kind; 11] = [
    RIDGE_HISS[0],
    RIDGE_HISS[1],
    BREATH[0],
    BREATH[1],
    TEETH_BURST,
    LIP_HISS,
    BEHIND_RIDGE_HISS,
    LIP_BURST,
    TEETH_HISS,
    PALATE_HISS,
    RIDGE_BURST,
];

/// The noise of k, g and x peaks just above the second formant, so it is sampled at several peaks.
const VELAR_PEAKS_HZ: [f32; 5] = [950.0, 1250.0, 1600.0, 2050.0, 2500.0];
/// A recorded hiss has the room's echo of its vowel in its valleys, which are so made deeper.
const HISS_CONTRAST: f32 = 1.6;
/// The tract scales of the recorded men, of the women, and of both together.
const RECORDED_SCALES: [f32; 3] = [1.0, 1.16, 1.08];

/// Every spectrum, in the order of the bank's samples.
pub(super) fn all() -> impl Iterator<Item = Vec<(f32, f32)>> {
    let velar = VELAR_PEAKS_HZ.map(|hz| {
        vec![(0.5 * hz, -24.0), (hz, 0.0), (1.5 * hz, -16.0), (4500.0, -13.0), (10000.0, -32.0)]
    });
    let corners = |kind: Kind| match kind {
        Kind::Fitted(name) => {
            FITTED.corners(name, if name.contains("hiss") { HISS_CONTRAST } else { 1.0 })
        }
        Kind::Drawn(corners) => corners.to_vec(),
    };
    KINDS.into_iter().map(corners).chain(velar)
}

/// How a noise comes and goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Envelope {
    /// Strikes and dies away.
    Burst,
    /// Swells and holds.
    Hiss,
    /// Swells slowly and falls away, as a breath does.
    Breath,
    /// Strikes and holds, as an affricate does.
    Released,
    /// A recorded burst has its own shape, and is played from its start.
    AsRecorded,
}

/// An index into the built-in bank, or into a recorded voice's takes.
#[derive(Clone, Copy, Debug)]
pub(super) enum Sample {
    Generated(usize),
    Recorded(usize),
}

/// A sample, and how to play it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Noise {
    pub(super) sample: Sample,
    /// The tuning multiplies the sample's frequencies.
    pub(super) tuning: f32,
    /// The level against a vowel.
    pub(super) db: f32,
    pub(super) envelope: Envelope,
}

impl Noise {
    /// `f2_hz` is the second formant as the consonant ends.
    pub fn hiss(place: Place, f2_hz: f32, is_woman: bool) -> Self {
        let noise = match place {
            Place::Lips => Self::as_measured(LIP_HISS, 2.0),
            Place::Teeth => Self::of(TEETH_HISS, -25.0),
            Place::Ridge => Self::as_measured(RIDGE_HISS[usize::from(is_woman)], 6.5),
            Place::BehindRidge => Self::as_measured(BEHIND_RIDGE_HISS, 1.0),
            Place::Palate => Self::of(PALATE_HISS, -20.0),
            Place::Velum | Place::Glottis => Self::velar(f2_hz, -20.0),
        };
        Self { envelope: Envelope::Hiss, ..noise }
    }

    /// The breath that a singer takes in a rest.
    pub fn breath(is_woman: bool) -> Self {
        Self {
            envelope: Envelope::Breath,
            ..Self::as_measured(BREATH[usize::from(is_woman)], -2.0)
        }
    }

    /// How much higher a tract of this scale makes its noises: less than its formants, since
    /// mouths differ less than throats.
    pub(super) fn speed_for(tract_scale: f32) -> f32 {
        tract_scale.powf(0.7)
    }

    /// The same noise made with the tongue raised toward the palate.
    pub fn palatal(self) -> Self {
        Self { tuning: 1.3 * self.tuning, ..self }
    }

    pub fn released(self) -> Self {
        Self { envelope: Envelope::Released, ..self }
    }

    pub fn burst(place: Place, f2_hz: f32) -> Self {
        match place {
            Place::Lips => Self::of(LIP_BURST, -16.0),
            Place::Teeth => Self::of(TEETH_BURST, -15.0),
            Place::Ridge | Place::BehindRidge | Place::Palate => Self::of(RIDGE_BURST, -14.0),
            Place::Velum | Place::Glottis => Self::velar(f2_hz, -15.0),
        }
    }

    /// A fitted noise at `more_db` above its measured level. A choir in its hall needs that for its words.
    fn as_measured(kind: Kind, more_db: f32) -> Self {
        let measured_db = if let Kind::Fitted(name) = kind { FITTED.db(name) } else { 0.0 };
        Self::of(kind, measured_db + more_db)
    }

    fn of(kind: Kind, db: f32) -> Self {
        let index = KINDS.iter().position(|&other| other == kind).unwrap_or(0);
        let scale = match kind {
            Kind::Drawn(_) => 1.0,
            Kind::Fitted(name) if name.ends_with(".men") => RECORDED_SCALES[0],
            Kind::Fitted(name) if name.ends_with(".women") => RECORDED_SCALES[1],
            Kind::Fitted(_) => RECORDED_SCALES[2],
        };
        let tuning = Self::speed_for(scale).recip();
        Self { sample: Sample::Generated(index), tuning, db, envelope: Envelope::Burst }
    }

    fn velar(f2_hz: f32, db: f32) -> Self {
        let peak_hz = 1.1 * f2_hz;
        let nearest = VELAR_PEAKS_HZ[1..].iter().filter(|&&hz| peak_hz > 0.89 * hz).count();
        let tuning = (peak_hz / VELAR_PEAKS_HZ[nearest]).clamp(0.85, 1.15);
        Self {
            sample: Sample::Generated(KINDS.len() + nearest),
            tuning,
            db,
            envelope: Envelope::Burst,
        }
    }
}

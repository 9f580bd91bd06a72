//! The spectrum and level of each burst and hiss, for a tract of scale 1.

use crate::phonetics::Place;

/// Corners of (hertz, decibels).
pub(super) type Spectrum = &'static [(f32, f32)];

const LIP_HISS: Spectrum = &[(300.0, -12.0), (1500.0, -3.0), (8000.0, 0.0), (14000.0, -12.0)];
const TEETH_HISS: Spectrum = &[(500.0, -25.0), (2000.0, -10.0), (7000.0, 0.0), (14000.0, -10.0)];
const RIDGE_HISS: Spectrum =
    &[(1000.0, -45.0), (3300.0, -22.0), (4800.0, -2.0), (7000.0, 0.0), (14000.0, -16.0)];
const BEHIND_RIDGE_HISS: Spectrum =
    &[(800.0, -40.0), (1700.0, -16.0), (2700.0, 0.0), (4500.0, -2.0), (12000.0, -24.0)];
const PALATE_HISS: Spectrum =
    &[(1200.0, -35.0), (2400.0, -10.0), (3300.0, 0.0), (5000.0, -6.0), (12000.0, -26.0)];
const LIP_BURST: Spectrum = &[(100.0, -3.0), (700.0, 0.0), (2000.0, -12.0), (8000.0, -28.0)];
const TEETH_BURST: Spectrum =
    &[(300.0, -12.0), (1700.0, -5.0), (3800.0, 0.0), (6000.0, -5.0), (12000.0, -20.0)];
const RIDGE_BURST: Spectrum =
    &[(300.0, -20.0), (1800.0, -10.0), (4000.0, 0.0), (6500.0, -2.0), (12000.0, -18.0)];

/// The noise of k, g and x peaks just above the second formant, so it is sampled at several peaks.
const VELAR_PEAKS_HZ: [f32; 5] = [950.0, 1250.0, 1600.0, 2050.0, 2500.0];

const FIXED: [Spectrum; 8] = [
    LIP_HISS,
    TEETH_HISS,
    RIDGE_HISS,
    BEHIND_RIDGE_HISS,
    PALATE_HISS,
    LIP_BURST,
    TEETH_BURST,
    RIDGE_BURST,
];

/// Every spectrum, in the order of the bank's samples.
pub(super) fn all() -> impl Iterator<Item = Vec<(f32, f32)>> {
    let velar = VELAR_PEAKS_HZ.map(|hz| {
        vec![(0.5 * hz, -24.0), (hz, 0.0), (1.5 * hz, -16.0), (4500.0, -13.0), (10000.0, -32.0)]
    });
    FIXED.into_iter().map(<[_]>::to_vec).chain(velar)
}

/// How a noise comes and goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Envelope {
    /// Strikes and dies away.
    Burst,
    /// Swells and holds.
    Hiss,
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
    pub fn hiss(place: Place, f2_hz: f32) -> Self {
        let noise = match place {
            Place::Lips => Self::fixed(LIP_HISS, -25.5),
            Place::Teeth => Self::fixed(TEETH_HISS, -24.0),
            Place::Ridge => Self::fixed(RIDGE_HISS, -13.5),
            Place::BehindRidge => Self::fixed(BEHIND_RIDGE_HISS, -12.0),
            Place::Palate => Self::fixed(PALATE_HISS, -18.0),
            Place::Velum | Place::Glottis => Self::velar(f2_hz, -18.0),
        };
        Self { envelope: Envelope::Hiss, ..noise }
    }

    /// How much higher a tract of this scale makes its noises: less than its formants, since
    /// mouths differ less than throats.
    pub(super) fn speed_for(tract_scale: f32) -> f32 {
        tract_scale.powf(0.7)
    }

    pub fn released(self) -> Self {
        Self { envelope: Envelope::Released, ..self }
    }

    pub fn burst(place: Place, f2_hz: f32) -> Self {
        match place {
            Place::Lips => Self::fixed(LIP_BURST, -14.5),
            Place::Teeth => Self::fixed(TEETH_BURST, -15.0),
            Place::Ridge | Place::BehindRidge | Place::Palate => Self::fixed(RIDGE_BURST, -13.0),
            Place::Velum | Place::Glottis => Self::velar(f2_hz, -14.0),
        }
    }

    fn fixed(spectrum: Spectrum, db: f32) -> Self {
        let sample = FIXED.iter().position(|&other| other == spectrum).unwrap_or(0);
        Self { sample: Sample::Generated(sample), tuning: 1.0, db, envelope: Envelope::Burst }
    }

    fn velar(f2_hz: f32, db: f32) -> Self {
        let peak_hz = 1.1 * f2_hz;
        let nearest = VELAR_PEAKS_HZ[1..].iter().filter(|&&hz| peak_hz > 0.89 * hz).count();
        let tuning = (peak_hz / VELAR_PEAKS_HZ[nearest]).clamp(0.85, 1.15);
        Self {
            sample: Sample::Generated(FIXED.len() + nearest),
            tuning,
            db,
            envelope: Envelope::Burst,
        }
    }
}

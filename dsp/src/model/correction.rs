//! The meaning of the network's outputs.

use crate::base::units::between;
use crate::phonetics::Shape;
use crate::voice::FORMANTS;

/// The frequencies at which the part's filter is given its gain, for any tract.
pub(crate) const FILTER_BANDS_HZ: [f32; FILTER_BANDS] = [
    0.0, 250.0, 500.0, 750.0, 1000.0, 1250.0, 1500.0, 1750.0, 2000.0, 2250.0, 2500.0, 2750.0,
    3000.0, 3250.0, 3500.0, 3750.0, 4000.0, 4350.0, 4700.0, 5100.0, 5500.0, 6000.0, 6500.0, 7100.0,
    7700.0, 8500.0, 9400.0, 10_500.0,
];
pub(crate) const FILTER_BANDS: usize = 28;
pub(super) const OUTPUTS: usize = 2 * FORMANTS + 4 + FILTER_BANDS;

/// How far each output can go either way: as the natural logarithm of a ratio for frequencies and
/// widths, in decibels for levels, and in semitones for the pitch.
const FORMANT_BOUNDS: [f32; FORMANTS] = [0.25, 0.2, 0.15, 0.2, 0.2, 0.25, 0.2, 0.08];
const WIDTH_BOUND: f32 = 1.0;
const TILT_BOUND: f32 = 1.5;
const PRESSING_BOUND: f32 = 0.8;
const LEVEL_BOUND_DB: f32 = 50.0;
const BEND_BOUND: f32 = 2.0;
const ASPIRATION_BOUND_DB: f32 = 20.0;
const FILTER_BOUND_DB: f32 = 20.0;

/// Ratios to a timbre's own figures, which all the singers of a part share.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Resonances {
    pub upper_formants: [f32; FORMANTS - 3],
    pub widths: [f32; FORMANTS],
    pub tilt: f32,
    pub pressing: f32,
}

impl Resonances {
    pub const UNCHANGED: Self = Self {
        upper_formants: [1.0; FORMANTS - 3],
        widths: [1.0; FORMANTS],
        tilt: 1.0,
        pressing: 1.0,
    };

    pub fn toward(&self, other: &Self, share: f32) -> Self {
        let [tilt, pressing] =
            between([self.tilt, self.pressing], [other.tilt, other.pressing], share);
        Self {
            upper_formants: between(self.upper_formants, other.upper_formants, share),
            widths: between(self.widths, other.widths, share),
            tilt,
            pressing,
        }
    }
}

/// The network's outputs, within their bounds: formants, widths, tilt, pressing, level, pitch and
/// the filter's bands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Correction(pub [f32; OUTPUTS]);

impl Correction {
    pub const NONE: Self = Self([0.0; OUTPUTS]);
    const TILT: usize = 2 * FORMANTS;
    const LEVEL: usize = Self::TILT + 2;
    const FILTER: usize = Self::LEVEL + 2;

    pub fn new(outputs: [f32; OUTPUTS]) -> Self {
        let mut bounds = [FILTER_BOUND_DB; OUTPUTS];
        bounds[..FORMANTS].copy_from_slice(&FORMANT_BOUNDS);
        bounds[FORMANTS..Self::TILT].fill(WIDTH_BOUND);
        bounds[Self::TILT..Self::FILTER].copy_from_slice(&[
            TILT_BOUND,
            PRESSING_BOUND,
            LEVEL_BOUND_DB,
            BEND_BOUND,
        ]);
        Self(std::array::from_fn(|k| {
            bounds[k] * outputs[k] / (1.0 + outputs[k] * outputs[k]).sqrt()
        }))
    }

    /// This correction with only a share of what it does to the spectrum, and of what it does to the
    /// level and the pitch.
    pub fn lessened(&self, spectrum: f32, level: f32) -> Self {
        let share = |k| if (Self::LEVEL..Self::FILTER).contains(&k) { level } else { spectrum };
        Self(std::array::from_fn(|k| share(k) * self.0[k]))
    }

    /// Both at once. The network of clarity leaves the pitch alone, and in its place gives the level of
    /// the aspiration.
    pub fn with_clarity(&self, clarity: &Self) -> Self {
        Self(std::array::from_fn(|k| {
            self.0[k] + if k == Self::LEVEL + 1 { 0.0 } else { clarity.0[k] }
        }))
    }

    /// Only the network of clarity has this.
    pub fn aspiration_db(&self) -> f32 {
        self.0[Self::LEVEL + 1] * (ASPIRATION_BOUND_DB / BEND_BOUND)
    }

    pub fn shape(&self, shape: Shape) -> Shape {
        std::array::from_fn(|k| shape[k] * self.0[k].exp())
    }

    pub fn resonances(&self) -> Resonances {
        Resonances {
            upper_formants: std::array::from_fn(|k| self.0[3 + k].exp()),
            widths: std::array::from_fn(|k| self.0[FORMANTS + k].exp()),
            tilt: self.0[Self::TILT].exp(),
            pressing: self.0[Self::TILT + 1].exp(),
        }
    }

    pub fn level_db(&self) -> f32 {
        self.0[Self::LEVEL]
    }

    /// Only its dips count. Its rises undo the singers' scoop, which Expression should decide.
    pub fn bend_semitones(&self) -> f32 {
        self.0[Self::LEVEL + 1].min(0.0)
    }

    pub fn filter_db(&self) -> [f32; FILTER_BANDS] {
        std::array::from_fn(|band| self.0[Self::FILTER + band])
    }
}

//! Each singer's resonances, and the grains that one glottal pulse starts in them.
//!
//! Frequencies are in kilohertz, so a pole is `-width / 2 + i * frequency`. The voice is a pulse
//! train through
//!
//! ```text
//! H(s) = s * lift(s) * product(|p|² / ((s - p)(s - p*))) * tilt / (s + tilt)
//! ```
//!
//! where the first pole is the glottis and `lift` stands in for the formants above the last. The
//! grains' weights are the residues of H. They keep the formants' levels right between vowels, and
//! cancel at the pulse, so the sum starts smoothly and hardly aliases.

use fearless_simd::prelude::*;

use super::lanes::{Lanes, Phasor};
use crate::model::Resonances;
use crate::voice::{FORMANTS, GLOTTIS_WIDTH, LIFT, Timbre, WIDTH_HZ_PER_KHZ};

/// The glottis and the formants.
pub(super) const POLES: usize = 1 + FORMANTS;

/// What a nasal adds to each formant's bandwidth.
const NASAL_WIDTHS_HZ: [f32; FORMANTS] = [10.0, 260.0, 220.0, 300.0, 300.0, 300.0, 300.0, 300.0];
/// The nose damps an open vowel's first formant by this share of its height above a closed one's.
const NASAL_DAMPING: f32 = 0.5;
/// What a closure adds to the bandwidths above the first, and takes from the tilt.
const SEALED_WIDTH_HZ: f32 = 500.0;
const SEALED_DARKENING: f32 = 0.5;
/// Listeners judge a vowel's height by how far its first formant lies above the pitch. So it rises by
/// this share of the pitch's rise above speech, in full for vowels from the second height on.
const OPENING_WITH_PITCH: f32 = 0.4;
const CLOSED_VOWEL_HZ: (f32, f32) = (300.0, 450.0);
/// The pitch of speech for a tract of scale 1, and its rise with the scale.
const SPEECH_KHZ: (f32, f32) = (0.14, 0.55);
/// The least and the most by which effort multiplies the bandwidth of the glottal resonance.
const PRESSING: (f32, f32) = (0.4, 1.7);
const NASAL_TILT_KHZ: f32 = 0.3;
const TILT_KHZ: (f32, f32) = (0.15, 3.4);
const CLOSEST_FORMANTS_KHZ: f32 = 0.2;
/// Loudness counts the harmonics up to this frequency and so many more, since a high voice has much
/// of its power in few. The last fade from the count, so that vibrato does not make it jump.
const LOUD_KHZ: f32 = 3.0;
const LOUD_HARMONICS: f32 = 2.5;
const LOUD_FADE_KHZ: f32 = 0.6;

/// What the larynx gives the tract.
pub(super) struct Glottis<S: Simd> {
    pub pitch_khz: S::f32s,
    pub tilt_khz: S::f32s,
    /// Multiplies the bandwidth of its resonance. Below 1 the fundamental stands out.
    pub pressing: S::f32s,
}

pub(super) struct Tract<S: Simd> {
    pub poles: [Phasor<S>; POLES],
    pub tilt_khz: S::f32s,
}

/// The amplitude and phase of each grain, and the size of the tilt's own plain decay.
#[derive(Clone, Copy)]
pub(super) struct Weights<S: Simd> {
    pub grains: [Phasor<S>; POLES],
    pub tilt: S::f32s,
}

impl<S: Simd> Tract<S> {
    #[inline(always)]
    pub fn new(
        lanes: Lanes<S>,
        (timbre, fitted): (&Timbre, &Resonances),
        scale: S::f32s,
        shape_hz: [S::f32s; 3],
        muffling: S::f32s,
        Glottis { pitch_khz, tilt_khz, pressing }: Glottis<S>,
    ) -> Self {
        let width = pressing.clamp(PRESSING.0, PRESSING.1) * (GLOTTIS_WIDTH * fitted.pressing);
        let mut poles = [Phasor { re: pitch_khz * width * -0.5, im: pitch_khz }; POLES];
        let (nasal, sealed) = (muffling.min(1.0), (muffling - 1.0).max(0.0));
        let height_hz = (shape_hz[0] - CLOSED_VOWEL_HZ.0).max(0.0);
        let openness = (height_hz * (CLOSED_VOWEL_HZ.1 - CLOSED_VOWEL_HZ.0).recip()).min(1.0);
        let rise_khz = (pitch_khz - (scale - 1.0).mul_add(SPEECH_KHZ.1, SPEECH_KHZ.0)).max(0.0);
        let first_khz =
            (rise_khz * openness).mul_add(OPENING_WITH_PITCH, shape_hz[0] * scale * 1e-3);
        // Singers open up to keep the first formant above the pitch.
        let mut lowest = first_khz.max(pitch_khz * 1.05);
        for k in 0..FORMANTS {
            let hz = if k < 3 {
                shape_hz[k]
            } else {
                lanes.all(timbre.upper_formants_hz[k - 3] * fitted.upper_formants[k - 3])
            };
            let khz = (hz * scale * 1e-3).max(lowest);
            let damping_hz =
                if k == 0 { nasal * height_hz * NASAL_DAMPING } else { sealed * SEALED_WIDTH_HZ };
            let width_hz = nasal.mul_add(NASAL_WIDTHS_HZ[k], damping_hz + timbre.widths_hz[k]);
            poles[k + 1] = Phasor {
                re: pitch_khz.mul_add(WIDTH_HZ_PER_KHZ, width_hz) * (-0.5e-3 * fitted.widths[k]),
                im: khz,
            };
            lowest = khz + CLOSEST_FORMANTS_KHZ;
        }
        let oral_khz = (-nasal + 1.0) * tilt_khz.clamp(TILT_KHZ.0, TILT_KHZ.1);
        let darkening = sealed.mul_add(-SEALED_DARKENING, 1.0) * fitted.tilt;
        Self {
            poles,
            tilt_khz: (nasal.mul_add(NASAL_TILT_KHZ, oral_khz) * darkening).min(TILT_KHZ.1),
        }
    }

    #[inline(always)]
    pub fn response(&self) -> Response<S> {
        let (mut slope, mut norm) = ([self.tilt_khz; POLES], [self.tilt_khz; POLES]);
        for (k, p) in self.poles.iter().enumerate() {
            slope[k] = p.re * -2.0;
            norm[k] = p.re.mul_add(p.re, p.im * p.im);
        }
        let top = self.poles[POLES - 1].im;
        Response { slope, norm, curl: (top * top).recip() * -LIFT, tilt: self.tilt_khz }
    }

    /// Weights for a pulse train at `pitch_khz` to have an RMS of `level`.
    #[inline(always)]
    pub fn weights(&self, lanes: Lanes<S>, pitch_khz: S::f32s, level: S::f32s) -> Weights<S> {
        self.residues(level / self.response().steady_rms(lanes, pitch_khz))
    }

    #[inline(always)]
    pub fn residues(&self, gain: S::f32s) -> Weights<S> {
        let Response { slope, norm, curl, tilt } = self.response();

        let mut grains = self.poles;
        for (k, &p) in self.poles.iter().enumerate() {
            let square = p * p;
            // (p - p*)(p + tilt), halved because only the real part of a grain is heard.
            let mut below = Phasor::<S> { re: -(p.im * p.im), im: p.im * (p.re + tilt) };
            for j in 0..POLES {
                if j != k {
                    let re = slope[j].mul_add(p.re, square.re + norm[j]);
                    below = below * Phasor { re, im: slope[j].mul_add(p.im, square.im) };
                }
            }
            let base = Phasor::<S> { re: square.re.mul_add(curl, 1.0), im: square.im * curl };
            let cube = base * base * base;
            grains[k] = (p * cube * cube * below.recip()).scaled(gain);
        }

        let base = (tilt * tilt).mul_add(curl, 1.0);
        let cube = base * base * base;
        let mut below = (tilt - slope[0]).mul_add(tilt, norm[0]);
        for k in 1..POLES {
            below *= (tilt - slope[k]).mul_add(tilt, norm[k]);
        }
        Weights { grains, tilt: -(gain * tilt * cube * cube / below) }
    }
}

/// H, in which each resonator divides by s² + slope * s + norm, and the lift is a power of
/// 1 + curl * s². The gains |p|² and tilt are left out, since the level is set afresh.
pub(super) struct Response<S: Simd> {
    slope: [S::f32s; POLES],
    norm: [S::f32s; POLES],
    curl: S::f32s,
    tilt: S::f32s,
}

impl<S: Simd> Response<S> {
    /// The square of H's size at a frequency.
    #[inline(always)]
    pub fn power(&self, khz: S::f32s) -> S::f32s {
        let square = khz * khz;
        let mut below = self.tilt.mul_add(self.tilt, square);
        for k in 0..POLES {
            let (re, im) = (self.norm[k] - square, self.slope[k] * khz);
            below *= re.mul_add(re, im * im);
        }
        let base = square.mul_add(-self.curl, 1.0);
        let cube = base * base * base;
        let lift = cube * cube;
        square * lift * lift / below
    }

    /// The RMS of an endless train of unit pulses, from the power of its harmonics.
    #[inline(always)]
    fn steady_rms(&self, lanes: Lanes<S>, pitch_khz: S::f32s) -> S::f32s {
        let mut power = lanes.all(0.0);
        let mut khz = pitch_khz;
        let top_khz = pitch_khz.mul_add(LOUD_HARMONICS, LOUD_KHZ);
        for _ in 0..(LOUD_KHZ / pitch_khz.reduce_min() + LOUD_HARMONICS) as usize {
            let counted = (top_khz - khz) * LOUD_FADE_KHZ.recip();
            power += self.power(khz) * counted.clamp(0.0, 1.0);
            khz += pitch_khz;
        }
        (power * 0.5).sqrt() * pitch_khz * std::f32::consts::FRAC_1_PI
    }
}

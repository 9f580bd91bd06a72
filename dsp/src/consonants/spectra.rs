//! The spectrum and level of each noise in the bank.

use std::sync::LazyLock;

use super::fitted::{CLARITY, FITTED};
use super::noise::speed_for;

/// The noises of the bank, in its order.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    MensRidgeHiss,
    WomensRidgeHiss,
    MensBreath,
    WomensBreath,
    TeethBurst,
    LipHiss,
    BehindRidgeHiss,
    LipBurst,
    TeethHiss,
    PalateHiss,
    RidgeBurst,
    /// The first of one for each of [`VELAR_PEAKS_HZ`].
    Velar,
}

/// The noise of k, g and x peaks just above the second formant, so it is sampled at several peaks.
pub(super) const VELAR_PEAKS_HZ: [f32; 5] = [950.0, 1250.0, 1600.0, 2050.0, 2500.0];
/// A recorded hiss has the room's echo of its vowel in its valleys, which are so made deeper.
const HISS_CONTRAST: f32 = 1.6;
/// The tract scales of the recorded men, of the women, and of both together.
const MEN: f32 = 1.0;
const WOMEN: f32 = 1.16;
const BOTH: f32 = 1.08;

pub(super) struct Spectrum {
    /// Corners of (hertz, decibels).
    pub corners: Vec<(f32, f32)>,
    /// The level against a vowel.
    pub db: f32,
    /// The speed at which it is the noise of a tract of scale 1.
    pub tuning: f32,
}

/// One for each [`Kind`]. The bank is the first to ask, off the audio thread.
pub(super) static SPECTRA: LazyLock<Vec<Spectrum>> = LazyLock::new(|| {
    let kinds = [
        measured("ridge_hiss.men", MEN, 6.5),
        measured("ridge_hiss.women", WOMEN, 6.5),
        measured("breath.men", MEN, -2.0),
        measured("breath.women", WOMEN, -2.0),
        drawn(-15.0, &[(0.3, -12.0), (1.7, -5.0), (3.8, 0.0), (6.0, -5.0), (12.0, -20.0)]),
        measured("lip_hiss", BOTH, 2.0),
        measured("behind_ridge_hiss", BOTH, 1.0),
        Spectrum { db: -16.0, ..measured("lip_burst", BOTH, 0.0) },
        drawn(-25.0, &[(0.5, -25.0), (2.0, -10.0), (7.0, 0.0), (14.0, -10.0)]),
        drawn(-20.0, &[(1.2, -35.0), (2.4, -10.0), (3.3, 0.0), (5.0, -6.0), (12.0, -26.0)]),
        drawn(-14.0, &[(0.3, -20.0), (1.8, -10.0), (4.0, 0.0), (6.5, -2.0), (12.0, -18.0)]),
    ];
    let velars = VELAR_PEAKS_HZ.map(|hz| hz / 1000.0).map(|khz| {
        let corners =
            [(0.5 * khz, -24.0), (khz, 0.0), (1.5 * khz, -16.0), (4.5, -13.0), (10.0, -32.0)];
        drawn(-15.0, &corners)
    });
    LazyLock::force(&CLARITY);
    kinds.into_iter().chain(velars).collect()
});

/// A noise of singers with this tract, `more_db` over their level. A choir in its hall needs that
/// for its words.
fn measured(name: &str, tract_scale: f32, more_db: f32) -> Spectrum {
    let corners = FITTED.corners(name, if name.contains("hiss") { HISS_CONTRAST } else { 1.0 });
    Spectrum { corners, db: FITTED.db(name) + more_db, tuning: speed_for(tract_scale).recip() }
}

/// A noise that the recordings lack, with its corners in kilohertz.
fn drawn(db: f32, corners: &[(f32, f32)]) -> Spectrum {
    let corners = corners.iter().map(|&(khz, db)| (1000.0 * khz, db)).collect();
    Spectrum { corners, db, tuning: 1.0 }
}

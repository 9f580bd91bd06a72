//! Measures a track as EBU R 128 does, and finds the gain that gives every track one loudness.

use ebur128::{EbuR128, Mode};

use crate::console::Failure;
use crate::output::Sink;
use crate::performance::Cues;

/// This is the usual loudness of speech and music on a phone.
const TARGET_LUFS: f64 = -16.0;
/// The encoder turns all down by this much, to leave itself room.
const ENCODER_LOSS_DB: f64 = 0.45;
/// At a gain of 1, the cues suit music of this loudness.
const CUES_SUIT_LUFS: f64 = -15.0;

pub struct Meter(EbuR128);

impl Meter {
    pub fn new(rate: u32) -> Self {
        Self(EbuR128::new(2, rate, Mode::I).expect("it takes every rate that the engine does"))
    }

    fn add(&mut self, sides: [&[f32]; 2]) {
        self.0.add_frames_planar_f32(&sides).expect("the two sides are equally long");
    }

    /// Sets the cues against the music that has been measured, and gives the gain for their sum.
    pub fn settle(self, cues: Option<&mut Cues>) -> f32 {
        let rate = self.0.rate();
        let mut of_cues = Self::new(rate);
        if let Some(cues) = cues {
            cues.gain = loudness(&[&self]).map_or(1.0, |music| gain(music - CUES_SUIT_LUFS));
            let mut second = vec![0.0; rate as usize];
            for start in 0..cues.seconds().ceil() as u64 {
                cues.add(start * u64::from(rate), rate.into(), &mut second);
                if second.iter().any(|&sample| sample != 0.0) {
                    of_cues.add([&second, &second]);
                    second.fill(0.0);
                }
            }
        }
        loudness(&[&self, &of_cues]).map_or(1.0, |lufs| gain(TARGET_LUFS + ENCODER_LOSS_DB - lufs))
    }
}

impl Sink for Meter {
    fn write(&mut self, sides: [&[f32]; 2]) -> Result<(), Failure> {
        self.add(sides);
        Ok(())
    }
}

/// Gives the loudness of all that the meters have heard, or `None` for silence.
fn loudness(meters: &[&Meter]) -> Option<f64> {
    let lufs = EbuR128::loudness_global_multiple(meters.iter().map(|meter| &meter.0));
    lufs.ok().filter(|lufs| lufs.is_finite())
}

fn gain(db: f64) -> f32 {
    10f64.powf(db / 20.0) as f32
}

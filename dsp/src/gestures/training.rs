//! What the model would be told at each instant of a recording, for the tool that fits it.

use super::Gestures;
use super::frames::FOLLOWING;
use crate::base::clock::Clock;
use crate::base::units::between;
use crate::controls::{Moment, PartControls, RenderContext};
use crate::model::{FEATURES, features};
use crate::planner::Segment;
use crate::{Diction, Modulation, Phoneme, Section};

/// A row has the features, then three formants, muffling, the level in decibels, the tilt in
/// kilohertz and the pressing, all as they are before the model corrects them.
pub const TRAINING_COLUMNS: usize = FEATURES + 7;

/// One sound of a recording, or a rest, with the level and the key of its note.
#[derive(Clone, Copy, Debug)]
pub struct AlignedSound {
    pub sound: Option<Phoneme>,
    pub start: f64,
    pub end: f64,
    pub db: f32,
    pub key: f32,
    pub diction: Diction,
}

/// One row for every 5 ms from time zero. The sounds follow each other with no gap, from a rest to a
/// rest.
pub fn training_rows(sounds: &[AlignedSound], section: Section) -> Vec<[f32; TRAINING_COLUMNS]> {
    let context = RenderContext::new(Clock::new(48_000).expect("the engine sings at this rate"));
    let segment = |sound: &AlignedSound| {
        Segment::exact(sound.sound, sound.start..sound.end, sound.db, sound.diction)
    };
    let line: Vec<_> = sounds.iter().map(segment).collect();
    let (mut gestures, mut rows, mut followed) = (Gestures::default(), Vec::new(), [60.0, 0.0]);
    for (index, sound) in sounds.iter().enumerate() {
        let near = &line[index.saturating_sub(8)..];
        gestures.draw(near, index.min(8), &context, section, sound.start);
        while let Some(time) = Some(0.005 * rows.len() as f64).filter(|&time| time < sound.end) {
            let mut row = [0.0; TRAINING_COLUMNS];
            if let Some(pose) = gestures.pose(time) {
                let is_voiced = pose.voicing_db > super::SILENT_DB;
                let wanted = [sound.key, gestures.effort_db];
                followed = between(followed, wanted, if is_voiced { FOLLOWING } else { 1.0 });
                let [key, db] = followed;
                let situation = pose.situation(db, key, &context, section);
                let moment = Moment { key, note_db: db, ..Moment::default() };
                let controls =
                    PartControls::wanted(&context, section, &Modulation::default(), &moment);
                let ([f1, f2, f3], level_db) = (pose.shape, db + situation.level_db);
                let (told, uncorrected) = row.split_at_mut(FEATURES);
                told.copy_from_slice(&features(near, time, &situation));
                let PartControls { tilt_khz, pressing, .. } = controls;
                uncorrected.copy_from_slice(&[
                    f1,
                    f2,
                    f3,
                    pose.muffling,
                    level_db,
                    tilt_khz,
                    pressing,
                ]);
            }
            rows.push(row);
        }
    }
    rows
}

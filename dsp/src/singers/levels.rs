//! How much each singer adds to the part: their share of it, their own level from note to note,
//! and their turn to breathe.

use std::f32::consts::LOG2_10;

use fearless_simd::prelude::*;

use super::lanes::{Lanes, Row};
use super::traits::Traits;
use super::unsteadiness::triangular;
use super::{Input, Unsteadiness};

/// How long singers take to join or leave, as a time constant.
const JOIN_SECONDS: f32 = 0.02;
/// The RMS of a singer's level within a note, and from note to note at an Expression of 100.
const WAVER_DB: f32 = 1.5;
const NOTE_TO_NOTE_DB: f32 = 3.5;
/// The RMS of its quicker trembling, at about the rate of vibrato.
const TREMOR_DB: f32 = 0.5;
/// In a part of at least this many, a phrase longer than this is kept up by breathing in turn.
const FEWEST_TO_STAGGER: usize = 4;
const FIRST_BREATH_SECONDS: f64 = 5.0;
const BREATH_SECONDS: f32 = 0.3;
const BREATH_FADE_SECONDS: f32 = 0.12;

#[derive(Default)]
pub(super) struct Levels {
    share: Row,
    note_db: Row,
}

/// Gains for one tick.
pub(super) struct Gains<S: Simd> {
    /// The gain for all that the singer does.
    pub share: S::f32s,
    /// A further gain for the voiced sound alone.
    pub voice: S::f32s,
    /// How much harder than the part the singer happens to sing.
    pub effort_db: S::f32s,
    /// 1 while the singer takes a breath.
    pub inhaling: S::f32s,
}

impl Levels {
    /// A singer who joins a part that is already singing fades in.
    pub fn admit(&mut self, singer: usize, count: usize, fades_in: bool) {
        self.share[singer] = if fades_in || singer >= count { 0.0 } else { share(count) };
        self.note_db[singer] = 0.0;
    }

    /// `note` tells each singer's present note from their others.
    #[inline(always)]
    pub fn tick<S: Simd>(
        &mut self,
        lanes: Lanes<S>,
        traits: &Traits,
        input: &Input<'_>,
        unsteadiness: &Unsteadiness,
        note: S::u32s,
    ) -> Gains<S> {
        let (controls, step) = (input.controls, input.clock.tick_seconds() as f32);
        let is_singing = lanes.get(&traits.number).simd_lt(input.count as f32);
        let wanted = is_singing.select(lanes.all(share(input.count)), lanes.all(0.0));
        let gap = wanted - lanes.get(&self.share);
        let share =
            gap.abs().simd_lt(1e-5).select(wanted, wanted - gap * (1.0 - step / JOIN_SECONDS));
        lanes.put(&mut self.share, share);

        let identity = lanes.get_bits(&traits.identity);
        let note_db = lanes.get(&self.note_db);
        let note_db = (triangular::<S>(identity ^ note) - note_db).mul_add(step / 0.04, note_db);
        lanes.put(&mut self.note_db, note_db);
        let db = unsteadiness.tremor.of::<S>(identity) * TREMOR_DB
            + unsteadiness.level.of::<S>(identity) * WAVER_DB
            + note_db * (NOTE_TO_NOTE_DB * controls.expression);
        let effort_db = db * controls.roughness;
        let db = effort_db + lanes.get(&traits.level_db);

        let overdue = input.clock.seconds() - input.melody.phrase_start - FIRST_BREATH_SECONDS;
        let lungs = lanes.get(&traits.lungs_seconds);
        let turns =
            lanes.all(overdue.clamp(0.0, 1e4) as f32) / lungs + lanes.get(&traits.first_breath);
        let whole = (turns + 0.5).to_int::<S::i32s>().to_float::<S::f32s>();
        let away = (turns - whole).abs() * lungs;
        let staggers = controls.life * f32::from(input.count >= FEWEST_TO_STAGGER);
        let inhaling =
            ((-away + BREATH_SECONDS) * BREATH_FADE_SECONDS.recip()).clamp(0.0, 1.0) * staggers;
        Gains {
            share,
            voice: lanes.exp2(db * (LOG2_10 / 20.0)) * (-inhaling + 1.0),
            effort_db,
            inhaling,
        }
    }
}

/// Separate singers add in power, so this keeps a part's loudness at any size.
#[inline(always)]
fn share(count: usize) -> f32 {
    (count as f32).sqrt().recip()
}

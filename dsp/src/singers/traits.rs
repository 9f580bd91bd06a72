//! What makes each singer of a part a different person.

use super::MAX_SINGERS;
use super::lanes::Row;
use crate::base::random::Seed;

/// The spread of vocal tract lengths within a section.
const TRACT_SPREAD: f32 = 0.045;
/// How far a singer stands from the middle of the section, as a share of the stage.
const STAGE_SPREAD: f32 = 0.15;

/// The first singer is the leader, who is average in everything and always on time, so a part of
/// one sings as written. The others come in pairs that differ from the leader in opposite ways,
/// so a part of any size stays in tune and in its place.
#[derive(Default)]
pub(super) struct Traits {
    pub number: Row,
    pub identity: Row<u32>,
    /// 0 for the leader and 1 for the rest.
    pub looseness: Row,
    /// The mistunings have an RMS of 1.
    pub mistuning: Row,
    pub tract_scale: Row,
    pub place: Row,
    pub level_db: Row,
    /// These two multiply the voice's tilt and its breath.
    pub brightness: Row,
    pub breathiness: Row,
    /// How long a breath lasts, and how much of one is already spent when breathing in turn begins.
    pub lungs_seconds: Row,
    pub first_breath: Row,
    pub vibrato_hz: Row,
    pub vibrato_depth: Row,
    /// How fast the pitch slides to a new note, in radians a second.
    pub agility: Row,
}

impl Traits {
    pub fn new(seed: Seed) -> Self {
        let mut traits = Self::default();
        for singer in 0..MAX_SINGERS {
            let own = seed.branch(singer as u64);
            let offset = |quality: u64| deviation(seed.branch(100 + quality), singer);
            let triangular = |quality: u64| 1.2 * offset(quality) + 1.2 * offset(quality).powi(5);
            traits.identity[singer] = own.bits();
            traits.looseness[singer] = f32::from(singer > 0);
            traits.mistuning[singer] = triangular(0);
            traits.tract_scale[singer] = 1.0 + TRACT_SPREAD * triangular(1);
            traits.place[singer] = STAGE_SPREAD * offset(2);
            traits.vibrato_depth[singer] = (0.8 * offset(3)).exp2();
            traits.number[singer] = singer as f32;
            traits.level_db[singer] = 1.8 * offset(4);
            traits.brightness[singer] = (0.5 * offset(5)).exp2();
            traits.breathiness[singer] = (0.7 * offset(6)).exp2();
            traits.lungs_seconds[singer] = own.branch(2).between(8.0, 12.0);
            traits.first_breath[singer] =
                0.05 + 0.9 * (seed.unit() + 0.618_034 * singer as f32).fract();
            traits.vibrato_hz[singer] = own.branch(0).between(5.0, 5.8);
            traits.agility[singer] = own.branch(1).between(45.0, 65.0);
        }
        traits
    }
}

/// From -1 to 1. Successive pairs step by the golden ratio, which covers the range evenly
/// however few of them sing.
fn deviation(seed: Seed, singer: usize) -> f32 {
    let pair = singer.div_ceil(2);
    let size = (seed.unit() + 0.618_034 * pair as f32).fract();
    let flipped = (seed.branch(pair as u64).unit() < 0.5) == singer.is_multiple_of(2);
    match (singer, flipped) {
        (0, _) => 0.0,
        (_, true) => -size,
        (_, false) => size,
    }
}

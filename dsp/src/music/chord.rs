//! Just intonation. A chord's root keeps its equal-tempered pitch and the other notes are tuned to
//! it, so that no run of chords can drift.

/// How strongly each interval above a note speaks for that note as the root.
const SUPPORT: [u8; 12] = [10, 0, 1, 2, 3, 0, 0, 5, 0, 0, 2, 0];
const RATIOS: [(u8, u8); 12] = [
    (1, 1),
    (16, 15),
    (9, 8),
    (6, 5),
    (5, 4),
    (4, 3),
    (7, 5),
    (3, 2),
    (8, 5),
    (5, 3),
    (7, 4),
    (15, 8),
];
/// Without a major third, the tritone and the seventh are those that lie pure over a minor one.
const MINOR_RATIOS: [(usize, (u8, u8)); 2] = [(6, (36, 25)), (10, (9, 5))];
/// A key further than this from a semitone has a tuning of its own, and is left to it.
const MICROTONAL: f32 = 0.02;

/// The notes that sound together.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Chord {
    /// One bit for each of the twelve notes, from C.
    notes: u16,
    lowest: Option<u8>,
}

impl Chord {
    pub fn with(self, key: f32) -> Self {
        let Some(key) = tempered(key) else { return self };
        let lowest = Some(self.lowest.map_or(key, |lowest| lowest.min(key)));
        Self { notes: self.notes | 1 << (key % 12), lowest }
    }

    pub fn is_empty(self) -> bool {
        self.notes == 0
    }

    /// How far from equal temperament `key` is sung in this chord.
    pub fn detuning_semitones(self, key: f32) -> f32 {
        let Some((key, lowest)) = tempered(key).zip(self.lowest) else { return 0.0 };
        let has = |note: usize| self.notes >> (note % 12) & 1 == 1;
        let support = |root: usize| {
            let sum: u8 = (0..12).filter(|step| has(root + step)).map(|step| SUPPORT[step]).sum();
            (sum, root == usize::from(lowest % 12))
        };
        let root = (0..12).filter(|&note| has(note)).max_by_key(|&note| support(note)).unwrap_or(0);
        let step = (usize::from(key) + 12 - root) % 12;
        let minor = MINOR_RATIOS.iter().find(|(own, _)| *own == step && !has(root + 4));
        let (above, below) = minor.map_or(RATIOS[step], |&(_, ratio)| ratio);
        12.0 * (f32::from(above) / f32::from(below)).log2() - step as f32
    }
}

fn tempered(key: f32) -> Option<u8> {
    ((key - key.round()).abs() < MICROTONAL).then_some(key.round() as u8)
}

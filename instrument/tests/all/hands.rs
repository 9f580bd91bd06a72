//! Ways in which people play. Each chord or note of the tune must take one syllable, in every
//! section that holds a key.

use cantoria_dsp::Section;
use cantoria_instrument::Param;
use fastrand::Rng;

use crate::harness::Harness;
use crate::takes::{Stroke, Take, stroke, syllable, syllables};

pub const COUNT: usize = 12;
/// These go from soprano to bass, and neighbours join by small steps.
const CHORDS: [[u8; 4]; 9] = [
    [64, 60, 55, 48],
    [66, 62, 57, 50],
    [67, 62, 59, 43],
    [67, 64, 59, 52],
    [69, 64, 60, 45],
    [69, 66, 62, 50],
    [71, 67, 62, 55],
    [72, 67, 64, 48],
    [74, 67, 59, 55],
];
const SCALE: [u8; 8] = [64, 66, 67, 69, 71, 72, 74, 76];

/// Times are in seconds.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub step: f64,
    pub overlap: f64,
    /// Each key is up to this early or late.
    pub scatter: f64,
    /// The soprano comes this long after the bass, and the right hand after the left.
    pub roll: f64,
    pub hands: f64,
    pub has_ties: bool,
    pub has_pedal: bool,
    pub has_passing_notes: bool,
    pub has_brushes: bool,
    /// With any steps of the scale here, a tune is played on them in place of chords.
    pub tune: &'static [usize],
    pub under: &'static [u8],
    pub is_mpe: bool,
}

pub const CHORDS_APART: Style = Style {
    step: 0.5,
    overlap: -0.08,
    scatter: 0.004,
    roll: 0.0,
    hands: 0.0,
    has_ties: false,
    has_pedal: false,
    has_passing_notes: false,
    has_brushes: false,
    tune: &[],
    under: &[],
    is_mpe: false,
};
pub const TUNE: Style = Style { tune: &[0], overlap: 0.03, step: 0.4, ..CHORDS_APART };

/// Gives the take, and the keys that each syllable is to be sung on, from the top.
pub fn compose(style: Style, rng: &mut Rng) -> (Take, Vec<Vec<u8>>) {
    let (mut take, mut wanted) = (Take::default(), Vec::<Vec<u8>>::new());
    let end = 0.3 + COUNT as f64 * style.step;
    take.strokes.extend(style.under.iter().map(|&key| stroke(key, 0.3, end)));
    if style.is_mpe {
        take.controllers.extend([(0.0, 0, 101, 0), (0.0, 0, 100, 6), (0.0, 0, 6, 15)]);
    }
    let places = if style.tune.is_empty() { CHORDS.len() } else { SCALE.len() - 2 };
    let (mut place, mut before) = (places / 2, Vec::<usize>::new());
    for index in 0..COUNT {
        let near = (0..places).filter(|other| (1..=2).contains(&other.abs_diff(place)));
        place = rng.choice(near.collect::<Vec<_>>()).unwrap();
        let mut keys: Vec<_> = style.tune.iter().map(|step| SCALE[place + step]).collect();
        if keys.is_empty() {
            keys.extend(CHORDS[place]);
        }
        // A lone key underneath is a drone, which has the first syllable to itself.
        keys.retain(|_| index > 0 || style.under.len() != 1);
        let (start, mut now) = (0.3 + index as f64 * style.step, Vec::new());
        for (voice, &key) in keys.iter().enumerate() {
            let up = start + style.step + style.overlap + 0.03 * (rng.f64() - 0.5);
            let tied = before.iter().find(|&&old| take.strokes[old].key == key);
            if let Some(&old) = tied.filter(|_| style.has_ties && voice > 0) {
                take.strokes[old].up = up;
                now.push(old);
                continue;
            }
            let late = style.roll * (3 - voice) as f64 / 3.0 + style.hands * f64::from(voice < 2);
            let down = start + late + style.scatter * (2.0 * rng.f64() - 1.0);
            let channel = if style.is_mpe { 1 + (take.strokes.len() % 15) as u8 } else { 0 };
            now.push(take.strike(Stroke {
                down,
                up,
                key,
                velocity: 0.6 + 0.2 * rng.f32(),
                channel,
            }));
        }
        if style.has_passing_notes && index % 3 == 1 {
            take.strokes[now[3]].up = start + 0.72 * style.step;
            take.strike(stroke(keys[3] - 2, start + 0.7 * style.step, start + style.step - 0.02));
        }
        if style.has_brushes && index % 3 == 2 {
            let down = start - 0.1 + 0.12 * rng.f64();
            take.strokes.push(Stroke { velocity: 0.25, ..stroke(keys[0] + 1, down, down + 0.05) });
        }
        if style.has_pedal {
            take.controllers.extend([(start + 0.03, 0, 64, 0), (start + 0.15, 0, 64, 127)]);
        }
        keys.extend(style.under);
        wanted.push(keys);
        before = now;
    }
    take.controllers.push((end + 0.2, 0, 64, 0));
    (take, wanted)
}

fn check(style: Style, seed: u64) {
    let (take, wanted) = compose(style, &mut Rng::with_seed(seed));
    let mut choir = Harness::with_words(&syllables(0..45));
    choir.set(Param::LookAhead, ["off", "on"][seed as usize % 2]);
    choir.beat = (seed % 4 < 2).then_some(0.0);
    let share = if style.step > 0.3 { 0.62 } else { 0.57 };
    let moments: Vec<_> =
        (0..COUNT).map(|index| 0.3 + (index as f64 + share) * style.step).collect();
    for (index, (heard, keys)) in
        take.play(&mut choir, 0.0, &moments).iter().zip(wanted).enumerate()
    {
        let context = format!("syllable {index} of seed {seed} is {heard:?} in {style:?}");
        assert!(heard.iter().map(|note| note.1).eq(keys.iter().copied()), "{context}");
        // A held key that was taken for legato comes back too late for its consonant.
        let is_right = |sung: &str| {
            sung == syllable(index) || style.has_ties && syllable(index).ends_with(sung)
        };
        assert!(
            heard[0].2 == syllable(index) && heard.iter().all(|note| is_right(&note.2)),
            "{context}"
        );
        let sections: Vec<_> = heard.iter().map(|note| note.0).collect();
        let is_cast = match (keys.len(), style.under) {
            (4, _) => sections == Section::ALL,
            (_, []) => sections == Section::ALL[..keys.len()],
            _ => sections.last() == Some(&Section::Bass),
        };
        assert!(is_cast, "{context}");
    }
    assert_eq!(choir.singing(), "", "a key has stuck");
}

macro_rules! styles {
    ($($name:ident: $style:expr;)*) => {
        $(#[test]
        fn $name() {
            [0, 3].into_iter().for_each(|seed| check($style, seed));
        })*
    };
}

styles! {
    detached_chords: CHORDS_APART;
    pedalled_chords: Style { has_pedal: true, ..CHORDS_APART };
    quick_chords: Style { step: 0.25, ..CHORDS_APART };
    legato_chords: Style { overlap: 0.01, ..CHORDS_APART };
    very_legato_chords: Style { overlap: 0.12, ..CHORDS_APART };
    uneven_fingers: Style { scatter: 0.028, ..CHORDS_APART };
    uneven_and_legato: Style { scatter: 0.017, overlap: 0.03, ..CHORDS_APART };
    rolled_chords: Style { roll: 0.08, ..CHORDS_APART };
    left_hand_early: Style { hands: 0.04, ..CHORDS_APART };
    common_tones_held: Style { has_ties: true, overlap: 0.01, ..CHORDS_APART };
    passing_notes_in_the_bass: Style { has_passing_notes: true, overlap: -0.02, ..CHORDS_APART };
    brushed_keys_in_chords: Style { has_brushes: true, ..CHORDS_APART };
    legato_tune: TUNE;
    quick_legato_tune: Style { step: 0.2, overlap: 0.09, ..TUNE };
    legato_thirds: Style { tune: &[2, 0], ..TUNE };
    tune_over_a_chord: Style { under: &[59, 50, 43], ..TUNE };
    detached_tune_over_a_chord: Style { under: &[59, 50, 43], overlap: -0.1, ..TUNE };
    tune_over_a_drone: Style { under: &[43], ..TUNE };
    brushed_keys_in_a_tune: Style { has_brushes: true, overlap: -0.12, ..TUNE };
    brushed_keys_over_a_chord: Style { has_brushes: true, under: &[59, 50, 43], ..TUNE };
    tune_on_an_mpe_keyboard: Style { is_mpe: true, ..TUNE };
    chords_on_an_mpe_keyboard: Style { is_mpe: true, overlap: 0.02, ..CHORDS_APART };
}

#[test]
fn each_gesture_takes_one_syllable_whatever_the_timing_of_the_hands() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(1000 + seed);
        let (kind, spread) = (rng.u8(0..6), rng.u8(0..3));
        let style = Style {
            step: 0.45 + 0.2 * rng.f64(),
            overlap: -0.1 + 0.23 * rng.f64(),
            scatter: rng.f64() * if spread == 0 { 0.028 } else { 0.008 },
            roll: f64::from(spread == 1 && kind > 1) * (0.16 * rng.f64() - 0.05),
            hands: f64::from(spread == 2 && kind > 1) * (0.09 * rng.f64() - 0.045),
            has_ties: kind == 2,
            has_passing_notes: kind == 3,
            is_mpe: kind == 4,
            tune: [&[0][..], &[2, 0]].get(usize::from(kind)).unwrap_or(&&[][..]),
            under: if kind == 0 { [&[][..], &[43], &[59, 50, 43]][rng.usize(0..3)] } else { &[] },
            ..CHORDS_APART
        };
        check(style, seed);
    }
}

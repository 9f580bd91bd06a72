//! What the network is told of one instant. Sounds are described by their kind and never by their
//! name, so that one which was never recorded is sung like those that resemble it.

use crate::base::units::between;
use crate::phonetics::{Manner, Place, Shape};
use crate::planner::Segment;
use crate::{Diction, Phoneme};

/// The qualities of a sound; [`qualities`] lists them.
const QUALITIES: usize = 17;
/// The places of five of them in that list.
const REST: usize = 0;
const OPEN: usize = 1;
const NASAL: usize = 7;
const RHOTIC: usize = 9;
const VOICELESS: usize = 11;
/// Each quality is averaged over the past and over the future, with each of these time constants.
/// The features so move smoothly through a join, however the sounds are timed.
const REACHES_SECONDS: [f32; 3] = [0.01, 0.03, 0.09];
/// How long the start and the end of a phrase are felt, and those of a note in a melisma.
const PHRASE_SECONDS: f32 = 0.35;
const NOTE_SECONDS: f32 = 0.06;
const CLOSING_SECONDS: f64 = 0.08;
/// The middle of each section's recordings, and how many keys and decibels from it they reach.
const MIDDLE_KEYS: [f32; 4] = [69.0, 64.0, 58.0, 52.0];
const KEYS_RECORDED: f32 = 8.0;
const EFFORTS_RECORDED_DB: (f32, f32) = (-7.0, 5.0);

const AROUND: usize = 2 * REACHES_SECONDS.len() * QUALITIES;
pub(crate) const FEATURES: usize = AROUND + 15;
pub(crate) type Features = [f32; FEATURES];

/// What the gestures and the notes ask for at the instant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Situation {
    pub shape: Shape,
    pub muffling: f32,
    /// The level of the voice against its note's.
    pub level_db: f32,
    pub key: f32,
    pub effort_db: f32,
    /// How like each of the four recorded sections the timbre is. They add up to 1.
    pub sections: [f32; 4],
    /// From 0, for notes as even as a machine's, to 1.
    pub life: f32,
}

pub(crate) fn features(line: &[Segment], time: f64, situation: &Situation) -> Features {
    let mut features = [0.0; FEATURES];
    let (around, present) = features.split_at_mut(AROUND);
    let (mut phrase, mut note) = ([0.0; 2], [0.0f32; 2]);
    let reach = f64::from(5.0 * PHRASE_SECONDS);
    let mut was_vowel = false;
    // The sounds that close a phrase carry words, and so the model hears of the rest a little late.
    let edge = |index: usize| match (line.get(index.wrapping_sub(1)), line.get(index)) {
        (Some(last), Some(rest)) if last.is_tail && rest.sound.is_none() => {
            rest.start + CLOSING_SECONDS.min(0.5 * rest.seconds())
        }
        (_, Some(segment)) => segment.start,
        (last, None) => last.map_or(time, |last| last.end),
    };
    for (index, segment) in line.iter().enumerate().take_while(|(_, one)| one.start < time + reach)
    {
        let [start, end] = [index, index + 1].map(|index| (edge(index) - time) as f32);
        let is_vowel = segment.sound.is_some_and(Phoneme::is_vowel);
        if std::mem::replace(&mut was_vowel, is_vowel) && is_vowel {
            // A change of note counts on both sides at its instant, and then fades.
            let nearness = decay(start.abs(), NOTE_SECONDS);
            note[0] += nearness;
            note[1] += nearness * start / NOTE_SECONDS;
        }
        let sides = [(-end, -start), (start, end)].map(|(near, far)| (near.max(0.0), far.max(0.0)));
        let averages = around.chunks_exact_mut(AROUND / 2);
        for (((near, far), averages), phrase) in sides.into_iter().zip(averages).zip(&mut phrase) {
            let share = |seconds: f32| decay(near, seconds) - decay(far, seconds);
            if segment.sound.is_none() {
                *phrase += share(PHRASE_SECONDS);
            }
            if far > near && near < 7.0 * REACHES_SECONDS[2] {
                let qualities = qualities(segment);
                for (sums, seconds) in averages.chunks_exact_mut(QUALITIES).zip(REACHES_SECONDS) {
                    let share = share(seconds);
                    sums.iter_mut().zip(qualities).for_each(|(sum, own)| *sum += share * own);
                }
            }
        }
    }

    let &Situation { shape, muffling, level_db, key, effort_db, sections, life } = situation;
    let middle: f32 = sections.iter().zip(MIDDLE_KEYS).map(|(share, key)| share * key).sum();
    let [height, frontness, third] = placed(shape);
    present[..4].copy_from_slice(&sections);
    present[4..].copy_from_slice(&[
        (key - middle).clamp(-KEYS_RECORDED, KEYS_RECORDED) / 6.0,
        effort_db.clamp(EFFORTS_RECORDED_DB.0, EFFORTS_RECORDED_DB.1) / 5.0,
        height,
        frontness,
        third,
        muffling,
        level_db.max(-40.0) / 20.0,
        life * phrase[0],
        life * phrase[1],
        life * note[0],
        life * note[1],
    ]);
    features
}

/// What the network of clarity is told. It has no use for the effort, and in its place hears how many
/// sing: from 0 for a soloist toward 1.
pub(crate) fn for_clarity(mut features: Features, singers: usize) -> Features {
    features[AROUND + 5] = 1.0 - (singers as f32).recip();
    features
}

/// From 0 to 1: how lately the voice began, after a rest, a voiceless consonant, a tap or a trill.
pub(crate) fn opening(features: &Features) -> f32 {
    (2.0 * features[2 * QUALITIES + REST]
        + features[QUALITIES + VOICELESS]
        + features[QUALITIES + RHOTIC])
        .min(1.0)
}

/// From 0 to 1: how far into a held vowel the instant lies.
pub(crate) fn heldness(features: &Features) -> f32 {
    features[2 * QUALITIES + OPEN] * features[AROUND / 2 + 2 * QUALITIES + OPEN]
}

/// From 0 to 1: how far into a hum the instant lies. A passing m or n is none.
pub(crate) fn humming(features: &Features) -> f32 {
    let both = features[2 * QUALITIES + NASAL] * features[AROUND / 2 + 2 * QUALITIES + NASAL];
    ((both - 0.3) / 0.4).clamp(0.0, 1.0)
}

/// It reaches 0 long before a denormal number.
fn decay(seconds: f32, time_constant: f32) -> f32 {
    if seconds < 12.0 * time_constant { (-seconds / time_constant).exp() } else { 0.0 }
}

/// Formants as numbers from about -1 to 1.
fn placed([f1, f2, f3]: Shape) -> [f32; 3] {
    [2.0 * (f1 / 450.0).ln(), 2.0 * (f2 / 1350.0).ln(), 3.0 * (f3.max(2100.0) / 2550.0).ln()]
}

fn qualities(&Segment { sound, diction, mouth, .. }: &Segment) -> [f32; QUALITIES] {
    let own = qualities_of(sound, diction);
    if mouth.share == 0.0 {
        return own;
    }
    let (sounds, share) = mouth.sounds();
    let [from, to] = sounds.map(|sound| qualities_of(Some(sound), diction));
    between(own, between(from, to, share), mouth.share)
}

fn qualities_of(sound: Option<Phoneme>, diction: Diction) -> [f32; QUALITIES] {
    use Manner::*;
    use Place::*;
    let consonant = sound.and_then(Phoneme::consonant);
    let is = |manners: &[Manner]| consonant.is_some_and(|own| manners.contains(&own.manner));
    let at = |places: &[Place]| {
        consonant.is_some_and(|own| places.contains(&own.place) && own.manner != Glide)
    };
    let glide = sound.and_then(Phoneme::murmur).filter(|_| is(&[Glide]));
    let open = sound.and_then(Phoneme::formants).or(glide.map(|(shape, _)| shape));
    let [height, frontness, _] = open.map_or([0.0; 3], placed);
    let is_obstruent = is(&[Stop, Affricate, Fricative]);
    let is_voiced = consonant.is_some_and(|own| own.voiced);
    let is_light = is(&[Stop]) && is_voiced && diction.light_voiced_stops;
    let flags = [
        sound.is_none(),
        open.is_some(),
        is(&[Glide]),
        is(&[Stop, Affricate, Catch]) && !is_light,
        is_light,
        is(&[Breath]) || is(&[Stop]) && !is_voiced && diction.aspiration,
        is(&[Fricative, Affricate, Breath]),
        is(&[Nasal]),
        is(&[Lateral]),
        is(&[Tap, Trill]),
        is_obstruent && is_voiced && !is_light,
        consonant.is_some() && !is_voiced,
        at(&[Lips]),
        at(&[Teeth, Ridge, BehindRidge]),
        at(&[BehindRidge, Palate, Velum]),
    ];
    std::array::from_fn(|index| match flags.get(index) {
        Some(&flag) => f32::from(flag),
        None => [height, frontness][index - flags.len()],
    })
}

//! Several sections on one key.

use cantoria_dsp::Section;
use cantoria_instrument::{Document, Param};
use fastrand::Rng;

use crate::hands::{CHORDS_APART, COUNT, Style, TUNE, compose};
use crate::harness::Harness;
use crate::takes::{syllable, syllables};

#[test]
fn every_section_has_every_key_on_the_same_syllable_however_it_is_played() {
    let styles = [
        TUNE,
        Style { overlap: 0.12, ..TUNE },
        Style { tune: &[2, 0], scatter: 0.02, ..TUNE },
        Style { under: &[43], ..TUNE },
        Style { has_brushes: true, overlap: -0.12, ..TUNE },
        Style { is_mpe: true, ..TUNE },
        Style { scatter: 0.017, overlap: 0.03, ..CHORDS_APART },
        Style { roll: 0.08, ..CHORDS_APART },
        Style { has_pedal: true, ..CHORDS_APART },
        Style { has_ties: true, overlap: 0.01, ..CHORDS_APART },
    ];
    let choices = [("all-octaves", &Section::ALL[..]), ("men", &Section::ALL[2..])];
    for (seed, style) in (0..).zip(styles.iter().flat_map(|&style| [style; 2])) {
        let (take, wanted) = compose(style, &mut Rng::with_seed(seed));
        let mut choir = Harness::with_words(&syllables(0..45));
        let (choice, sections) = choices[(seed as usize).div_ceil(2) % 2];
        choir.set(Param::Doubling, choice);
        choir.set(Param::LookAhead, ["off", "on"][seed as usize % 2]);
        let moments: Vec<_> =
            (0..COUNT).map(|index| 0.3 + (index as f64 + 0.62) * style.step).collect();
        let heard = take.play(&mut choir, 0.0, &moments);
        for (index, (heard, keys)) in heard.iter().zip(wanted).enumerate() {
            let context = format!("syllable {index} of seed {seed} is {heard:?} in {style:?}");
            let all = keys.iter().flat_map(|&key| sections.iter().map(move |&one| (one, key)));
            assert!(heard.iter().map(|note| (note.0, note.1)).eq(all), "{context}");
            // A held key that was taken for legato comes back too late for its consonant.
            let is_right = |sung: &str| {
                sung == syllable(index) || style.has_ties && syllable(index).ends_with(sung)
            };
            assert!(heard.iter().all(|note| is_right(&note.2)), "{context}");
        }
        assert_eq!(choir.singing(), "", "a key has stuck");
    }
}

#[test]
fn each_section_sings_its_own_words_and_a_routed_channel_is_not_doubled() {
    let section_words = [("bass".into(), "bo bu".into())].into();
    let mut choir =
        Harness::open(Document { words: "la le".into(), section_words, ..Document::default() });
    choir.set(Param::Language, "es");
    choir.set(Param::Doubling, "men-octaves");
    assert_eq!(choir.play(&[60]), "tenor 60 la, bass 60 bo");
    assert_eq!(choir.play(&[62]), "tenor 62 le, bass 62 bu");
    choir.press(1, &[64]);
    choir.wait(0.2);
    assert_eq!(choir.singing(), "alto 64 la");
}

#[test]
fn no_key_sticks_when_the_doubling_changes_under_the_hands() {
    for seed in 0..8 {
        let (mut rng, mut choir) = (Rng::with_seed(seed), Harness::with_words("la le li"));
        choir.set(Param::LookAhead, ["off", "on"][seed as usize % 2]);
        for _ in 0..120 {
            match rng.u8(0..7) {
                0 => choir.settings.set(Param::Doubling, rng.u8(0..7).into()),
                1..4 => choir.press(0, &[rng.u8(50..74)]),
                _ => choir.lift(0, &[rng.u8(50..74)]),
            }
            choir.wait(0.002 + 0.1 * rng.f64().powi(3));
        }
        choir.lift(0, &Vec::from_iter(50..74));
        choir.wait(1.5);
        assert!(choir.wait(0.05).iter().all(|&peak| peak < 1e-4), "seed {seed}");
    }
}

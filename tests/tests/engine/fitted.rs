//! What the voice has learnt from recordings of singers.

use cantoria_tests::{hertz, spread};

use super::*;
use Phoneme::*;

/// How far the harmonics of `key` between two frequencies stand over the noise between them.
fn harmonics_over_noise_db(sound: &Sound, key: u8, hz: std::ops::Range<f64>) -> f64 {
    let pitch = hertz(key.into());
    let numbers = (hz.start / pitch).ceil() as u32..=(hz.end / pitch) as u32;
    let over = numbers.clone().map(|number| {
        let [on, between] = [0.0, 0.5].map(|by| (f64::from(number) + by) * pitch);
        sound.band_db(on - 20.0..on + 20.0, 0.4..1.2)
            - sound.band_db(between - 20.0..between + 20.0, 0.4..1.2)
    });
    over.sum::<f64>() / numbers.count() as f64
}

#[test]
fn harmonics_reach_past_eight_kilohertz_with_air_above_them_at_every_rate() {
    for sample_rate in [32_000, 44_100, 48_000, 96_000] {
        for (section, key) in Section::ALL.into_iter().zip([72, 65, 60, 55]) {
            let song = song(section, &[note(0.0, 1.5, key, &[A])]);
            let sound = render(&song, &Rendering { sample_rate, ..solo() });
            let over = harmonics_over_noise_db(&sound, key, 8000.0..8650.0);
            // Like the recorded basses', ours have sunk into the air by then.
            assert!(
                over > 3.0 || section == Section::Bass,
                "{section:?} at {sample_rate} Hz: {over:.0} dB"
            );
            let air = sound.band_db(12_000.0..15_500.0, 0.4..1.2) - sound.db(0.4..1.2);
            assert!((-58.0..-45.0).contains(&air), "{section:?} at {sample_rate} Hz: {air:.0} dB");
        }
    }
}

#[test]
fn higher_is_louder_and_a_tune_is_as_loud_wherever_it_lies() {
    let levels = |lowest: u8| {
        let start = |n: u8| 0.5 * f64::from(n);
        let notes: Vec<_> =
            (0..24).map(|n| note(start(n), start(n + 1), lowest + n % 2 * 6, &[L, A])).collect();
        let sound = render(&song(Section::Alto, &notes), &dry());
        let mean = |high: u8| {
            let each = (4..12).map(|pair| start(2 * pair + high));
            each.map(|t| sound.db(t + 0.1..t + 0.35)).sum::<f64>() / 8.0
        };
        [mean(0), mean(1)]
    };
    let (low, high) = (levels(55), levels(67));
    for [under, over] in [low, high] {
        assert!((2.5..6.0).contains(&(over - under)), "{under:.1} and {over:.1} dB");
    }
    assert!(distance(&low, &high) < 1.5, "{low:?} {high:?}");
}

#[test]
fn a_repeated_note_differs_in_tone_unless_the_choir_is_steady() {
    let starts = || (0..12).map(|n| 1.5 * f64::from(n));
    let notes: Vec<_> = starts().map(|start| note(start, start + 1.0, 57, &[A])).collect();
    let variety = |rendering: Rendering| {
        let sound = render(&song(Section::Tenor, &notes), &rendering);
        let tone =
            |t: f64| sound.band_db(2400.0..3400.0, t + 0.3..t + 0.7) - sound.db(t + 0.3..t + 0.7);
        spread(&starts().map(tone).collect::<Vec<_>>())
    };
    assert!(variety(with(dry(), EngineParam::Singers, 1.0)) > 1.2);
    assert!(variety(solo()) < 0.1);
}

#[test]
fn with_no_jitter_or_expression_a_held_note_stands_still() {
    let sound = render(&song(Section::Alto, &[note(0.5, 3.5, 62, &[M, E])]), &solo());
    for hz in [100.0..900.0, 1500.0..3500.0] {
        let times = (10..30).map(|step| 0.1 * f64::from(step));
        let levels: Vec<_> = times.map(|t| sound.band_db(hz.clone(), t..t + 0.1)).collect();
        assert!(spread(&levels) < 0.15, "{hz:?}: {levels:?}");
    }
}

#[test]
fn a_note_closes_with_its_high_harmonics_first() {
    let losses = Section::ALL.into_iter().zip([69, 64, 57, 50]).map(|(section, key)| {
        let sound = render(&song(section, &[note(0.5, 1.5, key, &[A])]), &dry());
        let treble = |t: f64| sound.band_db(2300.0..4500.0, t..t + 0.03) - sound.db(t..t + 0.03);
        treble(1.0) - treble(1.46)
    });
    let losses: Vec<_> = losses.collect();
    assert!(losses.iter().sum::<f64>() / 4.0 > 2.0, "{losses:.1?}");
}

#[test]
fn a_spanish_d_between_vowels_has_no_burst_and_an_english_one_has() {
    let noise = |diction: cantoria_dsp::Diction| {
        let mut da = Syllable::new(&[D, A]);
        da.diction = diction;
        let second = Note { lyric: Lyric::Sing(da), ..note(0.5, 1.0, 55, &[A]) };
        let song = song(Section::Tenor, &[note(0.0, 0.5, 55, &[A]), second]);
        let sound = render(&song, &with(solo(), EngineParam::Breath, 0.0));
        sound.loudest_moment_db(11_000.0..16_000.0, 0.4..0.52) - sound.db(0.6..0.9)
    };
    assert!(noise(cantoria_dsp::Diction::ROMANCE) < -65.0);
    assert!(noise(cantoria_dsp::Diction::GERMANIC) > -50.0);
}

#[test]
fn an_s_swells_and_fades() {
    let song = song(Section::Bass, &[note(0.0, 0.5, 50, &[A]), note(0.5, 1.0, 50, &[S, A])]);
    let sound = render(&song, &with(solo(), EngineParam::Breath, 0.0));
    let hiss = |t: f64| sound.band_db(11_000.0..16_000.0, t - 0.006..t + 0.006);
    let peak = hiss(0.435);
    for edge in [0.377, 0.49] {
        assert!(
            (3.0..25.0).contains(&(peak - hiss(edge))),
            "{:.0} dB at {edge} s",
            peak - hiss(edge)
        );
    }
}

#[test]
fn a_breath_is_heard_in_a_rest_of_a_third_of_a_second() {
    let song = song(Section::Alto, &[note(0.0, 1.0, 64, &[A]), note(1.33, 2.3, 64, &[A])]);
    let sound = render(&song, &with(dry(), EngineParam::Singers, 1.0));
    let under = sound.db(1.5..2.1) - sound.db(1.13..1.23);
    assert!((25.0..38.0).contains(&under), "{under:.0} dB");
}

#[test]
fn a_nasal_vowel_has_weaker_formants_than_the_vowel_beside_it() {
    for (section, key) in [(Section::Alto, 60), (Section::Bass, 48)] {
        let [nasal, oral] = [NasalA, RoundA].map(|vowel| {
            let sound = render(&song(section, &[note(0.0, 1.0, key, &[vowel])]), &solo());
            sound.band_db(550.0..1400.0, 0.3..0.8) - sound.band_db(80.0..400.0, 0.3..0.8)
        });
        assert!(nasal < oral - 3.0, "{section:?}: {nasal:.1} and {oral:.1} dB");
    }
}

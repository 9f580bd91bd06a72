//! The cues by which a listener tells one consonant from its neighbours.

use cantoria_dsp::Diction;

use super::*;
use Phoneme::*;

/// Two notes of half a second.
fn words(section: Section, key: u8, diction: Diction, syllables: [&[Phoneme]; 2]) -> Sound {
    let notes = [0, 1].map(|n: u8| {
        let mut syllable = Syllable::new(syllables[usize::from(n)]);
        syllable.diction = diction;
        let start = 0.5 * f64::from(n);
        Note { lyric: Lyric::Sing(syllable), ..note(start, start + 0.5, key, &[A]) }
    });
    render(&song(section, &notes), &with(solo(), EngineParam::Breath, 0.0))
}

#[test]
fn the_closure_of_b_is_duller_and_softer_than_the_hum_of_m() {
    for (section, key) in [(Section::Bass, 45), (Section::Soprano, 69)] {
        let [b, m] = [B, M].map(|sound| {
            let sound = words(section, key, Diction::ROMANCE, [&[A], &[sound, A]]);
            let level = sound.db(0.44..0.475);
            (level, sound.band_db(900.0..4000.0, 0.44..0.475) - level)
        });
        assert!(b.0 < m.0 - 3.0 && b.1 < m.1 - 3.0, "{section:?}: {b:.1?} and {m:.1?}");
    }
}

#[test]
fn an_english_l_is_dark_at_the_end_of_a_syllable_and_a_spanish_one_is_not() {
    let darkness = |diction: Diction| {
        let sound = words(Section::Tenor, 48, diction, [&[E, L], &[T, A]]);
        sound.band_db(700.0..1100.0, 0.35..0.39) - sound.band_db(1300.0..2000.0, 0.35..0.39)
    };
    let (english, spanish) = (darkness(Diction::GERMANIC), darkness(Diction::ROMANCE));
    assert!(english > spanish + 10.0, "{english:.1} dB and {spanish:.1} dB");
}

#[test]
fn the_mouth_is_already_open_when_the_voice_begins_after_an_english_t() {
    let [t, d] = [T, D].map(|stop| {
        let sound = words(Section::Bass, 48, Diction::GERMANIC, [&[A], &[stop, A]]);
        sound.band_db(500.0..900.0, 0.49..0.515) - sound.band_db(100.0..500.0, 0.49..0.515)
    });
    assert!(t > d + 3.0, "{t:.1} dB and {d:.1} dB");
}

#[test]
fn an_affricate_strikes_where_a_fricative_swells() {
    let [affricate, fricative] = [Tsh, Sh].map(|sound| {
        let song = song(Section::Tenor, &[note(0.5, 1.0, 55, &[sound, A])]);
        let sound =
            render(&song, &with(with(solo(), EngineParam::Breath, 0.0), EngineParam::Singers, 1.0));
        let start = sound.onset(0.0);
        sound.db(start..start + 0.012) - sound.db(0.45..0.47)
    });
    assert!(affricate > fricative + 4.0, "{affricate:.1} dB and {fricative:.1} dB");
}

#[test]
fn an_open_vowel_opens_further_as_the_pitch_rises() {
    // An octave up, the same harmonics fall on either side of the first formant.
    let [low, high] = [50, 62].map(|key| {
        let sound = words(Section::Tenor, key, Diction::ROMANCE, [&[OpenE], &[OpenE]]);
        sound.band_db(850.0..910.0, 0.15..0.4) - sound.band_db(260.0..330.0, 0.15..0.4)
    });
    assert!(high > low + 6.0, "{low:.1} dB and {high:.1} dB");
}

/// An e or ɛ on a low note, by how its power lies either side of the first formant.
fn openness(sound: &Sound, seconds: std::ops::Range<f64>) -> f64 {
    sound.band_db(500.0..800.0, seconds.clone()) - sound.band_db(150.0..480.0, seconds)
}

#[test]
fn an_english_diphthong_starts_more_open_and_ends_more_closed_than_its_vowels_alone() {
    let [english, plain] = [Diction::GERMANIC, Diction::ROMANCE]
        .map(|diction| words(Section::Bass, 45, diction, [&[A], &[M, E, LaxI]]));
    let wider = |seconds: std::ops::Range<f64>| {
        openness(&english, seconds.clone()) - openness(&plain, seconds)
    };
    let (start, end) = (wider(0.65..0.8), wider(0.93..0.97));
    assert!(start > 3.0 && end < -1.0, "{start:.1} dB and {end:.1} dB");
}

#[test]
fn a_diphthong_keeps_one_vowel_through_a_melisma() {
    let mut day = Syllable::new(&[D, E, LaxI]);
    day.diction = Diction::GERMANIC;
    let spread = [day.spread(2).next().unwrap(), day.without_onset()].map(Lyric::Sing);
    for [first, second] in [spread, [Lyric::Sing(day), Lyric::Hold]] {
        let notes = [(0.0, first), (0.6, second)]
            .map(|(start, lyric)| Note { lyric, ..note(start, start + 0.6, 45, &[A]) });
        let sound = render(&song(Section::Bass, &notes), &solo());
        let change = openness(&sound, 0.75..0.95) - openness(&sound, 0.25..0.45);
        assert!(change.abs() < 0.5, "{second:?}: {change:.1} dB");
    }
}

/// When the consonant begins, before a vowel at half a second.
fn entry(consonant: Phoneme, diction: Diction, stressed: bool) -> f64 {
    let mut syllable = Syllable::new(&[consonant, A]);
    (syllable.diction, syllable.stressed) = (diction, stressed);
    let notes = [Note { lyric: Lyric::Sing(syllable), ..note(0.5, 1.0, 55, &[A]) }];
    render(&song(Section::Tenor, &notes), &with(solo(), EngineParam::Breath, 0.0)).onset(0.0)
}

#[test]
fn english_dwells_on_the_consonant_before_a_stressed_vowel() {
    let [stressed, weak] = [true, false].map(|stressed| entry(S, Diction::GERMANIC, stressed));
    assert!((0.012..0.035).contains(&(weak - stressed)), "{stressed:.3} s and {weak:.3} s");
}

#[test]
fn spanish_passes_over_a_b_sooner_than_english() {
    let [spanish, english] =
        [Diction::ROMANCE, Diction::GERMANIC].map(|diction| entry(B, diction, false));
    assert!((0.008..0.03).contains(&(spanish - english)), "{spanish:.3} s and {english:.3} s");
}

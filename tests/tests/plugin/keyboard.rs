use super::*;

#[test]
fn sound_starts_within_10_ms_of_the_key_and_the_vowel_within_100() {
    let syllables = ["a", "sa", "ta", "ba", "ma", "fa", "cha", "tra", "ja", "a[s t r a]"];
    let take = Take::choir(0.5 * syllables.len() as f64 + 0.5)
        .set("Reverb", "0")
        .set("Singers", "1")
        .set("Language", "Spanish");
    let notes =
        (0..syllables.len()).map(|n| note(2, 55, 0.1 + 0.5 * n as f64, 0.4 + 0.5 * n as f64));
    for bounce in each(Host::all(), take.words(&syllables.join(" ")).play(notes)) {
        assert_eq!(bounce.latency, 0);
        for (n, syllable) in syllables.iter().enumerate() {
            let key = 0.1 + 0.5 * n as f64;
            let sound = bounce.mix.onset(key - 0.01) - key;
            let vowel = bounce.mix.vowel_onset(key, key + 0.16..key + 0.29) - key;
            assert!(
                (-0.001..0.01).contains(&sound) && vowel <= 0.1,
                "{syllable}: {sound:.4} s and {vowel:.3} s"
            );
        }
    }
}

#[test]
fn the_vowel_is_within_100_ms_even_when_the_last_syllable_must_close_first() {
    let notes = [note(2, 55, 0.0, 0.52), note(2, 57, 0.5, 1.0)];
    for sound in mixes(Take::solo(1.1).words("[i n s] [t r a]").play(notes)) {
        let vowel = sound.vowel_onset(0.5, 0.7..0.9) - 0.5;
        assert!(vowel <= 0.1, "{vowel:.3} s");
    }
}

#[test]
fn each_note_takes_the_next_syllable_and_the_words_go_round() {
    for sound in mixes(Take::solo(3.6).words("mi-ma _ tu").play([melody(
        0,
        &[62, 60, 62, 64, 62, 60, 62],
        0.0,
    )])) {
        assert_eq!(sound.vowels(0.0, 7), "iaauiaa");
    }
}

#[test]
fn with_no_words_it_sings_ah() {
    for sound in mixes(Take::solo(1.2).play([melody(0, &[62, 48], 0.0)])) {
        assert_eq!(sound.vowels(0.0, 2), "aa");
    }
}

#[test]
fn a_rolled_chord_takes_one_syllable() {
    let rolled = [note(0, 48, 0.0, 0.4), note(0, 55, 0.012, 0.4), note(0, 64, 0.025, 0.4)];
    for sound in
        mixes(Take::solo(1.2).words("i a u").play(rolled).play([chord(&[50, 57, 65], 0.5, 0.9)]))
    {
        assert_eq!(sound.vowels(0.0, 2), "ia");
        assert!([48, 55, 64].iter().all(|&key| sound.has_key(key, 0.1..0.4)));
    }
}

#[test]
fn a_chord_is_spread_over_the_sections_and_they_divide_for_more_than_four() {
    // The first key, alone, is a soprano's; the others move it to the tenors.
    let rolled = [
        note(0, 60, 0.0, 0.6),
        note(0, 74, 0.01, 0.6),
        note(0, 67, 0.015, 0.6),
        note(0, 45, 0.02, 0.6),
    ];
    let take = Take::solo(2.0).with_sections().words("u").play(rolled).play([chord(
        &[79, 76, 69, 61, 51, 44],
        1.0,
        1.8,
    )]);
    for bounce in each(Host::daws(), take) {
        for (section, (first, second)) in
            [(74, &[79, 76][..]), (67, &[69, 61]), (60, &[51]), (45, &[44])].into_iter().enumerate()
        {
            let sound = bounce.section(section);
            assert!(sound.has_key(first, 0.2..0.6), "{first} in section {section}");
            assert!(
                second.iter().all(|&key| sound.has_key(key, 1.2..1.8)),
                "{second:?} in section {section}"
            );
        }
    }
}

#[test]
fn a_key_that_overlaps_one_other_is_legato_on_the_next_syllable() {
    let take = Take::solo(1.4).words("i a").play([note(0, 62, 0.0, 0.62), note(0, 57, 0.5, 1.2)]);
    for sound in mixes(take.clone()) {
        assert_eq!(sound.vowels(0.0, 2), "ia");
        assert!(sound.has_key(57, 0.7..1.1) && !sound.has_key(62, 0.7..1.1));
        assert!(
            (0..20)
                .map(|n| 0.4 + 0.01 * f64::from(n))
                .all(|t| sound.db(t..t + 0.02) > sound.db(0.2..0.4) - 6.0)
        );
    }
    for bounce in each(Host::daws(), take.with_sections()) {
        assert!(bounce.section(0).has_key(57, 0.7..1.1), "it stays with the sopranos");
    }
}

#[test]
fn a_moving_voice_keeps_the_syllable_and_its_closing_consonant_waits() {
    // One voice moves by lifting first, and then by pressing first.
    let moving = [note(0, 52, 0.0, 0.5), note(0, 53, 0.5, 1.05), note(0, 50, 1.0, 1.5)];
    let take = Take::solo(2.6)
        .words("[i s] [a]")
        .play([chord(&[59, 67], 0.0, 1.5), note(0, 60, 2.0, 2.4)])
        .play(moving);
    for sound in mixes(take) {
        assert_eq!(sound.vowels(0.0, 3) + &sound.vowels(2.0, 1), "iiia");
        assert!(
            sound.has_key(53, 0.7..0.95)
                && sound.has_key(50, 1.2..1.45)
                && sound.has_key(59, 1.2..1.45)
        );
        assert!(
            sound.loudest_moment_db(6000.0..11_000.0, 0.2..1.48)
                < sound.loudest_moment_db(6000.0..11_000.0, 1.5..1.8) - 10.0
        );
    }
}

#[test]
fn two_voices_on_one_channel_do_not_cut_each_other_off() {
    for sound in mixes(Take::solo(1.2).words("i u").play([
        note(0, 50, 0.0, 1.0),
        note(0, 64, 0.0, 0.5),
        note(0, 65, 0.5, 1.0),
    ])) {
        assert!(
            sound.has_key(50, 0.7..0.95)
                && sound.has_key(65, 0.7..0.95)
                && !sound.has_key(64, 0.7..0.95)
        );
    }
}

#[test]
fn closing_consonants_come_at_the_release() {
    for sound in mixes(Take::solo(2.0).words("mas").play([note(0, 60, 0.0, 1.5)])) {
        assert!(sound.hiss_seconds(0.0..1.49) == 0.0 && sound.hiss_seconds(1.5..1.8) > 0.07);
    }
}

#[test]
fn notes_under_the_pedal_keep_their_syllable() {
    let take = Take::solo(2.2).words("[i s] [a]").play([
        midi(0.0, [0xB0, 64, 127]),
        note(0, 62, 0.1, 0.3),
        note(0, 45, 0.8, 1.0),
        midi(1.5, [0xB0, 64, 0]),
    ]);
    for sound in mixes(take.clone()) {
        assert!(
            sound.vowel(0.5..0.75) == 'i'
                && sound.has_key(62, 1.1..1.45)
                && sound.has_key(45, 1.1..1.45)
        );
        assert!(sound.hiss_seconds(0.0..1.49) == 0.0 && sound.hiss_seconds(1.5..1.8) > 0.05);
        assert_eq!(sound.vowel(1.9..2.1), '-');
    }
    for bounce in each(Host::daws(), take.with_sections()) {
        assert_eq!([0, 3].map(|section| bounce.section(section).vowel(1.1..1.4)), ['i', 'a']);
    }
}

#[test]
fn three_low_keys_switch_rows_in_silence() {
    let switches = [(0.45, 24), (0.95, 24), (1.45, 25), (1.95, 26), (3.1, 24)]
        .map(|(time, key)| note(0, key, time, time + 0.3));
    let take = Take::solo(3.6)
        .words("a i i\n\ni a a\nu a a")
        .play(switches)
        .play([melody(0, &[62; 6], 0.0)]);
    for sound in mixes(take) {
        assert_eq!(sound.vowels(0.0, 7), "aiuiai-");
    }
}

#[test]
fn held_keys_and_a_late_hand_sing_the_new_syllable_in_their_own_sections() {
    // The left hand comes 40 ms early, overlaps the chord before, and holds the tenor's key.
    let first = [chord(&[67, 62, 43], 0.0, 0.52), note(0, 59, 0.0, 1.0)];
    let second = [note(0, 52, 0.47, 1.0), chord(&[69, 64], 0.51, 1.0)];
    for (look_ahead, late) in [("Off", 0.0), ("On", LATENCY)] {
        let take = Take::solo(1.5).set("Look-ahead", look_ahead).with_sections().words("lu li");
        for bounce in each(Host::OWN, take.play(first.clone()).play(second.clone())) {
            for (section, key) in [69, 64, 59, 52].into_iter().enumerate() {
                let (sound, time) = (bounce.section(section), late + 0.75..late + 0.95);
                assert!(sound.has_key(key, time.clone()) && sound.vowel(time) == 'i', "{key}");
            }
        }
    }
}

#[test]
fn each_note_of_an_mpe_keyboard_bends_alone() {
    let zone = [(0.0, 101, 0), (0.02, 100, 6), (0.04, 6, 15)]
        .map(|(time, number, value)| midi(time, [0xB0, number, value]));
    // A sixteenth of the range up is three semitones.
    let notes = [note(1, 67, 0.1, 1.0), note(2, 50, 0.1, 1.0), midi(0.3, [0xE1, 0, 68])];
    for bounce in each(Host::OWN, Take::solo(1.1).play(zone).play(notes)) {
        assert!([70, 50].iter().all(|&key| bounce.mix.has_key(key, 0.6..0.95)));
        assert!(!bounce.mix.has_key(67, 0.6..0.95));
    }
}

#[test]
fn with_look_ahead_each_late_key_of_a_legato_chord_gets_the_new_syllable() {
    let late = [(69, 0.5), (64, 0.505), (60, 0.51), (45, 0.515)];
    let take = Take::solo(1.5).set("Look-ahead", "On").with_sections().words("lu li");
    let first = [chord(&[67, 62], 0.0, 0.508), chord(&[59, 43], 0.0, 0.53)];
    let bounce =
        Host::Clap.bounce(&take.play(first).play(late.map(|(key, at)| note(0, key, at, 1.0))));
    assert_eq!([0, 1, 2, 3].map(|section| bounce.section(section).vowel(0.95..1.15)), ['i'; 4]);
}

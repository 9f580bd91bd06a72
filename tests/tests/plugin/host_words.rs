use cantoria_tests::built;

use super::*;

fn sung(message: impl Fn(f64, &str) -> Vec<Timed>, texts: [&str; 3]) -> Take {
    let messages = texts.iter().zip([0.0, 0.5, 1.0]).map(|(text, time)| message(time, text));
    Take::solo(1.6).play(messages).play([melody(0, &[60, 62, 60], 0.0)])
}

#[test]
fn sysex_changes_the_vowel() {
    for channel in [0, 0x7F] {
        for sound in
            mixes(sung(|time, text| sysex(time, channel, text), ["sí", "[u]", "ma"]).words("i i i"))
        {
            assert_eq!(sound.vowels(0.0, 3), "iua");
        }
    }
}

#[test]
fn sysex_is_read_with_or_without_its_frame() {
    let bare = |time: f64, text: &str| {
        vec![(time, Input::SysEx([&[0x7D, 0x4C, 0], text.as_bytes()].concat()))]
    };
    for bounce in each(Host::OWN, sung(bare, ["mi", "tu", "la"])) {
        assert_eq!(bounce.mix.vowels(0.0, 3), "iua");
    }
}

#[test]
fn lyric_and_text_meta_events_change_the_vowel() {
    for kind in [5, 1] {
        for bounce in
            each(Host::OWN, sung(|time, text| meta(time, kind, text), ["mú-", "si-", "ca "]))
        {
            assert_eq!(bounce.mix.vowels(0.0, 3), "uia");
        }
    }
}

#[test]
fn host_words_are_read_in_each_language() {
    let languages = [
        ("Spanish", ["que[k a]", "gui", "tú"], "aiu"),
        ("Latin", ["Ky-", "ma ", "tu "], "iau"),
        ("Italian", ["ciu", "gia", "chi"], "uai"),
        ("English", ["see ", "moon ", "star "], "iua"),
        ("German", ["sie ", "Kuh ", "Jahr "], "iua"),
    ];
    for (language, texts, vowels) in languages {
        let by_sysex = each(
            Host::all(),
            sung(|time, text| sysex(time, 0, text), texts).set("Language", language),
        );
        let by_meta = [5, 1]
            .map(|kind| sung(|time, text| meta(time, kind, text), texts).set("Language", language));
        for bounce in by_sysex.chain(by_meta.into_iter().flat_map(|take| each(Host::OWN, take))) {
            assert_eq!(bounce.mix.vowels(0.0, 3), vowels, "{language}");
        }
    }
}

#[test]
fn the_language_parameter_decides_how_typed_words_are_read() {
    let take = Take::solo(1.1)
        .words("tee")
        .set("Language", "English")
        .automate(0.45, "Language", "Spanish");
    for sound in mixes(take.play([melody(2, &[50, 50], 0.0)])) {
        let openness = |t: f64| {
            sound.band_db(400.0..700.0, t..t + 0.12) - sound.band_db(100.0..400.0, t..t + 0.12)
        };
        assert!(openness(0.68) > openness(0.18) + 6.0, "an English i and then a Spanish e");
    }
}

#[test]
fn long_words_follow_the_language_parameter_a_moment_later() {
    for host in Host::OWN {
        let take = Take::solo(1.0).words(&"too ".repeat(1000));
        let mut session = host.open(&take.set("Language", "English"));
        let openness = |session: &mut Session| {
            let sound = play(session, &melody(2, &[50], 0.0), 0.6);
            sound.band_db(400.0..700.0, 0.18..0.3) - sound.band_db(100.0..400.0, 0.18..0.3)
        };
        let english = openness(&mut session);
        let change = session.param("Language", "Spanish").unwrap();
        play(&mut session, &[(0.0, change)], 0.1);
        assert!((0..2000).any(|_| openness(&mut session) > english + 6.0), "a u and then an o");
    }
}

#[test]
fn a_note_with_no_message_goes_on_with_the_vowel() {
    let take = Take::solo(1.8).play([
        sysex(0.0, 0, "mis"),
        note(0, 60, 0.0, 0.5),
        note(0, 62, 0.5, 1.0),
        sysex(1.0, 0, "_"),
        note(0, 60, 1.0, 1.5),
    ]);
    for sound in mixes(take) {
        assert_eq!(sound.vowels(0.0, 3), "iii");
        assert!(sound.hiss_seconds(0.0..1.49) == 0.0 && sound.hiss_seconds(1.5..1.75) > 0.07);
    }
}

#[test]
fn each_channel_gets_its_own_message_and_all_share_one_for_any() {
    let notes = |time: f64| [note(1, 62, time, time + 0.4), note(3, 50, time, time + 0.4)];
    let take = Take::solo(1.1).with_sections().play([
        sysex(0.0, 1, "i"),
        sysex(0.0, 3, "u"),
        sysex(0.5, 0x7F, "mi"),
    ]);
    for bounce in each(Host::daws(), take.play(notes(0.0)).play(notes(0.5))) {
        assert_eq!([1, 3].map(|section| bounce.section(section).vowels(0.0, 2)), ["ii", "ui"]);
    }
}

#[test]
fn vst3_text_and_phoneme_expressions_give_their_note_its_syllable() {
    let note = |id: i32, texts: &[(bool, &str)]| {
        let (time, key) =
            (0.5 * f64::from(id), |velocity| Input::Note { channel: 0, key: 60, id, velocity });
        let texts = texts
            .iter()
            .map(|&(is_phonemes, text)| (time, Input::Text { id, is_phonemes, text: text.into() }));
        [(time, key(Some(0.7))), (time + 0.4, key(None))].into_iter().chain(texts).collect()
    };
    let notes = [
        note(0, &[(false, "sí")]),
        note(1, &[(false, "la"), (true, "m u")]),
        note(2, &[(true, "ʃ a")]),
    ];
    let sound = Host::Vst3.bounce(&Take::solo(1.6).words("u i i").play(notes)).mix;
    assert_eq!(sound.vowels(0.0, 3), "iua");
    assert!(sound.hiss_seconds(0.0..0.15) > 0.04);
}

#[test]
fn a_converted_piece_sings_its_words_in_every_part() {
    let folder = tempfile::tempdir().unwrap();
    let [converted, rendered] = ["piece.mid", "piece.wav"].map(|name| folder.path().join(name));
    built::command("convert", &built::demo(), &converted, &[]);
    let inputs = cantoria_host::read_midi(&std::fs::read(&converted).unwrap()).unwrap();
    // One steady singer, so that the spectrum from moment to moment is the words' alone.
    built::command(
        "render",
        &converted,
        &rendered,
        &["--singers", "1", "--reverb", "0", "--set", "vibrato=0", "--set", "jitter=0", "--live"],
    );
    let expected = Sound::mix(&cantoria_host::Recording::load(&rendered).unwrap());
    let trace = |sound: &Sound| {
        let bands = [300.0..700.0, 700.0..1500.0, 1500.0..3000.0, 5000.0..10_000.0];
        let times = (0..110).map(|step| 0.1 * f64::from(step));
        times
            .flat_map(|t| bands.clone().map(|hz| sound.band_db(hz, t..t + 0.2).max(-70.0)))
            .collect::<Vec<_>>()
    };
    let distance = |sound: &Sound| {
        let differences: Vec<_> =
            trace(sound).iter().zip(trace(&expected)).map(|(a, b)| a - b).collect();
        cantoria_tests::spread(&differences)
    };
    let take = Take::solo(12.0).play([inputs.into_iter().filter(|input| input.0 < 12.0).collect()]);
    assert!(distance(&Host::Clap.bounce(&take.clone().set("Sing", "Ah")).mix) > 4.5);
    for sound in mixes(take) {
        assert!(distance(&sound) < 2.0, "{} dB from the command's", distance(&sound));
    }
}

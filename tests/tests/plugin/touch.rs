//! Style keys, the wheel's dynamics, velocity's attack and legato.

use cantoria_tests::spread;

use super::*;

const PLAIN: u8 = 96;
const SWELL: u8 = 97;
const MARCATO: u8 = 98;
const FADE: u8 = 99;
const CLIP: u8 = 100;
const STACCATO: u8 = 101;
const SCOOP: u8 = 102;
const FALL: u8 = 103;
const HUM: u8 = 104;
const WHISPER: u8 = 105;
const SPEAK: u8 = 106;
const SHOUT: u8 = 107;

fn mix(take: Take) -> Sound {
    Host::Clap.bounce(&take).mix
}

/// A tenor sings A3 from 0.1 to 1.3 s. The style keys come just after it, as a host may sort them.
fn styled(keys: &[u8]) -> Sound {
    let styles = keys.iter().map(|&key| note(2, key, 0.1, 0.15));
    mix(Take::solo(2.4).words("a").play([note(2, 57, 0.1, 1.3)]).play(styles))
}

/// Says how far the start of a note lies above its held level.
fn attack_db(sound: &Sound, start: f64) -> f64 {
    sound.db(start + 0.05..start + 0.13) - sound.db(start + 0.7..start + 0.9)
}

/// Gives the share of the sound that lies on the first six harmonics of A3.
fn pitched_db(sound: &Sound) -> f64 {
    let band =
        |n: u8| sound.band_db(220.0 * f64::from(n) - 6.0..220.0 * f64::from(n) + 6.0, 0.6..1.2);
    10.0 * (1..=6).map(|n| 10f64.powf(band(n) / 10.0)).sum::<f64>().log10() - sound.db(0.6..1.2)
}

#[test]
fn style_keys_shape_how_a_note_begins_and_ends() {
    let plain = styled(&[PLAIN]);
    assert!(plain.samples == styled(&[]).samples);
    let [swell, marcato] = [SWELL, MARCATO].map(|key| attack_db(&styled(&[key]), 0.1));
    let usual = attack_db(&plain, 0.1);
    println!("attacks: {swell:.1}, {usual:.1}, {marcato:.1} dB");
    assert!(swell < usual - 6.0 && marcato > usual + 3.0);

    let tail_db = |sound: &Sound| sound.db(1.33..1.6) - sound.db(0.8..1.0);
    let [fade, clip] = [FADE, CLIP].map(|key| tail_db(&styled(&[key])));
    println!("tails: {fade:.1}, {:.1}, {clip:.1} dB", tail_db(&plain));
    assert!(fade > tail_db(&plain) + 6.0 && clip < tail_db(&plain) - 6.0);

    let staccato = styled(&[STACCATO]);
    assert!(staccato.db(0.15..0.22) > -40.0 && staccato.db(0.6..1.2) < -80.0);
}

#[test]
fn style_keys_scoop_into_a_note_and_fall_from_it() {
    let [plain, scoop, fall] = [PLAIN, SCOOP, FALL].map(|key| styled(&[key]));
    let off = |sound: &Sound, time: f64| cents(sound.pitch_near(55.0, time..time + 0.04), 57.0);
    println!("scoop {:.0}, fall {:.0} cents", off(&scoop, 0.13), off(&fall, 1.42));
    assert!(off(&scoop, 0.13) < off(&plain, 0.13) - 60.0 && off(&scoop, 0.8).abs() < 5.0);
    assert!(off(&fall, 1.42) < -60.0 && off(&fall, 0.8).abs() < 5.0);
}

#[test]
fn style_keys_hum_whisper_speak_and_shout() {
    let [plain, hum, whisper, speech, shout] =
        [PLAIN, HUM, WHISPER, SPEAK, SHOUT].map(|key| styled(&[key]));
    let open_db = |sound: &Sound| sound.band_db(600.0..4000.0, 0.6..1.2) - sound.db(0.6..1.2);
    assert!(open_db(&hum) < open_db(&plain) - 15.0 && pitched_db(&hum) > -3.0);
    for sound in [&whisper, &speech, &shout] {
        println!("{:.1} dB, {:.1} dB on the key", sound.db(0.3..0.6), pitched_db(sound));
        assert!(sound.db(0.3..0.6) > -55.0 && pitched_db(sound) < pitched_db(&plain) - 8.0);
    }
    assert!(shout.db(0.2..0.5) > speech.db(0.2..0.5) + 4.0);
    let both = styled(&[STACCATO, HUM]);
    assert!(both.vowel(0.15..0.22) == 'u' && both.db(0.6..1.2) < -80.0);
}

#[test]
fn with_wheel_dynamics_the_wheel_sets_the_level_and_velocity_the_attack() {
    let sung = |wheel: u8, velocity: u8| {
        let take = Take::solo(1.2).set("Wheel Dynamics", "On").words("a");
        mix(take.play([midi(0.0, [0xB0, 1, wheel]), struck(0, 62, velocity, 0.1, 1.1)]))
    };
    let [gentle, usual, hard] = [30, 90, 127].map(|velocity| sung(95, velocity));
    assert!(spread(&[&gentle, &usual, &hard].map(|sound| sound.db(0.8..1.0))) < 0.5);
    let attacks = [&gentle, &usual, &hard].map(|sound| attack_db(sound, 0.1));
    assert!(attacks[0] < attacks[1] - 5.0 && attacks[2] > attacks[1] + 3.0, "{attacks:?}");

    let [soft, loud] = [0, 127].map(|wheel| sung(wheel, 90));
    let ring_db = |sound: &Sound| sound.band_db(2000.0..5000.0, 0.6..1.0) - sound.db(0.6..1.0);
    let levels = [&soft, &loud].map(|sound| sound.db(0.8..1.0) - usual.db(0.8..1.0));
    println!("levels {levels:.1?}, ring {:.1?}", [&soft, &usual, &loud].map(ring_db));
    assert!(levels[0] < -20.0 && levels[1] > 6.0 && ring_db(&loud) > ring_db(&usual) + 4.0);
}

#[test]
fn a_key_that_overlaps_the_last_takes_no_new_attack() {
    for (attack, style, sign) in [("100", PLAIN, 1.0), ("-100", PLAIN, -1.0), ("0", SWELL, -1.0)] {
        let [slurred, detached] = [1.03, 0.6].map(|end| {
            let notes = [note(0, style, 0.0, 0.1), note(0, 62, 0.0, end), note(0, 64, 1.0, 2.0)];
            attack_db(&mix(Take::solo(2.0).set("Attack", attack).words("a").play(notes)), 1.0)
        });
        assert!(slurred.abs() < 1.5 && sign * detached > 2.5, "{attack}: {slurred} {detached}");
    }
}

#[test]
fn vowel_shapes_a_held_note_that_has_no_words_and_leaves_words_alone() {
    for (words, vowels) in [("", "aiu"), ("a", "aaa")] {
        let take = Take::solo(1.6).words(words).play([note(2, 55, 0.0, 1.5)]);
        let take = take.automate(0.4, "Vowel", "100").automate(0.9, "Vowel", "20");
        for bounce in each(Host::OWN, take) {
            assert_eq!(bounce.mix.vowels(0.0, 3), vowels);
        }
    }
}

#[test]
fn notes_keep_their_own_tunings_through_legato_and_doubling() {
    for host in Host::OWN {
        let tuned = |key: u8, id: i32, semitones: f64, start: f64, end: f64| {
            let value = if host == Host::Clap { semitones } else { 0.5 + semitones / 240.0 };
            vec![
                (start, Input::Note { channel: 0, key, id, velocity: Some(0.7) }),
                (start, Input::Expression { id, kind: cantoria_host::Expression::Tuning, value }),
                (end, Input::Note { channel: 0, key, id, velocity: None }),
            ]
        };
        let take = Take::solo(1.5).with_sections().set("Doubling", "Men in octaves");
        let bounce =
            host.bounce(&take.play([tuned(60, 1, 0.5, 0.0, 0.75), tuned(62, 2, -0.3, 0.7, 1.5)]));
        for (section, below) in [(2, 0.0), (3, 12.0)] {
            for (key, time) in [(60.5 - below, 0.3..0.65), (61.7 - below, 1.05..1.45)] {
                assert!(
                    cents(bounce.section(section).pitch_near(key, time), key).abs() < 3.0,
                    "{key}"
                );
            }
        }
    }
}

#[test]
fn with_look_ahead_what_is_sent_with_a_note_is_heard_with_it() {
    let take = Take::solo(2.6).set("Look-ahead", "On").set("Sing", "Ah");
    let notes = [note(2, 55, 0.0, 0.5), midi(0.8, [0xB0, 72, 0]), note(2, 55, 0.8, 1.8)];
    let sound = mix(take.play(notes).automate(1.4, "Sing", "Ooh"));
    assert_eq!([1.47..1.58, 1.75..1.9].map(|time| sound.vowel(time)), ['a', 'u']);
    assert!(sound.db(0.82..0.88) < -60.0 && sound.db(2.2..2.3) > -45.0, "only the second fades");
}

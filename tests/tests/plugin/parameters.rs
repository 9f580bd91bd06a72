use cantoria_tests::spread;

use super::*;

fn long_note(take: Take) -> Take {
    let end = take.seconds - 0.2;
    take.play([note(1, 64, 0.0, end)])
}

#[test]
fn hosts_show_the_parameters_with_their_units() {
    for host in Host::OWN {
        let mut session = host.open(&Take::choir(1.0).set("Language", "Latin"));
        let shown = [
            "Vibrato",
            "Consonant Duration",
            "Reverb",
            "Singers",
            "Look-ahead",
            "Language",
            "Gain",
        ];
        let shown = shown.map(|name| session.shown(name).unwrap());
        let numbers = shown
            .each_ref()
            .map(|text| text.trim_end_matches([' ', '%']).split(' ').next().unwrap());
        assert_eq!(numbers, ["18.0", "100.0", "0.40", "8", "Off", "Latin", "0.0"]);
        assert_eq!(shown[0].ends_with(" cents"), host == Host::Clap, "VST3 has its units apart");
    }
}

#[test]
fn vibrato_is_cents_either_side_of_the_pitch() {
    for depth in [0.0, 20.0, 80.0] {
        for sound in mixes(long_note(Take::solo(2.2).set("Vibrato", &depth.to_string()))) {
            let track = sound.pitch_track(64.0, 0.6..1.8);
            let measured = spread(&track) * 2f64.sqrt();
            assert!((measured - depth).abs() < 1.0 + 0.08 * depth, "{measured} for {depth}");
            assert!((track.iter().sum::<f64>() / track.len() as f64).abs() < 3.0 + 0.05 * depth);
            let crossings = track.windows(2).filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0).count();
            assert!(depth == 0.0 || (5..=8).contains(&crossings), "{crossings} cycles in 1.2 s");
        }
    }
}

#[test]
fn jitter_makes_a_singer_wander_by_up_to_thirty_cents() {
    for jitter in [0.0, 50.0, 100.0] {
        for sound in mixes(long_note(Take::solo(20.0).set("Jitter", &jitter.to_string()))) {
            let measured = spread(&sound.pitch_track(64.0, 0.5..19.5));
            assert!(
                (measured - 0.3 * jitter).abs() < 0.5 + 0.05 * jitter,
                "{measured} for {jitter}"
            );
        }
    }
}

#[test]
fn consonant_duration_stretches_sampled_and_voiced_consonants_alike() {
    for host in Host::all() {
        let [short, normal, long] = ["50", "100", "200"].map(|percent| {
            let take = Take::solo(2.6)
                .set("Look-ahead", "On")
                .set("Consonant Duration", percent)
                .words("as am");
            let sound = host.bounce(&take.play([note(2, 55, 0.0, 0.8), note(2, 55, 1.2, 2.0)])).mix;
            let hums = |&t: &f64| sound.vowel(t..t + 0.02) == 'u' && sound.db(t..t + 0.02) > -45.0;
            let hum = (0..120).map(|step| 1.8 + 0.005 * f64::from(step)).filter(hums).count();
            [sound.hiss_seconds(0.5..1.3), 0.005 * hum as f64]
        });
        for kind in 0..2 {
            let ratios = [short[kind] / normal[kind], long[kind] / normal[kind]];
            assert!(
                (0.35..0.72).contains(&ratios[0]) && (1.6..2.3).contains(&ratios[1]),
                "{ratios:?}"
            );
        }
    }
}

#[test]
fn reverb_goes_from_dry_to_distant() {
    for host in Host::all() {
        let [dry, hall, distant] = ["0", "0.4", "1"].map(|amount| {
            let sound = host
                .bounce(&Take::choir(2.0).set("Reverb", amount).play([chord(
                    &[67, 60, 52],
                    0.0,
                    1.0,
                )]))
                .mix;
            sound.db(1.3..1.6) - sound.db(0.5..1.0)
        });
        assert!(
            dry < -90.0 && (-30.0..-15.0).contains(&hall) && distant > hall + 3.0,
            "{dry} {hall} {distant}"
        );
    }
}

#[test]
fn gain_and_consonant_level_are_in_decibels() {
    for host in Host::all() {
        let levels = |name: &str, db: &str| {
            let sound = host.bounce(&long_note(Take::solo(1.0).words("sa").set(name, db))).mix;
            [sound.band_db(5000.0..11_000.0, 0.02..0.07), sound.db(0.3..0.6)]
        };
        let [plain, quiet, soft_spoken] =
            [levels("Gain", "0"), levels("Gain", "-12"), levels("Consonant Level", "-9")];
        let changes = [
            quiet[0] - plain[0],
            quiet[1] - plain[1],
            soft_spoken[0] - plain[0],
            soft_spoken[1] - plain[1],
        ];
        assert!(
            changes.iter().zip([-12.0, -12.0, -9.0, 0.0]).all(|(a, b)| (a - b).abs() < 0.3),
            "{changes:?}"
        );
    }
}

#[test]
fn ah_ooh_and_humming_replace_the_words() {
    for (choice, vowels, least_dull) in
        [("Words", "ii", 0.0), ("Ah", "aa", 0.0), ("Ooh", "uu", 0.0), ("Hum", "uu", 25.0)]
    {
        for sound in mixes(Take::solo(1.2).words("si si").set("Sing", choice).play([melody(
            2,
            &[55, 57],
            0.0,
        )])) {
            assert_eq!(sound.vowels(0.0, 2), vowels);
            assert_eq!(sound.hiss_seconds(0.0..1.0) > 0.0, choice == "Words");
            assert!(
                sound.db(0.15..0.3) - sound.band_db(600.0..4000.0, 0.15..0.3) >= least_dull - 1.0
            );
        }
    }
}

/// A jump from end to end is the hardest sweep that a host can send.
#[test]
fn no_sweep_makes_a_click() {
    let sweeps = [
        ("Vibrato", "0", "100"),
        ("Jitter", "0", "100"),
        ("Consonant Duration", "50", "200"),
        ("Reverb", "0", "1"),
        ("Singers", "1", "64"),
        ("Gain", "-48", "6"),
    ];
    // Clicks made by the singers end at 12 kHz. Breath and air would hide them, and so are off.
    let sharpness = |sound: &Sound| {
        [9000.0..12_000.0, 15_000.0..22_000.0].map(|hz| sound.loudest_moment_db(hz, 0.3..1.7))
    };
    let take = Take::solo(2.0).set("Breath", "0").words("u").play([note(2, 55, 0.0, 1.9)]);
    for host in Host::all() {
        for (name, low, high) in sweeps {
            let steady = [low, high]
                .map(|value| sharpness(&host.bounce(&take.clone().set(name, value)).mix));
            let jumps = (0..12).map(|n| (0.3 + 0.113 * f64::from(n), [high, low][n as usize % 2]));
            let swept = jumps.fold(take.clone().set(name, low), |take, (time, value)| {
                take.automate(time, name, value)
            });
            let swept = sharpness(&host.bounce(&swept).mix);
            for band in 0..2 {
                let most = steady[0][band].max(steady[1][band]).max(-100.0) + 4.0;
                assert!(swept[band] < most, "{name}: {swept:?} against {steady:?}");
            }
        }
    }

    // The measure does hear a step of a twentieth in the level.
    let mut sound = Host::Clap.bounce(&take).mix;
    let smooth = sharpness(&sound)[1].max(-100.0);
    let peak =
        (48_000..48_300).max_by(|&a, &b| sound.samples[a].total_cmp(&sound.samples[b])).unwrap();
    sound.samples[peak..].iter_mut().for_each(|sample| *sample *= 1.05);
    assert!(sharpness(&sound)[1] > smooth + 10.0);
}

#[test]
fn block_size_changes_no_sample() {
    let take = Take { tempo: Some(100.0), ..Take::choir(2.0) }
        .words("sol tri-ste")
        .automate(0.4001, "Vibrato", "90")
        .automate(0.777, "Reverb", "0.9")
        .play([
            chord(&[67, 60, 52], 0.0123, 0.5),
            note(0, 69, 0.49, 1.2),
            midi(0.9, [0xE0, 0, 90]),
            sysex(1.0, 1, "mi"),
            note(1, 62, 1.0, 1.4),
        ]);
    for host in Host::OWN {
        for look_ahead in ["Off", "On"] {
            let bounce = |block: usize| {
                host.bounce(&Take { block, ..take.clone().set("Look-ahead", look_ahead) })
            };
            let expected = bounce(8192);
            assert!(expected.mix.db(0.3..1.3) > -40.0);
            assert!(
                [1, 37, 512].into_iter().all(|block| bounce(block).recording == expected.recording)
            );
        }
    }
}

#[test]
fn sample_rates_agree_in_pitch_and_timing() {
    for rate in [44_100, 48_000, 96_000] {
        let take = Take { rate, ..Take::solo(1.5) }
            .set("Look-ahead", "On")
            .words("ta")
            .play([note(2, 57, 0.3, 1.0)]);
        for sound in mixes(take) {
            assert!(cents(sound.pitch_near(57.0, 0.7..1.1), 57.0).abs() < 1.0);
            sound.assert_vowels_start_at(&[0.3 + LATENCY], 0.2..0.5);
        }
    }
}

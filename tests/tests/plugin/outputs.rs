use serde_json::json;

use super::*;

/// The initials of the sections that sound.
fn singing(bounce: &Bounce, time: f64) -> String {
    let sounds = |&(section, _): &(usize, char)| {
        bounce.section(section).db(time + 0.15..time + 0.35) > -50.0
    };
    "satb".chars().enumerate().filter(sounds).map(|(_, initial)| initial).collect()
}

#[test]
fn routing_decides_which_section_sings_a_channel() {
    let notes = [(0, 45), (1, 60), (2, 60), (3, 60), (4, 72), (5, 45)];
    let notes = (0..).zip(notes).map(|(n, (channel, key))| {
        note(channel, key, 0.6 * f64::from(n), 0.6 * f64::from(n) + 0.4)
    });
    let take = Take::solo(3.6).with_sections().play(notes);
    for (routing, expected) in
        [("Automatic", "batbsb"), ("Channels as parts", "satbsa"), ("Tenors", "tttttt")]
    {
        for bounce in each(Host::daws(), take.clone().set("Routing", routing)) {
            assert_eq!(
                (0..6).map(|n| singing(&bounce, 0.6 * f64::from(n))).collect::<String>(),
                expected
            );
        }
    }
}

#[test]
fn a_fixed_section_is_heard_in_its_place_in_the_mix() {
    for (routing, side) in [("Sopranos", -1.0), ("Basses", 1.0)] {
        for bounce in
            each(Host::all(), Take::solo(0.6).set("Routing", routing).play([note(1, 60, 0.0, 0.5)]))
        {
            let [left, right] = bounce.recording.outputs[0]
                .clone()
                .map(|samples| Sound { rate: 48_000.0, samples });
            assert!(side * (right.db(0.1..0.4) - left.db(0.1..0.4)) > 8.0);
        }
    }
}

#[test]
fn the_sections_add_up_to_the_dry_mix() {
    for bounce in each(
        Host::daws(),
        Take::choir(1.0).set("Reverb", "0").with_sections().words("sol").play([chord(
            &[72, 64, 55, 48],
            0.0,
            0.6,
        )]),
    ) {
        assert_eq!(singing(&bounce, 0.0), "satb");
        let sections = [0, 1, 2, 3].map(|section| bounce.section(section).samples);
        let sum = |n: usize| sections.iter().map(|section| section[n]).sum::<f32>();
        assert!(bounce.mix.samples.iter().enumerate().all(|(n, mix)| (mix - sum(n)).abs() < 1e-6));
    }
}

#[test]
fn a_host_may_give_fewer_outputs_than_there_are() {
    let take = Take::choir(0.5).play([chord(&[72, 48], 0.0, 0.4)]);
    for host in Host::OWN {
        let whole = host.bounce(&take.clone().with_sections()).recording.outputs;
        assert!(whole[0][0].iter().any(|x| x.abs() > 0.05));
        assert!(
            (1..5).all(|outputs| host.bounce(&Take { outputs, ..take.clone() }).recording.outputs
                == whole[..outputs])
        );
    }
}

#[test]
fn a_section_may_have_words_of_its_own() {
    let mut take =
        Take::solo(2.2).words("a i").play([melody(1, &[62, 62], 0.0), melody(3, &[48, 48], 1.0)]);
    take.document["section_words"] = json!({"bass": "u a"});
    for sound in mixes(take) {
        assert_eq!(sound.vowels(0.0, 4), "aiua");
    }
}

use super::*;

const WORDS: &str = "la li la";

#[test]
fn one_key_is_sung_by_the_chosen_sections_each_in_its_range_and_in_step() {
    // A section that is silent has 0 here.
    let cases = [
        ("Women in unison", 62, [62, 62, 0, 0]),
        ("Women in unison", 50, [62, 62, 0, 0]),
        ("Women in octaves", 62, [74, 62, 0, 0]),
        ("Men in unison", 69, [0, 0, 57, 57]),
        ("Men in octaves", 62, [0, 0, 62, 50]),
        ("Everyone in unison", 62, [62; 4]),
        ("Everyone in unison", 79, [79, 67, 67, 55]),
        ("Everyone in octaves", 62, [62, 62, 50, 50]),
    ];
    for ((choice, key, sung), host) in cases.into_iter().zip(Host::OWN.into_iter().cycle()) {
        let take = Take::solo(1.6).with_sections().set("Doubling", choice).words(WORDS);
        let bounce = host.bounce(&take.play([melody(0, &[key; 3], 0.0)]));
        for (section, key) in sung.into_iter().enumerate() {
            let (sound, context) = (bounce.section(section), format!("{choice}, {section}"));
            if key == 0 {
                assert!(sound.db(0.0..1.5) < -100.0, "{context}");
                continue;
            }
            assert!(sound.has_key(key, 0.15..0.38), "{context}");
            assert!(!sound.has_key(key - 12, 0.15..0.38), "{context}");
            let routed = Take::solo(1.6).set("Routing", "Channels as parts").words(WORDS);
            let alone = host.bounce(&routed.play([melody(section as u8, &[key; 3], 0.0)])).mix;
            let openness = |sound: &Sound| {
                [0.2, 0.7, 1.2]
                    .map(|t| sound.band_db(700.0..1600.0, t..t + 0.15) - sound.db(t..t + 0.15))
            };
            let (doubled, alone) = (openness(&sound), openness(&alone));
            // A high voice's own pitch lies in that band, whatever its vowel.
            assert!(key > 70 || doubled[0] > doubled[1] + 6.0, "{context}: {doubled:?}");
            assert!(
                (0..3).all(|n| (doubled[n] - alone[n]).abs() < 3.0),
                "{context}: {doubled:?} {alone:?}"
            );
        }
    }
}

#[test]
fn a_spare_step_of_doubling_is_named_saved_and_sung_as_the_last_choice() {
    for host in Host::OWN {
        let take = |choice| Take::solo(0.4).set("Doubling", choice).play([note(0, 62, 0.0, 0.3)]);
        let (mut session, mut other) = (host.open(&take("Spare 11")), host.fresh(48_000));
        assert!(other.load(&session.save().unwrap()));
        assert_eq!(other.shown("Doubling").unwrap(), "Spare 11");
        assert!(session.param("Doubling", "Spare 12").is_err());
        let [spare, last] = ["Spare 11", "Everyone in octaves"].map(|one| host.bounce(&take(one)));
        assert!(spare.recording == last.recording);
    }
}

use cantoria_tests::{
    FRONTED, built, document_of, params_of, score_document, voice_document, with_document,
    with_length,
};
use serde_json::{Value, json};

use super::voice::is_fronted;
use super::*;

fn vowels(session: &mut Session) -> String {
    session.reset();
    play(session, &melody(0, &[62; 2], 0.0), 1.0).vowels(0.0, 2)
}

#[test]
fn state_holds_everything() {
    for host in Host::OWN {
        let mut take = Take {
            document: score_document(&std::fs::read(built::demo()).unwrap()),
            ..Take::solo(1.0)
        };
        take.document["voice"] = voice_document(FRONTED)["voice"].take();
        take.document["section_words"] = json!({"alto": "sí \"no\"\n"});
        let mut session = host.open(&take.words("ñu mi").set("Routing", "Basses"));
        let state = session.save().unwrap();
        let mut other = host.open(&Take::choir(1.0));
        assert!(other.load(&state));
        assert_eq!(other.save().unwrap(), state);
        assert_eq!(
            (vowels(&mut other), other.shown("Routing").unwrap()),
            ("ui".into(), "Basses".into())
        );
    }
}

/// Says whether a value is as it was, but for fields that later formats have added.
fn holds(now: &Value, was: &Value) -> bool {
    match was.as_object() {
        Some(fields) => fields.iter().all(|(name, field)| holds(&now[name], field)),
        None => now == was,
    }
}

/// A fixture is never changed: a later format gets one of its own beside it.
fn opens_whole(json: &[u8], has_voice: bool) {
    let expected = document_of(json);
    for (host, state) in [(Host::Vst3, json.to_vec()), (Host::Clap, with_length(json))] {
        // The instance starts with the other voice.
        let document = if has_voice { json!({}) } else { voice_document(FRONTED) };
        let mut session = host.open(&Take { document, ..Take::choir(1.0) });
        assert!(session.load(&state));
        let saved = document_of(&session.save().unwrap());
        for (field, value) in
            expected.as_object().unwrap().iter().filter(|field| field.0 != "version")
        {
            assert!(holds(&saved[field], value), "{field}: {} is not {value}", saved[field]);
        }
        let params = params_of(&session.save().unwrap());
        for (id, value) in params_of(json).as_object().unwrap() {
            assert_eq!(&params[id], value, "{id}");
        }
        assert_eq!(
            ["Singers", "Language", "Score Playback"].map(|name| session.shown(name).unwrap()),
            ["3", "Spanish", "Off"]
        );
        // The measure of the voice suits the sections that these keys go to by themselves.
        session.configure(&[("Doubling", "Off")]).unwrap();
        session.playhead = Playhead::playing_from(1.0, 120.0);
        let sound = play(&mut session, &melody(0, &[62, 55], 0.0), 1.0);
        assert_eq!(sound.vowels(0.0, 1), "u");
        assert_eq!(is_fronted(&sound, 0.68..0.88), has_voice);
    }
}

#[test]
fn state_of_format_1_opens_whole() {
    opens_whole(include_bytes!("../../fixtures/state-1.json"), false);
}

#[test]
fn state_of_format_2_opens_whole() {
    opens_whole(include_bytes!("../../fixtures/state-2.json"), true);
}

#[test]
fn state_of_format_3_opens_whole() {
    opens_whole(include_bytes!("../../fixtures/state-3.json"), true);
}

#[test]
fn state_of_format_4_opens_whole() {
    opens_whole(include_bytes!("../../fixtures/state-4.json"), true);
}

#[test]
fn damaged_or_newer_state_is_refused_and_nothing_is_lost() {
    let faults: [Value; 10] = [
        json!({"version": 5}),
        json!({"style_keys": 127}),
        json!({"controllers": {"1": "kazoo"}}),
        json!({"words": 5}),
        json!({"section_words": {"kazoo": "a"}}),
        json!({"score": {"base64": "@@"}}),
        score_document(b"MThd but no more"),
        voice_document(b"RIFF"),
        voice_document(&FRONTED[..FRONTED.len() / 2]),
        json!({"marks": {"0": [{"beat": 1}]}}),
    ];
    for host in Host::OWN {
        let other = host.open(&Take::choir(1.0).words("a a")).save().unwrap();
        let mut session = host.open(&Take::solo(1.0).words("u i"));
        let before = session.save().unwrap();
        let mut garbled = other.clone();
        garbled[40..60].fill(0xFF);
        let damaged = [Vec::new(), other[..other.len() / 2].to_vec(), garbled, vec![0xFF; 64]];
        for state in faults.iter().map(|fault| with_document(&other, fault)).chain(damaged) {
            assert!(!session.load(&state), "{host:?} took {}", String::from_utf8_lossy(&state));
            assert_eq!(session.save().unwrap(), before);
        }
        assert_eq!(vowels(&mut session), "ui");
    }
}

#[test]
fn the_last_of_many_loads_is_sung_at_once() {
    for host in Host::OWN {
        let mut session = host.open(&Take::solo(1.0));
        let state = session.save().unwrap();
        for words in ["a"; 40].into_iter().chain(["i u"]) {
            assert!(session.load(&with_document(&state, &json!({"words": words}))));
        }
        assert_eq!(play(&mut session, &melody(0, &[62; 2], 0.0), 1.0).vowels(0.0, 2), "iu");
    }
}

/// That is what macOS gives a host's threads.
#[test]
fn an_instance_opens_a_project_and_sings_on_a_stack_of_512_kib() {
    let nested = format!("{}{}<part-list>", "<credit>".repeat(250), "</credit>".repeat(250));
    let score = format!(
        "<score-partwise>{nested}<score-part id='a'/></part-list><part id='a'><measure><note>\
         <pitch><step>C</step><octave>4</octave></pitch><duration>1</duration></note></measure>\
         </part></score-partwise>"
    );
    let mut document = score_document(score.as_bytes());
    document["voice"] = voice_document(FRONTED)["voice"].take();
    let take = Take { document, ..Take::choir(0.5) }.words("Gloria").play([note(0, 60, 0.0, 0.4)]);
    let sing = move || each(Host::OWN, take).all(|bounce| bounce.mix.db(0.2..0.4) > -40.0);
    assert!(std::thread::Builder::new().stack_size(512 << 10).spawn(sing).unwrap().join().unwrap());
}

#[test]
fn two_instances_do_not_affect_each_other() {
    let take = Take::choir(1.0).words("mi sol").play([melody(0, &[62, 64], 0.0)]);
    for host in Host::OWN {
        let (mut first, mut second) = (host.open(&take), host.open(&Take::solo(1.0).words("tu")));
        play(
            &mut second,
            &[sysex(0.0, 0x7F, "la"), midi(0.0, [0xB0, 11, 9]), chord(&[50, 57], 0.0, 9.0)]
                .concat(),
            0.5,
        );
        let beside = first.play(&take.inputs, 1.0).unwrap();
        drop((first, second));
        assert!(beside == host.bounce(&take).recording && Sound::mix(&beside).db(0.1..0.9) > -40.0);
    }
}

use cantoria_host::Recording;
use cantoria_tests::{built, midi_file, score_document};

use super::*;

/// Their vowels are a, i, u, a, u, i, a, a, and they are plainly Spanish.
const SYLLABLES: [&str; 8] = ["ta ", "sí ", "tú ", "cha ", "tú ", "ñi ", "ta ", "ta "];
/// When, after its beat, each of those vowels is steady at any tempo here.
const STEADY: std::ops::Range<f64> = 0.06..0.13;

/// A tenor who rests for `rest` beats and then sings a syllable a beat. It starts at 120 beats a
/// minute, and slows to 80 at its fifth syllable if asked to.
fn piece(rest: u32, slows: bool) -> Vec<u8> {
    let notes: Vec<_> =
        SYLLABLES.into_iter().zip(rest..).map(|(text, beat)| (text, beat, 1)).collect();
    midi_file(&notes, slows.then_some(rest + 4))
}

pub fn loaded(bytes: &[u8], take: Take) -> Take {
    Take { document: score_document(bytes), ..take }.set("Language", "Spanish")
}

pub fn rendered(bytes: &[u8], flags: &[&str]) -> [Vec<f32>; 2] {
    let folder = tempfile::tempdir().unwrap();
    let [input, output] = ["piece.mid", "piece.wav"].map(|name| folder.path().join(name));
    std::fs::write(&input, bytes).unwrap();
    built::command(
        "render",
        &input,
        &output,
        &[&["--depth", "float", "--language", "es"], flags].concat(),
    );
    Recording::load(&output).unwrap().outputs.remove(0)
}

pub fn assert_same(bounce: &[Vec<f32>; 2], skip: usize, render: &[Vec<f32>; 2]) {
    for (bounce, render) in bounce.iter().zip(render) {
        assert!(render.iter().any(|x| x.abs() > 0.02));
        let first = bounce[skip..][..render.len()].iter().zip(render).position(|(a, b)| a != b);
        assert_eq!(first, None, "the first sample that differs");
    }
}

#[test]
fn a_bounce_equals_the_commands_render_sample_for_sample() {
    let bytes = piece(1, false);
    let render = rendered(&bytes, &[]);
    for bounce in
        each(Host::daws(), loaded(&bytes, Take { tempo: Some(120.0), ..Take::choir(7.5) }))
    {
        assert_same(&bounce.recording.outputs[0], 0, &render);
    }
    let late = loaded(&bytes, Take { tempo: Some(120.0), block: 441, ..Take::choir(7.5) })
        .set("Look-ahead", "On");
    assert_same(&Host::Clap.bounce(&late).recording.outputs[0], 9600, &render);
}

#[test]
fn it_is_still_equal_with_a_lead_in_a_tempo_change_a_seed_and_settings() {
    let bytes = piece(0, true);
    let render = rendered(
        &bytes,
        &["--seed", "9", "--singers", "3", "--set", "reverb=0.75", "--rate", "44100"],
    );
    let mut take = loaded(&bytes, Take { rate: 44_100, ..Take::choir(1.0) })
        .set("Singers", "3")
        .set("Reverb", "0.75");
    take.document["seed"] = 9.into();
    for host in Host::OWN {
        let mut session = host.open(&take);
        session.playhead = Playhead {
            tempos: vec![(0.0, 120.0), (4.0, 80.0)],
            ..Playhead::playing_from(-1.0, 120.0)
        };
        let bounce = session.play(&[], 9.0).unwrap().outputs.remove(0);
        let first_sound = |sides: &[Vec<f32>; 2]| sides[0].iter().position(|&x| x != 0.0).unwrap();
        assert_same(&bounce, first_sound(&bounce) - first_sound(&render), &render);
    }
}

#[test]
fn by_itself_it_plays_the_whole_demo_as_the_command_does() {
    let bytes = std::fs::read(built::demo()).unwrap();
    let render = rendered(&bytes, &[]);
    let take = loaded(&bytes, Take::choir(render[0].len() as f64 / 48_000.0 + 0.1));
    for bounce in each(Host::all(), take.set("Score Playback", "Play by itself")) {
        assert_same(&bounce.recording.outputs[0], 0, &render);
    }
}

#[test]
fn it_is_silent_while_the_host_is_stopped_or_playback_is_off() {
    let take = loaded(&piece(0, false), Take::solo(1.0));
    let off = Take { tempo: Some(120.0), ..take.clone() }.set("Score Playback", "Off");
    assert!(
        each(Host::OWN, take)
            .chain(each(Host::all(), off))
            .all(|bounce| bounce.mix.db(0.0..0.9) < -200.0)
    );
}

#[test]
fn it_follows_the_hosts_tempo_and_not_its_own() {
    for bounce in
        each(Host::daws(), loaded(&piece(1, true), Take { tempo: Some(150.0), ..Take::solo(4.0) }))
    {
        bounce.mix.assert_vowels_start_at(&[0.4, 1.6, 2.8, 3.2], STEADY);
    }
    // The host starts at the score's tempo, and then does not slow with it.
    for bounce in
        each(Host::daws(), loaded(&piece(1, true), Take { tempo: Some(120.0), ..Take::solo(5.0) }))
    {
        bounce.mix.assert_vowels_start_at(&[0.5, 2.0, 3.5, 4.0], STEADY);
    }
    let mut session = Host::Clap.open(&loaded(&piece(1, false), Take::solo(1.0)));
    session.playhead = Playhead {
        tempos: vec![(0.0, 120.0), (3.0, 60.0), (6.0, 150.0)],
        ..Playhead::playing_from(0.0, 120.0)
    };
    play(&mut session, &[], 6.0).assert_vowels_start_at(&[0.5, 2.5, 4.9, 5.3], STEADY);
}

#[test]
fn it_starts_stops_and_jumps_with_the_host() {
    for host in Host::OWN {
        let mut session = host.open(&loaded(&piece(0, false), Take::solo(1.0)));
        session.playhead = Playhead::playing_from(4.0, 120.0);
        assert_eq!(play(&mut session, &[], 1.3).vowels(0.0, 2), "ui");
        session.playhead.beat = 1.2;
        assert_eq!(play(&mut session, &[], 1.0).vowels(-0.1, 2), "iu");
        session.playhead.is_playing = false;
        assert!(play(&mut session, &[], 1.0).db(0.3..1.0) < -100.0);
    }
}

#[test]
fn it_goes_round_the_hosts_loop_with_the_vowel_on_the_beat() {
    for (host, look_ahead, latency) in [(Host::Clap, "Off", 0.0), (Host::Vst3, "On", LATENCY)] {
        let mut session =
            host.open(&loaded(&piece(1, false), Take::solo(1.0)).set("Look-ahead", look_ahead));
        session.blocks = vec![1000];
        session.playhead =
            Playhead { cycle: Some((1.0, 4.0)), ..Playhead::playing_from(0.0, 120.0) };
        let sound = play(&mut session, &[], 6.0);
        assert_eq!(sound.vowels(latency, 11), "-aiuaiuaiua");
        sound.assert_vowels_start_at(&[0.5, 2.0, 3.5, 5.0].map(|beat| beat + latency), STEADY);
    }
}

#[test]
fn it_reads_every_format_that_the_command_does() {
    let musicxml = br#"<?xml version="1.0"?><score-partwise><part-list><score-part id="T"><part-name>Tenor</part-name>
        </score-part></part-list><part id="T"><measure number="1"><attributes><divisions>1</divisions></attributes>
        <sound tempo="120"/><note><pitch><step>G</step><octave>3</octave></pitch><duration>1</duration><lyric><text>i</text></lyric></note>
        <note><pitch><step>A</step><octave>3</octave></pitch><duration>1</duration><lyric><text>u</text></lyric></note></measure></part></score-partwise>"#;
    for bytes in [&musicxml[..], b"i 500 0 196 100 196\nu 500 0 220 100 220\n"] {
        for sound in mixes(loaded(bytes, Take::solo(1.2)).set("Score Playback", "Play by itself")) {
            assert_eq!(sound.vowels(0.0, 2), "iu");
            assert!(sound.has_key(57, 0.6..0.9));
        }
    }
}

#[test]
fn keys_can_be_played_over_it() {
    let take = loaded(&piece(0, false), Take::solo(1.2)).set("Score Playback", "Play by itself");
    for sound in mixes(take.play([note(0, 72, 0.5, 1.1)])) {
        assert!(sound.has_key(55, 0.65..0.9) && sound.has_key(72, 0.65..0.9));
    }
}

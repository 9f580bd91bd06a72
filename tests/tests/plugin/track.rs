//! Notes on a host's track, at 120 beats a minute: a beat is half a second.

use super::*;

const WORDS: &str = "a i u u i a i i u";

fn track(host: Host) -> Session {
    host.open(&Take::solo(1.0).words(WORDS))
}

/// Plays the notes that lie on `beats`, from the beat `from` on for `count` beats, and stops.
fn pass(session: &mut Session, beats: &[u8], from: u8, count: u8) -> String {
    let played = beats.iter().filter(|&&beat| (from..from + count).contains(&beat));
    let notes = played.flat_map(|&beat| melody(0, &[62], 0.5 * f64::from(beat - from)));
    session.playhead = Playhead::playing_from(from.into(), 120.0);
    let sound = play(session, &notes.collect::<Vec<_>>(), 0.5 * f64::from(count));
    stop(session);
    sound.vowels(0.0, count.into())
}

fn stop(session: &mut Session) {
    session.playhead.is_playing = false;
    play(session, &midi(0.0, [0xB0, 123, 0]), 0.3);
}

const EIGHT: &[u8] = &[0, 1, 2, 3, 4, 5, 6, 7];

#[test]
fn with_look_ahead_vowels_land_on_the_grid_and_the_latency_is_exact() {
    let notes = [
        note(2, 55, 0.5, 1.0),
        note(2, 57, 1.0, 1.5),
        note(2, 55, 1.5, 1.9),
        note(2, 57, 2.5, 3.0),
    ];
    let take = Take::choir(3.4)
        .set("Reverb", "0")
        .set("Singers", "1")
        .set("Look-ahead", "On")
        .words("sa cha tras ma")
        .play(notes);
    for bounce in each(Host::all(), take) {
        assert_eq!(bounce.latency, 9600);
        let beats = [0.5, 1.0, 1.5, 2.5].map(|beat| beat + LATENCY);
        bounce.mix.assert_vowels_start_at(&beats, 0.08..0.18);
    }
}

#[test]
fn with_look_ahead_controllers_and_automation_wait_for_their_notes() {
    let take = Take::solo(2.0).set("Look-ahead", "On").automate(1.2, "Gain", "-12");
    for sound in mixes(take.play([note(0, 62, 0.0, 1.8), midi(0.5, [0xB0, 11, 64])])) {
        let drops = [0.6, 0.85, 1.28, 1.6].map(|t| sound.db(0.35..0.45) - sound.db(t..t + 0.09));
        assert!(
            drops.iter().zip([0.0, 12.0, 12.0, 24.0]).all(|(a, b)| (a - b).abs() < 1.0),
            "{drops:?}"
        );
    }
}

#[test]
fn starting_in_the_middle_gives_each_note_its_syllable() {
    for host in Host::OWN {
        let mut session = track(host);
        assert_eq!(pass(&mut session, EIGHT, 0, 8), "aiuuiaii");
        assert_eq!(pass(&mut session, EIGHT, 3, 3), "uia");
        assert_eq!(pass(&mut session, EIGHT, 1, 2), "iu");
        assert_eq!(pass(&mut session, EIGHT, 0, 8), "aiuuiaii");
    }
}

#[test]
fn a_loop_sings_the_same_words_each_time() {
    for host in Host::OWN {
        for block in [64, 1000, 8192] {
            let mut session = track(host);
            session.blocks = vec![block];
            session.playhead =
                Playhead { cycle: Some((1.0, 4.0)), ..Playhead::playing_from(0.0, 120.0) };
            assert_eq!(
                play(&mut session, &melody(0, &[62; 10], 0.0), 5.0).vowels(0.0, 10),
                "aiuuiuuiuu"
            );
        }
    }
}

#[test]
fn the_words_stay_in_step_after_saving_and_reopening() {
    for host in Host::OWN {
        let mut session = track(host);
        pass(&mut session, EIGHT, 0, 8);
        let mut reopened = host.open(&Take::choir(1.0));
        assert!(reopened.load(&session.save().unwrap()));
        assert_eq!(pass(&mut reopened, EIGHT, 4, 4), "iaii");
    }
}

#[test]
fn a_bounce_repeats_exactly() {
    let take = Take { tempo: Some(120.0), ..Take::choir(2.0) }
        .words(WORDS)
        .play([melody(0, &[62; 3], 0.0)]);
    for host in Host::daws() {
        assert!(host.bounce(&take).recording == host.bounce(&take).recording);
    }
    let mut session = Host::Clap.open(&take);
    let first = session.play(&take.inputs, 2.0).unwrap();
    session.playhead.is_playing = false;
    play(&mut session, &note(0, 50, 0.0, 0.3), 4.0);
    session.playhead = Playhead::playing_from(0.0, 120.0);
    assert!(
        session.play(&take.inputs, 2.0).unwrap() == first
            && Sound::mix(&first).db(0.0..1.5) > -40.0
    );
}

#[test]
fn the_words_follow_notes_that_are_deleted_or_added() {
    let mut session = track(Host::Clap);
    pass(&mut session, EIGHT, 0, 8);
    let thinned = [0, 2, 3, 4, 5, 6, 7];
    assert_eq!(pass(&mut session, &thinned, 0, 3), "a-i");
    assert_eq!(pass(&mut session, &thinned, 4, 3), "uia");
    assert_eq!(pass(&mut session, EIGHT, 1, 1), "i");
    assert_eq!(pass(&mut session, EIGHT, 4, 3), "iai");
}

#[test]
fn a_note_that_the_host_chases_does_not_shift_the_words() {
    let mut session = track(Host::Clap);
    session.playhead = Playhead::playing_from(0.0, 120.0);
    play(
        &mut session,
        &[note(0, 62, 0.0, 0.4), note(0, 62, 0.5, 1.4), note(0, 62, 1.5, 1.9)].concat(),
        2.0,
    );
    for _ in 0..2 {
        stop(&mut session);
        session.playhead = Playhead::playing_from(2.0, 120.0);
        assert_eq!(play(&mut session, &melody(0, &[62, 62], 0.0), 1.0).vowels(0.0, 2), "iu");
    }
}

#[test]
fn a_moving_voice_keeps_its_syllable_when_its_chord_began_before_the_start() {
    let mut session = track(Host::Clap);
    let later =
        |from: f64| [note(0, 62, from, from + 0.4), note(0, 60, from + 0.5, from + 0.9)].concat();
    session.playhead = Playhead::playing_from(0.0, 120.0);
    assert_eq!(
        play(&mut session, &[chord(&[67, 74], 0.0, 0.9), later(0.5)].concat(), 1.5).vowels(0.0, 3),
        "aai"
    );
    stop(&mut session);
    session.playhead = Playhead::playing_from(1.0, 120.0);
    assert_eq!(play(&mut session, &later(0.0), 1.0).vowels(0.0, 2), "ai");
}

#[test]
fn a_row_switch_on_the_track_counts_when_starting_after_it() {
    let mut session = Host::Clap.open(&Take::solo(1.0).words("a a a\ni u"));
    session.playhead = Playhead::playing_from(0.0, 120.0);
    let inputs = [melody(0, &[62; 3], 0.0), note(0, 24, 0.5, 0.6)].concat();
    assert_eq!(play(&mut session, &inputs, 1.5).vowels(0.0, 3), "aiu");
    stop(&mut session);
    assert_eq!(pass(&mut session, &[2], 2, 1), "u");
}

#[test]
fn the_hosts_first_beats_are_stressed() {
    let take = Take { tempo: Some(120.0), ..Take::solo(3.0) }.set("Expression", "100");
    for bounce in each(Host::daws(), take.play([melody(0, &[62; 5], 0.5)])) {
        let [third, fourth, first] = [1.0, 1.5, 2.0].map(|t| bounce.mix.db(t + 0.15..t + 0.3));
        assert!((first - fourth - 4.0).abs() < 0.5 && (third - fourth - 2.0).abs() < 0.5);
    }
}

#[test]
fn a_note_that_gives_no_time_for_a_whole_breath_gets_none() {
    for sound in mixes(Take::choir(1.6).set("Look-ahead", "On").play([note(0, 62, 1.0, 1.3)])) {
        assert!(sound.onset(0.0) > 1.0 + LATENCY - 0.05);
    }
}

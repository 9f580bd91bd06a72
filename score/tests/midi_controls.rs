//! What a MIDI file's controllers and system exclusive messages do to its notes.

mod files;

use cantoria_score::{Error, Options, Score};
use files::midi::{Track, midi, track};
use files::*;

const GS_RESET: [u8; 9] = [0x41, 0x10, 0x42, 0x12, 0x40, 0, 0x7f, 0, 0x41];

fn tune() -> Track {
    track("").notes("C4 D4 E4")
}

/// The pitch of the top part at each time, as a MIDI key to two places.
fn pitches<const N: usize>(score: &Score, seconds: [f64; N]) -> [f32; N] {
    let line = score.song().lines.remove(0);
    seconds.map(|time| {
        let note = line.notes.iter().rfind(|note| note.start <= time).unwrap();
        ((note.key + line.bend.at(time)) * 100.0).round() / 100.0
    })
}

fn tuned(tracks: &[Track]) -> [f32; 3] {
    pitches(&read(midi(tracks)), [0.5, 1.5, 2.5])
}

#[test]
fn all_notes_off_and_the_changes_of_mode_end_a_note() {
    for number in [120, 123, 124, 125, 126, 127] {
        let held =
            track("").raw(1.0, 2, &[0x90, 60, 90]).control(2.0, number, 0).note(5.0, 1.0, 60);
        let score = read(midi(&[held]));
        assert_eq!(times(&score), [(1.0, 2.0), (5.0, 6.0)]);
        assert!(score.warnings.iter().all(|warning| !warning.message.contains("never ends")));
    }
    let cut = [track("").notes("C4:4"), track("").control(0.0, 123, 0).control(3.0, 123, 0)];
    assert_eq!(times(&read(midi(&cut))), [(0.0, 3.0)]);
}

#[test]
fn coarse_tuning_changes_the_keys_from_where_it_is_set() {
    let score = read(midi(&[tune().parameter(0.0, 2, [52, 0]).parameter(2.0, 2, [65, 0])]));
    assert_eq!(keys(&score.parts[0]), [48, 50, 65]);
    assert_eq!(tuned(&[track("").parameter(0.0, 2, [66, 0]), tune()]), [62.0, 64.0, 66.0]);
    let unregistered = tune().parameter(0.0, 2, [64, 0]).control(1.0, 99, 1).control(1.0, 6, 0);
    assert_eq!(tuned(&[unregistered]), [60.0, 62.0, 64.0]);
    assert_warns(&read(midi(&[tune().parameter(1.0, 2, [0, 0])])), "bar 1: a note is tuned past");
}

#[test]
fn fine_tuning_gives_cents() {
    let note = read(midi(&[tune().parameter(0.0, 1, [96, 0])])).parts[0].notes[0].clone();
    assert_eq!((note.key, note.cents), (60, 50));
}

#[test]
fn every_message_of_tuning_is_followed() {
    let scale = [64, 64, 89, 64, 14, 64, 64, 64, 64, 64, 64, 64];
    for (message, wanted) in [
        (vec![0x7f, 0x7f, 4, 4, 0, 66], [62.0, 64.0, 66.0]),
        (vec![0x7f, 0x7f, 4, 3, 0, 32], [59.5, 61.5, 63.5]),
        ([&[0x7e, 0x7f, 8, 8, 0, 0, 1], &scale[..]].concat(), [60.0, 62.25, 63.5]),
        ([&[0x7e, 0x7f, 8, 8, 0, 0, 2], &scale[..]].concat(), [60.0, 62.0, 64.0]),
        (vec![0x7f, 0x7f, 8, 9, 0, 0, 1, 96, 0], [60.5, 62.0, 64.0]),
        (vec![0x7f, 0x7f, 8, 2, 0, 1, 62, 61, 64, 0], [60.0, 61.5, 64.0]),
        (
            [&[0x41, 0x10, 0x42, 0x12, 0x40, 0x11, 0x40], &scale[..], &[0]].concat(),
            [60.0, 62.25, 63.5],
        ),
        (vec![0x41, 0x10, 0x42, 0x12, 0x40, 0, 5, 61, 0], [57.0, 59.0, 61.0]),
        (vec![0x43, 0x10, 0x4c, 0, 0, 0, 0, 4, 6, 4], [60.1, 62.1, 64.1]),
        (vec![0x43, 0x10, 0x4c, 8, 0, 8, 76], [72.0, 74.0, 76.0]),
    ] {
        assert_eq!(tuned(&[track("").sysex(0.0, &message), tune()]), wanted, "{message:x?}");
    }
    let reset = tune().parameter(0.0, 2, [66, 0]).sysex(1.0, &GS_RESET);
    assert_eq!(tuned(&[reset]), [62.0, 62.0, 64.0]);
}

#[test]
fn a_bend_is_sung_within_its_range_and_holds_between_its_steps() {
    let bent = || track("").notes("C4:2 C4").bend(0.5, -64).bend(1.5, 32).bend(2.0, 0);
    let times = [0.4, 0.6, 1.4, 1.9, 2.5];
    assert_eq!(pitches(&read(midi(&[bent()])), times), [60.0, 58.0, 58.0, 61.0, 60.0]);
    let wide = read(midi(&[bent().parameter(0.0, 0, [12, 50])]));
    assert_eq!(pitches(&wide, times), [60.0, 47.5, 47.5, 66.25, 60.0]);
    assert_eq!(keys(&wide.parts[0]), [60, 60]);
    assert_eq!(tuned(&[tune().bend(0.0, 16).control(1.0, 121, 0)]), [60.5, 62.0, 64.0]);
}

#[test]
fn a_bend_stays_with_its_own_track_on_a_shared_channel() {
    let low = track("Bass").notes("C3 D3 E3").bend(0.0, 32);
    assert_eq!(tuned(&[track("Alto").notes("C4 D4 E4"), low]), [60.0, 62.0, 64.0]);
}

#[test]
fn bends_and_cents_are_written_back() {
    let bent = tune().parameter(0.0, 0, [12, 0]).bend(0.25, -32).bend(1.0, 2).bend(2.0, 0);
    let (score, times) = (read(midi(&[bent])), [0.1, 0.5, 1.5, 2.5]);
    assert_eq!(pitches(&score, times), [60.0, 54.0, 62.38, 64.0]);
    assert_eq!(pitches(&read(score.to_midi()), times), pitches(&score, times));
}

#[test]
fn drums_and_effects_on_any_channel_are_not_sung() {
    let other = || track("").channel(8).notes("C2 F#2 C2");
    let bank = |bank: u8| other().raw(0.0, 0, &[0xb8, 0, bank]).program(0);
    for drums in [
        bank(127),
        bank(126),
        bank(120),
        bank(64),
        other().sysex(0.0, &[0x41, 0x10, 0x42, 0x12, 0x40, 0x19, 0x15, 2, 0x10]),
        other().sysex(0.0, &[0x43, 0x10, 0x4c, 8, 8, 7, 1]),
    ] {
        let score = read(midi(&[drums.clone(), tune()]));
        assert_eq!(score.parts.len(), 1);
        assert_warns(&score, "bar 1: channel 9 is set to drums or sound effects");
        assert_eq!(try_read(midi(&[drums]), &Options::default()), Err(Error::OnlyDrums));
    }
    assert_eq!(read(midi(&[bank(127), other(), tune()])).parts.len(), 1);
    assert_eq!(read(midi(&[track("").sysex(0.0, &GS_RESET), bank(127), tune()])).parts.len(), 2);
}

#[test]
fn a_channel_may_change_between_drums_and_pitches() {
    let tenth = track("").channel(9).notes("C4 D4 E4");
    for melodic in [
        tenth.clone().control(1.0, 0, 121).raw(1.0, 1, &[0xc9, 0]),
        tenth.sysex(1.0, &[0x41, 0x10, 0x42, 0x12, 0x40, 0x10, 0x15, 0, 0x1b]),
    ] {
        let score = read(midi(&[melodic]));
        assert_eq!(keys(&score.parts[0]), [62, 64]);
        assert_warns(&score, "a drum or a sound effect is not sung");
    }
}

#[test]
fn controls_that_a_singer_cannot_follow_are_named_with_their_bar() {
    for (number, name) in [(64, "pedal"), (84, "portamento"), (1, "modulation")] {
        let notes = |name: &str| track(name).notes("C4:4 E4");
        let score = read(midi(&[notes("Alto").control(4.0, number, 100)]));
        let named = score.warnings.iter().find(|warning| warning.message.contains(name)).unwrap();
        assert!(score.explain(named).starts_with("bar 2"));
        let piano = notes("Piano").channel(1).control(4.0, number, 100);
        let accompanied = read(midi(&[notes("Alto"), piano]));
        assert!(accompanied.warnings.iter().all(|warning| !warning.message.contains(name)));
    }
}

#[test]
fn portamento_slides_to_each_note_while_it_is_on() {
    let notes = track("Alto").notes("C4 E4 G4").control(0.0, 5, 127);
    let score = read(midi(&[notes.control(0.5, 65, 127).control(1.5, 65, 0)]));
    let glides = score.parts[0].notes.iter().map(|note| note.articulation.glide_seconds);
    assert_eq!(glides.collect::<Vec<_>>(), [0.0, 1.0, 0.0]);
}

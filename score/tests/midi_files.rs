//! The bytes of MIDI files: ordinary, odd and damaged, and those that we write.

mod files;

use cantoria_dsp::Lyric;
use cantoria_lyrics::{EventReader, Message};
use cantoria_score::{BEAT, Error, Options};
use files::midi::{Track, chunk, file_of, midi, of_type, track};
use files::*;
use midly::{MidiMessage, Smf, TrackEventKind};

fn tune() -> Track {
    track("Soprano").notes("G4 A4 B4:2").lyrics("La |lu|na ")
}

#[test]
fn tempo_and_meter_changes_are_followed() {
    let conductor = track("").tempo(0.0, 120).meter(0.0, 3, 4).tempo(3.0, 60).meter(3.0, 2, 4);
    let score = read(of_type(1, &[conductor, track("Alto").notes("E4:2 F4:2 G4 A4")]));
    assert_eq!(times(&score), [(0.0, 1.0), (1.0, 2.5), (2.5, 3.5), (3.5, 4.5)]);
    assert_eq!([2, 3, 4, 5].map(|beat| score.timeline.bar_at(beat * BEAT).number), [1, 2, 2, 3]);
    for (beat, seconds) in [(-1.0, -0.5), (4.0, 2.5), (100.0, 98.5)] {
        assert_eq!(
            (score.timeline.seconds_at_beat(beat), score.timeline.beat_at_seconds(seconds)),
            (seconds, beat)
        );
    }
}

#[test]
fn the_patterns_of_type_2_follow_each_other() {
    let score =
        read(of_type(2, &[tune().tempo(0.0, 60), track("").notes("C5 D5").lyrics("se |va ")]));
    assert_eq!(
        (starts(&score), underlays(&score)),
        (vec![0.0, 1.0, 2.0, 4.0, 5.0], vec!["La lu- na se va".into()])
    );
}

#[test]
fn smpte_time_is_in_seconds_whatever_the_tempo() {
    // 24 frames of 20 units make the tracks' 480 a second.
    let score = read(file_of(0, 0xe814, &[tune().tempo(0.0, 90).tempo(1.0, 200).bytes()]));
    assert_eq!(times(&score), [(0.0, 1.0), (1.0, 2.0), (2.0, 4.0)]);
}

#[test]
fn running_status_goes_on_past_a_lyric_and_velocity_0_ends_a_note() {
    let events = [
        &b"\0\xff\x05\x03La \0\x90\x43\x5a\x60\x43\0"[..],
        b"\0\xff\x05\x03no \0\x45\x5a\x60\x45\0",
    ];
    let score = read(file_of(0, 0x60, &[events.concat()]));
    assert_eq!(
        (times(&score), underlays(&score)),
        (vec![(0.0, 0.5), (0.5, 1.0)], vec!["La no".into()])
    );
}

#[test]
fn wrappers_unknown_chunks_and_wrong_lengths_change_nothing() {
    let plain = midi(&[tune()]);
    let riff = [&b"RIFF\0\0\0\0RMIDdata\0\0\0\0"[..], &plain].concat();
    let unknown = [&plain[..14], &chunk(b"XFIH", b"..MTrk.."), &plain[14..], &[0; 5]].concat();
    let mut wrong_length = plain.clone();
    wrong_length[21] -= 2;
    for odd in [riff, unknown, wrong_length, [&[0; 128][..], &plain].concat()] {
        assert_eq!(read(odd), read(&plain));
    }
}

#[test]
fn overlapping_notes_are_one_melody() {
    for length in [1.1, 1.5] {
        for keys in [[67, 69, 71], [67, 67, 67]] {
            let legato =
                (0..3).fold(track("Soprano"), |tune, n| tune.note(n as f64, length, keys[n]));
            let score = read(midi(&[legato]));
            assert_eq!(
                (score.parts.len(), times(&score)),
                (1, vec![(0.0, 1.0), (1.0, 2.0), (2.0, 2.0 + length)])
            );
            assert_warns(&score, "overlaps");
        }
    }
}

#[test]
fn a_note_that_never_ends_is_sung_up_to_the_next() {
    let score = read(midi(&[track("Soprano").raw(0.0, 2, &[0x90, 67, 90]).notes("r A4 G4")]));
    assert_eq!((score.parts.len(), times(&score)), (1, vec![(0.0, 1.0), (1.0, 2.0), (2.0, 3.0)]));
    assert_warns(&score, "bar 1: a note never ends");
}

#[test]
fn a_note_with_no_length_is_sung_only_for_the_sake_of_its_syllable() {
    let tune = track("Soprano").note(0.0, 0.0, 67).meta(0.0, 5, "La ").note(1.5, 0.0, 60);
    let score = read(midi(&[tune.notes("r A4 B4").lyrics("lu|na ")]));
    assert_eq!(
        (keys(&score.parts[0]), underlays(&score)),
        (vec![67, 69, 71], vec!["La lu- na".into()])
    );
    assert_warns(&score, "no length");
}

#[test]
fn a_file_cut_anywhere_is_sung_as_far_as_it_goes_or_refused() {
    let whole = midi(&[tune()]);
    let mut notes = 0;
    for length in 1..whole.len() {
        match try_read(&whole[..length], &Options::default()) {
            Ok(score) => {
                assert_warns(&score, "cut off");
                assert!(score.parts[0].notes.len() >= notes);
                notes = score.parts[0].notes.len();
            }
            Err(_) => assert_eq!(notes, 0),
        }
    }
    assert_eq!(notes, 3);
}

#[test]
fn a_file_with_nothing_to_sing_is_refused() {
    let refusal = |file: &[u8]| try_read(file, &Options::default()).unwrap_err();
    assert_eq!(refusal(b""), Error::Empty);
    assert_eq!(refusal(b"Dear diary,\ntoday it rained.\n"), Error::Unrecognised);
    assert_eq!(refusal(b"RIFF\0\0\0\0WAVEfmt \x10\0\0\0"), Error::Unrecognised);
    assert_eq!(refusal(b"SMF2CLIP\0\x40\0\0"), Error::MidiClip);
    assert_eq!(refusal(&midi(&[track("Soprano")])), Error::NoNotes);
    assert_eq!(refusal(&midi(&[track("").channel(9).notes("D2")])), Error::OnlyDrums);
    assert!(matches!(refusal(&file_of(0, 0, &[tune().bytes()])), Error::Damaged(_)));
}

#[test]
fn velocity_and_expression_set_the_level() {
    let fading = track("Alto").velocity(127).notes("E4:4").raw(0.0, 0, &[0xb0, 11, 120]).raw(
        2.0,
        0,
        &[0xb0, 11, 60],
    );
    let line = read(midi(&[fading])).song().lines.remove(0);
    assert_eq!(
        (line.notes[0].velocity, line.swell.at(0.5), line.swell.at(3.0).round()),
        (1.0, 0.0, -12.0)
    );
}

const DEMO: &[u8] = include_bytes!("../../assets/demo/demo.mid");

#[test]
fn converted_midi_has_each_notes_sounds_directly_before_it_on_its_sections_channel() {
    let score = read(DEMO);
    let bytes = score.to_midi();
    for (number, (events, part)) in
        Smf::parse(&bytes).unwrap().tracks[1..].iter().zip(&score.parts).enumerate()
    {
        let mut lyrics: Vec<Lyric> = Vec::new();
        for pair in events.windows(2) {
            let TrackEventKind::Midi { channel, message: MidiMessage::NoteOn { .. } } =
                pair[1].kind
            else {
                continue;
            };
            let TrackEventKind::SysEx(data) = pair[0].kind else {
                panic!("no SysEx before a note")
            };
            let message = Message::parse(data).unwrap();
            assert_eq!(
                (pair[1].delta.as_int(), channel.as_int(), message.channel()),
                (0, number as u8, Some(number as u8))
            );
            lyrics.extend(EventReader::new(None).read(&message).iter());
        }
        assert_eq!(lyrics, part.notes.iter().map(|note| note.lyric).collect::<Vec<_>>());
    }
}

#[test]
fn converted_midi_reads_back_as_the_same_piece() {
    let over_a_rest = midi(&[track("Alto").notes("C4 r E4 E4 r G4 A4").lyrics(".|Can|.|.|tad ")]);
    for score in [read(DEMO), read(over_a_rest)] {
        let again = read(score.to_midi());
        assert_eq!(
            (again.song(), underlays(&again), again.title),
            (score.song(), underlays(&score), score.title)
        );
    }
}

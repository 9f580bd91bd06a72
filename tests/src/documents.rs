//! Makes small scores and a voice for the plugin to load.

use base64::prelude::{BASE64_STANDARD, Engine as _};
use midly::num::u28;
use midly::{Format, Header, MetaMessage, MidiMessage, Smf, Timing, TrackEvent, TrackEventKind};
use serde_json::{Value, json};

/// A tenor sings syllables on key 55, given with their starts and lengths in beats. The tempo is
/// 120, and falls to 80 with the note on the beat `slows`.
pub fn midi_file(notes: &[(&str, u32, u32)], slows: Option<u32>) -> Vec<u8> {
    let event = |beats: u32, kind| TrackEvent { delta: u28::new(480 * beats), kind };
    let meta = |beats: u32, message| event(beats, TrackEventKind::Meta(message));
    let key = |beats: u32, vel: u8| {
        let message = MidiMessage::NoteOn { key: 55.into(), vel: vel.into() };
        event(beats, TrackEventKind::Midi { channel: 0.into(), message })
    };
    let mut track = vec![
        meta(0, MetaMessage::TrackName(b"Tenor")),
        meta(0, MetaMessage::Tempo(500_000.into())),
    ];
    let mut now = 0;
    for &(text, start, beats) in notes {
        track.push(meta(start - now, MetaMessage::Lyric(text.as_bytes())));
        track.extend((slows == Some(start)).then(|| meta(0, MetaMessage::Tempo(750_000.into()))));
        track.extend([key(0, 90), key(beats, 0)]);
        now = start + beats;
    }
    track.push(meta(0, MetaMessage::EndOfTrack));
    let mut bytes = Vec::new();
    let header = Header::new(Format::SingleTrack, Timing::Metrical(480.into()));
    Smf { header, tracks: vec![track] }.write_std(&mut bytes).unwrap();
    bytes
}

/// Gives the fields of a saved document that holds this score.
pub fn score_document(bytes: &[u8]) -> Value {
    json!({"score": {"name": "piece", "base64": BASE64_STANDARD.encode(bytes)}})
}

/// This voice's "a" has its second formant as far above the built-in one as the choir will sing.
pub const FRONTED: &[u8] = include_bytes!("../fixtures/fronted.voice");

/// Gives the fields of a saved document that holds this voice.
pub fn voice_document(bytes: &[u8]) -> Value {
    json!({"voice": {"name": "my.voice", "base64": BASE64_STANDARD.encode(bytes)}})
}

/// At 120 beats a minute, a piano plays at 0 s, at 1 s and at 3 s, each time for half a second. A
/// tenor sings from 1 s to 2 s.
pub const ACCOMPANIED: &[u8] = include_bytes!("../fixtures/accompanied.musicxml");

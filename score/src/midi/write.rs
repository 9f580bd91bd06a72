//! A MIDI file that any host can play into the plugin.

use cantoria_dsp::{Delivery, Lyric};
use midly::{
    Format, Header, MetaMessage, MidiMessage, PitchBend, Smf, Timing, TrackEvent, TrackEventKind,
};

use super::events::controller;
use super::wheels;
use crate::score::{Part, Score, SungNote, Warning};
use crate::timeline::{BEAT, Tick, Timeline};

const UNITS_PER_BEAT: u16 = 960;
const CHOIR_AAHS: u8 = 52;
const USUAL_BEND_SEMITONES: u8 = 2;
const LONGEST_DELTA: Tick = (1 << 28) - 1;
const SLOWEST_MICROSECONDS: f64 = ((1 << 24) - 1) as f64;

type Timed<'a> = (Tick, TrackEventKind<'a>);

impl Score {
    /// Type 1, with a track for each part on the channel of its section. Directly before each note
    /// stands the SysEx message that gives its sounds, and before that its lyric event.
    pub fn to_midi(&self) -> Vec<u8> {
        let words: Vec<Vec<_>> = self.parts.iter().map(words_of).collect();
        let timing = Timing::Metrical(UNITS_PER_BEAT.into());
        let mut file = Smf::new(Header::new(Format::Parallel, timing));
        file.tracks.push(track(&self.title, self.conductor()));
        for (part, words) in self.parts.iter().zip(&words) {
            file.tracks.push(track(&part.name, notes_of(part, words, &self.timeline)));
        }
        let mut bytes = Vec::new();
        file.write_std(&mut bytes).expect("a score within the limits fits a MIDI file");
        bytes
    }

    /// What the score asks for and MIDI has no message for.
    pub fn lost_in_midi(&self) -> Vec<Warning> {
        let lost = [
            (Delivery::Whispered, "MIDI cannot whisper, so a whispered note is sung"),
            (Delivery::Spoken, "MIDI cannot speak, so a spoken note is chanted"),
            (Delivery::Shouted, "MIDI cannot shout, so a shouted note is chanted"),
        ];
        let warning = |(delivery, message)| {
            let notes = self.parts.iter().flat_map(|part| &part.notes);
            let notes = notes.filter(|note| note.articulation.delivery == delivery);
            Warning::at_each(&notes.map(|note| note.start).collect::<Vec<_>>(), message)
        };
        lost.into_iter().filter_map(warning).collect()
    }

    fn conductor(&self) -> Vec<Timed<'static>> {
        let meters = self.timeline.bar_changes().iter().map(|bar| {
            // A pickup has a meter of its own, so that the host's bar lines fall in place.
            let lowers = [bar.meter.1, 4, 8, 16, 32].into_iter().filter(|n| n.is_power_of_two());
            let meter = lowers.into_iter().find_map(|lower| {
                let unit = 4 * BEAT / Tick::from(lower);
                let upper = u8::try_from(bar.length / unit).ok()?;
                (bar.length % unit == 0).then_some((upper, lower))
            });
            let (upper, lower) = meter.unwrap_or(bar.meter);
            (bar.start, MetaMessage::TimeSignature(upper, lower.ilog2() as u8, 24, 8))
        });
        let tempos = self.timeline.tempos().iter().map(|tempo| {
            let microseconds =
                (tempo.seconds_per_beat * 1e6).round().clamp(1.0, SLOWEST_MICROSECONDS);
            (tempo.start, MetaMessage::Tempo((microseconds as u32).into()))
        });
        let end = self.end();
        let changes = meters.chain(tempos).filter(|&(tick, _)| tick < end);
        let mut events: Vec<_> =
            changes.map(|(t, m)| (units(t), TrackEventKind::Meta(m))).collect();
        events.sort_by_key(|&(time, _)| time);
        events
    }
}

fn units(tick: Tick) -> Tick {
    (tick * Tick::from(UNITS_PER_BEAT) + BEAT / 2) / BEAT
}

/// Each note's lyric event and SysEx message.
fn words_of(part: &Part) -> Vec<(String, Vec<u8>)> {
    let words = |note: &SungNote| {
        let is_silent = note.text.is_empty() || note.lyric == Lyric::Hold;
        let joint = if is_silent {
            ""
        } else if note.ends_word {
            " "
        } else {
            "-"
        };
        let text = format!("{}{joint}", note.text);
        let sysex = cantoria_lyrics::sysex(Some(part.section as u8), &text, &note.lyric);
        (text, sysex)
    };
    part.notes.iter().map(words).collect()
}

/// The least range, in whole semitones, that holds all of a part's bends.
fn bend_range(part: &Part, timeline: &Timeline) -> u8 {
    let bends = part.notes.iter().flat_map(|note| wheels::bends(note, timeline));
    let widest = bends.map(|(_, semitones)| semitones.abs()).fold(0.0, f32::max);
    (widest.ceil() as u8).clamp(USUAL_BEND_SEMITONES, 127)
}

fn notes_of<'a>(
    part: &Part,
    words: &'a [(String, Vec<u8>)],
    timeline: &Timeline,
) -> Vec<Timed<'a>> {
    let midi = |message| TrackEventKind::Midi { channel: (part.section as u8).into(), message };
    let control = |number: u8, value: u8| {
        midi(MidiMessage::Controller { controller: number.into(), value: value.into() })
    };
    let mut events = vec![(0, midi(MidiMessage::ProgramChange { program: CHOIR_AAHS.into() }))];
    let range = bend_range(part, timeline);
    if range > USUAL_BEND_SEMITONES {
        let settings = [
            (controller::REGISTERED, 0),
            (controller::REGISTERED_FINE, 0),
            (controller::DATA, range),
        ];
        events.extend(settings.map(|(number, value)| (0, control(number, value))));
    }
    let (mut free, mut wheel, mut portamento) = (0, PitchBend::mid_raw_value(), 0);
    // A reader measures each swell from the highest value in the file.
    let mut expression = 127;
    events.extend((!part.swell.is_empty()).then(|| (0, control(controller::EXPRESSION, 127))));
    for (note, (text, sysex)) in part.notes.iter().zip(words) {
        let start = units(note.start).max(free);
        free = units(note.end).max(start + 1);
        let (key, time) = (note.key.into(), |tick| units(tick).clamp(start, free));
        let mut moves = Vec::new();
        for (tick, semitones) in wheels::bends(note, timeline) {
            let bend = PitchBend::from_int((semitones / f32::from(range) * 8192.0).round() as i16);
            if std::mem::replace(&mut wheel, bend) != bend {
                moves.push((time(tick), midi(MidiMessage::PitchBend { bend })));
            }
        }
        let (velocity, levels) = wheels::levels(note, &part.swell);
        for (tick, value) in levels {
            if std::mem::replace(&mut expression, value) != value {
                moves.push((time(tick), control(controller::EXPRESSION, value)));
            }
        }
        let glide = controller::portamento_time(note.articulation.glide_seconds);
        if std::mem::replace(&mut portamento, glide) != glide {
            moves.push((start, control(controller::PORTAMENTO_TIME, glide)));
            moves.push((start, control(controller::PORTAMENTO, 127)));
        }
        moves.sort_by_key(|&(time, _)| time);
        events.extend(moves.extract_if(.., |(time, _)| *time == start));
        if !text.is_empty() {
            events.push((start, TrackEventKind::Meta(MetaMessage::Lyric(text.as_bytes()))));
        }
        events.push((start, TrackEventKind::SysEx(&sysex[1..])));
        events.push((start, midi(MidiMessage::NoteOn { key, vel: velocity.into() })));
        events.append(&mut moves);
        events.push((free, midi(MidiMessage::NoteOff { key, vel: 64.into() })));
    }
    events
}

fn track<'a>(name: &'a str, events: Vec<Timed<'a>>) -> Vec<TrackEvent<'a>> {
    let meta = |message| TrackEvent { delta: 0.into(), kind: TrackEventKind::Meta(message) };
    let mut track = vec![meta(MetaMessage::TrackName(name.as_bytes()))];
    let mut now = 0;
    for (time, kind) in events {
        track.push(TrackEvent { delta: ((time - now).min(LONGEST_DELTA) as u32).into(), kind });
        now = time;
    }
    track.push(meta(MetaMessage::EndOfTrack));
    track
}

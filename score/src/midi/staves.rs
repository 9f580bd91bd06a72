//! A staff for each channel of each track, and the drums apart.

use std::ops::Range;

use cantoria_dsp::Section;

use super::clock::Clock;
use super::controls::{Controls, Performance, Played};
use super::decoder::Decoder;
use super::events::File;
use super::notes::{self, NoteWriter};
use super::state::Sound;
use crate::error::{Error, Limit, MAX_STAVES};
use crate::parsed::names::{self, Role};
use crate::parsed::score::{Staff, WrittenNote};
use crate::score::Warning;
use crate::timeline::Tick;

const BASS_GUITARS: std::ops::RangeInclusive<u8> = 32..=39;

pub struct Channel {
    pub track: usize,
    pub number: u8,
    pub staff: Staff,
    pub notes: Vec<WrittenNote>,
}

/// Returns the channels that have pitched notes, and the strokes of all drums.
pub fn gather(
    file: &File,
    clock: &Clock,
    decoder: &Decoder,
    warnings: &mut Vec<Warning>,
) -> Result<(Vec<Channel>, Vec<WrittenNote>), Error> {
    let (mut channels, mut drums) = (Vec::new(), Vec::new());
    let (mut controls, mut writer) = (Controls::new(file), NoteWriter::default());
    for (index, track) in file.tracks.iter().enumerate() {
        let used = controls.used[index];
        for number in (0..16).filter(|number| used >> number & 1 == 1) {
            // The one name of a track with several channels is that of the piece.
            let names_it = used.count_ones() == 1 || file.tracks.len() > 1;
            let name = track.name.filter(|_| names_it).or(track.instrument);
            let name = name.map(|name| decoder.name(name)).unwrap_or_default();
            let mut performance = controls.play(index, number, clock)?;
            let is_singer = !names::sections(&name).is_empty();
            let unpitched: Vec<Played> =
                performance.notes.extract_if(.., |note| !is_pitched(note, is_singer)).collect();
            let strokes = unpitched.iter().filter(|note| note.sound != Sound::Effects);
            drums.extend(strokes.map(|note| notes::stroke(note, clock)));
            if performance.notes.is_empty() {
                let chosen = unpitched.iter().find(|note| note.sound != Sound::UsualDrums);
                let message = format!(
                    "channel {} is set to drums or sound effects, which are not sung",
                    number + 1
                );
                warnings.extend(chosen.map(|it| Warning::at(clock.tick(it.note.start), message)));
                continue;
            }
            let program = performance.notes[0].program;
            let notes = writer.write(&performance, track, clock)?;
            let mut staff = Staff::new(name, program);
            let left_out: Vec<Tick> =
                unpitched.iter().map(|it| clock.tick(it.note.start)).collect();
            staff.warnings = unsung_controls(&performance, &notes, &left_out);
            staff.volume = performance.volume.map(|volume| f32::from(volume) / 127.0);
            let end = notes.iter().map(|note| note.end).fold(clock.tick(track.end), Tick::max);
            let pedal = performance.pedal.iter().filter(|span| span.start < end);
            staff.pedal = pedal.map(|span| span.start..span.end.min(end)).collect();
            channels.push(Channel { track: index, number, staff, notes });
        }
        if channels.len() > MAX_STAVES {
            return Err(Limit::Staves.into());
        }
    }
    if channels.is_empty() {
        return Err(Error::OnlyDrums);
    }
    channels.retain(|channel| !channel.notes.is_empty());
    warnings.extend(writer.warnings());
    tell_bass_guitars_from_basses(&mut channels);
    merge_spilled_layers(&mut channels);
    drums.sort_by_key(|stroke| stroke.start);
    Ok((channels, drums))
}

/// A choir of ten parts or more has singers on the drums' channel.
fn is_pitched(note: &Played, is_singer: bool) -> bool {
    match note.sound {
        Sound::Pitched => true,
        Sound::UsualDrums => is_singer || note.program.is_some_and(names::is_choir_program),
        Sound::Drums | Sound::Effects => is_singer,
    }
}

/// What a singer of these notes cannot do. `left_out` has the times of the unpitched notes.
fn unsung_controls(played: &Performance, notes: &[WrittenNote], left_out: &[Tick]) -> Vec<Warning> {
    let first_under = |spans: &[Range<Tick>], message: &str| {
        let first = notes.iter().find_map(|note| {
            let span = spans.get(spans.partition_point(|span| span.end <= note.start))?;
            (span.start < note.end).then(|| span.start.max(note.start))
        });
        first.map(|tick| Warning::at(tick, message))
    };
    let warnings = [
        Warning::at_each(left_out, "a drum or a sound effect is not sung"),
        first_under(&played.pedal, "the sustain pedal does not hold a singer's notes"),
        Warning::at_each(
            &played.portamento_controls,
            "portamento from a named key is not followed",
        ),
        first_under(&played.modulation, "the modulation wheel is not followed"),
    ];
    warnings.into_iter().flatten().collect()
}

/// "Bass" is a singer beside other singers, and an instrument in a band.
fn tell_bass_guitars_from_basses(channels: &mut [Channel]) {
    let sections = |channel: &Channel| names::sections(&channel.staff.name);
    let choir =
        channels.iter().any(|channel| sections(channel).iter().any(|&s| s != Section::Bass));
    for channel in channels.iter_mut().filter(|channel| sections(channel) == [Section::Bass]) {
        let plucked = channel.staff.program.is_some_and(|program| BASS_GUITARS.contains(&program));
        let too_low = channel.notes.iter().filter(|note| note.key < 36).count() * 10;
        if too_low > channel.notes.len() || (plucked && !choir) {
            channel.staff.role = Role::Instrument;
        }
    }
}

/// NoteEdit writes a staff's second layer on a track of its own wherever it leaves the first
/// layer's chords. Such a track has no name, few notes, and the channel and sound of its staff.
fn merge_spilled_layers(channels: &mut Vec<Channel>) {
    let chordal = |channel: &Channel| {
        let chords = channel.notes.windows(2).filter(|pair| pair[0].start == pair[1].start);
        chords.count() * 5 > channel.notes.len()
    };
    let hosts: Vec<bool> = channels.iter().map(chordal).collect();
    for index in 0..channels.len() {
        let spilled = &channels[index];
        let takes_it = |&host: &usize| {
            let Channel { number, staff, notes, .. } = &channels[host];
            hosts[host]
                && (staff.name.is_empty() && spilled.staff.name.is_empty())
                && (*number, staff.program) == (spilled.number, spilled.staff.program)
                && staff.program.is_some_and(names::is_choir_program)
                && spilled.notes.len() * 3 < notes.len()
        };
        if let Some(host) = (0..channels.len()).find(takes_it) {
            let notes = std::mem::take(&mut channels[index].notes);
            channels[host].notes.extend(notes);
        }
    }
    channels.retain(|channel| !channel.notes.is_empty());
}

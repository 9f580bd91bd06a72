//! A staff for each channel of each track, with its faulty notes mended.

use cantoria_dsp::Section;

use super::clock::Clock;
use super::decoder::Decoder;
use super::events::{File, Track};
use crate::error::{Limit, MAX_STAVES};
use crate::parsed::names::{self, Role};
use crate::parsed::score::{Staff, WrittenNote};
use crate::score::Warning;
use crate::timeline::{BEAT, Tick};

pub const DRUM_CHANNEL: u8 = 9;
const BASS_GUITARS: std::ops::RangeInclusive<u8> = 32..=39;
/// From Tinkle Bell on, the programs are percussion and sound effects.
const FIRST_UNPITCHED_PROGRAM: u8 = 115;

pub struct Channel {
    pub track: usize,
    pub number: u8,
    pub staff: Staff,
    pub notes: Vec<WrittenNote>,
}

/// Where notes were mended.
#[derive(Default)]
struct Faults {
    unended: Vec<Tick>,
    empty: Vec<Tick>,
}

pub fn gather(
    file: &File,
    clock: &Clock,
    decoder: &Decoder,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Channel>, Limit> {
    let mut channels = Vec::new();
    let mut faults = Faults::default();
    for (index, track) in file.tracks.iter().enumerate() {
        let used = track.notes.iter().fold(0u16, |used, note| used | 1 << note.channel);
        for number in (0..16).filter(|number| used >> number & 1 == 1) {
            let program_of = |track: &Track| track.programs[usize::from(number)];
            let program = program_of(track).or_else(|| file.tracks.iter().find_map(program_of));
            // The one name of a track with several channels is that of the piece.
            let names_it = used.count_ones() == 1 || file.tracks.len() > 1;
            let name = track.name.filter(|_| names_it).map(|name| decoder.name(name));
            let instrument = track.instrument.map(|name| decoder.name(name));
            let name = name.or(instrument).unwrap_or_default();
            let staff = Staff::new(name, program);
            let drums = number == DRUM_CHANNEL || program >= Some(FIRST_UNPITCHED_PROGRAM);
            let sings = !names::sections(&staff.name).is_empty()
                || program.is_some_and(names::is_choir_program);
            if !drums || sings {
                let notes = notes_of(track, number, clock, &mut faults);
                channels.push(Channel { track: index, number, staff, notes });
            }
        }
        if channels.len() > MAX_STAVES {
            return Err(Limit::Staves);
        }
    }
    channels.retain(|channel| !channel.notes.is_empty());
    warnings
        .extend(Warning::at_each(&faults.unended, "a note never ends, and is sung up to the next"));
    warnings.extend(Warning::at_each(&faults.empty, "a note has no length"));
    tell_bass_guitars_from_basses(&mut channels);
    merge_spilled_layers(&mut channels);
    Ok(channels)
}

fn notes_of(track: &Track, channel: u8, clock: &Clock, faults: &mut Faults) -> Vec<WrittenNote> {
    let played: Vec<_> = track.notes.iter().filter(|note| note.channel == channel).collect();
    let mut notes = Vec::with_capacity(played.len());
    for note in &played {
        let start = clock.tick(note.start);
        let end = match note.end.map(|end| clock.tick(end)) {
            Some(end) if end > start => end,
            ended => {
                let later = played.partition_point(|other| other.start <= note.start);
                let next = played.get(later).map(|next| clock.tick(next.start));
                if ended.is_none() {
                    faults.unended.push(start);
                    let track_end = Some(clock.tick(track.end)).filter(|&end| end > start);
                    next.or(track_end).unwrap_or(start + BEAT).min(start + 8 * BEAT)
                } else {
                    // It is sung only if it is alone and has a syllable that would be lost.
                    faults.empty.push(start);
                    let alone = later < 2 || played[later - 2].start < note.start;
                    let worded = track.texts.binary_search_by_key(&note.start, |text| text.time);
                    let sung = alone && worded.is_ok();
                    if sung { next.unwrap_or(Tick::MAX).min(start + BEAT) } else { start }
                }
            }
        };
        if end > start {
            notes.push(WrittenNote::new(start, end, note.key, f32::from(note.velocity) / 127.0));
        }
    }
    follow_expression(&mut notes, track, channel, clock);
    notes
}

/// Controller 11 lowers the level by General MIDI's law, down from the highest value used.
fn follow_expression(notes: &mut [WrittenNote], track: &Track, channel: u8, clock: &Clock) {
    const QUIETEST_DB: f32 = -30.0;
    let moves = track.expression.iter().filter(|&&(_, number, _)| number == channel);
    let moves: Vec<_> = moves.map(|&(time, _, value)| (clock.tick(time), value)).collect();
    let Some(full) = moves.iter().map(|&(_, value)| value).max().filter(|&full| full > 0) else {
        return;
    };
    for note in notes {
        note.swell_db = std::array::from_fn(|point| {
            let time = note.swell_time(point).min(note.end - 1);
            let past = &moves[..moves.partition_point(|&(tick, _)| tick <= time)];
            let value = past.last().map_or(full, |&(_, value)| value);
            (40.0 * (f32::from(value) / f32::from(full)).log10()).max(QUIETEST_DB)
        });
    }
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

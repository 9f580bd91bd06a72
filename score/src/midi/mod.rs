//! MIDI and karaoke files.
//!
//! `chunks`, `reader` and `sysex` parse the bytes into `events`, `clock` times those and `decoder`
//! reads their text. `controls` plays each channel through its `state`, `notes` writes what sounds,
//! and `staves` gathers that. `texts` gathers the words as `syllables`, less the `remarks`.
//! `placing` sorts out `stacks` and `verses` and writes each text under its melody. `write` makes a
//! file for the plugin, with the notes' bends and swells from `wheels`.

mod chunks;
mod clock;
mod controls;
mod decoder;
mod events;
mod notes;
mod placing;
mod reader;
mod remarks;
mod stacks;
mod state;
mod staves;
mod syllables;
mod sysex;
mod texts;
mod verses;
mod wheels;
mod write;

pub use chunks::find;

use cantoria_dsp::MAX_PARTS;

use crate::error::{Error, Limit};
use crate::options::Options;
use crate::parsed::melodies;
use crate::parsed::names::{self, Role};
use crate::parsed::score::{ParsedScore, check_length};
use crate::score::Warning;

pub fn read(bytes: &[u8], options: &Options) -> Result<ParsedScore, Error> {
    let mut file = chunks::parse(bytes)?;
    if file.tracks.iter().all(|track| track.notes.is_empty()) {
        let cut = Error::Damaged("it is cut off before its first note".into());
        return Err(if file.cut_off { cut } else { Error::NoNotes });
    }
    clock::join_patterns(&mut file);
    let mut warnings = Vec::new();
    let clock = clock::Clock::new(&file, &mut warnings)?;
    if let Some(track) = file.tracks.iter().rfind(|track| !track.complete) {
        let message = match file.cut_off {
            true => "the file is cut off or damaged here, and is sung as far as it goes",
            false => "a track has no end, so the file may be cut off; it is sung as far as it goes",
        };
        warnings.push(Warning::at(clock.tick(track.end), message));
    } else if file.cut_off {
        warnings.push(Warning::new("the file is cut off: some of its tracks are missing"));
    }
    let decoder = decoder::Decoder::new(&file);
    let (channels, drums) = staves::gather(&file, &clock, &decoder, &mut warnings)?;
    let end = channels.iter().flat_map(|channel| &channel.notes).map(|note| note.end).max();
    check_length(&clock.timeline, end.ok_or(Error::NoNotes)?)?;
    // These are parts whatever else is found, so the words need not be read to refuse them.
    let is_named_singer = |channel: &&staves::Channel| channel.staff.role == Role::Sung;
    if options.parts.is_empty() && channels.iter().filter(is_named_singer).count() > MAX_PARTS {
        return Err(Limit::Parts.into());
    }
    let mut reader = texts::TextReader::new(&file, &clock, &decoder, options.reading.language);
    let texts = reader.gather(&channels);
    warnings.append(&mut reader.warnings);
    let headers = reader.headers;
    let tune = file.xf_field(0).unwrap_or_default().split(',');
    let tune: Vec<u8> = tune.filter_map(|number| number.trim().parse().ok()).take(16).collect();
    let is_sung = |channel: &&staves::Channel| {
        channel.staff.role == Role::Sung && !names::sections(&channel.staff.name).is_empty()
    };
    let is_choir = channels.iter().filter(is_sung).count() > 1;
    let has_drums = !drums.is_empty();
    let first = &file.tracks[0];
    let first_name = first.name.map(|name| decoder.name(name));
    let others_named =
        file.tracks[1..].iter().any(|track| track.name.is_some() && !track.notes.is_empty());
    let is_title = |name: &String| {
        !name.eq_ignore_ascii_case("control track")
            && (first.notes.is_empty() || (names::role(name) == Role::Unknown && !others_named))
    };
    let title = headers.title.or(first_name.filter(is_title)).unwrap_or_default();
    let mut parsed = ParsedScore::new(title, clock.timeline, warnings);
    (parsed.language, parsed.has_drums) = (headers.language, has_drums);
    parsed.is_band = (headers.karaoke || has_drums) && !is_choir;
    parsed.percussion = drums;
    drop(file);
    let mut origins = Vec::new();
    for mut channel in channels {
        let (melodies, overlaps) = melodies::divide(channel.notes, parsed.staves.len())?;
        channel.staff.overlaps = overlaps;
        if channel.staff.name == parsed.title {
            channel.staff.name.clear();
        }
        parsed.melodies.extend(melodies);
        parsed.staves.push(channel.staff);
        let is_tune = tune.contains(&(channel.number + 1));
        origins.push(placing::Origin { track: channel.track, channel: channel.number, is_tune });
    }
    placing::place(texts, &mut parsed, &origins, options)?;
    Ok(parsed)
}

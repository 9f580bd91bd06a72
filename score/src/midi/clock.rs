//! A MIDI file's own time, as beats, bars and tempos.

use super::events::{Control, File, Time, Track};
use crate::error::Error;
use crate::parsed::align::TOGETHER;
use crate::parsed::names;
use crate::score::Warning;
use crate::timeline::{Bar, Tick, Timeline, ticks};

pub struct Clock {
    beats_per_unit: f64,
    pub timeline: Timeline,
}

impl Clock {
    pub fn new(file: &File, warnings: &mut Vec<Warning>) -> Result<Self, Error> {
        let mut tempos: Vec<_> = file.tracks.iter().flat_map(|track| &track.tempos).collect();
        tempos.sort_by_key(|&&(time, _)| time);
        let seconds_per_beat = |microseconds: u32| f64::from(microseconds) / 1e6;
        let beats_per_unit = match file.division {
            [0, 0] | [0x80..=0xff, 0] => {
                return Err(Error::Damaged("its unit of time is zero".into()));
            }
            // SMPTE time is in frames, which no change of tempo moves.
            [frames @ 0x80..=0xff, units] => {
                tempos.truncate(usize::from(tempos.first().is_some_and(|tempo| tempo.0 == 0)));
                let rate = if frames == 0xe3 { 29.97 } else { f64::from(frames.wrapping_neg()) };
                let beat = tempos.first().map_or(0.5, |tempo| seconds_per_beat(tempo.1));
                1.0 / (rate * f64::from(units) * beat)
            }
            division => {
                if tempos.is_empty() {
                    warnings.push(Warning::new(
                        "there is no tempo, so it is sung at 120 beats a minute; --tempo changes that",
                    ));
                }
                1.0 / f64::from(u16::from_be_bytes(division))
            }
        };
        let tick = |time: Time| ticks(time as f64 * beats_per_unit);
        let mut meters: Vec<_> = file.tracks.iter().flat_map(|track| &track.meters).collect();
        meters.sort_by_key(|&&(time, _)| time);
        let bars = meters.into_iter().scan(Bar::new(0, 1, (4, 4)), |bar, &(time, meter)| {
            // abc2midi writes its meters a tick late.
            let passed = (tick(time) - bar.start + bar.length - TOGETHER).max(0) / bar.length;
            let number = bar.number.saturating_add(passed.try_into().unwrap_or(u32::MAX));
            *bar = Bar::new(tick(time), number, meter);
            Some(*bar)
        });
        let tempos = tempos.into_iter().map(|&(time, tempo)| (tick(time), seconds_per_beat(tempo)));
        Ok(Self { beats_per_unit, timeline: Timeline::new(tempos, bars) })
    }

    pub fn tick(&self, time: Time) -> Tick {
        ticks(time as f64 * self.beats_per_unit)
    }
}

/// Type 2 has patterns that follow each other, and they become one track. A file that says it is
/// type 2 but names a different singer on each track is a choir's, and is left as it is.
pub fn join_patterns(file: &mut File) {
    let named = file.tracks.iter().filter_map(|track| track.name);
    let mut named: Vec<_> =
        named.map(|name| names::sections(&String::from_utf8_lossy(name))).collect();
    named.retain(|sections| !sections.is_empty());
    named.dedup();
    let words_apart = |track: &Track| track.notes.is_empty() && track.texts.len() > 3;
    if file.format != 2 || named.len() > 1 || file.tracks.iter().any(words_apart) {
        return;
    }
    let mut whole = Track { complete: true, ..Track::default() };
    for mut track in file.tracks.drain(..) {
        let from = whole.end;
        for note in &mut track.notes {
            note.start += from;
            note.end = note.end.map(|end| end + from);
        }
        track.texts.iter_mut().for_each(|text| text.time += from);
        whole.end += if track.notes.is_empty() { 0 } else { track.end };
        whole.name = if whole.notes.is_empty() { track.name } else { whole.name };
        whole.complete &= track.complete;
        whole.notes.append(&mut track.notes);
        whole.texts.append(&mut track.texts);
        whole.tempos.extend(track.tempos.iter().map(|&(time, tempo)| (time + from, tempo)));
        whole.meters.extend(track.meters.iter().map(|&(time, meter)| (time + from, meter)));
        whole.controls.extend(track.controls.iter().map(|&c| Control { time: c.time + from, ..c }));
        whole.xf_header = whole.xf_header.or(track.xf_header);
    }
    whole.texts.sort_by_key(|text| text.time);
    whole.controls.sort_by_key(|control| control.time);
    file.tracks.push(whole);
}

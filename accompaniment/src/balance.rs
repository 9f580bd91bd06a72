//! Keeps an accompaniment under the singers, as a player would. A file's own levels cannot be
//! trusted: it may set an orchestra against one voice. Both sides are judged from their notes.

use std::ops::Range;

use cantoria_dsp::Song;

use crate::note::Note;

/// The accompaniment has at most this share of the singers' power, which is 3 dB under them.
const MOST_SHARE: f64 = 0.5;
/// A note that dies away has the energy of a part that sings this long at the same velocity.
const STRUCK_SECONDS: f64 = 0.3;
/// A note that is held has this share of such a part's power.
const HELD_SHARE: f64 = 0.09;

/// The gain is 1 unless the notes would be too loud.
pub fn gain(notes: &[Note], song: &Song) -> f32 {
    let played = notes.iter().map(|note| {
        let seconds = note.end - note.start;
        let as_if_sung = if note.key.sound.dies_away() {
            seconds / (1.0 + seconds / STRUCK_SECONDS)
        } else {
            HELD_SHARE * seconds
        };
        (note.start..note.end, as_if_sung * power(note.velocity))
    });
    let sung = song.lines.iter().flat_map(|line| &line.notes);
    let sung =
        sung.map(|note| (note.start..note.end, (note.end - note.start) * power(note.velocity)));
    match (mean_power(played), mean_power(sung)) {
        (Some(played), Some(sung)) => (MOST_SHARE * sung / played).sqrt().min(1.0) as f32,
        _ => 1.0,
    }
}

fn power(velocity: f32) -> f64 {
    10f64.powf(f64::from(cantoria_dsp::Note::level_db(velocity)) / 10.0)
}

/// Takes each note's time and energy. Rests do not count, and with no notes it gives `None`.
fn mean_power(notes: impl Iterator<Item = (Range<f64>, f64)>) -> Option<f64> {
    let (mut spans, energies): (Vec<_>, Vec<_>) = notes.unzip();
    spans.sort_by(|a, b| a.start.total_cmp(&b.start));
    let seconds: f64 = joined(spans).iter().map(|span| span.end - span.start).sum();
    (seconds > 0.0).then(|| energies.iter().sum::<f64>() / seconds)
}

/// Joins the spans that touch. They must be in order of their starts.
pub fn joined(spans: impl IntoIterator<Item = Range<f64>>) -> Vec<Range<f64>> {
    let mut joined: Vec<Range<f64>> = Vec::new();
    for span in spans {
        match joined.last_mut() {
            Some(last) if span.start <= last.end => last.end = last.end.max(span.end),
            _ => joined.push(span),
        }
    }
    joined
}

//! A score in the form that the engine sings, timed in seconds.

use cantoria_dsp::{Curve, Join, Line, Note, Song};

use crate::score::{Part, Score, SungNote};
use crate::timeline::Tick;

impl Score {
    /// The song has the score's own tempo, and a line for each part in the same order.
    pub fn song(&self) -> Song {
        let time = |tick: Tick| self.timeline.seconds(tick);
        let line = |part: &Part| {
            // Under a pitch curve every note has the same key, so that nothing but the curve moves.
            let centre = (!part.pitch.is_empty()).then(|| {
                part.notes.iter().map(|note| f32::from(note.key)).sum::<f32>()
                    / part.notes.len() as f32
            });
            let note = |(index, note): (usize, &SungNote)| Note {
                start: time(note.start),
                end: time(part.written_end(index)),
                key: centre.unwrap_or(f32::from(note.key) + f32::from(note.cents) / 100.0),
                velocity: note.velocity,
                lyric: note.lyric,
                beat: self.timeline.beat_at(note.start),
                articulation: note.articulation,
            };
            let curve = |points: &[(Tick, f32)], zero: f32| {
                Curve(points.iter().map(|&(tick, value)| (time(tick), value - zero)).collect())
            };
            let notes = part.notes.iter().enumerate().map(note).collect();
            let mut line = Line::new(part.section, notes);
            line.singers = part.is_solo.then_some(1);
            line.bend = match centre {
                Some(centre) => curve(&part.pitch, centre),
                None => curve(&part.bends(), 0.0),
            };
            line.swell = curve(&part.swell, 0.0);
            line
        };
        Song { lines: self.parts.iter().map(line).collect() }
    }
}

impl Part {
    /// The engine shortens a staccato note itself, so it is given the whole of one.
    fn written_end(&self, index: usize) -> Tick {
        let note = &self.notes[index];
        match self.notes.get(index + 1) {
            Some(next) if note.articulation.staccato && next.articulation.join == Join::Usual => {
                next.start.min(2 * note.end - note.start)
            }
            _ => note.end,
        }
    }

    /// The bends of its notes as one curve. It changes from one note's to the next's in the middle
    /// of a rest, where neither a release nor a consonant is heard.
    fn bends(&self) -> Vec<(Tick, f32)> {
        let mut curve = Vec::new();
        for (index, note) in self.notes.iter().enumerate().filter(|(_, it)| !it.bend.is_empty()) {
            let own = Curve(note.bend.iter().map(|&(at, bend)| (at as f64, bend)).collect());
            let length = note.end - note.start;
            let inside = note.bend.iter().filter(|&&(at, _)| 0 < at && at < length);
            let (first, last) = (own.at(0.0), own.at(length as f64));
            if let Some(before) = self.notes[..index].last() {
                let from = before.end.midpoint(note.start);
                curve.extend([(from, 0.0), (from, first)]);
            }
            curve.push((note.start, first));
            curve.extend(inside.map(|&(at, bend)| (note.start + at, bend)));
            curve.push((note.end, last));
            if let Some(next) = self.notes.get(index + 1) {
                let to = note.end.midpoint(next.start);
                curve.extend([(to, last), (to, 0.0)]);
            }
        }
        curve
    }
}

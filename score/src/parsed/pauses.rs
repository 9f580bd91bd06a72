//! Silences that are written into no bar: a caesura, and the breath between two verses.
//!
//! Each is made by ending the notes a moment early and stretching that moment in the tempo map, so
//! the bars keep their beats.

use crate::parsed::score::ParsedScore;
use crate::timeline::{BEAT, Tick, beats};

const MOMENT: Tick = BEAT / 8;
/// A pause lasts a beat, within these seconds.
const SHORTEST: f64 = 0.6;
const LONGEST: f64 = 1.5;

impl ParsedScore {
    /// A caesura adds a beat. A breath adds only what the rest before it lacks of one.
    pub fn make_pauses(&mut self) {
        let caesuras = std::mem::take(&mut self.caesuras).into_iter().map(|tick| (tick, true));
        let breaths = std::mem::take(&mut self.breaths).into_iter().map(|tick| (tick, false));
        let mut pauses: Vec<_> = caesuras.chain(breaths).filter(|&(at, _)| at > MOMENT).collect();
        if pauses.is_empty() {
            return;
        }
        pauses.sort_unstable();
        pauses.dedup_by(|later, kept| later.0 - kept.0 < MOMENT);
        let mut ends: Vec<Tick> = self.notes().map(|note| note.end).collect();
        ends.sort_unstable();
        let timeline = &self.timeline;
        let stretch = |&(tick, is_caesura): &(Tick, bool)| {
            let beat = beats(timeline.bar_at(tick).pulse()) * timeline.seconds_per_beat(tick);
            let last =
                ends[..ends.partition_point(|&end| end <= tick)].last().filter(|_| !is_caesura);
            let rest = last.map_or(0.0, |&end| timeline.seconds(tick) - timeline.seconds(end));
            (tick - MOMENT..tick, (beat.clamp(SHORTEST, LONGEST) - rest).max(0.0))
        };
        let stretches: Vec<_> = pauses.iter().map(stretch).collect();
        self.timeline = timeline.stretched(&stretches);
        for note in self.melodies.iter_mut().flat_map(|melody| &mut melody.notes) {
            let next = pauses.get(pauses.partition_point(|&(tick, _)| tick < note.end));
            if let Some(&(tick, _)) = next {
                note.gap = note.gap.max(note.end - (tick - MOMENT));
                note.breathes |= note.end > tick - MOMENT;
            }
        }
    }
}

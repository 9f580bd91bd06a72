//! Joins the readings of a file's verses into one performance.

use crate::error::{Limit, MAX_NOTES};
use crate::parsed::score::{ParsedScore, WrittenNote, check_length};
use crate::timeline::Tick;

impl ParsedScore {
    /// Goes on with another reading of the same file, after a breath. The empty bars between the
    /// two are left out.
    pub fn append(&mut self, next: Self) -> Result<(), Limit> {
        let last = self.notes().map(|note| note.end).max().unwrap_or(1);
        let first = next.notes().map(|note| note.start).min().unwrap_or(0);
        let (last_bar, first_bar) = (self.timeline.bar_at(last - 1), next.timeline.bar_at(first));
        // An upbeat that fits into the last bar's rest is sung there.
        let overlaps =
            last_bar.length == first_bar.length && last - last_bar.start <= first - first_bar.start;
        let seam = last_bar.start + if overlaps { 0 } else { last_bar.length };
        let delay = seam - first_bar.start;
        self.timeline = self.timeline.followed_by(&next.timeline, first + delay, delay);
        self.breaths.push(first + delay);
        let later = |note: WrittenNote| WrittenNote {
            start: note.start + delay,
            end: note.end + delay,
            ..note
        };
        for (melody, more) in self.melodies.iter_mut().zip(next.melodies) {
            melody.notes.extend(more.notes.into_iter().map(later));
        }
        self.percussion.extend(next.percussion.into_iter().map(later));
        for (staff, more) in self.staves.iter_mut().zip(next.staves) {
            staff.pedal.iter_mut().for_each(|down| down.end = down.end.min(last));
            let moved = |tick: Tick| tick.max(first) + delay;
            staff.pedal.extend(more.pedal.iter().map(|down| moved(down.start)..moved(down.end)));
            staff.pedal.retain(|down| !down.is_empty());
        }
        for mut warning in next.warnings {
            if self.warnings.iter().all(|known| known.message != warning.message) {
                warning.at = warning.at.map(|at| at + delay);
                self.warnings.push(warning);
            }
        }
        check_length(&self.timeline, self.notes().map(|note| note.end).max().unwrap_or(0))?;
        if self.notes().count() > MAX_NOTES { Err(Limit::Notes) } else { Ok(()) }
    }
}

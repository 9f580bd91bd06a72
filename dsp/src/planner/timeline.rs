//! The planner's times for a whole line, for writing it in another form than sound.

use super::{Conditions, OPEN, PlannedNote, Planner, Segment, Timing};
use crate::{EngineSettings, Lyric, Note, Phoneme};

/// One sound of a line, or a rest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimedSound {
    /// `None` is a rest.
    pub sound: Option<Phoneme>,
    pub start: f64,
    pub end: f64,
}

/// The sounds of `notes` from the first to the last, timed as the choir sings them at the normal
/// Consonant Duration. The vowel of a melisma is one sound, and the scrap of vowel beside a tap is
/// given to the consonant before it.
pub fn timed_sounds(notes: &[Note]) -> Vec<TimedSound> {
    let mut planner = Planner::new();
    let (mut segments, mut now) = (Vec::new(), -OPEN);
    for note in notes {
        while !planner.has_room() {
            let (first, count) = (planner.current, planner.line.len());
            now = planner.line[first].end;
            let sung = planner.line[first..count - 1].iter().take_while(|sound| sound.end <= now);
            segments.extend(sung);
            planner.advance(now);
        }
        let note = PlannedNote::new(note, &EngineSettings::default());
        planner.add(&note, Conditions { now, stretch: 1.0 });
    }
    segments.extend(&planner.line[planner.current..planner.line.len() - 1]);

    let starts_a_held_note = |segment: &Segment| match segment.timing {
        Timing::At(at) => {
            let index = notes.partition_point(|note| note.start < at);
            notes.get(index).is_some_and(|note| note.lyric == Lyric::Hold)
        }
        _ => false,
    };
    let mut sounds: Vec<TimedSound> = Vec::new();
    for segment in segments.iter().skip(1) {
        let &Segment { sound, start, end, is_scrap, .. } = segment;
        match sounds.last_mut() {
            Some(last) if is_scrap || last.sound == sound && starts_a_held_note(segment) => {
                last.end = end;
            }
            _ => sounds.push(TimedSound { sound, start, end }),
        }
    }
    sounds
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Articulation, Beat, Syllable};
    use Phoneme::*;

    #[test]
    fn a_line_longer_than_the_planner_holds_loses_no_sound() {
        let note = |index: u16| Note {
            start: index.into(),
            end: f64::from(index + 1),
            key: 60.0,
            velocity: 0.7,
            lyric: match index % 2 {
                0 => Lyric::Sing(Syllable::new(&[B, Tap, A])),
                _ => Lyric::Hold,
            },
            beat: Beat::UNKNOWN,
            articulation: Articulation::PLAIN,
        };
        let sounds = timed_sounds(&(0..600).map(note).collect::<Vec<_>>());
        assert_eq!(sounds.len(), 900);
        assert!(sounds.windows(2).all(|pair| pair[0].end == pair[1].start));
        for (syllable, beat) in sounds.chunks(3).zip((0..).step_by(2)) {
            assert!(syllable.iter().map(|timed| timed.sound).eq([B, Tap, A].map(Some)));
            assert!((syllable[2].start - f64::from(beat)).abs() < 0.01);
        }
    }
}

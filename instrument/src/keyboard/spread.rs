//! Shares a chord among the sections.

use cantoria_dsp::Section;

/// More notes than this are placed one by one.
pub const MOST_NOTES: usize = 16;

/// A section would rather sing this many semitones out of its range than let another divide.
const DIVISION_COST: f32 = 3.5;
/// This cost breaks ties in favour of the higher section.
const DEPTH_COST: f32 = 0.01;

pub fn semitones_outside(section: Section, key: u8) -> u8 {
    let range = section.range();
    range.start().saturating_sub(key).max(key.saturating_sub(*range.end()))
}

/// Gives the section for each of `keys`, which go from high to low: by range, from the top, never
/// crossing, and dividing only when it must.
pub fn spread(keys: &[u8]) -> impl Iterator<Item = Section> + use<> {
    let cost = |section: Section, notes: &[u8]| {
        let outside: f32 =
            notes.iter().map(|&key| f32::from(semitones_outside(section, key))).sum();
        let count = notes.len() as f32;
        outside
            + DEPTH_COST * f32::from(section as u8) * count
            + DIVISION_COST * count * (count - 1.0) / 2.0
    };
    let count = keys.len();
    let mut best = (f32::INFINITY, [0; 3]);
    for alto in 0..=count {
        for tenor in alto..=count {
            for bass in tenor..=count {
                let shares = [&keys[..alto], &keys[alto..tenor], &keys[tenor..bass], &keys[bass..]];
                let total =
                    Section::ALL.into_iter().zip(shares).map(|(s, notes)| cost(s, notes)).sum();
                if total < best.0 {
                    best = (total, [alto, tenor, bass]);
                }
            }
        }
    }
    (0..count).map(move |note| Section::ALL[best.1.iter().filter(|&&first| first <= note).count()])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn initials(keys: &[u8]) -> String {
        spread(keys).map(|section| &section.name()[..1]).collect()
    }

    #[test]
    fn a_single_note_goes_to_the_highest_section_that_has_it() {
        assert_eq!(
            [90, 60, 55, 50, 45, 20].map(|key| initials(&[key])),
            ["s", "s", "a", "t", "b", "b"]
        );
    }

    #[test]
    fn chords_are_spread_from_the_top() {
        assert_eq!(initials(&[72, 64, 55, 48]), "satb");
        assert_eq!(initials(&[72, 67, 64, 60]), "satb");
        assert_eq!(initials(&[67, 64, 60]), "sat");
        assert_eq!(initials(&[67, 43]), "sb");
    }

    #[test]
    fn sections_divide_for_more_than_four_notes_or_to_stay_in_range() {
        assert_eq!(initials(&[79, 76, 72, 67, 60, 55, 48, 43]), "ssaattbb");
        assert_eq!(initials(&[84, 81, 79, 76]), "sssa");
    }
}

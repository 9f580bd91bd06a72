//! The Doubling parameter: which sections sing one key together, and in which octaves.

use std::ops::RangeInclusive;

use cantoria_dsp::Section::{self, Alto, Bass, Soprano, Tenor};

use super::casting::REACH_SEMITONES;
use crate::params::{Param, Settings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Doubling {
    /// Each section sings this many semitones from the key, while it can reach that.
    pub sections: &'static [(Section, i16)],
}

impl Doubling {
    /// Gives `None` when it is off.
    pub fn of(settings: &Settings) -> Option<Self> {
        let sections: &[_] = match settings.choice(Param::Doubling)? {
            "women" => &[(Soprano, 0), (Alto, 0)],
            "women-octaves" => &[(Soprano, 12), (Alto, 0)],
            "men" => &[(Tenor, 0), (Bass, 0)],
            "men-octaves" => &[(Tenor, 0), (Bass, -12)],
            "all" => &[(Soprano, 0), (Alto, 0), (Tenor, 0), (Bass, 0)],
            "all-octaves" => &[(Soprano, 0), (Alto, 0), (Tenor, -12), (Bass, -12)],
            _ => return None,
        };
        Some(Self { sections })
    }

    /// Gives the key that a section sings. Two sections change octave together, so that they stay
    /// in unison or in octaves. Four share less than an octave, so each looks to its own range.
    pub fn sung_key(self, section: Section, key: u8) -> u8 {
        let own = self.sections.iter().find(|one| one.0 == section);
        let Some(&(_, shift)) = own else { return key };
        let together =
            self.sections.iter().filter(|one| self.sections.len() == 2 || one.0 == section);
        let (lowest, highest) = together.fold((0, 127), |(lowest, highest), &(section, shift)| {
            let reach = reach(section);
            (lowest.max(reach.start() - shift), highest.min(reach.end() - shift))
        });
        let key = i16::from(key);
        let octaves = |beyond: i16| (beyond.max(0) + 11) / 12;
        (key + 12 * (octaves(lowest - key) - octaves(key - highest)) + shift) as u8
    }
}

fn reach(section: Section) -> RangeInclusive<i16> {
    let (lowest, highest) = section.range().into_inner();
    (lowest - REACH_SEMITONES).into()..=(highest + REACH_SEMITONES).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_section_sings_each_key_in_an_octave_that_it_can_reach() {
        for choice in 1..=6u8 {
            let settings = Settings::default().with(Param::Doubling, choice.into());
            let doubling = Doubling::of(&settings).unwrap();
            for key in 0..128 {
                let mut unshifted = Vec::new();
                for &(section, shift) in doubling.sections {
                    let sung = doubling.sung_key(section, key);
                    assert!(sung % 12 == key % 12 && reach(section).contains(&sung.into()));
                    unshifted.push(i16::from(sung) - shift);
                }
                assert!(unshifted.len() == 4 || unshifted[0] == unshifted[1], "{choice}: {key}");
            }
        }
    }
}

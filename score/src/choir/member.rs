//! The melodies that may be sung, and the names by which a user picks them.

use cantoria_dsp::{MAX_PARTS, Section};

use crate::encoding::printable;
use crate::error::Error;
use crate::parsed::score::{Melody, Staff};

/// A melody on its way to being a part.
pub struct Member {
    pub melody: Melody,
    pub name: String,
    /// Where its section divides: the name that it had as a few notes, and the section's name.
    pub former_name: Option<String>,
    pub family: Option<String>,
    pub section: Section,
    /// The user chose its voice type.
    pub is_settled: bool,
    /// It belongs to the choir, or was asked for.
    pub sung: bool,
    /// The options leave it in. A singer who is left out still lends words.
    pub is_wanted: bool,
    /// It has a soloist's alternative notes.
    pub is_alternative: bool,
    pub is_solo: bool,
    pub guesses: Vec<String>,
}

impl Member {
    /// The melody's mean key, in cents.
    pub fn height(&self) -> u32 {
        (self.melody.mean_key() * 100.0) as u32
    }

    pub fn answers_to(&self, name: &str, staves: &[Staff]) -> bool {
        let name = printable(name).to_lowercase();
        let staff = Some(&staves[self.melody.staff].name).filter(|_| !self.is_alternative);
        let names = [Some(&self.name), self.former_name.as_ref(), self.family.as_ref(), staff];
        names.into_iter().flatten().any(|own| own.to_lowercase() == name)
    }
}

/// The members that a user means by `name`: by their own names, or else by their voice type.
pub fn named(members: &[Member], name: &str, staves: &[Staff]) -> Result<Vec<usize>, Error> {
    let matching = |test: &dyn Fn(&Member) -> bool| {
        let found: Vec<usize> = (0..members.len()).filter(|&i| test(&members[i])).collect();
        (!found.is_empty()).then_some(found)
    };
    let by_type = |member: &Member| {
        member.sung && !member.is_alternative && member.section.name().eq_ignore_ascii_case(name)
    };
    matching(&|member| member.answers_to(name, staves)).or_else(|| matching(&by_type)).ok_or_else(
        || {
            let listed =
                members.iter().filter(|member| member.sung).map(|member| member.name.clone());
            let known = listed.chain(unsung_names(members, staves)).take(MAX_PARTS).collect();
            Error::NoSuchPart { name: printable(name), known }
        },
    )
}

pub fn unsung_names(members: &[Member], staves: &[Staff]) -> Vec<String> {
    let mut names = Vec::new();
    for member in members.iter().filter(|member| member.melody.rank == 0) {
        let staff = member.melody.staff;
        let name =
            Some(&staves[staff].name).filter(|name| !name.is_empty()).unwrap_or(&member.name);
        if !members.iter().any(|other| other.sung && other.melody.staff == staff)
            && !names.contains(name)
        {
            names.push(name.clone());
        }
    }
    names
}

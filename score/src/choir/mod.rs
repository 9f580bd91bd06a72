//! From a sheet to the parts that a choir sings.
//!
//! `singers` decides which strands are sung, and `casting` gives each a voice type and a name.
//! `typed` lays a user's words under them, `sharing` passes words to the strands that lack them,
//! `melody` fits a karaoke tune to a voice, and `pronounce` makes the parts.

mod casting;
mod melody;
mod pronounce;
mod sharing;
mod singers;
mod typed;

pub use casting::by_range;

use std::cmp::Reverse;

use cantoria_dsp::{MAX_PARTS, Section};

use crate::encoding::printable;
use crate::error::{Error, Limit, MAX_NOTES};
use crate::options::Options;
use crate::score::{Score, Warning};
use crate::sheet::{Sheet, Staff, Strand};

/// A strand on its way to being a part.
struct Member {
    strand: Strand,
    name: String,
    section: Section,
    /// It belongs to the choir, or was asked for.
    sung: bool,
    guesses: Vec<String>,
}

impl Member {
    /// Its mean key, in cents.
    fn height(&self) -> u32 {
        (self.strand.mean_key() * 100.0) as u32
    }

    fn answers_to(&self, name: &str, staves: &[Staff]) -> bool {
        let name = printable(name).to_lowercase();
        [&self.name, &staves[self.strand.staff].name].iter().any(|own| own.to_lowercase() == name)
    }
}

/// The members that a user means by `name`: by their own names, or else by their voice type.
fn named(members: &[Member], name: &str, staves: &[Staff]) -> Result<Vec<usize>, Error> {
    let matching = |test: &dyn Fn(&Member) -> bool| {
        let found: Vec<usize> = (0..members.len()).filter(|&i| test(&members[i])).collect();
        (!found.is_empty()).then_some(found)
    };
    let by_type = |member: &Member| member.sung && member.section.name().eq_ignore_ascii_case(name);
    matching(&|member| member.answers_to(name, staves)).or_else(|| matching(&by_type)).ok_or_else(
        || {
            let listed =
                members.iter().filter(|member| member.sung).map(|member| member.name.clone());
            let known = listed.chain(unsung_names(members, staves)).take(MAX_PARTS).collect();
            Error::NoSuchPart { name: printable(name), known }
        },
    )
}

fn unsung_names(members: &[Member], staves: &[Staff]) -> Vec<String> {
    let mut names = Vec::new();
    for member in members.iter().filter(|member| member.strand.rank == 0) {
        let staff = member.strand.staff;
        let name =
            Some(&staves[staff].name).filter(|name| !name.is_empty()).unwrap_or(&member.name);
        if !members.iter().any(|other| other.sung && other.strand.staff == staff)
            && !names.contains(name)
        {
            names.push(name.clone());
        }
    }
    names
}

pub fn assemble(mut sheet: Sheet, options: &Options) -> Result<Score, Error> {
    if let Some(wanted) = options.verse.filter(|&verse| verse > sheet.verses) {
        return Err(Error::NoSuchVerse { wanted, last: sheet.verses });
    }
    if sheet.verses > 1 && !sheet.sings_all_verses && options.verse.is_none() {
        let message = format!("not all of the {} verses are sung; --verse picks one", sheet.verses);
        sheet.warnings.push(Warning::new(message));
    }
    let sung = singers::choose(&mut sheet);
    sheet.is_band &= sheet.has_drums || sung.iter().filter(|&&sung| sung).count() == 1;
    let strands = std::mem::take(&mut sheet.strands);
    let mut members = casting::cast(strands, &sung, &sheet.staves);
    let mut wanted = vec![options.parts.is_empty(); members.len()];
    for name in &options.parts {
        for index in named(&members, name, &sheet.staves)? {
            (members[index].sung, wanted[index]) = (true, true);
        }
    }
    let mut settled = vec![false; members.len()];
    for (name, section) in &options.voice_types {
        for index in named(&members, name, &sheet.staves)? {
            (members[index].section, settled[index]) = (*section, true);
            members[index].guesses.clear();
        }
    }
    let performed =
        || members.iter().zip(&wanted).filter(|&(member, &wanted)| member.sung && wanted);
    if performed().count() > MAX_PARTS {
        return Err(Limit::Parts.into());
    } else if performed().map(|(member, _)| member.strand.tones.len()).sum::<usize>() > MAX_NOTES {
        return Err(Limit::Notes.into());
    }
    let typed_language = typed::lay_under(&mut members, &mut sheet, options)?;
    let mut reading = options.reading.clone();
    reading.language = typed_language
        .or(reading.language)
        .or_else(|| pronounce::declared_language(&members, &sheet));
    sharing::share(&mut members, &wanted, &mut sheet.warnings);
    members.iter_mut().zip(&wanted).for_each(|(member, wanted)| member.sung &= wanted);
    let unsung = unsung_names(&members, &sheet.staves);
    let mut parts = Vec::new();
    let mut members: Vec<_> =
        members.into_iter().zip(settled).enumerate().filter(|(_, (m, _))| m.sung).collect();
    // The part with the most words shows the language of all.
    members.sort_by_cached_key(|(_, (member, _))| Reverse(member.strand.syllables().count()));
    for (order, (mut member, settled)) in members {
        let overlaps = std::mem::take(&mut sheet.staves[member.strand.staff].overlaps);
        let message = format!("{}: a note overlaps the next, and is cut short", member.name);
        sheet.warnings.extend(Warning::at_each(&overlaps, &message));
        melody::fit_to_voice(&mut member, settled, &mut sheet);
        let height = (member.strand.is_divisi(), Reverse(member.height()));
        let part = pronounce::part(member, &reading, &mut sheet.warnings);
        reading.language.get_or_insert(part.language);
        parts.push(((part.section, height, order), part));
    }
    parts.sort_by_key(|&(place, _)| place);
    let parts: Vec<_> = parts.into_iter().map(|(_, part)| part).collect();
    let Sheet { title, timeline, verses, mut warnings, .. } = sheet;
    if parts.is_empty() {
        return Err(Error::NoNotes);
    } else if parts.iter().flat_map(|part| &part.notes).all(|note| note.text.is_empty()) {
        warnings
            .push(Warning::new("there are no words, so it is sung on \"ah\"; --lyrics adds some"));
    }
    warnings.sort_by_key(|warning| warning.at);
    warnings.dedup();
    Ok(Score { title, timeline, parts, unsung, verses, warnings })
}

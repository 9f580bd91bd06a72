//! From a parsed score to the parts that a choir sings.
//!
//! `singers` decides which melodies are sung, and `casting` makes each a named `member`.
//! `typed` lays a user's words under them, `sharing` passes words to the melodies that lack them,
//! `tune` fits a karaoke tune to a range, and `pronounce` makes the parts.

mod casting;
mod instruments;
mod member;
mod part;
mod pronounce;
mod sharing;
mod singers;
mod tune;
mod typed;

pub use casting::by_range;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use cantoria_dsp::MAX_PARTS;

use self::member::{named, unsung_names};
use crate::error::{Error, Limit, MAX_NOTES};
use crate::options::{Options, Verses};
use crate::parsed::score::ParsedScore;
use crate::score::{Score, Warning};

pub fn assemble(mut parsed: ParsedScore, options: &Options) -> Result<Score, Error> {
    if let Some(wanted) = options.verses.highest().filter(|&verse| verse > parsed.verses) {
        return Err(Error::NoSuchVerse { wanted, last: parsed.verses });
    }
    if parsed.verses > 1 && !parsed.sings_all_verses && options.verses == Verses::AsWritten {
        let message =
            format!("not all of the {} verses are sung; --verse picks one", parsed.verses);
        parsed.warnings.push(Warning::new(message));
    }
    parsed.make_pauses();
    let sung = singers::choose(&mut parsed);
    parsed.is_band &= parsed.has_drums || sung.iter().filter(|&&sung| sung).count() == 1;
    let melodies = std::mem::take(&mut parsed.melodies);
    let mut members = casting::cast(melodies, &sung, &parsed.staves);
    let mut wanted = vec![options.parts.is_empty(); members.len()];
    for name in &options.parts {
        for index in named(&members, name, &parsed.staves)? {
            (members[index].sung, wanted[index]) = (true, true);
        }
    }
    let mut settled = vec![false; members.len()];
    for (name, section) in &options.sections {
        for index in named(&members, name, &parsed.staves)? {
            (members[index].section, settled[index]) = (*section, true);
            members[index].guesses.clear();
        }
    }
    for name in &options.soloists {
        named(&members, name, &parsed.staves)?.into_iter().for_each(|i| members[i].is_solo = true);
    }
    let performed =
        || members.iter().zip(&wanted).filter(|&(member, &wanted)| member.sung && wanted);
    if performed().count() > MAX_PARTS {
        return Err(Limit::Parts.into());
    } else if performed().map(|(member, _)| member.melody.notes.len()).sum::<usize>() > MAX_NOTES {
        return Err(Limit::Notes.into());
    }
    let typed_language = typed::lay_under(&mut members, &mut parsed, options)?;
    let mut reading = options.reading.clone();
    reading.language = typed_language
        .or(reading.language)
        .or_else(|| pronounce::declared_language(&members, &parsed));
    sharing::share(&mut members, &wanted, &mut parsed.warnings);
    let mut played: BTreeMap<usize, Vec<_>> = BTreeMap::new();
    for member in members.iter().filter(|member| !member.sung) {
        let own = member.melody.notes.iter().filter(|note| !note.doubled);
        played.entry(member.melody.staff).or_default().extend(own.cloned());
    }
    let instruments = instruments::gather(played, &parsed);
    members.iter_mut().zip(&wanted).for_each(|(member, wanted)| member.sung &= wanted);
    let unsung = unsung_names(&members, &parsed.staves);
    let mut parts = Vec::new();
    let mut members: Vec<_> =
        members.into_iter().zip(settled).enumerate().filter(|(_, (m, _))| m.sung).collect();
    // The part with the most words shows the language of all.
    members.sort_by_cached_key(|(_, (member, _))| Reverse(member.melody.syllables().count()));
    for (order, (mut member, settled)) in members {
        let overlaps = std::mem::take(&mut parsed.staves[member.melody.staff].overlaps);
        let message = format!("{}: a note overlaps the next, and is cut short", member.name);
        parsed.warnings.extend(Warning::at_each(&overlaps, &message));
        for warning in std::mem::take(&mut parsed.staves[member.melody.staff].warnings) {
            let message = format!("{}: {}", member.name, warning.message);
            parsed.warnings.push(Warning { message, ..warning });
        }
        tune::fit_to_range(&mut member, settled, &mut parsed);
        let height = (member.melody.is_divisi(), Reverse(member.height()));
        let words = pronounce::words(&member.melody.notes, &reading, &mut parsed.warnings);
        let part = part::make(member, words, &mut parsed.warnings);
        reading.language.get_or_insert(part.language);
        parts.push(((part.section, height, order), part));
    }
    parts.sort_by_key(|&(place, _)| place);
    let parts: Vec<_> = parts.into_iter().map(|(_, part)| part).collect();
    let ParsedScore { title, timeline, verses, mut warnings, .. } = parsed;
    if parts.is_empty() {
        return Err(Error::NoNotes);
    } else if parts.iter().flat_map(|part| &part.notes).all(|note| note.text.is_empty()) {
        warnings
            .push(Warning::new("there are no words, so it is sung on \"ah\"; --lyrics adds some"));
    }
    warnings.sort_by_key(|warning| warning.at);
    warnings.dedup();
    Ok(Score { title, timeline, parts, unsung, instruments, verses, warnings })
}

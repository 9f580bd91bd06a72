//! From a parsed score to the parts that a choir sings.
//!
//! 1. `doubling` and `singers` decide which melodies are sung; the rest are `instruments`.
//! 2. `casting` makes each a named `member`, and `divisi` makes whole lines where a section divides.
//! 3. `typed` lays a user's words under them, and `sharing` passes `whole_words` to those that lack
//!    some. `tune` fits a karaoke tune to a range.
//! 4. `pronounce` gives the words their sounds, `corrections` mends them, and each member
//!    becomes a `part`, whose notes `phrasing` joins and shapes.

mod casting;
mod corrections;
mod divisi;
mod doubling;
mod instruments;
mod member;
mod part;
mod phrasing;
mod pronounce;
mod sharing;
mod singers;
mod tune;
mod typed;
mod whole_words;

pub use casting::by_range;

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use cantoria_dsp::{Lyric, MAX_PARTS, Syllable};

use self::member::{Member, named, unsung_names};
use self::pronounce::Pronouncer;
use crate::error::{Error, Limit, MAX_NOTES};
use crate::options::{Options, Verses};
use crate::parsed::score::{ParsedScore, WrittenNote};
use crate::score::{Part, Score, SungNote, Warning};

pub fn assemble(mut parsed: ParsedScore, options: &Options) -> Result<Score, Error> {
    if let Some(wanted) = options.verses.highest().filter(|&verse| verse > parsed.verses) {
        return Err(Error::NoSuchVerse { wanted, last: parsed.verses });
    }
    if parsed.verses > 1 && !parsed.sings_all_verses && options.verses == Verses::AsWritten {
        let count = parsed.verses;
        let message = format!("not all of the {count} verses are sung; --verse picks one, or all");
        parsed.warnings.push(Warning::new(message));
    }
    parsed.make_pauses();
    let mut members = cast(&mut parsed, options)?;
    let typed_language = typed::lay_under(&mut members, &mut parsed, options)?;
    let mut reading = options.reading.clone();
    reading.language = typed_language
        .or(reading.language)
        .or_else(|| pronounce::declared_language(&members, &parsed));
    sharing::share(&mut members, &mut parsed.warnings);
    let mut played: BTreeMap<usize, Vec<WrittenNote>> = BTreeMap::new();
    for member in &mut members {
        let staff = member.melody.staff;
        let notes = match (member.sung, member.is_wanted) {
            (false, _) => member.melody.notes.clone(),
            (true, true) => tune::fit_to_range(member, &mut parsed),
            (true, false) => Vec::new(),
        };
        played.entry(staff).or_default().extend(notes.into_iter().filter(|note| !note.doubled));
        member.sung &= member.is_wanted;
    }
    parsed.warnings.extend(instruments::plain_slides(&played));
    let instruments = instruments::gather(played, &parsed);
    let unsung = unsung_names(&members, &parsed.staves);
    let parts = make_parts(members, &mut parsed, Pronouncer::new(reading), options);
    parsed.warnings.extend(corrections::unused(&parts, options));
    let ParsedScore { title, timeline, verses, mut warnings, .. } = parsed;
    if parts.is_empty() {
        return Err(Error::NoNotes);
    } else if parts.iter().flat_map(|part| &part.notes).all(is_wordless) {
        warnings
            .push(Warning::new("there are no words, so it is sung on \"ah\"; --lyrics adds some"));
    }
    warnings.sort_by_key(|warning| warning.at);
    warnings.dedup();
    Ok(Score { title, timeline, parts, unsung, instruments, verses, warnings })
}

/// Makes a member of each melody, and applies the options that name parts.
fn cast(parsed: &mut ParsedScore, options: &Options) -> Result<Vec<Member>, Error> {
    doubling::find_doubled_voices(parsed);
    let sung = singers::choose(parsed);
    parsed.is_band &= parsed.has_drums || sung.iter().filter(|&&sung| sung).count() == 1;
    let melodies = std::mem::take(&mut parsed.melodies);
    let mut members = casting::cast(melodies, &sung, parsed);
    divisi::complete(&mut members, parsed)?;
    divisi::find_ossia_staves(&mut members, parsed);
    members.iter_mut().for_each(|m| m.is_wanted = options.parts.is_empty() && !m.is_alternative);
    for name in &options.parts {
        for index in named(&members, name, &parsed.staves)? {
            (members[index].sung, members[index].is_wanted) = (true, true);
        }
    }
    for (name, section) in &options.sections {
        for index in named(&members, name, &parsed.staves)? {
            (members[index].section, members[index].is_settled) = (*section, true);
            members[index].guesses.clear();
        }
    }
    for name in &options.soloists {
        named(&members, name, &parsed.staves)?.into_iter().for_each(|i| members[i].is_solo = true);
    }
    let performed = || members.iter().filter(|member| member.sung && member.is_wanted);
    if performed().count() > MAX_PARTS {
        return Err(Limit::Parts.into());
    } else if performed().map(|member| member.melody.notes.len()).sum::<usize>() > MAX_NOTES {
        return Err(Limit::Notes.into());
    }
    Ok(members)
}

/// The highest part comes first.
fn make_parts(
    members: Vec<Member>,
    parsed: &mut ParsedScore,
    mut pronouncer: Pronouncer,
    options: &Options,
) -> Vec<Part> {
    let blocks = corrections::blocks(&members, parsed, options);
    // The lines of a divided section stay together, in the order of their names.
    let heights: HashMap<String, u32> = members
        .iter()
        .filter_map(|member| Some((member.family.clone()?, member.height())))
        .collect();
    let mut members: Vec<_> = members.into_iter().enumerate().filter(|(_, m)| m.sung).collect();
    members.sort_by_cached_key(|(_, member)| Reverse(pronounce::variety(member)));
    let mut parts = Vec::new();
    for (order, member) in members {
        let staff = &mut parsed.staves[member.melody.staff];
        let overlaps = std::mem::take(&mut staff.overlaps);
        let overlap = Warning::at_each(&overlaps, "a note overlaps the next, and is cut short");
        for warning in overlap.into_iter().chain(std::mem::take(&mut staff.warnings)) {
            let message = format!("{}: {}", member.name, warning.message);
            parsed.warnings.push(Warning { message, ..warning });
        }
        let is_stray = member.melody.is_divisi() && member.family.is_none();
        let height = member.family.as_ref().map_or(member.height(), |family| heights[family]);
        let within = member.family.as_ref().map(|_| member.name.clone());
        let place = (member.section, is_stray, Reverse(height), within, order);
        let mut words = pronouncer.words(&member, &parsed.timeline, &mut parsed.warnings);
        for block in blocks.iter().filter(|block| corrections::is_for(block, &member)) {
            corrections::apply(block, &member, &mut words, parsed, options);
        }
        parts.push((place, part::make(member, words, &parsed.timeline, &mut parsed.warnings)));
    }
    parts.sort_by(|a, b| a.0.cmp(&b.0));
    parts.into_iter().map(|(_, part)| part).collect()
}

/// A syllable that is given in phonemes has no text, and is a word all the same.
fn is_wordless(note: &SungNote) -> bool {
    note.text.is_empty() && [Lyric::Hold, Lyric::Sing(Syllable::AH)].contains(&note.lyric)
}

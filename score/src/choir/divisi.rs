//! Makes a whole line of the few notes in which a section divides.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::member::Member;
use crate::error::{Limit, MAX_NOTES};
use crate::parsed::align;
use crate::parsed::names::{self, Role};
use crate::parsed::score::{ParsedScore, WrittenNote};
use crate::score::Warning;
use crate::timeline::BEAT;

/// How many of a division's notes show which line it leaves.
const SAMPLE: usize = 64;

/// A section's second line sings with the first wherever it has no note of its own. One singer
/// cannot divide, so there the further notes are alternatives.
pub fn complete(members: &mut [Member], parsed: &mut ParsedScore) -> Result<(), Limit> {
    let has_words = members.iter().any(|member| member.melody.own_syllables() > 0);
    let singers = members.iter().filter(|m| m.sung && !m.melody.is_divisi()).count();
    let mut taken: HashSet<String> = members.iter().map(|m| m.name.to_lowercase()).collect();
    let mut copies = 0;
    for lines in members.chunk_by_mut(|a, b| a.melody.staff == b.melody.staff) {
        let staff = &parsed.staves[lines[0].melody.staff];
        let main_count = lines[0].melody.main_count;
        let (main, divisions) = lines.split_at_mut(main_count);
        if parsed.is_band || !(has_words || staff.role == Role::Sung) {
            continue;
        }
        let is_one_singer = main_count == 1
            && (staff.is_solo || (singers <= 2 && names::is_one_voice(&staff.name)));
        let hosts: Vec<Option<usize>> = divisions.iter().map(|line| host(line, main)).collect();
        for (index, host) in main.iter_mut().enumerate() {
            let own = divisions.iter_mut().zip(&hosts).filter(|(_, host)| **host == Some(index));
            let mut family: Vec<&mut Member> = own.map(|(division, _)| division).collect();
            for division in &mut family {
                parsed.warnings.extend(is_one_singer.then(|| left_out(division)));
                copies += host.melody.notes.len();
                if copies > MAX_NOTES {
                    return Err(Limit::Notes);
                }
                division.melody.notes = in_unison(&division.melody.notes, &host.melody.notes);
                (division.section, division.is_alternative) = (host.section, is_one_singer);
                division.guesses.clone_from(&host.guesses);
            }
            if !is_one_singer && !family.is_empty() {
                let stem = host.name.clone();
                family.insert(0, host);
                rename(&mut family, &stem, &mut taken);
            }
        }
    }
    Ok(())
}

/// The sung line that lies nearest to a division while it lasts.
fn host(division: &Member, main: &[Member]) -> Option<usize> {
    let distance = |host: &Member| -> i64 {
        let apart = |note: &WrittenNote| {
            let near =
                align::nearest(&host.melody.notes, note.start).map(|n| &host.melody.notes[n]);
            near.map_or(0, |near| {
                i64::from(near.key.abs_diff(note.key))
                    + 12 * (near.start - note.start).abs() / (4 * BEAT)
            })
        };
        division.melody.notes.iter().take(SAMPLE).map(apart).sum()
    };
    let sung = (0..main.len()).filter(|&index| division.sung && main[index].sung);
    sung.min_by_key(|&index| distance(&main[index]))
}

fn in_unison(own: &[WrittenNote], host: &[WrittenNote]) -> Vec<WrittenNote> {
    let mut notes = own.to_vec();
    for note in host {
        let next = own.get(own.partition_point(|own| own.end <= note.start));
        let end = next.map_or(note.end, |next| next.start.min(note.end));
        if end > note.start {
            notes.push(WrittenNote { end, doubled: true, ..note.clone() });
        }
    }
    notes.sort_by_key(|note| note.start);
    notes
}

/// "Alto" becomes "Alto 1" and "Alto 2" from the top, and "Alto 1" becomes "Alto 1a" and "Alto 1b".
fn rename(family: &mut [&mut Member], stem: &str, taken: &mut HashSet<String>) {
    let host = family[0].melody.notes.clone();
    family.sort_by_cached_key(|member| {
        let above = |note: &WrittenNote| {
            align::nearest(&host, note.start)
                .map_or(0, |n| i64::from(note.key) - i64::from(host[n].key))
        };
        Reverse(member.melody.notes.iter().map(above).sum::<i64>())
    });
    let is_numbered = names::number_in(stem).is_some();
    let name = |number: usize| match u8::try_from(number) {
        Ok(number @ 1..=26) if is_numbered => format!("{stem}{}", char::from(b'a' - 1 + number)),
        _ => format!("{stem} {number}"),
    };
    let mut free = (1..).map(name).filter(|name| taken.insert(name.to_lowercase()));
    for (member, name) in family.iter_mut().zip(&mut free) {
        member.former_name = Some(std::mem::replace(&mut member.name, name));
        member.family = Some(stem.to_owned());
    }
}

/// A few notes on a staff of their own, under the singer's name, are alternatives too.
pub fn find_ossia_staves(members: &mut [Member], parsed: &mut ParsedScore) {
    const RAREST_PART: usize = 8;
    let name = |member: &Member| &parsed.staves[member.melody.staff].name;
    let sung = members.iter().filter(|member| member.sung);
    let Some(longest) = sung.max_by_key(|member| member.melody.notes.len()) else { return };
    let (singer, staff, notes) =
        (name(longest).clone(), longest.melody.staff, longest.melody.notes.clone());
    let is_soloist = longest.is_solo || names::is_one_voice(&singer);
    for member in
        members.iter_mut().filter(|m| m.sung && !m.is_alternative && m.melody.staff != staff)
    {
        let own = &member.melody.notes;
        let is_beside = |note: &WrittenNote| {
            notes
                .get(notes.partition_point(|other| other.end <= note.start))
                .is_some_and(|other| other.start < note.end)
        };
        let is_named = (is_soloist && *name(member) == singer)
            || names::words_of(name(member)).iter().any(|word| word == "ossia");
        if is_named
            && own.len() * RAREST_PART < notes.len()
            && own.iter().filter(|note| is_beside(note)).count() * 2 > own.len()
        {
            member.is_alternative = true;
            parsed.warnings.push(left_out(member));
        }
    }
}

fn left_out(member: &Member) -> Warning {
    let message = format!("alternative notes are left out; --part {:?} sings them", member.name);
    Warning::at(member.melody.notes[0].start, message)
}

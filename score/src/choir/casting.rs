//! A voice type and a name for each melody.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use cantoria_dsp::Section;

use super::member::Member;
use crate::parsed::names::{self, Role};
use crate::parsed::score::{Melody, ParsedScore, Staff};
use crate::score::Warning;

/// The mean keys at which a soprano gives way to an alto, an alto to a tenor, and so on.
const BOUNDARIES: [f32; 3] = [66.5, 60.5, 54.0];
/// A name is not believed if the mean key lies further than this outside the singer's range.
const SLACK_SEMITONES: f32 = 5.0;
/// Fewer notes than this say little of a singer's range.
const FEW_NOTES: usize = 16;

pub fn by_range(mean_key: f32) -> Section {
    Section::ALL[BOUNDARIES.iter().filter(|&&boundary| mean_key < boundary).count()]
}

fn can_sing(section: Section, mean_key: f32, slack: f32) -> bool {
    let range = section.range();
    (f32::from(*range.start()) - slack..=f32::from(*range.end()) + slack).contains(&mean_key)
}

fn by_name(melody: &Melody, staff: &Staff) -> Option<Section> {
    let doubled = names::doubled_voice(&staff.name).filter(|_| staff.role == Role::Sung);
    let listed = doubled.map_or_else(|| names::sections(&staff.name), |(section, _)| vec![section]);
    let section = match listed[..] {
        [only] => only,
        _ if listed.len() == melody.main_count => *listed.get(melody.rank)?,
        _ => return None,
    };
    // A lone letter may only be a label.
    let slack = if staff.name.len() == 1 { -2.0 } else { SLACK_SEMITONES };
    can_sing(section, melody.mean_key(), slack).then_some(section)
}

/// A man's solo is often printed in the treble clef, an octave above where he sings it.
fn lower_mens_solos(melodies: &mut [Melody], sung: &[bool], parsed: &mut ParsedScore) {
    let singers = melodies.iter().zip(sung).filter(|(m, sung)| **sung && !m.is_divisi()).count();
    for lines in melodies.chunk_by_mut(|a, b| a.staff == b.staff) {
        let staff = &mut parsed.staves[lines[0].staff];
        let highest_mean = match names::sections(&staff.name)[..] {
            [Section::Tenor] => 67.0,
            [Section::Bass] => 63.0,
            _ => continue,
        };
        let is_solo = staff.is_solo || (singers == 1 && lines[0].own_syllables() > FEW_NOTES);
        if is_solo && staff.name.len() > 1 && lines[0].mean_key() > highest_mean {
            let notes = lines.iter_mut().flat_map(|line| &mut line.notes);
            notes.for_each(|note| note.key = note.key.saturating_sub(12));
            staff.warnings.push(Warning::new("it is sung an octave below its treble clef"));
        }
    }
}

pub fn cast(mut melodies: Vec<Melody>, sung: &[bool], parsed: &mut ParsedScore) -> Vec<Member> {
    lower_mens_solos(&mut melodies, sung, parsed);
    let staves = &parsed.staves;
    let member = |(melody, &sung): (Melody, &bool)| {
        let named = by_name(&melody, &staves[melody.staff]);
        let section = named.unwrap_or_else(|| by_range(melody.mean_key()));
        let guesses = named.is_none().then(|| "voice type from its range".to_owned());
        Member {
            is_solo: staves[melody.staff].is_solo,
            melody,
            name: String::new(),
            former_name: None,
            family: None,
            section,
            is_settled: false,
            sung,
            is_wanted: true,
            is_alternative: false,
            guesses: guesses.into_iter().collect(),
        }
    };
    let mut members: Vec<Member> = melodies.into_iter().zip(sung).map(member).collect();
    cast_pairs(&mut members);
    cast_quartet(&mut members);
    cast_divisions(&mut members);
    name(&mut members, staves);
    members
}

/// A few divided notes belong to the singer on their staff that is nearest to them.
fn cast_divisions(members: &mut [Member]) {
    for staff in members.chunk_by_mut(|a, b| a.melody.staff == b.melody.staff) {
        let (main, divisions) = staff.split_at_mut(staff[0].melody.main_count);
        for division in divisions.iter_mut().filter(|member| member.melody.notes.len() < FEW_NOTES)
        {
            let nearest =
                main.iter().min_by_key(|member| member.height().abs_diff(division.height()));
            division.section = nearest.map_or(division.section, |member| member.section);
        }
    }
}

/// Two singers on a staff are a soprano and an alto, or a tenor and a bass, if they can be.
fn cast_pairs(members: &mut [Member]) {
    for staff in members.chunk_by_mut(|a, b| a.melody.staff == b.melody.staff) {
        let [upper, lower, ..] = staff else { continue };
        let pair =
            if upper.section <= Section::Alto { &Section::ALL[..2] } else { &Section::ALL[2..] };
        let suits = |member: &Member, section| {
            !member.guesses.is_empty() && can_sing(section, member.melody.mean_key(), -2.0)
        };
        if upper.melody.main_count == 2
            && upper.section == lower.section
            && suits(upper, pair[0])
            && suits(lower, pair[1])
        {
            (upper.section, lower.section) = (pair[0], pair[1]);
        }
    }
}

/// Four singers of about the usual ranges are soprano, alto, tenor and bass.
fn cast_quartet(members: &mut [Member]) {
    let is_main =
        |member: &&mut Member| member.sung && !member.is_solo && !member.melody.is_divisi();
    let mut four: Vec<_> = members.iter_mut().filter(is_main).collect();
    if four.len() != 4 {
        return;
    }
    four.sort_by(|a, b| b.melody.mean_key().total_cmp(&a.melody.mean_key()));
    let suits = |(member, section): (&&mut Member, Section)| {
        let is_named = member.guesses.is_empty() && member.melody.main_count == 1;
        if is_named {
            member.section == section
        } else {
            can_sing(section, member.melody.mean_key(), -2.0)
        }
    };
    if four.iter().zip(Section::ALL).all(suits) {
        four.into_iter().zip(Section::ALL).for_each(|(member, section)| member.section = section);
    }
}

/// A track's own name where it has one melody; otherwise the voice type. Namesakes are numbered.
fn name(members: &mut [Member], staves: &[Staff]) {
    for member in members.iter_mut() {
        let staff = &staves[member.melody.staff];
        // LilyPond writes "staff:voice", with names from its source.
        let is_lilyponds = staff.name.contains(':')
            && staff.name.chars().all(|c| c.is_alphanumeric() || ":\\".contains(c));
        let is_fit = !staff.name.is_empty() && !is_lilyponds;
        let shares = member.melody.main_count > 1 || names::sections(&staff.name).len() > 1;
        member.name = if is_fit && !(member.sung && shares) {
            staff.name.clone()
        } else if member.sung {
            let name = member.section.name();
            name[..1].to_uppercase() + &name[1..]
        } else {
            format!("Track {}", member.melody.staff + 1)
        };
    }
    let main: HashSet<String> =
        members.iter().filter(|m| !m.melody.is_divisi()).map(|m| m.name.clone()).collect();
    for member in members.iter_mut().filter(|m| m.melody.is_divisi() && main.contains(&m.name)) {
        member.name += " divisi";
    }
    let mut uses: HashMap<String, usize> = HashMap::new();
    for member in members.iter().filter(|member| member.sung) {
        *uses.entry(member.name.to_lowercase()).or_default() += 1;
    }
    let mut numbers: HashMap<String, usize> = HashMap::new();
    let (mut sung, unsung): (Vec<_>, Vec<_>) = members.iter_mut().partition(|member| member.sung);
    sung.sort_by_cached_key(|member| Reverse(member.height()));
    for member in sung.into_iter().chain(unsung) {
        let stem = member.name.to_lowercase();
        let count = uses.entry(stem.clone()).or_default();
        if *count == usize::from(member.sung) {
            *count = 1;
            continue;
        }
        let number = numbers.entry(stem.clone()).or_insert(usize::from(!member.sung));
        *number += 1;
        while uses.contains_key(&format!("{stem} {number}")) {
            *number += 1;
        }
        uses.insert(format!("{stem} {number}"), 1);
        member.name = format!("{} {number}", member.name);
    }
}

//! Gives each line of words a number that means the same verse under every staff.

use std::collections::{BTreeSet, HashSet};

use super::texts::{Placed, Text};
use crate::musicxml::page::{LyricLine, Page, PrintedPart};
use crate::musicxml::remarks::is_descant;
use crate::parsed::align::TOGETHER;
use crate::score::Warning;

/// How many lines the others are compared with, and by how many of their syllables.
const MOST_COMPARED: usize = 32;
const SAMPLE: usize = 64;
/// An upbeat to the next verse has no more syllables than this.
const LONGEST_UPBEAT: usize = 4;
/// So many different syllables under one number are a further verse, and not a burden.
const SHORTEST_VERSE: usize = 12;

/// Returns how many lines make one verse. A chorale in bar form has two, for its repeat.
pub fn give(page: &mut Page) -> usize {
    page.parts.iter_mut().for_each(mark_stacked);
    let mut lines_a_verse = 1;
    for part in &mut page.parts {
        let mut lines: Vec<&mut LyricLine> = part.lines.iter_mut().filter(|l| is_sung(l)).collect();
        lines.sort_by_key(|line| (line.staff, line.number));
        for staff in lines.chunk_by_mut(|a, b| a.staff == b.staff) {
            lines_a_verse = lines_a_verse.max(number_staff(staff));
        }
    }
    merge_stray_lines(page);
    match_staves(page);
    lines_a_verse
}

fn is_sung(line: &LyricLine) -> bool {
    line.syllables > 0 && line.number.is_some() && !line.is_left_out
}

fn mark_stacked(part: &mut PrintedPart) {
    for note in part.notes.iter().filter(|note| note.syllables.len() > 1) {
        let worded = note.syllables.iter().filter(|syllable| !syllable.text.is_empty());
        let lines = worded.map(|syllable| usize::from(syllable.line));
        let stack: Vec<usize> = lines.filter(|&line| is_sung(&part.lines[line])).collect();
        stack.iter().for_each(|&line| part.lines[line].is_stacked |= stack.len() > 1);
    }
}

/// A label outweighs the file's number, unless the labels count pairs of lines.
fn number_staff(lines: &mut [&mut LyricLine]) -> usize {
    for line in lines.iter_mut().filter(|line| line.syllables <= LONGEST_UPBEAT && line.is_stacked)
    {
        line.label = line.label.filter(|&label| Some(label - 1) != line.number || !line.is_late);
    }
    let second = lines.iter().position(|line| line.label == Some(2)).filter(|&place| place > 1);
    let counts_groups = |&size: &usize| {
        let label = |place: usize| place.is_multiple_of(size).then_some(place / size + 1);
        let fits = |(place, line): (usize, &&mut LyricLine)| {
            line.is_stacked && (line.label.is_none() || line.label == label(place))
        };
        lines.iter().enumerate().all(fits)
    };
    let size = second.filter(counts_groups).unwrap_or(1);
    let (mut last, mut follows_label) = (0, false);
    for line in lines {
        let by_file = line.number.filter(|&number| !follows_label && number > last);
        last = line.label.or(by_file).filter(|_| size == 1).unwrap_or(last + 1);
        follows_label |= line.label.is_some();
        line.is_verse = line.is_stacked || line.label.is_some();
        line.verse = Some(last);
    }
    size
}

/// A few syllables on a line of their own were moved down for room, and are no verse.
fn merge_stray_lines(page: &mut Page) {
    let lines = || page.parts.iter().flat_map(|part| &part.lines).filter(|line| is_sung(line));
    let longest = lines().map(|line| line.syllables).max().unwrap_or(0);
    let is_full = |line: &&LyricLine| line.label.is_some() || line.syllables * 12 >= longest;
    let verses: BTreeSet<usize> = lines().filter(is_full).filter_map(|line| line.verse).collect();
    for line in page.parts.iter_mut().flat_map(|part| &mut part.lines) {
        line.verse = line.verse.filter(|verse| verses.contains(verse));
    }
}

/// A part, and one of its lines.
type Place = (usize, usize);

/// How a line compares with another, as shares of its syllables.
struct Likeness {
    /// Those that the other has too, among those that fall where it has words.
    same: f64,
    /// Those that come together with one of the other's.
    together: f64,
}

fn compare(text: &Text, other: &Text) -> Option<Likeness> {
    let sample: Vec<_> = text.0.iter().step_by(text.0.len().div_ceil(SAMPLE).max(1)).collect();
    let covered: Vec<_> = sample.iter().filter(|own| other.covers(own.tick, |_| true)).collect();
    let same = covered.iter().filter(|own| other.has(own, |_| true)).count();
    let together = covered.iter().filter(|own| other.is_within(own.tick, TOGETHER)).count();
    (covered.len() >= 3).then(|| Likeness {
        same: same as f64 / covered.len() as f64,
        together: together as f64 / sample.len() as f64,
    })
}

/// A line with no label takes the number of the same words under an earlier staff. One that has
/// other words to the same rhythm is another verse.
fn match_staves(page: &mut Page) {
    let mut known: Vec<(Place, Text)> = Vec::new();
    for part in 0..page.parts.len() {
        let mut texts: Vec<Text> = page.parts[part].lines.iter().map(|_| Text::default()).collect();
        for (note, syllable) in page.parts[part].syllables() {
            texts[usize::from(syllable.line)].0.push(Placed::new(page, part, note, syllable));
        }
        let mut texts: Vec<_> = texts.into_iter().enumerate().collect();
        texts.retain(|&(line, _)| page.parts[part].lines[line].verse.is_some());
        texts.sort_by_key(|&(line, _)| page.parts[part].lines[line].verse);
        for (line, mut text) in texts {
            text.0.sort_by_key(|syllable| syllable.tick);
            if page.parts[part].lines[line].label.is_none() {
                match_line(page, (part, line), &text, &known);
            }
            if known.len() < MOST_COMPARED {
                known.push(((part, line), text));
            }
        }
    }
}

fn match_line(page: &mut Page, own: Place, text: &Text, known: &[(Place, Text)]) {
    let get = |(part, line): Place| &page.parts[part].lines[line];
    let (verse, staff, number) = (get(own).verse, get(own).staff, get(own).number);
    let others = known.iter().filter(|(other, _)| (other.0, get(*other).staff) != (own.0, staff));
    let fits: Vec<_> =
        others.filter_map(|(at, other)| Some((*at, compare(text, other)?))).collect();
    let Some((best, likeness)) = fits.iter().max_by(|a, b| a.1.same.total_cmp(&b.1.same)) else {
        return;
    };
    let namesakes = || fits.iter().filter(|(other, _)| get(*other).verse == verse);
    if namesakes().any(|(_, fit)| fit.same >= 0.6) {
        return;
    } else if likeness.same >= 0.8 {
        let found = get(*best).verse;
        let mut beside = page.parts[own.0].lines.iter().filter(|line| line.staff == staff);
        if !beside.any(|line| line.verse == found && line.number < number) {
            page.parts[own.0].lines[own.1].verse = found;
        }
        return;
    }
    // A lone line beside a stack of verses is a singer's own, as a descant's is.
    let is_peer = |other: Place| {
        get(other).is_stacked == get(own).is_stacked
            && [own, other].iter().all(|line| !is_descant(&page.parts[line.0].staff.name))
    };
    let rival = fits.iter().find(|(other, fit)| fit.together >= 0.8 && is_peer(*other));
    let variety = text.0.iter().map(|syllable| syllable.letters).collect::<HashSet<_>>().len();
    let is_taken = namesakes().next().is_some();
    let is_long =
        if is_taken { likeness.same < 0.35 && variety >= SHORTEST_VERSE } else { variety > 2 };
    let Some(&(other, _)) = rival.filter(|_| is_long) else { return };
    if is_taken {
        let last = known.iter().filter_map(|(other, _)| get(*other).verse).max().unwrap_or(0);
        let later =
            page.parts[own.0].lines.iter_mut().filter(|l| l.staff == staff && l.verse >= verse);
        later
            .for_each(|line| line.verse = line.verse.zip(verse).map(|(n, own)| n - own + last + 1));
        let message = "the staves have different words, which are taken for different verses";
        page.warnings.push(Warning::new(message));
    }
    [own, other].into_iter().for_each(|(part, line)| page.parts[part].lines[line].is_verse = true);
}

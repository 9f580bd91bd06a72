//! Which line of words each note sings, each time through.

use cantoria_lyrics::detect;

use super::page::{LyricLine, Page, PrintedNote, PrintedPart, PrintedSyllable};
use super::repeats::Turn;
use crate::parsed::score::{Underlay, WrittenSyllable};
use crate::score::Warning;

/// This many syllables in a row that a verse lacks are words that all verses share.
const SHORTEST_REFRAIN: usize = 4;
/// How many words show that a line is in another language, and in one that is closely related.
const FOREIGN_WORDS: usize = 4;
const RELATED_WORDS: usize = 16;
const TRANSLATION: usize = usize::MAX;

pub struct Verses {
    /// The numbers of the verses, in order.
    pub numbers: Vec<usize>,
    chosen: Option<usize>,
    /// Each measure has a bit for each verse that some part has there, and how often it is sung.
    written: Vec<u128>,
    visits: Vec<usize>,
    has_repeats: bool,
}

impl Verses {
    pub fn new(page: &mut Page, turns: &[Turn], verse: Option<usize>) -> Self {
        merge_stray_lines(page);
        if page.parts.iter_mut().map(mark_translations).max() == Some(true) {
            page.warnings
                .push(Warning::new("a line of words is taken for a translation, and is not sung"));
        }
        let lines =
            page.parts.iter().flat_map(|part| &part.lines).filter(|line| line.syllables > 0);
        let mut numbers: Vec<usize> =
            lines.filter_map(|line| line.verse).filter(|&v| v != TRANSLATION).collect();
        numbers.sort_unstable();
        numbers.dedup();
        let listed = |verse: usize| {
            if numbers.contains(&verse) { Some(&verse) } else { numbers.get(verse.wrapping_sub(1)) }
                .copied()
        };
        let chosen = verse.and_then(listed);
        let mut written = vec![0; page.measures.len()];
        for (part, note) in
            page.parts.iter().flat_map(|part| part.notes.iter().map(move |note| (part, note)))
        {
            let verses = note.syllables.iter().filter_map(|syllable| verse_of(syllable, part));
            written[note.position.measure] |= verses.map(bit).fold(0, |all, bit| all | bit);
        }
        let mut visits = vec![0; page.measures.len()];
        turns.iter().for_each(|turn| visits[turn.measure] += 1);
        Self {
            numbers,
            chosen,
            written,
            has_repeats: visits.iter().any(|&count| count > 1),
            visits,
        }
    }

    fn wanted(&self, turn: &Turn) -> usize {
        let in_turn = self.numbers.get((turn.pass - 1) % self.numbers.len().max(1));
        self.chosen.or(in_turn.copied()).unwrap_or(1)
    }

    /// What stands under each of one layer's notes, which are in the order of performance.
    pub fn underlay(
        &self,
        part: &PrintedPart,
        notes: &[(&Turn, &PrintedNote)],
        is_main_text: bool,
    ) -> Vec<Underlay> {
        let of_verse = |&(turn, note): &(&Turn, &'_ PrintedNote)| {
            note.syllables
                .iter()
                .position(|syllable| verse_of(syllable, part) == Some(self.wanted(turn)))
        };
        let mut chosen: Vec<Option<usize>> = notes.iter().map(of_verse).collect();
        let elsewhere: Vec<bool> =
            notes.iter().map(|(turn, _)| self.is_elsewhere(part, turn)).collect();
        if is_main_text {
            self.fill_refrains(part, notes, &mut chosen);
        }
        let mut made: Vec<Underlay> = Vec::with_capacity(notes.len());
        let (mut last, mut extending): (Option<usize>, bool) = (None, false);
        for (index, (_, note)) in notes.iter().enumerate() {
            let syllable = chosen[index].map(|line| &note.syllables[line]);
            let underlay = match syllable {
                _ if elsewhere[index] => Underlay::Elsewhere,
                Some(syllable) if !syllable.text.is_empty() => {
                    if let Some(Underlay::Syllable(before)) =
                        last.replace(index).map(|last| &mut made[last])
                    {
                        before.ends_word &= !syllable.joins_back;
                    }
                    extending = syllable.extends;
                    Underlay::Syllable(WrittenSyllable::new(&*syllable.text, syllable.ends_word))
                }
                Some(_) => Underlay::Held,
                None => {
                    // An extender's line goes no further than the phrase.
                    let end = |&(turn, note): &(&Turn, &PrintedNote)| {
                        turn.start + note.position.offset + note.length
                    };
                    extending &=
                        index > 0 && end(&notes[index - 1]) + note.length >= end(&notes[index]);
                    if extending { Underlay::Held } else { Underlay::Blank }
                }
            };
            made.push(underlay);
        }
        made
    }

    /// Whether this part has only other, numbered verses here, while another part has this one.
    fn is_elsewhere(&self, part: &PrintedPart, turn: &Turn) -> bool {
        let wanted = self.wanted(turn);
        let lines = || part.lines.iter().filter(|line| line.syllables > 0);
        let is_shared = self.has_repeats && self.visits[turn.measure] == 1;
        lines().any(|line| line.labelled)
            && lines().all(|line| line.verse != Some(wanted))
            && self.written[turn.measure.saturating_sub(1)..=turn.measure]
                .iter()
                .any(|bits| bits & bit(wanted) != 0)
            && !is_shared
    }

    /// Where the wanted verse has no words for a while, the first line that has some is sung.
    fn fill_refrains(
        &self,
        part: &PrintedPart,
        notes: &[(&Turn, &PrintedNote)],
        chosen: &mut [Option<usize>],
    ) {
        let first_line = |note: &PrintedNote| {
            let sung = |&line: &usize| {
                !note.syllables[line].text.is_empty()
                    && verse_of(&note.syllables[line], part) != Some(TRANSLATION)
            };
            (0..note.syllables.len())
                .filter(sung)
                .min_by_key(|&line| verse_of(&note.syllables[line], part))
        };
        let worded =
            (0..notes.len()).filter(|&i| chosen[i].is_some() || first_line(notes[i].1).is_some());
        let worded: Vec<(usize, bool, usize)> =
            worded.map(|i| (i, chosen[i].is_some(), self.wanted(notes[i].0))).collect();
        let runs: Vec<_> = worded.chunk_by(|a, b| (a.1, a.2) == (b.1, b.2)).collect();
        for (position, run) in runs.iter().enumerate().filter(|(_, run)| !run[0].1) {
            let is_same_verse = |other: Option<usize>| {
                other.and_then(|i| runs.get(i)).is_some_and(|o| o[0].2 == run[0].2)
            };
            let follows_verse = is_same_verse(position.checked_sub(1));
            let is_inside_verse = follows_verse && is_same_verse(Some(position + 1));
            let mut begun = !follows_verse;
            // The first verse may have a syllable or two more before the refrain's capital.
            let is_capital = |&(index, ..): &(usize, bool, usize)| {
                let note = notes[index].1;
                first_line(note)
                    .is_some_and(|line| note.syllables[line].text.contains(char::is_uppercase))
            };
            let capital = run
                .iter()
                .take(SHORTEST_REFRAIN - 1)
                .position(is_capital)
                .filter(|_| follows_verse);
            for &(index, ..) in &run[capital.unwrap_or(0)..] {
                let line = first_line(notes[index].1);
                let Some(syllable) = line.map(|line| &notes[index].1.syllables[line]) else {
                    continue;
                };
                begun |= syllable.starts_word;
                let is_refrain = verse_of(syllable, part).is_none();
                if is_refrain || (begun && (run.len() >= SHORTEST_REFRAIN || !is_inside_verse)) {
                    chosen[index] = line;
                }
            }
        }
    }
}

fn verse_of(syllable: &PrintedSyllable, part: &PrintedPart) -> Option<usize> {
    part.lines[usize::from(syllable.line)].verse
}

fn bit(verse: usize) -> u128 {
    if verse < 128 { 1 << verse } else { 0 }
}

/// A few syllables on a line of their own were moved down for room, and are no verse.
fn merge_stray_lines(page: &mut Page) {
    let lines = || page.parts.iter().flat_map(|part| &part.lines);
    let longest = lines().map(|line| line.syllables).max().unwrap_or(0);
    let is_full = |line: &&LyricLine| line.labelled || line.syllables * 12 >= longest;
    let verses = lines()
        .filter(is_full)
        .filter_map(|line| line.verse)
        .map(bit)
        .fold(0, |all, bit| all | bit);
    for line in page.parts.iter_mut().flat_map(|part| &mut part.lines) {
        line.verse = line.verse.filter(|&verse| verses & bit(verse) != 0);
    }
}

/// A later line is a translation if it repeats a verse's number, or has none and is in another
/// language. Returns whether there is one.
fn mark_translations(part: &mut PrintedPart) -> bool {
    const SAMPLE_BYTES: usize = 1000;
    if part.lines.len() < 2 {
        return false;
    }
    let mut texts = vec![String::new(); part.lines.len()];
    let mut layers = vec![(0, 0); part.lines.len()];
    for (note, syllable) in
        part.notes.iter().flat_map(|note| note.syllables.iter().map(move |s| (note, s)))
    {
        let line = usize::from(syllable.line);
        if texts[line].is_empty() {
            layers[line] = (note.staff, note.layer);
        }
        if texts[line].len() < SAMPLE_BYTES && !syllable.text.is_empty() {
            texts[line].extend([&*syllable.text, if syllable.ends_word { " " } else { "" }]);
        }
    }
    let mut order: Vec<usize> = (0..texts.len())
        .filter(|&l| !texts[l].is_empty() && part.lines[l].verse.is_some())
        .collect();
    order.sort_by_key(|&line| part.lines[line].verse);
    for (rank, &line) in order.iter().enumerate() {
        let Some(&first) = order[..rank].iter().find(|&&other| layers[other] == layers[line])
        else {
            continue;
        };
        let (own, original) = (&part.lines[line], &part.lines[first]);
        let is_translation = match (&own.language, &original.language) {
            _ if own.labelled => order[..rank]
                .iter()
                .any(|&o| part.lines[o].labelled && part.lines[o].verse == own.verse),
            (Some(own), Some(original)) if own != original => true,
            _ => own.id.contains("transl") || differ_in_language(&texts[line], &texts[first]),
        };
        if is_translation {
            part.lines[line].verse = Some(TRANSLATION);
        }
    }
    part.lines.iter().any(|line| line.verse == Some(TRANSLATION))
}

fn differ_in_language(text: &str, other: &str) -> bool {
    let languages = [text, other].map(detect);
    let related = matches!(languages, [Some(one), Some(other)] if one.resembles(other));
    let needed = if related { RELATED_WORDS } else { FOREIGN_WORDS };
    languages[0] != languages[1]
        && [text, other].iter().all(|text| text.split_whitespace().count() >= needed)
}

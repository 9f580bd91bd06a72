//! Which of its syllables each note sings, each time through.

use super::plan::Plan;
use super::texts::{IMITATION, Placed};
use crate::musicxml::form::Turn;
use crate::musicxml::page::{Page, PrintedNote, PrintedPart, PrintedSyllable};
use crate::parsed::score::{Underlay, WrittenSyllable};
use crate::timeline::{BEAT, Tick};

/// This many syllables in a row that a verse lacks are words that all verses share.
const SHORTEST_REFRAIN: usize = 4;
/// A few syllables this near to the wanted verse's are another verse's.
const NEAR: Tick = 3 * BEAT;

#[derive(Clone, Copy)]
enum Choice<'a> {
    Nothing,
    Sung(&'a PrintedSyllable),
    Elsewhere,
}

/// A note whose words are only on other lines than the one that is wanted.
struct Spare<'a> {
    note: usize,
    syllable: &'a PrintedSyllable,
    placed: Placed,
}

/// What stands under each of one layer's notes, which are in the order of performance.
/// `is_main_text` says that the layer has a fair share of its staff's words.
pub fn underlay(
    page: &Page,
    plan: &Plan,
    part: usize,
    notes: &[(&Turn, &PrintedNote)],
    is_main_text: bool,
) -> Vec<Underlay> {
    let layer = Layer { page, plan, index: part, part: &page.parts[part], notes, is_main_text };
    let mut made: Vec<Underlay> = Vec::with_capacity(notes.len());
    let (mut last, mut extending): (Option<usize>, bool) = (None, false);
    for (index, choice) in layer.choose().into_iter().enumerate() {
        let underlay = match choice {
            Choice::Elsewhere => {
                extending = false;
                Underlay::Elsewhere
            }
            Choice::Sung(syllable) if !syllable.text.is_empty() => {
                if let Some(Underlay::Syllable(before)) = last.replace(index).map(|l| &mut made[l])
                {
                    // A capital shows a new word even where the last was left open.
                    let mut letters = syllable.text.chars().filter(|c| c.is_alphabetic());
                    let is_capital = letters.next().is_some_and(char::is_uppercase)
                        && letters.all(char::is_lowercase)
                        && before.text.ends_with(|c: char| !c.is_uppercase());
                    before.ends_word |= syllable.starts_word && is_capital;
                    before.ends_word &= !syllable.joins_back;
                }
                extending = syllable.extends;
                Underlay::Syllable(WrittenSyllable::new(&*syllable.text, syllable.ends_word))
            }
            Choice::Sung(_) => Underlay::Held,
            Choice::Nothing => {
                // An extender's line goes no further than the phrase.
                let end = |&(turn, note): &(&Turn, &PrintedNote)| {
                    turn.tick(note.position.offset) + note.length
                };
                let length = notes[index].1.length;
                extending &= index > 0 && end(&notes[index - 1]) + length >= end(&notes[index]);
                if extending { Underlay::Held } else { Underlay::Blank }
            }
        };
        made.push(underlay);
    }
    made
}

struct Layer<'a> {
    page: &'a Page,
    plan: &'a Plan,
    index: usize,
    part: &'a PrintedPart,
    notes: &'a [(&'a Turn, &'a PrintedNote)],
    is_main_text: bool,
}

impl<'a> Layer<'a> {
    fn choose(&self) -> Vec<Choice<'a>> {
        let mut choices = vec![Choice::Nothing; self.notes.len()];
        // Each note with words: the line that is wanted of it, and what it has instead.
        let mut worded: Vec<(usize, Option<Spare>)> = Vec::new();
        for (index, &(turn, note)) in self.notes.iter().enumerate() {
            if note.syllables.is_empty() {
                continue;
            }
            let wanted = self.plan.line(turn);
            let offered = || {
                note.syllables.iter().filter(|syllable| {
                    syllable.times.includes(turn.time)
                        && !self.part.lines[usize::from(syllable.line)].is_left_out
                })
            };
            let timed = offered().find(|syllable| syllable.times.is_limited());
            let of_line =
                || offered().find(|syllable| self.part.verse_of(syllable) == Some(wanted));
            let others = offered().filter(|syllable| !syllable.text.is_empty());
            if let Some(syllable) = timed.or_else(of_line) {
                choices[index] = Choice::Sung(syllable);
                worded.push((wanted, None));
            } else if let Some(syllable) = others.min_by_key(|other| self.part.verse_of(other)) {
                let placed = Placed::new(self.page, self.index, note, syllable);
                worded.push((wanted, Some(Spare { note: index, syllable, placed })));
            }
        }
        let runs: Vec<_> =
            worded.chunk_by(|a, b| (a.0, a.1.is_some()) == (b.0, b.1.is_some())).collect();
        for (place, run) in runs.iter().enumerate().filter(|(_, run)| run[0].1.is_some()) {
            let wanted = run[0].0;
            let is_same = |other: Option<usize>| {
                other.and_then(|i| runs.get(i)).is_some_and(|o| o[0].0 == wanted)
            };
            let spares: Vec<&Spare> = run.iter().filter_map(|(_, spare)| spare.as_ref()).collect();
            let sides = (is_same(place.checked_sub(1)), is_same(Some(place + 1)));
            let mut shared = self.shared_words(&spares, sides);
            if !self.is_main_text {
                shared = self.echoes(&shared, wanted);
            }
            shared.iter().for_each(|spare| choices[spare.note] = Choice::Sung(spare.syllable));
            for spare in self.other_verse(&shared, wanted) {
                choices[spare.note] = Choice::Elsewhere;
            }
        }
        choices
    }

    /// Where the wanted verse has no words for a while, the first line that has some is sung.
    /// `sides` says whether the verse has words just before, and just after.
    fn shared_words<'s>(&self, run: &[&'s Spare<'a>], sides: (bool, bool)) -> Vec<&'s Spare<'a>> {
        let (follows_verse, is_inside_verse) = (sides.0, sides.0 && sides.1);
        // The first verse may have a syllable or two more before the refrain's capital.
        let is_capital = |spare: &&Spare| spare.syllable.text.contains(char::is_uppercase);
        let capital = run.iter().take(SHORTEST_REFRAIN - 1).position(is_capital);
        let mut begun = !follows_verse;
        let is_sung = |spare: &&Spare| {
            begun |= spare.syllable.starts_word;
            let is_refrain = self.part.verse_of(spare.syllable).is_none();
            is_refrain || (begun && (run.len() >= SHORTEST_REFRAIN || !is_inside_verse))
        };
        run[capital.filter(|_| follows_verse).unwrap_or(0)..]
            .iter()
            .copied()
            .filter(is_sung)
            .collect()
    }

    /// A layer with few words shows another verse's rhythm, or else it echoes the first layer.
    fn echoes<'s>(&self, run: &[&'s Spare<'a>], wanted: usize) -> Vec<&'s Spare<'a>> {
        let Some(text) = self.plan.texts.get(&wanted) else { return run.to_vec() };
        let is_echo = |phrase: &&[&Spare]| {
            let clashes = phrase.iter().filter(|spare| {
                text.is_within(spare.placed.tick, NEAR) && !text.has(&spare.placed, |_| true)
            });
            phrase.len() >= SHORTEST_REFRAIN || clashes.count() * 2 < phrase.len()
        };
        let phrases =
            run.chunk_by(|a, b| (0..=IMITATION).contains(&(b.placed.tick - a.placed.tick)));
        phrases.filter(is_echo).flatten().copied().collect()
    }

    /// The syllables that are another verse's, while another staff has the one that is wanted.
    fn other_verse<'s>(&self, run: &[&'s Spare<'a>], wanted: usize) -> Vec<&'s Spare<'a>> {
        let Some((text, first)) = self.plan.texts.get(&wanted).zip(run.first()) else {
            return Vec::new();
        };
        let is_apart = |other: &Placed| other.layer != first.placed.layer;
        let is_verse = |spare: &Spare| {
            let own = self.part.verse_of(spare.syllable).and_then(|v| self.plan.texts.get(&v));
            own.is_some_and(|own| {
                spare.placed.is_verse || own.has(&spare.placed, |other| other.is_verse)
            })
        };
        let covered: Vec<_> =
            run.iter().map(|&s| (s, text.covers(s.placed.tick, is_apart))).collect();
        let passages: Vec<_> = covered.chunk_by(|a, b| a.1 == b.1).collect();
        let clashes = |passage: &&[(&Spare, bool)]| {
            let most = |test: &dyn Fn(&Spare) -> bool| {
                passage.iter().filter(|(spare, _)| test(spare)).count() * 2 > passage.len()
            };
            passage[0].1 && most(&is_verse) && !most(&|spare| text.has(&spare.placed, is_apart))
        };
        let clashing: Vec<bool> = passages.iter().map(clashes).collect();
        // A verse may begin or end a syllable or two beyond the other staff's.
        let is_other = |&(index, passage): &(usize, &&[(&Spare, bool)])| {
            let beside = &clashing[index.saturating_sub(1)..clashing.len().min(index + 2)];
            clashing[index] || (passage.len() < SHORTEST_REFRAIN - 1 && beside.contains(&true))
        };
        let others = passages.iter().enumerate().filter(is_other);
        others.flat_map(|(_, passage)| passage.iter().map(|&(spare, _)| spare)).collect()
    }
}

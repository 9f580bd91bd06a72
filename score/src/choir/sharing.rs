//! Parts with no words, or with gaps in them, take those of another part by onset.

use std::cmp::Reverse;
use std::ops::Range;

use super::member::Member;
use super::whole_words::{self, Source};
use crate::parsed::align::{self, TOGETHER};
use crate::parsed::score::{Underlay, WrittenNote, WrittenSyllable};
use crate::score::Warning;
use crate::timeline::{BEAT, Tick};

/// How many other parts each part looks to.
const MOST_LENDERS: usize = 4;
/// Fewer syllables than this may fall on the notes of a melisma by chance.
const SHORTEST_PASSAGE: usize = 4;
/// A phrase may echo words from this long before it, or lead them by as much.
const IMITATION: Tick = 32 * BEAT;
/// How many notes show whether a part, and a phrase, moves with some words.
const PART_SAMPLE: usize = 200;
const PHRASE_SAMPLE: usize = 12;

struct Lender {
    member: usize,
    staff: usize,
    name: String,
    own_syllables: usize,
    times: Vec<Tick>,
    /// When the note of each syllable ends.
    ends: Vec<Tick>,
    syllables: Vec<WrittenSyllable>,
    /// The times at which it comes in after a rest.
    entries: Vec<Tick>,
}

/// Every sung member lends, and those that are wanted borrow.
pub fn share(members: &mut [Member], warnings: &mut Vec<Warning>) {
    let lends = |(_, member): &(usize, &Member)| member.sung && member.melody.own_syllables() > 0;
    let lenders: Vec<Lender> = members.iter().enumerate().filter(lends).map(Lender::new).collect();
    let known = whole_words::vocabulary(lenders.iter().map(Lender::source));
    for (index, member) in members.iter_mut().enumerate().filter(|(_, m)| m.sung && m.is_wanted) {
        let (staff, own) = (member.melody.staff, member.melody.own_syllables());
        let mut ranked: Vec<&Lender> =
            lenders.iter().filter(|lender| lender.member != index).collect();
        ranked.sort_by_cached_key(|lender| {
            let notes = &member.melody.notes;
            let sample = notes.iter().step_by(notes.len().div_ceil(PART_SAMPLE));
            (lender.staff != staff, Reverse(lender.agreement(sample, 0)))
        });
        ranked.truncate(MOST_LENDERS);
        let was_bare: Vec<bool> =
            member.melody.notes.iter().map(|n| n.written().is_none()).collect();
        let mut echoes = Vec::new();
        for (rank, lender) in ranked.iter().enumerate() {
            let (few, many) = (own.min(lender.own_syllables), own.max(lender.own_syllables));
            let one_text = lender.staff == staff && few * 2 < many;

            let before = member.melody.syllables().count();
            if own == 0 && rank == 0 && lender.staff != staff && !member.melody.is_divisi() {
                echoes = echo(&mut member.melody.notes, lender);
            }
            // What the first lender leaves open is mostly melismas.
            let surely_open = if own > 0 {
                usize::MAX
            } else if rank == 0 {
                1
            } else {
                2 * SHORTEST_PASSAGE
            };
            fill_gaps(&mut member.melody.notes, lender, surely_open, one_text);
            if member.melody.syllables().count() > before {
                let which = if own == 0 { "words" } else { "some words" };
                member.guesses.push(format!("{which} from {}", lender.name));
            }
        }
        let message = format!("{}: a phrase comes in alone, so its words are a guess", member.name);
        warnings.extend(Warning::at_each(&echoes, &message));
        let own = lenders.iter().filter(|lender| lender.member == index);
        let sources: Vec<Source> = ranked.into_iter().chain(own).map(Lender::source).collect();
        let crowded = whole_words::mend(&mut member.melody.notes, &was_bare, &sources, &known);
        let message = format!("{}: a borrowed word has too few notes", member.name);
        warnings.extend(Warning::at_each(&crowded, &message));
    }
}

fn is_one_phrase(note: &WrittenNote, next: &WrittenNote) -> bool {
    next.start - note.end < BEAT / 2 - TOGETHER
}

impl Lender {
    fn new((index, member): (usize, &Member)) -> Self {
        let melody = &member.melody;
        let (times, syllables) =
            melody.syllables().map(|(time, written)| (time, written.clone())).unzip();
        let entries = melody.notes.chunk_by(is_one_phrase).map(|phrase| &phrase[0]);
        Self {
            member: index,
            staff: melody.staff,
            name: member.name.clone(),
            own_syllables: melody.own_syllables(),
            ends: melody
                .notes
                .iter()
                .filter(|note| note.written().is_some())
                .map(|note| note.end)
                .collect(),
            times,
            syllables,
            entries: entries
                .filter(|note| note.written().is_some())
                .map(|note| note.start)
                .collect(),
        }
    }

    fn source(&self) -> Source<'_> {
        (&self.times, &self.syllables)
    }

    /// Its syllables that begin from `start` to `end`.
    fn within(&self, start: Tick, end: Tick) -> Range<usize> {
        let [first, last] =
            [start, end].map(|edge| self.times.partition_point(|&time| time < edge - TOGETHER));
        first..last
    }

    /// Two points for each note that starts with a syllable `delay` earlier, and one off for each
    /// syllable that comes during a note.
    fn agreement<'a>(&self, notes: impl Iterator<Item = &'a WrittenNote>, delay: Tick) -> i64 {
        let points = |note: &WrittenNote| {
            let times = &self.times[self.within(note.start - delay, note.end - delay)];
            let together = times.first().is_some_and(|time| time + delay <= note.start + TOGETHER);
            3 * i64::from(together) - times.len().min(3) as i64
        };
        notes.map(points).sum()
    }

    fn lend(&self, syllables: Range<usize>, delay: Tick, notes: &mut [WrittenNote]) {
        let timed: Vec<_> =
            syllables.map(|index| (self.times[index] + delay, &self.syllables[index])).collect();
        align::underlay(&timed, notes, TOGETHER);
    }
}

/// A phrase that comes in when the lender has no syllable takes the words of an entry of the
/// lender's in the same rhythm, as in a fugue. Returns where it did so.
fn echo(notes: &mut [WrittenNote], lender: &Lender) -> Vec<Tick> {
    let mut places = Vec::new();
    for phrase in notes.chunk_by_mut(is_one_phrase) {
        let (start, end) = (phrase[0].start, phrase[phrase.len() - 1].end);
        let sample = &phrase[..phrase.len().min(PHRASE_SAMPLE)];
        let in_place = lender.agreement(sample.iter(), 0);
        let joins_in =
            lender.entries.binary_search(&start).is_ok() || in_place > sample.len() as i64;
        let entries =
            &lender.entries[lender.entries.partition_point(|&entry| entry < start - IMITATION)..];
        let delays =
            entries.iter().take(64).map(|entry| start - entry).filter(|&delay| delay >= -IMITATION);
        let scored = delays.map(|delay| (lender.agreement(sample.iter(), delay), delay));
        let best = scored.max_by_key(|&(points, delay)| (points, -delay.abs()));
        let is_clear = |&(points, _): &(i64, Tick)| {
            points >= (sample.len() as i64).max(6) && points > in_place
        };
        if let Some((_, delay)) = best.filter(|best| !joins_in && is_clear(best)) {
            lender.lend(lender.within(start - delay, end - delay), delay, phrase);
            phrase
                .iter_mut()
                .filter(|note| note.written().is_none())
                .for_each(|note| note.underlay = Underlay::Held);
            places.push(start);
        }
    }
    places
}

/// A gap of `surely_open` notes takes words whatever their rhythm. `one_text` says that the two
/// share a staff and one line of words.
fn fill_gaps(notes: &mut [WrittenNote], lender: &Lender, surely_open: usize, one_text: bool) {
    let is_open =
        |note: &WrittenNote| matches!(note.underlay, Underlay::Blank | Underlay::Elsewhere);
    let mut before: Option<WrittenSyllable> = None;
    let mut to = 0;
    while to < notes.len() {
        let from = to;
        to += notes[from..].iter().take_while(|note| is_open(note)).count();
        if from == to {
            before = notes[from].written().cloned().or(before);
            to += 1;
            continue;
        }
        let after = notes.get(to).and_then(WrittenNote::written).cloned();
        let gap = &mut notes[from..to];
        let Range { start: mut first, end: mut last } =
            lender.within(gap[0].start, gap[gap.len() - 1].end);
        // A part that comes in late takes up the syllable that is being sung.
        let is_late = lender.times.get(first).is_none_or(|&time| time > gap[0].start + TOGETHER);
        if before.is_none() && first > 0 && is_late {
            first -= usize::from(lender.ends[first - 1] > gap[0].start + TOGETHER);
        }
        // The same syllable a little earlier or later is one that this part has already.
        let repeats = |index: usize, own: &Option<WrittenSyllable>| {
            own.as_ref().is_some_and(|own| own.text == lender.syllables[index].text)
        };
        first += usize::from(first < last && repeats(first, &before));
        last -= usize::from(first < last && repeats(last - 1, &after));
        let matched =
            align::pair(&lender.times[first..last], gap, TOGETHER).iter().flatten().count();
        let moves_with = matched >= SHORTEST_PASSAGE
            && matched * 10 >= (last - first) * 7
            && matched * 10 >= gap.len() * 6
            && before.as_ref().is_some_and(|before| before.ends_word);
        let is_elsewhere = gap.iter().any(|note| note.underlay == Underlay::Elsewhere);
        let is_wordless =
            gap.len() >= surely_open || (before.is_none() && (after.is_none() || matched > 1));
        if is_wordless || is_elsewhere || moves_with || (one_text && matched > 0) {
            lender.lend(first..last, 0, gap);
        }
    }
}

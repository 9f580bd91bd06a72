//! Finds a host's note in a loaded score by its time and key, and gives it the syllable there.

use cantoria_dsp::{Lyric, MAX_PARTS, Section};
use cantoria_score::{BEAT, Part, Score, SungNote};

/// A host's rounding, or a sequencer's humanising, moves a note by no more than this.
const EXACT_SECONDS: f64 = 0.03;
/// A player may be this far from the written time.
const NEAR_SECONDS: f64 = 0.25;
/// Costs are in seconds of distance from the written time. A wrong key outweighs any near time.
const OCTAVE_COST: f64 = 0.1;
const WRONG_KEY_COST: f64 = 0.6;
const TAKEN_COST: f64 = 0.3;
const OTHER_NAME_COST: f64 = 0.2;
const OTHER_SECTION_COST: f64 = 0.05;
const STRANGER_COST: f64 = 0.04;
/// Each note leaves this much of the evidence that a channel plays a part.
const MEMORY: f32 = 0.8;

/// Each mask has a bit for each of the score's parts, and is 0 if it says nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct WantedParts {
    /// The user has chosen these.
    chosen: u64,
    /// The track's name suggests these.
    named: u64,
}

impl WantedParts {
    pub fn new(score: &Score, chosen: Option<&str>, track: &str) -> Self {
        let mask = |is_wanted: &dyn Fn(&Part) -> bool| {
            let parts = score.parts.iter().enumerate().filter(|(_, part)| is_wanted(part));
            parts.fold(0u64, |bits, (index, _)| bits | 1 << index)
        };
        let track = track.trim().to_lowercase();
        let by_name = [
            mask(&|part| track == part.name.to_lowercase()),
            mask(&|part| part.name.len() > 2 && track.contains(&part.name.to_lowercase())),
            mask(&|part| track.contains(part.section.name())),
        ];
        Self {
            chosen: mask(&|part| chosen == Some(&part.name)),
            named: by_name.into_iter().find(|&bits| bits != 0).unwrap_or(0),
        }
    }
}

/// A loaded score, at the host's present position.
#[derive(Clone, Copy)]
pub struct ScoreWords<'a> {
    pub score: &'a Score,
    pub wanted: WantedParts,
    /// The beat counts from the score's start.
    pub beat: f64,
    pub seconds_per_beat: f64,
    /// Whether the score is there for its words. Then a key that it lacks takes them too.
    pub is_only_words: bool,
}

/// Learns from one channel's notes which parts it plays.
#[derive(Clone)]
pub struct PartFinder {
    /// This is the share of the latest notes that each part had.
    likeness: [f32; MAX_PARTS],
    /// This is the note of each part that was last given out.
    taken: [Option<u32>; MAX_PARTS],
    /// Ardour reports its position less the latency, so its notes seem early by that much.
    adds_latency: bool,
}

impl PartFinder {
    pub const NEW: Self =
        Self { likeness: [0.0; MAX_PARTS], taken: [None; MAX_PARTS], adds_latency: false };

    /// After a jump, any note may come again.
    pub fn relocate(&mut self) {
        self.taken.fill(None);
    }

    /// Gives the part and the lyric for a key. `section` is the one that its channel suggests.
    pub fn find(
        &mut self,
        words: &ScoreWords<'_>,
        key: u8,
        section: Option<Section>,
        latency: f64,
    ) -> Option<(usize, Lyric)> {
        let parts = &words.score.parts;
        let nearest = |part: &Part, adds_latency: bool| {
            let beat = words.beat + f64::from(adds_latency) * latency / words.seconds_per_beat;
            nearest_note(&part.notes, key, beat, words.seconds_per_beat)
        };
        let is_exact = |part: &Part, adds_latency: bool| {
            nearest(part, adds_latency).is_some_and(|(_, cost)| cost < EXACT_SECONDS)
        };
        let has_exact = |adds_latency| parts.iter().any(|part| is_exact(part, adds_latency));
        self.adds_latency ^= !has_exact(self.adds_latency) && has_exact(!self.adds_latency);

        let WantedParts { chosen, named } = words.wanted;
        let lacks = |mask: u64, index: usize| mask != 0 && mask >> index & 1 == 0;
        let allowed = parts.iter().enumerate().filter(|&(index, _)| !lacks(chosen, index));
        let found = allowed.filter_map(|(index, part)| {
            let (note, cost) = nearest(part, self.adds_latency)?;
            let doubts = TAKEN_COST * f64::from(self.taken[index] == Some(note as u32))
                + OTHER_NAME_COST * f64::from(lacks(named, index))
                + OTHER_SECTION_COST * f64::from(section.is_some_and(|one| one != part.section))
                + STRANGER_COST * f64::from(1.0 - self.likeness[index]);
            (words.is_only_words || cost < EXACT_SECONDS).then_some((index, note, cost + doubts))
        });
        let (index, note, _) = found.min_by(|a, b| a.2.total_cmp(&b.2))?;
        for (likeness, part) in self.likeness.iter_mut().zip(parts) {
            let has_it = is_exact(part, self.adds_latency);
            *likeness = MEMORY * *likeness + (1.0 - MEMORY) * f32::from(has_it);
        }
        let is_again = self.taken[index].replace(note as u32) == Some(note as u32);
        let late_beats = words.beat - parts[index].notes[note].start as f64 / BEAT as f64;
        let goes_on = is_again && late_beats * words.seconds_per_beat > 2.0 * EXACT_SECONDS;
        Some((index, lyric(&parts[index].notes, note, goes_on)))
    }
}

/// Gives the note that sounds at `beat` or starts near it, with the cost of taking it for `key`.
fn nearest_note(
    notes: &[SungNote],
    key: u8,
    beat: f64,
    seconds_per_beat: f64,
) -> Option<(usize, f64)> {
    let after = |tick| (tick as f64 / BEAT as f64 - beat) * seconds_per_beat;
    let next = notes.partition_point(|note| after(note.start) <= 0.0);
    let around = next.saturating_sub(2)..notes.len().min(next + 2);
    let costs = around.filter_map(|index| {
        let note = &notes[index];
        let distance = after(note.start).abs();
        let is_within = index < next && after(note.end) > EXACT_SECONDS;
        let key_cost = match note.key.abs_diff(key) {
            0 => 0.0,
            apart if apart % 12 == 0 => OCTAVE_COST,
            apart => WRONG_KEY_COST + 1e-3 * f64::from(apart),
        };
        (is_within || distance < NEAR_SECONDS)
            .then_some((index, distance.min(NEAR_SECONDS) + key_cost))
    });
    costs.min_by(|a, b| a.1.total_cmp(&b.1))
}

/// Gives a note's share of its syllable, so that it needs no other note to have been played.
fn lyric(notes: &[SungNote], index: usize, goes_on: bool) -> Lyric {
    let own = notes[index].lyric;
    let is_entering = own == Lyric::Hold || goes_on && matches!(own, Lyric::Sing(_));
    let earlier = notes[..=index].iter().map(|note| note.lyric);
    let is_held_on = notes.get(index + 1).is_some_and(|next| next.lyric == Lyric::Hold);
    match if is_entering { Lyric::entering(earlier) } else { own } {
        Lyric::Sing(syllable) if is_held_on => {
            Lyric::Sing(syllable.spread(2).next().unwrap_or(syllable))
        }
        whole => whole,
    }
}

//! The passages between the repeat signs, and the verses that each has.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::texts::Text;
use crate::musicxml::form::{Form, Turn};
use crate::musicxml::page::Page;

/// How many earlier verses a syllable is compared with.
const MOST_COMPARED: usize = 8;
/// A verse with less than this share of the longest is an odd syllable or an upbeat.
const SLIGHTEST: usize = 5;

/// Segments that are sung equally often, with their endings.
pub struct Region {
    pub segments: Range<usize>,
    /// How often it is sung when the piece is sung as written.
    pub times: usize,
    /// The numbers of all the verses that have a syllable in it.
    pub present: Vec<usize>,
    /// Those of them that offer different words for the same music, with the first.
    pub verses: Vec<usize>,
}

/// `written` is the piece as written.
pub fn find(
    page: &Page,
    form: &Form,
    written: &[Turn],
    texts: &BTreeMap<usize, Text>,
) -> Vec<Region> {
    let mut regions = divide(form, written);
    let starts: Vec<_> =
        regions.iter().map(|r| page.tick(form.segments[r.segments.start].at)).collect();
    let mut present = vec![BTreeSet::new(); regions.len()];
    // For each region and verse: the verse that it rivals, and the times at which it does.
    let mut rivals: BTreeMap<(usize, usize), (usize, Vec<_>)> = BTreeMap::new();
    for (&verse, text) in texts {
        for syllable in &text.0 {
            let region = starts.partition_point(|&start| start <= syllable.tick).saturating_sub(1);
            present[region].insert(verse);
            let mut earlier =
                texts.range(..verse).take(MOST_COMPARED * usize::from(syllable.is_verse));
            let first = earlier.find(|(_, other)| other.covers(syllable.tick, |_| true));
            if let Some((&first, _)) = first.filter(|(_, other)| !other.has(syllable, |_| true)) {
                let (lowest, ticks) = rivals.entry((region, verse)).or_insert((first, Vec::new()));
                *lowest = first.min(*lowest);
                if ticks.last() != Some(&syllable.tick) {
                    ticks.push(syllable.tick);
                }
            }
        }
    }
    let longest = rivals.values().map(|(_, ticks)| ticks.len()).max().unwrap_or(0);
    for ((region, verse), (first, ticks)) in rivals {
        if ticks.len() * SLIGHTEST >= longest {
            regions[region].verses.extend([first, verse]);
        }
    }
    for (region, present) in regions.iter_mut().zip(present) {
        region.present = present.into_iter().collect();
        region.verses.sort_unstable();
        region.verses.dedup();
    }
    regions
}

fn divide(form: &Form, written: &[Turn]) -> Vec<Region> {
    let mut visits = vec![0; form.segments.len()];
    written.iter().for_each(|turn| visits[turn.segment] += 1);
    let repeats = (0..visits.len()).filter_map(|index| form.loop_at(index, false));
    let edges: BTreeSet<usize> = repeats.flat_map(|own| [own.span.start, own.span.end]).collect();
    let mut regions: Vec<Region> = Vec::new();
    for (index, &times) in visits.iter().enumerate() {
        let is_ending = form.links[index].ending.is_some();
        let goes_on =
            |last: &&mut Region| !edges.contains(&index) && (is_ending || last.times == times);
        match regions.last_mut().filter(goes_on) {
            Some(last) => last.segments.end = index + 1,
            None => {
                let (present, verses) = Default::default();
                regions.push(Region { segments: index..index + 1, times, present, verses });
            }
        }
    }
    regions
}

//! The page, cut at each bar line and at each sign in the middle of a bar.

use std::mem::discriminant;

use crate::musicxml::marks::{Position, PrintedSign, Sign};
use crate::musicxml::page::Page;
use crate::musicxml::times::Times;
use crate::timeline::{Bar, Tick};

/// Further signs in one measure are taken to stand at its bar lines.
const MOST_CUTS: usize = 8;
/// Further signs on one segment are ignored.
const MOST_SIGNS: usize = 32;

/// Music with no sign inside it.
pub struct Segment {
    pub at: Position,
    pub length: Tick,
    pub ends_measure: bool,
    /// The signs at its start that open something, and those at its end that close something.
    pub signs: Vec<(Sign, Times)>,
}

impl Segment {
    pub fn has(&self, wanted: &Sign) -> bool {
        self.signs.iter().any(|(sign, _)| sign == wanted)
    }
}

/// The measures of the page have their lengths.
pub fn cut(page: &Page) -> Vec<Segment> {
    let mut signs: Vec<&PrintedSign> = page.signs.iter().collect();
    signs.sort_by_key(|sign| (sign.mark.at.measure, sign.is_loose));
    let mut rest = &signs[..];
    let (mut segments, mut placed) = (Vec::new(), Vec::new());
    for (index, measure) in page.measures.iter().enumerate() {
        let (own, later) = rest.split_at(rest.partition_point(|s| s.mark.at.measure == index));
        rest = later;
        let mut cuts = vec![0, measure.length];
        for sign in own.iter().filter(|sign| !is_copy(sign, own)) {
            let mut offset = sign.mark.at.offset.min(measure.length);
            let is_sure = !sign.is_loose || sign.mark.what.opens() || completes_bar(page, offset);
            if !cuts.contains(&offset) && sign.mark.what != Sign::Line {
                let on_line = || {
                    let mut others = own.iter().take(MOST_SIGNS);
                    others.any(|s| s.mark.what == Sign::Line && s.mark.at.offset == offset)
                };
                if (is_sure || on_line()) && cuts.len() < MOST_CUTS + 2 {
                    cuts.push(offset);
                } else {
                    offset = if sign.mark.what.opens() { 0 } else { measure.length };
                }
            }
            placed.push((measure.start + offset, &sign.mark));
        }
        cuts.sort_unstable();
        segments.extend(cuts.windows(2).map(|pair| Segment {
            at: Position { measure: index, offset: pair[0] },
            length: pair[1] - pair[0],
            ends_measure: pair[1] == measure.length,
            signs: Vec::new(),
        }));
    }
    for (tick, mark) in placed.into_iter().filter(|(_, mark)| mark.what != Sign::Line) {
        let next = segments.partition_point(|segment| page.tick(segment.at) < tick);
        let index = if mark.what.opens() { Some(next) } else { next.checked_sub(1) };
        let Some(segment) = index.and_then(|index| segments.get_mut(index)) else { continue };
        let sign = (mark.what.clone(), mark.times);
        if segment.signs.len() < MOST_SIGNS && !segment.signs.contains(&sign) {
            segment.signs.push(sign);
        }
    }
    segments
}

/// Words and symbols give way to a playback mark of their kind in the same measure.
fn is_copy(sign: &PrintedSign, others: &[&PrintedSign]) -> bool {
    let kind = |sign: &PrintedSign| match &sign.mark.what {
        Sign::DalSegno(_) => discriminant(&Sign::DaCapo),
        other => discriminant(other),
    };
    let mut exact = others.iter().take(MOST_SIGNS).filter(|other| !other.is_loose);
    sign.is_loose && exact.any(|other| kind(other) == kind(sign))
}

/// Whether so much of a bar and the piece's upbeat make a whole one.
fn completes_bar(page: &Page, offset: Tick) -> bool {
    let first = &page.measures[0];
    first.length + offset == Bar::new(0, 0, first.meter.unwrap_or((4, 4))).length
}

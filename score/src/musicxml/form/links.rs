//! Finds where each repeat and each jump leads, and which endings belong together.

use std::ops::Range;

use super::segments::{self, Segment};
use crate::musicxml::marks::{Position, Sign};
use crate::musicxml::page::Page;
use crate::musicxml::times::Times;

/// How many segnos or codas on either side of a jump are compared with its name.
const MOST_TARGETS: usize = 64;

/// A segno or a coda: its segment and its name.
type Target<'a> = (usize, &'a str);

pub struct Form {
    pub segments: Vec<Segment>,
    /// There is one for each segment.
    pub links: Vec<Links>,
    pub groups: Vec<Group>,
    /// What had to be guessed, and where.
    pub doubts: Vec<(Position, &'static str)>,
}

/// Targets are indices of segments.
#[derive(Clone, Default)]
pub struct Links {
    /// The group of endings that it is in, and where its own ending stops.
    pub ending: Option<(usize, usize)>,
    pub repeat: Option<Repeat>,
    pub jump: Option<Jump>,
    pub to_coda: Option<(usize, Times)>,
    pub fine: Option<Times>,
    /// The end of the nearest repeat around it that is taken after a jump too.
    pub repeated_after_jump: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Repeat {
    pub target: usize,
    pub times: u32,
    pub after_jump: bool,
    /// The group of endings that counts its times.
    pub group: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Jump {
    pub target: usize,
    pub times: Times,
    pub stops_at_fine: bool,
    pub leaves_for_coda: bool,
}

/// Endings that follow one another, of which one is taken each time.
pub struct Group {
    pub span: Range<usize>,
    /// The times of each ending, and its first segment.
    pub endings: Vec<(Times, usize)>,
    /// The highest number, which is at least 2.
    pub last: u32,
    /// The repeat that ends inside it, if one does.
    pub repeat: Option<Repeat>,
}

/// A passage that a repeat or a jump goes back over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loop {
    pub span: Range<usize>,
    pub is_jump: bool,
}

impl Form {
    pub fn of(page: &Page) -> Self {
        let segments = segments::cut(page);
        let links = vec![Links::default(); segments.len()];
        let mut form = Self { segments, links, groups: Vec::new(), doubts: Vec::new() };
        form.group_endings();
        form.match_repeats();
        form.aim_jumps();
        form
    }

    /// The loop of the repeat, or of the jump, at the end of a segment.
    pub fn loop_at(&self, index: usize, is_jump: bool) -> Option<Loop> {
        let Links { repeat, jump, .. } = &self.links[index];
        let span = if is_jump {
            jump.as_ref()?.target..index + 1
        } else {
            let repeat = repeat.as_ref()?;
            repeat.target..repeat.group.map_or(index + 1, |group| self.groups[group].span.end)
        };
        Some(Loop { span, is_jump })
    }

    fn group_endings(&mut self) {
        let ending = |segment: &Segment| {
            let mut signs = segment.signs.iter();
            signs.find_map(
                |(sign, _)| if let Sign::Ending(times) = sign { Some(*times) } else { None },
            )
        };
        for (first, segment) in self.segments.iter().enumerate() {
            let Some(times) = ending(segment) else { continue };
            let rest = &self.segments[first..];
            let goes_on =
                |segment: &&Segment| ending(segment).is_none() && !segment.has(&Sign::Forward);
            let reach = 1 + rest[1..].iter().take_while(goes_on).count();
            let closed = rest[..reach].iter().position(|segment| segment.has(&Sign::EndingStop));
            let repeat = rest[..reach].iter().position(|segment| backward(segment).is_some());
            // A bracket is often drawn shorter than the ending, which runs up to the next one.
            let next_follows =
                rest.get(reach).and_then(ending).is_some_and(|next| !next.includes(1));
            let leads_back = repeat.is_some() || rest[..reach].iter().any(|s| jump(s).is_some());
            let length =
                if next_follows && leads_back { reach } else { 1 + closed.or(repeat).unwrap_or(0) };
            if self.groups.last().is_none_or(|group| group.span.end < first || times.includes(1)) {
                self.groups.push(Group {
                    span: first..first,
                    endings: vec![],
                    last: 2,
                    repeat: None,
                });
            }
            let index = self.groups.len() - 1;
            let group = &mut self.groups[index];
            (group.span.end, group.last) = (first + length, group.last.max(times.last()));
            group.endings.push((times, first));
            for links in &mut self.links[first..first + length] {
                links.ending = Some((index, first + length));
            }
        }
    }

    /// Repeats nest like brackets. One with no opening sign goes back to the end of the last.
    fn match_repeats(&mut self) {
        let (mut open, mut after_last, mut has_opened) = (Vec::new(), 0, false);
        for (index, segment) in self.segments.iter().enumerate() {
            if segment.has(&Sign::Forward) {
                open.push(index);
                has_opened |= index > 0;
            }
            let Some((times, after_jump)) = backward(segment) else { continue };
            let group = self.links[index].ending.map(|(group, _)| group);
            let group =
                group.filter(|&g| open.last().is_none_or(|&at| at <= self.groups[g].span.start));
            let known =
                group.and_then(|group| self.groups[group].repeat).map(|repeat| repeat.target);
            let target = known.or_else(|| open.pop()).unwrap_or_else(|| {
                let doubt = "a repeat has no opening sign, so it goes back to the end of the last";
                self.doubts.extend(has_opened.then_some((segment.at, doubt)));
                after_last.min(index)
            });
            let repeat = Repeat { target, times, after_jump, group };
            self.links[index].repeat = Some(repeat);
            after_last = group.map_or(index + 1, |group| self.groups[group].span.end);
            if let Some(group) = group {
                self.groups[group].repeat.get_or_insert(repeat);
            }
        }
        let doubt = "a repeat is opened and never closed, so it is sung once";
        self.doubts.extend(open.into_iter().map(|index| (self.segments[index].at, doubt)));
        let mut around: Vec<(usize, usize)> = Vec::new();
        for (index, links) in self.links.iter_mut().enumerate().rev() {
            around
                .extend(links.repeat.filter(|r| r.after_jump).map(|repeat| (repeat.target, index)));
            while around.pop_if(|(target, _)| *target > index).is_some() {}
            links.repeated_after_jump = around.last().map(|&(_, end)| end);
        }
    }

    fn aim_jumps(&mut self) {
        let all = |pick: fn(&Sign) -> Option<&str>| -> Vec<Target> {
            let signs = self.segments.iter().enumerate();
            signs
                .flat_map(|(i, s)| {
                    s.signs.iter().filter_map(move |(sign, _)| Some((i, pick(sign)?)))
                })
                .collect()
        };
        let segnos = all(|sign| if let Sign::Segno(name) = sign { Some(name) } else { None });
        let codas = all(|sign| if let Sign::Coda(name) = sign { Some(name) } else { None });
        let mut ways = all(|sign| if let Sign::ToCoda(name) = sign { Some(name) } else { None });
        let jumps: Vec<usize> =
            (0..self.segments.len()).filter(|&i| jump(&self.segments[i]).is_some()).collect();
        // With no words to say so, the way to the coda is at the first of two coda signs.
        if let (true, Some(&(sign, _)), Some(&jump)) =
            (ways.is_empty(), codas.first(), jumps.first())
        {
            ways.extend((sign <= jump).then_some((sign.saturating_sub(1), "")));
        }
        for (index, segment) in self.segments.iter().enumerate() {
            let fine = segment.signs.iter().find(|(sign, _)| *sign == Sign::Fine);
            self.links[index].fine = fine.map(|&(_, times)| times);
            let Some((sign, times)) = jump(segment) else { continue };
            let target = if let Sign::DalSegno(name) = sign {
                let (before, after) = sides(&segnos, index);
                let named = before.iter().rev().chain(after).find(|(_, own)| *own == &**name);
                let segno = named.or(before.last()).map(|&(segno, _)| segno);
                let doubt = "a dal segno has no sign, so it goes back to the beginning";
                self.doubts.extend(segno.is_none().then_some((segment.at, doubt)));
                segno.unwrap_or(0)
            } else {
                0
            };
            self.links[index].jump = Some(Jump {
                target,
                times: *times,
                stops_at_fine: !segment.has(&Sign::AlCoda),
                leaves_for_coda: !segment.has(&Sign::AlFine),
            });
        }
        for (index, name) in ways {
            let segment = &self.segments[index];
            let jump = jumps.get(jumps.partition_point(|&jump| jump < index)).copied();
            let named =
                sides(&codas, index).1.iter().find(|(_, own)| !own.is_empty() && *own == name);
            let coda = named.or(sides(&codas, jump.unwrap_or(index)).1.first()).map(|&(at, _)| at);
            let coda = coda.or(jump.map(|jump| jump + 1).filter(|&at| at < self.segments.len()));
            let sign = segment.signs.iter().find(|(sign, _)| matches!(sign, Sign::ToCoda(_)));
            // With no jump to return by, the coda is taken on the second time through.
            let usual = if jumps.is_empty() { Times::of([2]) } else { Times::EVERY };
            let times = sign.map(|&(_, times)| times).filter(|times| times.is_limited());
            self.links[index].to_coda = coda.map(|coda| (coda, times.unwrap_or(usual)));
            self.doubts.extend(coda.is_none().then_some((segment.at, "there is no coda to go to")));
        }
    }
}

/// The nearest targets up to a segment, and after it.
fn sides<'a>(targets: &'a [Target], index: usize) -> (&'a [Target<'a>], &'a [Target<'a>]) {
    let (before, after) = targets.split_at(targets.partition_point(|(at, _)| *at <= index));
    (&before[before.len().saturating_sub(MOST_TARGETS)..], &after[..after.len().min(MOST_TARGETS)])
}

/// How often the repeat that ends here is sung, and whether it is taken after a jump.
fn backward(segment: &Segment) -> Option<(u32, bool)> {
    let repeats = segment.signs.iter().filter_map(|(sign, _)| match *sign {
        Sign::Backward { times, after_jump } => Some((times, after_jump)),
        _ => None,
    });
    repeats.reduce(|a, b| (a.0.max(b.0), a.1 || b.1))
}

fn jump(segment: &Segment) -> Option<&(Sign, Times)> {
    let segno = segment.signs.iter().find(|(sign, _)| matches!(sign, Sign::DalSegno(_)));
    segno.or_else(|| segment.signs.iter().find(|(sign, _)| *sign == Sign::DaCapo))
}

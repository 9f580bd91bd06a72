//! How often the music is sung for its verses, and which verse each turn has.
//!
//! Verses that the written repeats have no room for go round the one loop that holds them all, so
//! that an introduction and a coda are heard once. With no such loop the whole piece goes round.

use std::collections::BTreeMap;

use cantoria_lyrics::Language;

use super::regions::{self, Region};
use super::texts::{self, Text};
use super::{numbers, translations};
use crate::error::{Error, Limit, MAX_NOTES};
use crate::musicxml::form::{Form, Loop, Route, Turn};
use crate::musicxml::page::Page;
use crate::musicxml::remarks::Only;
use crate::options::{Options, Verses};
use crate::timeline::Tick;

/// With more passages of verses than this, no one loop is looked for.
const MOST_REGIONS: usize = 16;

pub struct Plan {
    pub turns: Vec<Turn>,
    /// Where the whole piece begins again.
    pub breaths: Vec<Tick>,
    /// The highest verse that can be asked for.
    pub last_verse: usize,
    /// The written repeats have room for every verse.
    pub is_complete: bool,
    /// The language that the file gives for the words.
    pub language: Option<Language>,
    pub(super) texts: BTreeMap<usize, Text>,
    regions: Vec<Region>,
    /// The numbers of the lines, in order, and how many of them make a verse.
    lines: Vec<usize>,
    lines_a_verse: usize,
    /// How many verses there are, and which each round sings, from 0.
    count: usize,
    rounds: Vec<usize>,
    carrier: Carrier,
}

/// What goes round once for each verse.
enum Carrier {
    /// Each passage takes its next line on each time through.
    Repeats,
    Loop(Loop),
    Piece,
}

impl Plan {
    pub fn new(page: &mut Page, form: &Form, options: &Options) -> Result<Self, Error> {
        let wanted = translations::choose(page, options);
        let lines_a_verse = numbers::give(page);
        let texts = texts::by_verse(page);
        let turns = form.walk(&Route::default(), 0)?;
        let regions = regions::find(page, form, &turns, &texts);
        let sung = || page.parts.iter().flat_map(|part| &part.lines).filter(|l| l.verse.is_some());
        let has_labels = lines_a_verse == 1 && sung().any(|line| line.label.is_some());
        let lines: Vec<usize> = texts.keys().copied().collect();
        // Numbered verses are verses even if they differ in no syllable.
        let are_alike = has_labels
            && sung().filter(|line| line.is_stacked && line.label.is_some()).count() > 1
            && regions.iter().all(|region| region.verses.len() <= 1 && region.times <= 1);
        let has_room = regions.iter().all(|region| region.verses.len() <= region.times.max(1));
        let mut plan = Self {
            turns,
            breaths: Vec::new(),
            last_verse: 1,
            is_complete: has_room && !are_alike,
            language: sung().find_map(|line| line.declared_language()),
            texts,
            regions,
            count: lines.len().div_ceil(lines_a_verse).max(1),
            lines,
            lines_a_verse,
            rounds: Vec::new(),
            carrier: Carrier::Repeats,
        };
        let times = plan.find_carrier(form, matches!(wanted, Verses::Listed(_)));
        let by_label = has_labels && plan.count == plan.lines.len() && plan.count > 1;
        let last = plan.lines.last().copied().filter(|_| by_label).unwrap_or(0).max(plan.count);
        if wanted.highest() > Some(last) {
            return Err(Error::NoSuchVerse { wanted: options.verses.highest().unwrap_or(0), last });
        }
        plan.last_verse = last.max(options.verses.highest().unwrap_or(0));
        let place = |verse: &usize| {
            let labelled = plan.lines.iter().position(|line| by_label && line >= verse);
            labelled.unwrap_or(verse.saturating_sub(1))
        };
        plan.rounds = match &wanted {
            Verses::One(verse) => vec![place(verse)],
            Verses::Listed(list) if !list.is_empty() => list.iter().map(place).collect(),
            Verses::All => (0..plan.count).collect(),
            _ => (0..times).map(|round| round % plan.count).collect(),
        };
        let is_one = wanted.only().is_some();
        match &plan.carrier {
            Carrier::Loop(own) => {
                let extra = if is_one { 0 } else { plan.rounds.len() as i64 - times as i64 };
                let route = Route { verse_loop: Some((own.clone(), extra)), ..Route::default() };
                plan.turns = form.walk(&route, 0)?;
            }
            Carrier::Piece => plan.go_round(form)?,
            Carrier::Repeats if is_one => {}
            Carrier::Repeats => plan.rounds.clear(),
        }
        Ok(plan)
    }

    /// Returns how many verses the carrier has room for as it is written.
    fn find_carrier(&mut self, form: &Form, is_list: bool) -> usize {
        let strophic: Vec<&Region> =
            self.regions.iter().filter(|r| r.verses.len() > 1 && r.times > 0).collect();
        let crowded = strophic.iter().filter(|r| self.is_complete || r.verses.len() > r.times);
        if self.is_complete && !is_list && self.lines_a_verse == 1 {
            return 1;
        }
        let loops =
            || (0..form.links.len()).flat_map(|i| [false, true].map(|j| form.loop_at(i, j)));
        let around = |region: &Region| {
            let Region { segments, .. } = region;
            let holds = |own: &Loop| own.span.contains(&segments.start);
            loops().flatten().filter(holds).min_by_key(|own| own.span.len())
        };
        let found: Vec<_> = crowded.take(MOST_REGIONS + 1).map(|r| (around(r), r.times)).collect();
        let shared = found.first().and_then(|(own, _)| own.clone()).filter(|own| {
            found.len() <= MOST_REGIONS
                && found.iter().all(|(other, _)| other.as_ref() == Some(own))
        });
        let is_alone = |own: &Loop| {
            strophic.iter().all(|r| r.times == 1 || own.span.contains(&r.segments.start))
        };
        if let Some(own) = shared.filter(|own| self.lines_a_verse == 1 && is_alone(own)) {
            self.count = strophic.iter().map(|region| region.verses.len()).max().unwrap_or(1);
            self.carrier = Carrier::Loop(own);
            return found.iter().map(|&(_, times)| times).min().unwrap_or(1);
        }
        // In bar form, the passage that is sung once shows how many lines make a verse.
        let once = strophic.iter().filter(|r| r.times == 1).map(|r| r.verses.len()).max();
        let is_bar_form =
            |r: &&Region| r.times > 1 && Some(r.verses.len()) == once.map(|n| n * r.times);
        if let Some(region) =
            strophic.iter().copied().find(is_bar_form).filter(|_| self.lines_a_verse == 1)
        {
            (self.lines_a_verse, self.count) = (region.times, region.verses.len() / region.times);
        }
        self.carrier = Carrier::Piece;
        1
    }

    fn go_round(&mut self, form: &Form) -> Result<(), Limit> {
        self.turns.clear();
        for (round, &verse) in self.rounds.iter().enumerate() {
            let start = self.turns.last().map_or(0, |turn| turn.start + turn.length);
            let goes_on = round + 1 < self.rounds.len();
            let is_last = !goes_on && (round > 0 || (verse > 0 && verse + 1 == self.count));
            let route = Route { verse_loop: None, verses_before: verse as u32, is_last };
            self.breaths.extend((round > 0).then_some(start));
            for turn in form.walk(&route, start)? {
                let is_once = self.region(&turn).times <= 1;
                let time = if is_once { verse as u32 + 1 } else { turn.time };
                self.turns.push(Turn { round, time, ..turn });
            }
            if self.turns.len() > MAX_NOTES {
                return Err(Limit::Length);
            }
        }
        Ok(())
    }

    fn region(&self, turn: &Turn) -> &Region {
        &self.regions[self.regions.partition_point(|region| region.segments.end <= turn.segment)]
    }

    /// The verse of a turn, from 0, unless it simply takes its passage's next line.
    fn verse(&self, turn: &Turn) -> Option<usize> {
        let is_apart = matches!(&self.carrier, Carrier::Loop(own) if !own.span.contains(&turn.segment))
            && self.rounds.len() > 1
            && self.region(turn).times > 1;
        self.rounds.get(turn.round).or(self.rounds.last()).copied().filter(|_| !is_apart)
    }

    /// The number of the line that a turn sings where it can.
    pub fn line(&self, turn: &Turn) -> usize {
        let Region { present, verses, times, .. } = self.region(turn);
        let size = self.lines_a_verse;
        let line = match self.verse(turn) {
            Some(verse) if size > 1 && verses.len() > self.count => {
                verses.get(verse * size + (turn.pass - 1).min(size - 1))
            }
            Some(verse) if verses.len() == self.count => verses.get(verse),
            Some(verse) => self.lines.get(verse * size),
            // A later passage may go on with later lines.
            None if present.last() > self.lines.get(times.saturating_sub(1))
                && *times < self.lines.len() =>
            {
                let own = if verses.is_empty() { present } else { verses };
                own.get((turn.time as usize - 1) % own.len())
            }
            None => self.lines.get((turn.time as usize - 1) % self.lines.len().max(1)),
        };
        line.or(self.lines.first()).copied().unwrap_or(1)
    }

    /// Whether a part is heard in this turn, under a remark that was made in `segment`.
    pub fn allows(&self, only: Only, segment: usize, turn: &Turn) -> bool {
        let region = self.region(turn);
        let verse = self.verse(turn).filter(|_| only.counts_verses || region.times <= 1);
        match verse {
            Some(verse) if self.count > 1 && only.times.last() as usize <= self.count => {
                only.allows(verse as u32 + 1, self.count as u32)
            }
            _ if region.times > 1 && (only.counts_verses || region.segments.contains(&segment)) => {
                only.allows(turn.time, region.times as u32)
            }
            _ => true,
        }
    }
}

//! Tells which takes are which prompts, as two texts are compared: in order, with a cost for a
//! prompt that has no take, for a take that is no prompt, and for joining takes across a pause.

use std::ops::Range;

use super::takes::Take;
use crate::signal::cheapest;

/// For a gap in the script, and for each prompt in it.
const MISSING_COST: (f32, f32) = (0.3, 0.9);
/// An extra take costs the first, and up to the second more as it is more like some prompt,
/// unless it repeats the one beside it: which is to fit that within this of the best.
const EXTRA_COST: (f32, f32) = (0.5, 0.6);
const REPEATED: f32 = 0.3;
/// A take that lies where a prompt is due is taken for it, however it sounds.
const WORST_COST: f32 = 1.5;
/// For a gap as long as the usual pause, and for all the gaps in one prompt.
const JOINING_COST: f32 = 0.6;
const MOST_JOINING_COST: f32 = 2.2;
const MOST_JOINED: usize = 6;
/// In a folder with a file for each prompt, for giving a prompt another's file.
const DISPLACED_COST: f32 = 0.6;
/// Of two equal takes, the later is the correction.
const REPEATED_BONUS: f32 = 0.02;

/// Some takes in a row, which may be one prompt.
pub struct Span {
    pub takes: Range<usize>,
    pub frames: Range<usize>,
    pub file: usize,
    joining_cost: f32,
    /// How badly each prompt fits it: about 0 for the one that was said, and 1 or more for most.
    pub misfits: Vec<f32>,
    /// Added to those, for a fault that another take of the prompt may not have.
    pub flaw: f32,
}

/// In the order of their first takes, and with no misfits yet.
pub fn spans(takes: &[Take]) -> Vec<Span> {
    let from = |first: usize| {
        let joined = takes[first..].iter().take(MOST_JOINED).enumerate();
        joined.scan(0.0, move |cost, (more, last)| {
            if more > 0 {
                *cost += JOINING_COST * last.gap.powi(2);
            }
            (*cost <= MOST_JOINING_COST).then(|| Span {
                takes: first..first + more + 1,
                frames: takes[first].frames.start..last.frames.end,
                file: last.file,
                joining_cost: *cost,
                misfits: Vec::new(),
                flaw: 0.0,
            })
        })
    };
    (0..takes.len()).flat_map(from).collect()
}

impl Span {
    pub fn likeliest(&self) -> Option<usize> {
        cheapest(0..self.misfits.len(), |&prompt| self.misfits[prompt])
    }
}

/// The span that each prompt was said in. `one_a_file` says that file and prompt should agree.
pub fn assign(spans: &[Span], prompts: usize, one_a_file: bool) -> Vec<Option<usize>> {
    #[derive(Clone, Copy)]
    struct Way {
        cost: f32,
        /// The takes and prompts that were used up before the last step, and that step's span.
        from: (usize, usize),
        span: Option<usize>,
    }
    let takes = spans.last().map_or(0, |span| span.takes.end);
    let nowhere = Way { cost: f32::INFINITY, from: (0, 0), span: None };
    let mut ways = vec![vec![nowhere; prompts + 1]; takes + 1];
    ways[0][0].cost = 0.0;
    for take in 0..=takes {
        let first = spans.partition_point(|span| span.takes.start < take);
        for prompt in 0..=prompts {
            let so_far = ways[take][prompt].cost;
            let mut step = |to: (usize, usize), cost: f32, span: Option<usize>| {
                let way = ways[to.0].get_mut(to.1).filter(|way| so_far + cost < way.cost);
                way.into_iter()
                    .for_each(|way| *way = Way { cost: so_far + cost, from: (take, prompt), span });
            };
            for missing in 1..=prompts - prompt {
                let cost = MISSING_COST.0 + MISSING_COST.1 * missing as f32;
                step((take, prompt + missing), cost, None);
            }
            let here = spans.iter().enumerate().skip(first);
            for (index, span) in here.take_while(|(_, span)| span.takes.start == take) {
                let least = span.likeliest().map_or(1.0, |prompt| span.misfits[prompt]);
                let beside = &span.misfits[prompt.saturating_sub(1)..prompts.min(prompt + 1)];
                let is_repeat = beside.iter().any(|&misfit| misfit < least + REPEATED);
                let promise = if is_repeat { 0.0 } else { (1.0 - least).clamp(0.0, 1.0) };
                let extra = EXTRA_COST.0 + EXTRA_COST.1 * promise;
                step((span.takes.end, prompt), extra + span.joining_cost, None);
                if let Some(misfit) = span.misfits.get(prompt) {
                    let displaced =
                        if one_a_file && span.file != prompt { DISPLACED_COST } else { 0.0 };
                    let cost = (misfit + span.flaw).min(WORST_COST)
                        - REPEATED_BONUS * take as f32 / takes as f32;
                    step(
                        (span.takes.end, prompt + 1),
                        cost + span.joining_cost + displaced,
                        Some(index),
                    );
                }
            }
        }
    }
    let (mut assigned, mut at) = (vec![None; prompts], (takes, prompts));
    while at != (0, 0) {
        let way = ways[at.0][at.1];
        if way.span.is_some() {
            assigned[way.from.1] = way.span;
        }
        at = way.from;
    }
    assigned
}

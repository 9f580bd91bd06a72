//! Lays a prompt's sounds over some frames, so that each is most like its frames and about as long
//! as it should be: the Viterbi path of a semi-Markov model.

use std::ops::Range;

use cantoria_dsp::{Manner, Phoneme};

use super::likeness::Likeness;
use super::templates::Sound;
use crate::signal::{FRAME_SECONDS, cheapest};

/// Frames overlap, and say much the same, so their costs need this weight on lengths to balance them.
const LENGTH_WEIGHT: f32 = 2.5;
/// Past this many frames a sound's cost grows evenly.
const LONGEST: usize = 48;
const VOWEL_SECONDS: f32 = 0.12;
const INNER_PAUSE_COST: f32 = 8.0;

/// Where one phoneme lies.
#[derive(Clone, Debug)]
pub struct Phone {
    pub phoneme: Phoneme,
    pub frames: Range<usize>,
    /// The end of its closure, or its start if it has none.
    pub release: usize,
}

struct State {
    sound: Sound,
    /// Which of the prompt's sounds it belongs to.
    phone: Option<usize>,
    /// For each length in frames from 0, and for each frame beyond those.
    length_costs: Vec<f32>,
    slope: f32,
}

/// A prompt's states, for a speaker whose pace is known.
pub struct Chain<'a> {
    sounds: &'a [Phoneme],
    states: Vec<State>,
}

impl State {
    fn pause(cost: f32) -> Self {
        Self { sound: Sound::Pause, phone: None, length_costs: vec![0.0, cost], slope: 0.0 }
    }

    /// Its length is log-normal, and it can be left out at `absence`.
    fn new(sound: Sound, phone: usize, seconds: f32, spread: f32, absence: f32) -> Self {
        let cost = |frames: usize| {
            0.5 * LENGTH_WEIGHT * ((frames as f32 * FRAME_SECONDS / seconds).ln() / spread).powi(2)
        };
        let longest = ((3.0 * seconds / FRAME_SECONDS) as usize).clamp(4, LONGEST);
        let length_costs = [absence].into_iter().chain((1..=longest).map(cost)).collect();
        let slope = ((cost(3 * longest) - cost(longest)) / (2 * longest) as f32).max(0.0);
        Self { sound, phone: Some(phone), length_costs, slope }
    }
}

impl<'a> Chain<'a> {
    /// `slowness` is 1 for a speaker whose vowels last 120 ms.
    pub fn new(sounds: &'a [Phoneme], slowness: f32) -> Self {
        const NEVER: f32 = f32::INFINITY;
        let mut states = vec![State::pause(0.0)];
        let is_vowel = |index: usize| sounds.get(index).is_some_and(|sound| sound.is_vowel());
        for (index, &phoneme) in sounds.iter().enumerate() {
            let open = |seconds, spread, absence| {
                State::new(Sound::Open(phoneme), index, seconds, spread, absence)
            };
            let follows_vowel = index > 0 && is_vowel(index - 1);
            let Some(sound) = phoneme.consonant() else {
                let is_last = !(index + 1..sounds.len()).any(is_vowel);
                states.push(match (follows_vowel, is_last) {
                    (true, _) => open(0.7 * VOWEL_SECONDS * slowness, 0.8, 4.0),
                    (_, true) => open(1.3 * VOWEL_SECONDS * slowness, 0.7, NEVER),
                    _ if index == 0 => open(0.7 * VOWEL_SECONDS * slowness, 0.6, 15.0),
                    _ => open(VOWEL_SECONDS * slowness, 0.45, NEVER),
                });
                continue;
            };
            let is_inner = index > 0 && index + 1 < sounds.len();
            if is_inner {
                states.push(State::pause(INNER_PAUSE_COST));
            }
            let seconds = sound.seconds as f32 * slowness.sqrt();
            let (spread, absence) = if is_inner { (0.4, NEVER) } else { (0.7, 3.0) };
            let closure = |share: f32, absence: f32| {
                let shut = Sound::Closure { voiced: sound.voiced };
                State::new(shut, index, share * seconds, 1.2 * spread, absence)
            };
            match (sound.manner, sound.voiced) {
                (Manner::Stop, true) => {
                    states.extend([closure(0.9, absence), open(0.015, 0.6, 1.0)])
                }
                (Manner::Stop, false) => {
                    states.extend([closure(0.65, absence), open(0.04, 0.7, 3.0)])
                }
                (Manner::Affricate, _) => {
                    states.extend([closure(0.45, 5.0), open(0.6 * seconds, spread, absence)])
                }
                (Manner::Breath, _) if !is_inner => states.push(open(0.05, 0.9, 0.5)),
                _ => states.push(open(seconds, spread, absence)),
            }
        }
        states.push(State::pause(0.0));
        Self { sounds, states }
    }

    /// How long it is likely to last.
    pub fn seconds(sounds: &[Phoneme], slowness: f32) -> f32 {
        let each = sounds.iter().map(|sound| match sound.is_vowel() {
            true => VOWEL_SECONDS * slowness,
            false => sound.seconds() as f32 * slowness.sqrt(),
        });
        each.sum()
    }

    pub fn cost(&self, likeness: &Likeness, frames: Range<usize>) -> f32 {
        self.search(likeness, &frames)[self.states.len()][frames.len()]
    }

    /// Where each sound lies, and each phoneme. One that was left out has no frames.
    pub fn lay(
        &self,
        likeness: &Likeness,
        frames: Range<usize>,
    ) -> (Vec<(Sound, Range<usize>)>, Vec<Phone>) {
        let reached = self.search(likeness, &frames);
        let mut end = frames.len();
        let backward = self.states.iter().zip(&reached).rev().map(|(state, before)| {
            let sums = running_sums(&likeness.costs(state.sound)[frames.clone()]);
            let longest = state.length_costs.len() - 1;
            let cost = |&start: &usize| {
                let beyond = (end - start).saturating_sub(longest) as f32 * state.slope;
                before[start] - sums[start] + state.length_costs[longest.min(end - start)] + beyond
            };
            let start = cheapest(0..=end, cost).unwrap_or(0);
            (state.sound, frames.start + start..frames.start + std::mem::replace(&mut end, start))
        });
        let mut stretches: Vec<_> = backward.collect();
        stretches.reverse();

        let phones = self.sounds.iter().enumerate().filter_map(|(index, &phoneme)| {
            let own = || {
                self.states.iter().zip(&stretches).filter(|(state, _)| state.phone == Some(index))
            };
            let ((_, (_, first)), (_, (_, last))) = (own().next()?, own().next_back()?);
            Some(Phone { phoneme, frames: first.start..last.end, release: last.start })
        });
        let phones = phones.collect();
        (stretches, phones)
    }

    /// The least cost of filling the first so many frames with the first so many states.
    fn search(&self, likeness: &Likeness, frames: &Range<usize>) -> Vec<Vec<f32>> {
        let mut nothing = vec![f32::INFINITY; frames.len() + 1];
        nothing[0] = 0.0;
        let mut reached = vec![nothing];
        for state in &self.states {
            let sums = running_sums(&likeness.costs(state.sound)[frames.clone()]);
            let before = reached[reached.len() - 1].iter().zip(&sums);
            let starts: Vec<f32> = before.map(|(cost, sum)| cost - sum).collect();
            let mut ends = vec![f32::INFINITY; starts.len()];
            for (length, cost) in state.length_costs.iter().enumerate().take(ends.len()) {
                for (end, start) in ends[length..].iter_mut().zip(&starts) {
                    *end = if start + cost < *end { start + cost } else { *end };
                }
            }
            let (longest, mut held) = (state.length_costs.len() - 1, f32::INFINITY);
            for (end, start) in ends.iter_mut().skip(longest).zip(&starts) {
                held = (held + state.slope).min(start + state.length_costs[longest]);
                *end = end.min(held);
            }
            reached.push(ends.iter().zip(&sums).map(|(end, sum)| end + sum).collect());
        }
        reached
    }
}

fn running_sums(costs: &[f32]) -> Vec<f32> {
    let add = |sum: &mut f32, cost: &f32| {
        *sum += cost;
        Some(*sum)
    };
    [0.0].iter().chain(costs).scan(0.0, add).collect()
}

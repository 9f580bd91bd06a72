//! MBROLA stops at two neighbours that its voice has not recorded together, so those are mended.

use super::voices::{SILENCE, Voice};

/// Every voice with gaps joins this vowel to all of its symbols.
const LINKING_VOWEL: &str = "a";
const LINK_SECONDS: f64 = 0.01;
const STAND_IN_COST: u64 = 1;
const LINK_COST: u64 = 1000;
/// A vowel that changed in the middle of a long note would be worse than either.
const CHANGE_COST: u64 = 1_000_000;

/// One line of the file.
#[derive(Clone, Copy)]
pub struct Phone {
    pub symbol: &'static str,
    pub start: f64,
    pub end: f64,
}

/// Writes a stand-in for one of two symbols that do not join, or else a short link between them.
/// `phones` start and end with silence.
pub fn join(phones: &[Phone], voice: &Voice) -> Vec<Phone> {
    let mut joined: Vec<Phone> = Vec::with_capacity(phones.len());
    for (&phone, symbol) in phones.iter().zip(cheapest_symbols(phones, voice)) {
        if let Some(last) = joined.last_mut().filter(|last| !voice.joins(last.symbol, symbol)) {
            let link = if voice.joins(last.symbol, SILENCE) { SILENCE } else { LINKING_VOWEL };
            last.end -= LINK_SECONDS.min((last.end - last.start) / 2.0);
            let start = last.end;
            joined.push(Phone { symbol: link, start, end: phone.start });
        }
        joined.push(Phone { symbol, ..phone });
    }
    joined
}

/// For each phone its own symbol or its stand-in, so that the fewest links are needed.
fn cheapest_symbols(phones: &[Phone], voice: &Voice) -> Vec<&'static str> {
    let choices =
        |phone: &Phone| [phone.symbol, voice.stand_in(phone.symbol).unwrap_or(phone.symbol)];
    let mut costs = [0, STAND_IN_COST];
    // For each choice of each phone after the first, the best choice before it.
    let mut before: Vec<[usize; 2]> = Vec::with_capacity(phones.len());
    for pair in phones.windows(2) {
        let (first, second) = (choices(&pair[0]), choices(&pair[1]));
        let best = [0, 1].map(|to| {
            let [own, other] = [0, 1].map(|from| {
                let changes = first == second && first[from] != second[to];
                let cost = costs[from]
                    + STAND_IN_COST * to as u64
                    + LINK_COST * u64::from(!voice.joins(first[from], second[to]))
                    + CHANGE_COST * u64::from(changes);
                (cost, from)
            });
            own.min(other)
        });
        costs = best.map(|(cost, _)| cost);
        before.push(best.map(|(_, from)| from));
    }
    let mut choice = usize::from(costs[1] < costs[0]);
    let mut symbols = Vec::with_capacity(phones.len());
    for phone in phones.iter().rev() {
        symbols.push(choices(phone)[choice]);
        choice = before.pop().map_or(0, |from| from[choice]);
    }
    symbols.reverse();
    symbols
}

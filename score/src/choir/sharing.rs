//! Parts with no words, or with gaps in them, take those of another part by onset.

use super::Member;
use crate::align::{self, Fit, TOGETHER};
use crate::sheet::{Tone, Underlay, Written};
use crate::timeline::Tick;

/// How many other parts each part looks to.
const MOST_LENDERS: usize = 4;
/// Fewer syllables than this may fall on the notes of a melisma by chance.
const SHORTEST_PASSAGE: usize = 4;

struct Lender {
    member: usize,
    staff: usize,
    name: String,
    own_syllables: usize,
    times: Vec<Tick>,
    syllables: Vec<Written>,
}

/// Every sung member lends, and those that are `wanted` borrow.
pub fn share(members: &mut [Member], wanted: &[bool]) {
    let lender = |(index, member): (usize, &Member)| {
        let own_syllables = member.strand.own_syllables();
        (member.sung && own_syllables > 0).then(|| {
            let (times, syllables) = member.strand.syllables().map(|(t, w)| (t, w.clone())).unzip();
            let (staff, name) = (member.strand.staff, member.name.clone());
            Lender { member: index, staff, name, own_syllables, times, syllables }
        })
    };
    let lenders: Vec<Lender> = members.iter().enumerate().filter_map(lender).collect();
    for (index, member) in members.iter_mut().enumerate().filter(|(i, m)| m.sung && wanted[*i]) {
        let (staff, own) = (member.strand.staff, member.strand.own_syllables());
        let onsets: Vec<Tick> = member.strand.tones.iter().map(|tone| tone.start).collect();
        let worth = |lender: &Lender| {
            let fit = Fit::of(&lender.times, &member.strand.tones, TOGETHER);
            let covered = fit.syllables * lender.times.len() as f64 / onsets.len() as f64;
            covered * (1.0 + fit.syllables) * if lender.staff == staff { 1.5 } else { 1.0 }
        };
        let mut ranked: Vec<_> =
            lenders.iter().filter(|lender| lender.member != index).map(|l| (worth(l), l)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, lender) in ranked.into_iter().take(MOST_LENDERS) {
            let (few, many) = (own.min(lender.own_syllables), own.max(lender.own_syllables));
            let one_text = lender.staff == staff && few * 2 < many;
            if fill_gaps(&mut member.strand.tones, lender, one_text) {
                let which = if own == 0 { "words" } else { "some words" };
                member.guesses.push(format!("{which} from {}", lender.name));
            }
        }
    }
}

/// `one_text` says that the two voices share a staff and one line of words.
fn fill_gaps(tones: &mut [Tone], lender: &Lender, one_text: bool) -> bool {
    let is_open = |tone: &Tone| matches!(tone.underlay, Underlay::Blank | Underlay::Elsewhere);
    let mut filled = false;
    let mut before: Option<Written> = None;
    let mut to = 0;
    while to < tones.len() {
        let from = to;
        to += tones[from..].iter().take_while(|tone| is_open(tone)).count();
        if from == to {
            before = tones[from].written().cloned().or(before);
            to += 1;
            continue;
        }
        let after = tones.get(to).and_then(Tone::written).cloned();
        let gap = &mut tones[from..to];
        let mut first = lender.times.partition_point(|&time| time < gap[0].start - TOGETHER);
        let mut last =
            lender.times.partition_point(|&time| time < gap[gap.len() - 1].end - TOGETHER);
        // A part that comes in late takes up the syllable that is being sung.
        if before.is_none()
            && first > 0
            && lender.times.get(first).is_none_or(|&t| t > gap[0].start + TOGETHER)
        {
            first -=
                usize::from(gap[0].start - lender.times[first - 1] <= 2 * crate::timeline::BEAT);
        }
        // The same syllable a little earlier or later is one that this part has already.
        let repeats = |index: usize, own: &Option<Written>| {
            own.as_ref().is_some_and(|own| own.text == lender.syllables[index].text)
        };
        first += usize::from(first < last && repeats(first, &before));
        last -= usize::from(first < last && repeats(last - 1, &after));
        if first >= last {
            continue;
        }
        let times = &lender.times[first..last];
        let matched = align::pair(times, gap, TOGETHER).iter().flatten().count();
        let moves_with = matched >= SHORTEST_PASSAGE
            && matched * 10 >= times.len() * 7
            && matched * 10 >= gap.len() * 6
            && before.as_ref().is_some_and(|before| before.ends_word);
        let is_elsewhere = gap.iter().any(|tone| tone.underlay == Underlay::Elsewhere);
        let is_wordless = before.is_none() && (after.is_none() || matched > 1);
        if is_wordless || is_elsewhere || moves_with || (one_text && matched > 0) {
            let syllables: Vec<_> =
                times.iter().copied().zip(&lender.syllables[first..last]).collect();
            align::underlay(&syllables, gap, TOGETHER);
            filled |= gap.iter().any(|tone| tone.written().is_some());
        }
    }
    filled
}

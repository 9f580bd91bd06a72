//! Guesses how a word's first syllables sound, by a vote among the words that begin with them.
//! The build script reads this file too, and counts the votes that would take too long in a host.

use tinyvec::ArrayVec;

/// An opening that more words than this share is looked up in the build script's table.
pub(crate) const MOST_VOTERS: usize = 24;
/// The surprise of a word in nats, for each digit of rarity.
const SURPRISE: [f32; 10] = [4.5, 6.2, 7.8, 9.5, 11.0, 13.0, 14.5, 15.5, 16.0, 17.0];
const RAREST_VOTER: f32 = 13.0;
/// The cost of a word that would not be printed with a cut at that place.
const ODD_CUT: f32 = 5.0;
const VOWEL_CODES: &[u8] = b"AaV@OERIiUuWYeoQ";

pub(crate) fn surprise(rarity: u8) -> f32 {
    SURPRISE[usize::from(rarity.wrapping_sub(b'0')).min(9)]
}

/// The table's key is the opening, and then a digit for its syllables.
pub(crate) fn table_key(opening: &[u8], syllables: usize) -> ArrayVec<[u8; 80]> {
    opening.iter().copied().take(79).chain([b'0' + syllables.min(9) as u8]).collect()
}

/// Gives the likeliest codes for the first `letters` of some words of the dictionary.
pub(crate) fn vote<'a>(
    words: impl Iterator<Item = (&'a [u8], &'a [u8])>,
    letters: usize,
    syllables: usize,
) -> Option<&'a [u8]> {
    let mut votes = ArrayVec::<[(&[u8], f32); 24]>::new();
    for (word, value) in words {
        let (rarity, variants) = value.split_first()?;
        if surprise(*rarity) > RAREST_VOTER {
            continue;
        }
        let codes = variants.split(|&byte| byte == b' ').next()?;
        let (start, rest) = codes.split_at(codes_for(codes, letters));
        let vowels = |codes: &[u8]| codes.iter().filter(|&&code| is_vowel(code)).count();
        if vowels(start) != syllables || vowels(rest) == 0 {
            continue;
        }
        let odd = if is_printed_cut(word.split_at(letters), start, rest) { 0.0 } else { ODD_CUT };
        let weight = (-surprise(*rarity) - odd).exp();
        match votes.iter_mut().find(|(other, _)| *other == start) {
            Some((_, sum)) => *sum += weight,
            None => drop(votes.try_push((start, weight))),
        }
    }
    votes.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(codes, _)| codes)
}

/// Printers cut after a long or weak vowel ("o-ver") but after the consonant that follows a short
/// one ("ev-er"), and before an ending ("shin-ing").
fn is_printed_cut((head, tail): (&[u8], &[u8]), start: &[u8], rest: &[u8]) -> bool {
    let vowel = start.iter().rposition(|&code| is_vowel(code)).unwrap_or(0);
    let short = vowel > 0 && start[vowel - 1] == b'\'' && b"aEIVUA".contains(&start[vowel]);
    let is_open =
        start.iter().skip(vowel + 1).all(|&code| code == b'-') && start.get(vowel) != Some(&b'R');
    let next = rest.iter().find(|code| !b"'+".contains(code)).copied().unwrap_or(b'-');
    let ending = matches!(tail, b"ing" | b"ed" | b"er" | b"ers" | b"es" | b"est" | b"y" | b"en");
    match next {
        _ if is_open => !short && next != b'-',
        b'-' => head.last() == tail.first() || ending,
        _ => !is_vowel(next) || short || ending,
    }
}

/// How many codes belong to a word's first letters.
fn codes_for(codes: &[u8], letters: usize) -> usize {
    let is_last_of_letter =
        |&at: &usize| !b"'+".contains(&codes[at]) && codes.get(at + 1) != Some(&b'+');
    (0..codes.len()).filter(is_last_of_letter).take(letters).last().map_or(0, |last| last + 1)
}

fn is_vowel(code: u8) -> bool {
    VOWEL_CODES.contains(&code)
}

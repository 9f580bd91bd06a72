//! Which vowel is stressed: by a mark, by ё, by a word list, by the music, or by the ending.

use tinyvec::ArrayVec;

use super::letters::Letters;
use crate::word::lexicon::Lexicon;
use crate::word::spelling::Spelling;
use crate::word::table::Table;

/// `tools/russian.py` gives its format.
pub(crate) static STEMS: Table = Table(include_bytes!("stress.txt"));
/// The signs that stand for а to я there, in the same order.
const CODES: &[u8; 32] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdef";
const LONGEST_ENDING: usize = 4;
const SHORTEST_SHARED_STEM: usize = 4;
const MOST_FORMS: usize = 24;

/// These lean on the word beside them.
pub(super) const UNSTRESSED: &str = "а без бы во да для до же за и из изо ко ли на над надо не ни о \
    об обо от ото по под подо пред при про со у";
/// The commonest endings, of which the first is empty.
const ENDINGS: &str = " а я о е ы и у ю ь й ой ей ый ий ая яя ое ее ые ие ую ом ем ым им ам ям ах ях ых их \
    ов ет ит ут ют ат ят ого его ому ами ями ыми ешь ишь ся ась ись ла ли ло ть ала ила ать ить еть ал ил";
/// Endings with the stress on their first vowel.
const STRONG_ENDINGS: &str =
    "ать ять еть ить ает яет ают яют ала али ался ание ение ания ения анье енье ой";

/// These leave the stress on the word that they are put before. The longest come first.
const PREFIXES: &str = "благо много мало ново одно полу само бело светло темно пере недо пред под \
    над раз рас без бес воз вос пре при про из ис за на не об от по до со у";
/// A shorter word could end another by chance.
const SHORTEST_AFTER_PREFIX: usize = 5;

/// A stressed vowel, counted from 0, and whether it is ё.
type Stress = (usize, bool);

/// Leaves at most one vowel stressed, and says whether the stress is more than a guess.
pub(crate) fn settle(
    letters: &mut Letters,
    word: &Spelling,
    lexicon: &Lexicon,
    has_yo: bool,
) -> bool {
    let vowel_at = |index: usize| letters.vowels().take_while(|&at| at < index).count();
    let marked = letters.0.iter().rposition(|letter| letter.stressed);
    let marked = marked.or_else(|| letters.0.iter().rposition(|letter| letter.sign == 'ё'));
    let listed = in_lexicon(letters, lexicon).or_else(|| in_stems(letters));
    let listed = listed.or_else(|| after_prefix(letters));
    let by_music = || {
        let start = word.strong_syllable?;
        Some((letters.vowels().position(|at| letters.0[at].source >= start)?, false))
    };
    let count = letters.vowels().count();
    let known = match marked.map(vowel_at) {
        Some(vowel) => Some((vowel, listed == Some((vowel, true)))),
        None if word.unfinished => None,
        None => listed.or((count == 1).then_some((0, false))).or_else(by_music),
    };
    let guess = (!word.unfinished).then(|| (by_ending(letters, count), false));
    let is_weak = marked.is_none() && letters.is_in(UNSTRESSED) && !letters.is_in("надо");
    letters.0.iter_mut().for_each(|letter| letter.stressed = false);
    if let Some((vowel, is_yo)) = known.or(guess).filter(|_| !is_weak) {
        let index = letters.vowels().nth(vowel);
        if let Some(letter) = index.map(|index| &mut letters.0[index]) {
            letter.stressed = true;
            letter.sign = if is_yo && has_yo && letter.sign == 'е' { 'ё' } else { letter.sign };
        }
    }
    known.is_some()
}

/// A list puts an apostrophe after a stressed vowel that the stems lack or have otherwise.
fn in_lexicon(letters: &Letters, lexicon: &Lexicon) -> Option<Stress> {
    let written = letters.listed_in(lexicon)?.written;
    let (at, sign) = written.char_indices().find(|&(_, sign)| sign == '\'' || sign == 'ё')?;
    let before = written[..at].chars().filter(|&sign| super::letters::is_vowel(sign)).count();
    Some(if sign == 'ё' { (before, true) } else { (before.checked_sub(1)?, false) })
}

/// The word itself decides if it is there, then its longest stem, and then another of its forms.
fn in_stems(letters: &Letters) -> Option<Stress> {
    let key = key(letters);
    let (length, count) = (key.len() - 1, letters.vowels().count());
    let lengths = length.saturating_sub(LONGEST_ENDING).max(2)..=length + 1;
    let found = lengths.rev().find_map(|length| STEMS.get(&key[..length]));
    found.and_then(stress_of).filter(|stress| stress.0 < count).or_else(|| in_other_form(letters))
}

/// A word that the table lacks is stressed as it is without its prefix.
fn after_prefix(letters: &Letters) -> Option<Stress> {
    PREFIXES.split(' ').filter(|prefix| letters.has(0, prefix)).find_map(|prefix| {
        let length = prefix.chars().count();
        let rest = Letters(letters.0[length..].iter().copied().collect());
        let is_word = rest.0.len() >= SHORTEST_AFTER_PREFIX && is_inflected_stem(&rest);
        let (vowel, is_yo) = is_word.then(|| in_stems(&rest))??;
        Some((vowel + letters.vowels().filter(|&at| at < length).count(), is_yo))
    })
}

/// A form of the same word that is stressed on their common stem most likely shares its stress.
fn in_other_form(letters: &Letters) -> Option<Stress> {
    let key = key(letters);
    stems(letters).filter(|&length| length >= SHORTEST_SHARED_STEM).find_map(|length| {
        let in_stem = letters.vowels().filter(|&at| at < length).count();
        let forms = STEMS.starting_with(&key[..length]).take(MOST_FORMS);
        let near = forms.filter(|(form, _)| form.len() <= length + LONGEST_ENDING);
        near.filter_map(|(_, value)| stress_of(value)).find(|stress| stress.0 < in_stem)
    })
}

fn stress_of(value: &[u8]) -> Option<Stress> {
    Some((usize::from(value.first()?.wrapping_sub(b'0')), value.len() > 1))
}

/// Gives the length of the word without each usual ending that it has.
fn stems(letters: &Letters) -> impl Iterator<Item = usize> {
    let whole = letters.plain().count();
    ENDINGS.split(' ').filter_map(move |ending| {
        whole.checked_sub(ending.chars().count()).filter(|&length| letters.has(length, ending))
    })
}

/// Whether the table has the word, or its stem before a usual ending.
pub(super) fn is_inflected_stem(letters: &Letters) -> bool {
    let key = key(letters);
    STEMS
        .get(&key)
        .or_else(|| stems(letters).find_map(|length| STEMS.get(&key[..length])))
        .is_some()
}

fn key(letters: &Letters) -> ArrayVec<[u8; 66]> {
    let code = |sign: char| CODES.get((sign as usize).wrapping_sub('а' as usize)).copied();
    letters.plain().filter_map(code).chain([b'.']).collect()
}

fn by_ending(letters: &Letters, count: usize) -> usize {
    let from_end = STRONG_ENDINGS.split(' ').find_map(|ending| {
        let start = letters.0.len().checked_sub(ending.chars().count())?;
        letters.has(start, ending).then(|| letters.vowels().filter(|&at| at >= start).count())
    });
    count.saturating_sub(from_end.unwrap_or(if count > 3 { 3 } else { 2 }))
}

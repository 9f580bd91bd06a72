//! Finds the likeliest prefixes, stems and endings that make up a German word.

use std::ops::Range;

use tinyvec::ArrayVec;

use super::letters::{LEXICON, Letters};
use crate::word::lexicon::{Nats, Word};
use crate::word::spelling::Spelling;

// Affixes carry the marks that `words.txt` explains.
const WEAK_PREFIXES: &[&str] = &["be", "ge", "e!r", "ve!r", "ze!r", "e!nt", "e!mp"];
#[rustfmt::skip]
const PREFIXES: &[&str] = &[
    "a!b", "a!n", "auf", "aus", "bei", "dar", "durch", "ein", "fort", "her", "hi!n", "mi!t",
    "na:ch", "u:ber", "u!m", "u!n", "unter", "ur", "vor", "we!g", "wider", "zu", "miss",
];
/// Endings that start a syllable of their own.
#[rustfmt::skip]
const SUFFIXES: &[&str] = &[
    "li!ch", "heit", "keit", "schaft", "sa:m", "ba:r", "lo:s", "haft", "ni!s", "ni!ss", "tu:m",
    "lein", "ling", "warts",
];
#[rustfmt::skip]
const ENDINGS: &[&str] = &[
    "e", "em", "en", "er", "es", "et", "est", "el", "end", "ern", "eln", "ernd", "elnd", "i!g",
    "i!sch", "u!ng", "i!n", "i!nn", "'ier", "ei", "ein", "chen", "'ant", "'ell", "i*'ell", "i:t'a:t",
];
/// Endings with no vowel: of verbs and cases, and what is left of -el, -er and -ig.
const BARE_ENDINGS: &[&str] = &["t", "st", "s", "n", "nd", "m", "l", "r", "g"];
#[rustfmt::skip]
const ONSETS: &[&str] = &[
    "b", "bl", "br", "ch", "chr", "d", "dr", "f", "fl", "fr", "g", "gl", "gn", "gr", "h", "j", "k",
    "kl", "kn", "kr", "l", "m", "n", "p", "pf", "pfl", "pfr", "ph", "pl", "pr", "ps", "q", "qu",
    "r", "rh", "s", "sch", "schl", "schm", "schn", "schr", "schw", "sk", "sp", "spl", "spr", "st",
    "str", "t", "th", "thr", "tr", "v", "w", "wr", "z", "zw", "c", "cl", "cr",
];
const LONGEST_STEM: usize = 20;

const PREFIX: Nats = 2.5;
const ENDING: Nats = 1.3;
const COMPOUND: Nats = 3.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    WeakPrefix,
    Prefix,
    #[default]
    Stem,
    Suffix,
    Ending,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Morpheme {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
    /// The morpheme as it is listed, or nothing for a stem that is not.
    pub written: &'static str,
}

impl Morpheme {
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Whether it begins a syllable, and leaves the consonants before it to close theirs.
    pub fn stands_apart(&self) -> bool {
        self.kind != Kind::Ending || self.written == "chen"
    }

    fn can_end_word(&self) -> bool {
        !matches!(self.kind, Kind::WeakPrefix | Kind::Prefix)
    }
}

pub(super) struct Parsed {
    pub morphemes: ArrayVec<[Morpheme; Spelling::CAPACITY]>,
    pub surprise: Nats,
    /// It is an article, a pronoun or the like, and has no stress.
    pub is_commonest: bool,
}

/// The best way found to a place in the word.
#[derive(Clone, Copy)]
struct Way {
    surprise: Nats,
    last: Morpheme,
    /// The lane of the way that it goes on from.
    from: usize,
}

/// Ways that end in a prefix, a listed stem, another stem and an ending are kept apart.
const LANES: usize = 4;

pub(super) fn parse(letters: &Letters, unfinished: bool) -> Parsed {
    let len = letters.len();
    let mut ways = [[None::<Way>; LANES]; Spelling::CAPACITY + 1];
    let start = Morpheme { kind: Kind::Prefix, ..Morpheme::default() };
    ways[0][0] = Some(Way { surprise: 0.0, last: start, from: 0 });
    for at in 0..len {
        let arrived = ways[at];
        if arrived.iter().all(Option::is_none) {
            continue;
        }
        candidates(letters, at, |next, own| {
            let lane = match next.kind {
                Kind::WeakPrefix | Kind::Prefix => 0,
                Kind::Stem => 1 + usize::from(next.written.is_empty()),
                Kind::Suffix | Kind::Ending => 3,
            };
            for (from, way) in arrived.iter().enumerate() {
                let Some((way, joint)) =
                    way.and_then(|way| Some((way, joint(letters, &way.last, &next)?)))
                else {
                    continue;
                };
                let surprise = way.surprise + own + joint;
                if ways[next.end][lane].is_none_or(|best| surprise < best.surprise) {
                    ways[next.end][lane] = Some(Way { surprise, last: next, from });
                }
            }
        });
    }
    let ends = ways[len].into_iter().flatten().filter(|way| unfinished || way.last.can_end_word());
    let mut way = ends.min_by(|a, b| a.surprise.total_cmp(&b.surprise));
    let is_commonest = LEXICON.find(letters.plain()).is_some_and(|word| {
        word.is_commonest()
            || word.surprise() < 7.0 && word.key.len() < 4 && word.written.ends_with('.')
    });
    let surprise = way.map_or(Nats::INFINITY, |way| way.surprise);
    let mut parsed = Parsed { morphemes: ArrayVec::new(), surprise, is_commonest };
    while let Some(Way { last, from, .. }) = way.filter(|way| way.last.end > 0) {
        parsed.morphemes.insert(0, last);
        way = ways[last.start][from];
    }
    if parsed.morphemes.is_empty() {
        parsed.morphemes.push(Morpheme { end: len, ..Morpheme::default() });
    }
    parsed
}

/// Offers each morpheme that could start at a letter, with its surprise.
fn candidates(letters: &Letters, start: usize, mut offer: impl FnMut(Morpheme, Nats)) {
    let affixes = [
        (WEAK_PREFIXES, Kind::WeakPrefix, PREFIX),
        (PREFIXES, Kind::Prefix, 2.0 * PREFIX),
        (SUFFIXES, Kind::Suffix, ENDING),
        (ENDINGS, Kind::Ending, ENDING),
        (BARE_ENDINGS, Kind::Ending, ENDING),
    ];
    for (list, kind, surprise) in affixes {
        for &written in list {
            let mut plain = written.bytes().filter(u8::is_ascii_lowercase);
            let end = plain
                .try_fold(start, |at, letter| (letters.get(at).plain == letter).then_some(at + 1));
            end.into_iter().for_each(|end| offer(Morpheme { kind, start, end, written }, surprise));
        }
    }
    // An old spelling such as "Thal" or "roth" is looked up without its h.
    let mut modern = ArrayVec::<[u8; LONGEST_STEM]>::new();
    for end in start + 1..=letters.len().min(start + LONGEST_STEM) {
        if end < start + 2 || !letters.has(end - 2, "th") {
            modern.push(letters.plain()[end - 1]);
        }
        let whole = start == 0 && (end == letters.len() || letters.plain()[end..] == *b"s");
        let fits = |word: &&Word| {
            let needs_umlaut = word.written.contains(['ä', 'ö', 'ü']);
            let closed = word.written.ends_with('.') && word.key.len() < 6;
            (whole || !closed) && (!needs_umlaut || (start..end).any(|at| letters.get(at).umlaut))
        };
        let all = LEXICON.all(&letters.plain()[start..end]).chain(LEXICON.all(&modern));
        // "Schoß" is not "schoss", though either may stand for the other.
        let sharp = letters.get(end - 1).sharp;
        let listed = all.filter(fits).min_by_key(|word| word.written.ends_with('ß') != sharp);
        let stem = Morpheme { kind: Kind::Stem, start, end, written: "" };
        match listed {
            Some(word) => offer(Morpheme { written: word.written, ..stem }, word.surprise()),
            None if could_be_stem(letters, start..end) => {
                offer(stem, 6.0 + 3.2 * (end - start) as f32)
            }
            None => {}
        }
    }
}

fn could_be_stem(letters: &Letters, range: Range<usize>) -> bool {
    let Some(vowel) = range.clone().find(|&at| letters.is_vowel(at)) else { return false };
    let (onset, rest) = letters.plain()[range.clone()].split_at(vowel - range.start);
    let opens = onset.is_empty() || ONSETS.iter().any(|one| one.as_bytes() == onset);
    let looks_like_ending =
        matches!(rest, [b'e'] | [b'e', b'l' | b'm' | b'n' | b'r' | b's' | b't']);
    let parts = |pair: &&str| letters.has(range.end - 1, pair);
    let splits_sound =
        ["ie", "ei", "ai", "au", "eu", "ee", "ch", "ck", "sc", "ng", "ph", "pf", "tz"]
            .iter()
            .any(parts);
    let doubled = letters.get(range.end - 1).plain == letters.get(range.end).plain;
    let coda = &rest[rest.iter().rposition(|letter| b"aeiouy".contains(letter)).unwrap_or(0) + 1..];
    let closes =
        coda.len() <= 3 || coda.len() == 4 && (coda.ends_with(b"sch") || coda.ends_with(b"t"));
    let has_prefix = letters.has(range.start, "ver") || letters.has(range.start, "zer");
    let whole = range.len() == letters.len();
    whole
        || (opens || range.start == 0)
            && closes
            && !has_prefix
            && !looks_like_ending
            && !splits_sound
            && !doubled
            && range.len() > 2
}

/// The surprise of one morpheme coming after another, if it can.
fn joint(letters: &Letters, last: &Morpheme, next: &Morpheme) -> Option<Nats> {
    let unlisted = |morpheme: &Morpheme| morpheme.written.is_empty() && morpheme.end > 0;
    let before = letters.get(next.start.wrapping_sub(1)).plain;
    let on_vowel = letters.is_vowel(next.start);
    if before == b's' && letters.has(next.start, "ch") && unlisted(next) {
        return None;
    }
    if !last.can_end_word() {
        let fits = match last.written {
            "e!mp" => letters.has(next.start, "f"),
            "" | "e!r" | "ve!r" => true,
            _ => !(on_vowel && unlisted(next)),
        };
        return (fits && !matches!(next.kind, Kind::Suffix | Kind::Ending)).then_some(0.0);
    }
    if !matches!(next.kind, Kind::Suffix | Kind::Ending) {
        let short = next.kind == Kind::Stem && next.range().len() < 3
            || last.kind == Kind::Stem && last.range().len() < 3;
        let links =
            last.kind != Kind::Ending || !["l", "r", "g", "t", "st", "et"].contains(&last.written);
        let odd = u8::from(on_vowel) + u8::from(short) + u8::from(!links);
        let guessed =
            unlisted(next) && unlisted(last) || on_vowel && (unlisted(next) || unlisted(last));
        return (!guessed).then_some(COMPOUND * f32::from(1 + odd));
    }
    let after_stem = last.kind == Kind::Stem;
    match next.written {
        _ if matches!(last.written, "e" | "s" | "es" | "em") && next.kind == Kind::Ending => None,
        other if matches!(last.written, "t" | "st") && next.kind == Kind::Ending => {
            matches!(other, "e" | "em" | "en" | "er" | "es" | "et" | "est").then_some(0.0)
        }
        "t" if matches!(last.written, "en" | "et") => letters.has(next.end, "lich").then_some(0.0),
        "t" | "st" | "s" => (!unlisted(last) && last.written != next.written).then_some(0.0),
        "n" | "nd" => {
            let weak = letters.has(next.start.wrapping_sub(2), "el")
                || letters.has(next.start.wrapping_sub(2), "er");
            (after_stem && !unlisted(last) && (weak || b"aeiouhg".contains(&before))).then_some(0.2)
        }
        "i!n" if unlisted(last) => None,
        "m" => (after_stem && letters.has(next.start.wrapping_sub(2), "er")).then_some(0.0),
        "ein" => (before == b'l').then_some(0.0),
        "l" | "r" | "g" => {
            (after_stem && !unlisted(last) && letters.is_vowel(next.end)).then_some(1.0)
        }
        "chen" if before == b's' && !after_stem => None,
        "chen" => (!unlisted(last) || !b"aeiouslr".contains(&before)).then_some(1.0),
        _ => Some(0.0),
    }
}

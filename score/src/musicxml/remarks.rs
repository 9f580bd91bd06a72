//! Reads the words over a staff that say who sings it, and when.

use super::times::Times;
use crate::parsed::names;

/// "Verse 3 only", "2nd time only", "tacet last verse".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Only {
    /// With no number, it is the last.
    pub times: Times,
    /// It counts verses, and not the times through a repeat.
    pub counts_verses: bool,
    /// It names the times on which the part is silent.
    pub is_tacet: bool,
}

const VERSE: &str = "verse verses v vv vs st stanza stanzas vers strophe strophen str couplet \
    couplets estrofa strofa";
const TIME: &str = "time times x mal fois vez volta";
const ONLY: &str = "only nur seulement solamente soltanto";
const DESCANT: &str = "descant descants discant oberstimme uberstimme";
const LAST: &str = "last final letzte letzten letztes dernier derniere ultima";
const FILLERS: &str = "st nd rd th e a and und et y on in for the sing play optional opt beim";
const ORDINALS: [&str; 6] = [
    "first erste ersten erstes premiere prima primera",
    "second zweite zweiten zweites deuxieme seconda segunda",
    "third dritte dritten drittes troisieme terza tercera",
    "fourth",
    "fifth",
    "sixth",
];
const TUTTI: &str = "tutti all full choir chorus chor coro choeur alle tous todos unison unis satb";

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|entry| entry == word)
}

pub fn is_descant(name: &str) -> bool {
    names::words_of(name).iter().any(|word| is_in(DESCANT, word))
}

impl Only {
    /// Any other word, as in "rit. 2nd time only", makes it a remark on something else. Over a
    /// descant, naming a verse is enough.
    pub fn read(text: &str, over_descant: bool) -> Option<Self> {
        let words = names::words_of(text);
        let has = |list: &str| words.iter().any(|word| is_in(list, word));
        let ordinal = |word: &str| ORDINALS.iter().position(|list| is_in(list, word));
        let number = |word: &String| word.parse().ok().or(ordinal(word).map(|n| n as u32 + 1));
        let is_known = |word: &String| {
            let lists = [VERSE, TIME, ONLY, DESCANT, LAST, FILLERS, "tacet"];
            number(word).is_some() || lists.iter().any(|list| is_in(list, word))
        };
        let is_about_part =
            words.iter().all(|word| is_known(word) || !names::sections(word).is_empty());
        let mut numbers: Vec<u32> = words.iter().filter_map(number).collect();
        if let ([first, last], true) = (&numbers[..], text.contains(['-', '–'])) {
            numbers = (*first..=(*last).min(63)).collect();
        }
        let (times, is_tacet) = (Times::of(numbers), has("tacet"));
        let restricts = has(ONLY) || has(DESCANT) || is_tacet || over_descant;
        (is_about_part && restricts && (has(VERSE) || has(TIME)) && times.is_limited() != has(LAST))
            .then_some(Self { times, counts_verses: !has(TIME), is_tacet })
    }

    /// Whether the part is heard on this one of so many times.
    pub fn allows(self, time: u32, last: u32) -> bool {
        let is_named =
            if self.times.is_limited() { self.times.includes(time) } else { time == last };
        is_named != self.is_tacet
    }
}

/// Whether the words are "Solo" or "Tenor solo".
pub fn begins_solo(words: &[&str]) -> bool {
    let is_voice = |word: &&str| !names::sections(word).is_empty();
    words.contains(&"solo") && words.iter().all(|word| *word == "solo" || is_voice(word))
}

pub fn ends_solo(words: &[&str]) -> bool {
    matches!(words, ["end", "solo"] | ["end", "of", "solo"])
        || (words.len() <= 3 && words.first().is_some_and(|word| is_in(TUTTI, word)))
}

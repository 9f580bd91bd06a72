//! A file's written syllables, and the words that the marks around them make.

use cantoria_lyrics::{Edge, Language, Marked, detect, split_word, word_ends};
use unicode_normalization::UnicodeNormalization;

use crate::encoding::is_unprintable;
use crate::parsed::score::{Underlay, WrittenNote, WrittenSyllable};

/// Longer than any line of a song.
const LONGEST_EVENT: usize = 400;
/// Ways to write two syllables on one note. The last two are combining ties.
const ELISIONS: &str = "‿_~⁀\u{35c}\u{361}";

/// One lyric as a file has it, taken apart.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Token {
    /// The text is empty if there is nothing to sing.
    pub text: String,
    pub before: Edge,
    pub after: Edge,
    /// The number of the verse that it opens.
    pub verse: Option<usize>,
}

impl Token {
    pub fn new(raw: &str) -> Self {
        let plain = |c: char| match c {
            // SMuFL's elision slurs, which MuseScore writes as private characters.
            '\u{e550}'..='\u{e552}' => Some('‿'),
            '\r' | '\n' => Some(c),
            _ if c.is_whitespace() => Some(' '),
            _ => (!is_unprintable(c)).then_some(c),
        };
        let raw: String = raw.chars().take(LONGEST_EVENT).filter_map(plain).nfc().collect();
        let Marked { core, before, after, verse } = Marked::of(&raw);
        let text = if core.chars().any(char::is_alphabetic) { spaced(core) } else { String::new() };
        Self { text, before, after, verse }
    }
}

/// One space for each elision, and none before punctuation. Brackets are left as they are.
fn spaced(text: &str) -> String {
    if text.contains('[') {
        return text.replace(['\r', '\n'], " ");
    }
    let mut made = String::new();
    let parts = text.split(|c| c == ' ' || ELISIONS.contains(c) || Edge::of(c) == Edge::Line);
    for part in parts.filter(|part| !part.is_empty()) {
        let is_word = |text: &str| text.chars().any(char::is_alphanumeric);
        if is_word(&made) && is_word(part) {
            made.push(' ');
        }
        made.extend(part.chars().filter(|&c| c != '\u{ad}'));
    }
    made
}

/// Whether each syllable ends a word, and whether that had to be guessed. The convention is
/// decided from all of them: spaces end words, or hyphens join them, or nothing is marked.
pub fn find_word_ends(tokens: &[&Token], language: Option<Language>) -> (Vec<bool>, bool) {
    let gap = |(index, token): (usize, &&Token)| {
        tokens.get(index + 1).map_or(Edge::Line, |next| token.after.max(next.before))
    };
    let gaps: Vec<Edge> = tokens.iter().enumerate().map(gap).collect();
    let count = |edge: Edge| gaps.iter().filter(|&&gap| gap == edge).count();
    let (bare, spaces, hyphens) = (count(Edge::Bare), count(Edge::Space), count(Edge::Hyphen));
    // In a short text, the one space at its end may be all that shows the convention.
    let spaces = spaces + usize::from(tokens.last().is_some_and(|last| last.after == Edge::Space));
    let ends_at = |ends: fn(Edge) -> bool| (gaps.iter().map(|&gap| ends(gap)).collect(), false);
    if spaces * 6 > bare && (spaces >= hyphens || spaces >= bare) || bare == 0 {
        ends_at(|gap| matches!(gap, Edge::Space | Edge::Line))
    } else if hyphens * 20 > bare {
        ends_at(|gap| gap != Edge::Hyphen)
    } else {
        let texts: Vec<&str> = tokens.iter().map(|token| token.text.as_str()).collect();
        let guessed = word_ends(&texts, language).into_iter().zip(&gaps);
        let ends =
            guessed.map(|(end, &gap)| if gap == Edge::Bare { end } else { gap != Edge::Hyphen });
        (ends.collect(), true)
    }
}

/// The syllables of a word or a phrase that was written as one.
fn split(written: &WrittenSyllable, language: Language) -> Vec<WrittenSyllable> {
    if written.text.contains('[') || written.lyric.is_some() {
        return vec![written.clone()];
    }
    let mut syllables: Vec<WrittenSyllable> = Vec::new();
    for word in written.text.split(' ') {
        let pieces = word.split('-').filter(|piece| !piece.is_empty());
        let pieces = pieces.flat_map(|piece| split_word(piece, language));
        syllables.extend(pieces.map(|piece| WrittenSyllable::new(piece, false)));
        syllables.last_mut().into_iter().for_each(|last| last.ends_word = true);
    }
    syllables.last_mut().into_iter().for_each(|last| last.ends_word = written.ends_word);
    syllables
}

/// Spreads each word or phrase that stands under one note over the blank notes after it.
pub fn spread_whole_words(notes: &mut [WrittenNote], language: Option<Language>) {
    const SAMPLE: usize = 200;
    let sample: String = notes
        .iter()
        .filter_map(WrittenNote::written)
        .take(SAMPLE)
        .flat_map(WrittenSyllable::running)
        .collect();
    let Some(language) = language.or_else(|| detect(&sample)) else { return };
    let mut starts_word = true;
    let mut whole = Vec::new();
    let (mut count, mut divided, mut phrases) = (0, 0, 0);
    for (index, written) in notes.iter().enumerate().filter_map(|(i, t)| Some((i, t.written()?))) {
        let blank = notes.get(index + 1).is_some_and(|next| next.underlay == Underlay::Blank);
        if starts_word && written.ends_word && blank {
            whole.push((index, split(written, language)));
        }
        count += 1;
        divided += usize::from(!written.ends_word);
        phrases += usize::from(written.text.matches(' ').count() > 1);
        starts_word = written.ends_word;
    }
    whole.retain(|(_, syllables)| syllables.len() > 1);
    // Where other words are divided, "mio" or "de a" on a melisma is meant as it stands.
    let is_the_habit = whole.len() > divided;
    for (index, mut syllables) in whole {
        let is_elision = syllables[..syllables.len() - 1].iter().any(|piece| piece.ends_word);
        if (is_elision && phrases * 4 < count) || !(is_the_habit || is_clearly_divided(&syllables))
        {
            continue;
        }
        let blanks = notes[index + 1..].iter().take_while(|note| note.underlay == Underlay::Blank);
        let room = 1 + blanks.take(syllables.len() - 1).count();
        for extra in syllables.split_off(room) {
            syllables[room - 1].absorb(&extra);
        }
        for (note, syllable) in notes[index..].iter_mut().zip(syllables) {
            note.underlay = Underlay::Syllable(syllable);
        }
    }
}

/// Whether a consonant stands between each two of its syllables.
fn is_clearly_divided(syllables: &[WrittenSyllable]) -> bool {
    let is_vowel = |c: char| c.nfd().next().is_some_and(|c| "aeiouyhwAEIOUY'’".contains(c));
    syllables
        .windows(2)
        .all(|pair| !pair[0].text.ends_with(is_vowel) || !pair[1].text.starts_with(is_vowel))
}

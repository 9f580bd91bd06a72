//! One run of lyric or text events as syllables, after the habits that span several events.

use cantoria_dsp::Lyric;
use cantoria_lyrics::{Edge, Language, Marked, detect, split_word, word_ends};

use crate::parsed::written::Token;
use crate::timeline::Tick;

/// An event may hold a whole song. It is cut after this many bytes.
pub const LONGEST_EVENT: usize = 20_000;
/// [`Token::new`] reads a line's worth, so a longer event is given to it in pieces of this size.
const PIECE_BYTES: usize = 300;
/// This many events decide the language.
const SAMPLE: usize = 200;
/// More line breaks than a song has are not looked into.
const MOST_DOUBTFUL_BREAKS: usize = 500;
const LONGEST_WORD: usize = 6;

#[derive(Clone)]
pub struct Event {
    pub tick: Tick,
    pub token: Token,
    pub channel: Option<u8>,
    pub lyric: Option<Box<Lyric>>,
}

impl Event {
    pub fn is_sung(&self) -> bool {
        !self.token.text.is_empty() || self.lyric.is_some()
    }
}

/// A token for each text.
pub fn tokens(mut texts: Vec<String>, language: Option<Language>) -> Vec<Token> {
    deal_words_to_pluses(&mut texts, language);
    join_across_lines(&mut texts, language);
    texts.iter().map(|text| token(text)).collect()
}

fn token(text: &str) -> Token {
    let (first, mut rest) = split_at_space(text, PIECE_BYTES);
    let mut whole = Token::new(first);
    rest = split_at_space(rest, LONGEST_EVENT).0;
    while !rest.is_empty() {
        let piece;
        (piece, rest) = split_at_space(rest, PIECE_BYTES);
        let next = Token::new(piece);
        if !whole.text.is_empty() && !next.text.is_empty() {
            whole.text.push(if whole.after.max(next.before) == Edge::Hyphen { '-' } else { ' ' });
        }
        whole.text.push_str(&next.text);
        whole.after = if next.text.is_empty() { whole.after } else { next.after };
    }
    whole
}

/// The first piece is no longer than `bytes`, and ends with a whole word if it can.
fn split_at_space(text: &str, bytes: usize) -> (&str, &str) {
    if text.len() <= bytes {
        return (text, "");
    }
    let most = text.floor_char_boundary(bytes);
    text.split_at(text[..most].rfind([' ', '\r', '\n']).map_or(most, |space| space + 1))
}

fn is_sung(text: &str) -> bool {
    text.contains(char::is_alphabetic)
}

/// OpenUtau and Synthesizer V put a whole word on its first note, and `+` on the note of each later
/// syllable. Game charts divide their words with hyphens, and there `+` is a slide.
fn deal_words_to_pluses(texts: &mut [String], language: Option<Language>) {
    let is_plus = |text: &str| {
        text.trim().strip_prefix('+').is_some_and(|rest| rest.chars().all(|c| c.is_ascii_digit()))
    };
    let words = || texts.iter().filter(|text| is_sung(text));
    if !texts.iter().any(|text| is_plus(text)) || words().any(|word| word.ends_with('-')) {
        return;
    }
    let has_spaces = words().any(|word| word.starts_with(' ') || word.ends_with(' '));
    let sample = words().take(SAMPLE).map(String::as_str).collect::<Vec<_>>().join(" ");
    let language = language.or_else(|| detect(&sample)).unwrap_or(Language::English);
    for run in texts.chunk_by_mut(|_, next| !is_sung(next)).filter(|run| is_sung(&run[0])) {
        let word = std::mem::take(&mut run[0]) + if has_spaces { "" } else { " " };
        let core = Marked::of(&word).core;
        let mut places: Vec<_> = (0..run.len()).filter(|&n| n == 0 || is_plus(&run[n])).collect();
        let pieces = match places.len() > 1 && !core.contains([' ', '[']) {
            true => split_word(core, language),
            false => Vec::new(),
        };
        places.truncate(pieces.len().max(1));
        let (opening, closing) = word.split_once(core).unwrap_or_default();
        for (index, &place) in places.iter().enumerate() {
            run[place] = match index {
                _ if places.len() == 1 => word.clone(),
                0 => format!("{opening}{}-", pieces[0]),
                _ if index + 1 == places.len() => pieces[index..].concat() + closing,
                _ => format!("{}-", pieces[index]),
            };
        }
    }
}

/// What stands between two syllables.
#[derive(Clone, Copy, Default, PartialEq)]
struct Gap {
    space: bool,
    line: bool,
    hyphen: bool,
    /// A capital or punctuation shows that a word ends.
    closes: bool,
}

impl Gap {
    /// `texts` go from one syllable to the next.
    fn of(texts: &[String]) -> Self {
        let is_mark = |sign: &char| !sign.is_alphabetic();
        let [first, between @ .., last] = texts else { return Self::default() };
        let (closing, opening) = (first.chars().rev(), last.chars());
        let inner = between.iter().flat_map(|text| text.chars());
        let marks = closing.take_while(is_mark).chain(inner).chain(opening.take_while(is_mark));
        let closes = last.trim_start_matches(|sign| is_mark(&sign)).starts_with(char::is_uppercase);
        marks.fold(Self { closes, ..Self::default() }, |gap, sign| match Edge::of(sign) {
            Edge::Space => Self { space: true, ..gap },
            Edge::Line => Self { line: true, ..gap },
            Edge::Hyphen => Self { hyphen: true, ..gap },
            Edge::Bare => Self { closes: gap.closes || !"_*+~".contains(sign), ..gap },
        })
    }
}

/// Where spaces end words, a line break with no space usually ends one too. But a narrow screen
/// also breaks a word, so one before a small letter is put to the vocabulary.
fn join_across_lines(texts: &mut [String], language: Option<Language>) {
    let sung: Vec<usize> = (0..texts.len()).filter(|&index| is_sung(&texts[index])).collect();
    let gaps: Vec<Gap> = sung.windows(2).map(|pair| Gap::of(&texts[pair[0]..=pair[1]])).collect();
    let count = |is_counted: fn(&Gap) -> bool| gaps.iter().filter(|gap| is_counted(gap)).count();
    let is_doubtful = |gap: &Gap| *gap == Gap { line: true, ..Gap::default() };
    let doubtful = count(is_doubtful);
    if !(1..=MOST_DOUBTFUL_BREAKS).contains(&doubtful) || count(|g| g.space) <= count(|g| g.hyphen)
    {
        return;
    }
    let core = |index: &usize| Marked::of(&texts[*index]).core;
    let spaced = |(index, gap): (&usize, &Gap)| [core(index), if gap.space { " " } else { "" }];
    let sample: String = sung.iter().zip(&gaps).take(SAMPLE).flat_map(spaced).collect();
    let language = language.or_else(|| detect(&sample));
    // A file whose lines often start in this way breaks no words. English has its dictionary to
    // go by, and so needs less evidence.
    let opens_with_capital = core(&sung[0]).starts_with(char::is_uppercase);
    let sure = count(|gap| gap.line && (gap.space || gap.closes)) + usize::from(opens_with_capital);
    let is_english = language.is_some_and(|language| language.resembles(Language::English));
    if doubtful > sure + if is_english { 3 } else { 0 } {
        return;
    }
    let is_inside_word = |&at: &usize| {
        let is_bare = |gap: &&Gap| **gap == Gap::default();
        let before = gaps[..at].iter().rev().take(LONGEST_WORD).take_while(is_bare).count();
        let after = gaps[at + 1..].iter().take(LONGEST_WORD).take_while(is_bare).count();
        let word: Vec<&str> = sung[at - before..=at + 1 + after].iter().map(core).collect();
        !word.iter().any(|piece| piece.contains(' ')) && !word_ends(&word, language)[before]
    };
    let joints: Vec<usize> =
        (0..gaps.len()).filter(|&at| is_doubtful(&gaps[at])).filter(is_inside_word).collect();
    let is_break = |sign: char| Edge::of(sign) == Edge::Line;
    for (from, to) in joints.into_iter().map(|at| (sung[at], sung[at + 1])) {
        texts[from] = texts[from].trim_end_matches(is_break).to_owned();
        for text in &mut texts[from + 1..=to] {
            *text = text.trim_start_matches(is_break).to_owned();
        }
    }
}

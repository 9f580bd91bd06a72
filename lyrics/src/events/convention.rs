//! Finds the syllables and word breaks in a message, by the habits that the sender has shown.

use crate::events::event::{Header, parse_event};
use crate::events::labels::opens_like_a_remark;
use crate::events::marks::{Edge, Marked};
use crate::events::message::Message;
use crate::events::message::Source;
use crate::language::Language;
use crate::syllables::notation::Bracket;
use crate::text::tokens::{Token, ends_in_punctuation, has_letters, tokens};
use crate::word::spelling::Spelling;

/// A written syllable or an undivided word.
pub(super) struct Chunk<'a> {
    pub text: &'a str,
    pub given: Option<&'a str>,
    /// It starts on the note of the syllable before.
    pub tied: bool,
    /// It takes exactly one note.
    pub divided: bool,
    /// More of its word is expected.
    pub unfinished: bool,
}

pub(super) enum Step<'a> {
    Sing(Chunk<'a>),
    Hold,
    EndWord,
    Tag(Language),
    Header(Language),
}

/// How the sender marks words.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Convention {
    hyphens: bool,
    spaces_after: bool,
    spaces_before: bool,
    /// It has sent part of a word, so each message is one note's worth.
    divides: bool,
    /// It has sent lyric events, so its text events are not lyrics.
    lyric_events: bool,
    /// The last syllable had a hyphen after it.
    joined: bool,
    /// Nothing has shown that the last syllable ended its word.
    open: bool,
}

impl Convention {
    /// Reports a message's language header, and returns its words unless it is only a remark.
    fn words_in<'a>(
        &mut self,
        message: &'a Message,
        step: &mut impl FnMut(Step<'a>),
    ) -> Option<&'a str> {
        let (text, source) = (message.text(), message.source);
        if source == Source::Typed {
            return Some(text);
        }
        let words = parse_event(text, |header| {
            if let Header::Language(Some(language)) = header {
                step(Step::Header(language));
            }
        });
        if source == Source::TextEvent && (self.lyric_events || is_comment(text.trim())) {
            return None;
        }
        // A user types phonemes on a host's note, so "[E]" there is a vowel and not a chord.
        let has_phonemes =
            tokens(text).any(|(token, _)| matches!(token, Token::Bracket(_)) && is_sung(&token));
        if words.len() == text.len() || has_phonemes {
            return Some(text);
        }
        // What follows a label starts a word.
        let words = Some(words.trim_start()).filter(|words| !words.is_empty())?;
        (self.open, self.joined) = (false, false);
        Some(words)
    }

    pub fn read<'a>(&mut self, message: &'a Message, mut step: impl FnMut(Step<'a>)) {
        let Some(text) = self.words_in(message, &mut step) else { return };
        let (source, trimmed) = (message.source, text.trim());
        let marks = if source == Source::Typed { Marked::default() } else { Marked::of(text) };
        let all = tokens(text).map(|(token, _)| token);
        let any_sung = all.clone().any(|token| is_sung(&token));
        if !any_sung && matches!(text.trim_matches(' '), "" | "*" | "-" | "--" | "\u{ad}") {
            return step(Step::Hold);
        }
        self.lyric_events |= any_sung && source == Source::LyricEvent;
        let elision = source != Source::Typed && is_elision(trimmed);

        let (mut gap, mut first) = (Gap::default(), true);
        let mut rest = all.peekable();
        while let Some(token) = rest.next() {
            if !is_sung(&token) {
                gap.add(token);
                match token {
                    Token::Hold if !elision => step(Step::Hold),
                    Token::Bracket(inside) => {
                        if let Bracket::Language(language) = Bracket::of(inside) {
                            step(Step::Tag(language));
                        }
                    }
                    _ => {}
                }
                continue;
            }
            let (text, given) = match (token, rest.peek().copied()) {
                (Token::Text(text), Some(next @ Token::Bracket(inside))) if is_sung(&next) => {
                    rest.next();
                    (text, Some(inside))
                }
                (Token::Text(text), _) => (text, None),
                (Token::Bracket(inside), _) => ("", Some(inside)),
                _ => continue,
            };
            let mut after = Gap::default();
            rest.clone().take_while(|token| !is_sung(token)).for_each(|token| after.add(token));
            let last = !rest.clone().any(|token| is_sung(&token));
            let (mut before, alone) = (std::mem::take(&mut gap), first && last);
            if first {
                before.take_in(marks.before);
            }
            if last {
                after.take_in(marks.after);
            }

            self.hyphens |= after.hyphen && last;
            self.spaces_before |= before.space && first;
            self.spaces_after |= after.space && last;
            let by_spaces = !self.hyphens && (self.spaces_before || self.spaces_after);
            let unmarked = first && self.open && by_spaces && !before.space && !starts_line(text);
            let continues = before.hyphen || self.joined || unmarked;
            if !continues {
                step(Step::EndWord);
            }
            self.joined = after.hyphen;
            self.open = last && !after.space && !ends_in_punctuation(text);
            self.divides |= alone && (continues || after.hyphen);
            let by_space_after = self.spaces_after && !self.spaces_before && !self.hyphens;
            step(Step::Sing(Chunk {
                text,
                given,
                tied: !first && (before.tie || elision),
                divided: continues || after.hyphen || elision || alone && self.divides,
                unfinished: after.hyphen || self.open && by_space_after,
            }));
            first = false;
        }
        if first && gap.space && !self.joined {
            self.open = false;
        }
    }
}

/// The signs between two syllables.
#[derive(Default)]
struct Gap {
    space: bool,
    hyphen: bool,
    tie: bool,
}

impl Gap {
    fn add(&mut self, token: Token) {
        self.space |= matches!(token, Token::Space | Token::NewRow);
        self.hyphen |= token == Token::Hyphen;
        self.tie |= token == Token::Tie;
    }

    /// An event's edge may have a hyphen that typed words lack, such as `=` or an en dash.
    fn take_in(&mut self, edge: Edge) {
        self.hyphen |= edge == Edge::Hyphen;
    }
}

fn is_sung(token: &Token) -> bool {
    match token {
        Token::Text(text) => has_letters(text),
        Token::Bracket(inside) => matches!(Bracket::of(inside), Bracket::Sounds),
        _ => false,
    }
}

/// A capital followed by a small letter starts a word.
fn starts_line(text: &str) -> bool {
    let mut letters = text.chars().filter(|sign| sign.is_alphabetic());
    letters.next().is_some_and(char::is_uppercase) && letters.next().is_some_and(char::is_lowercase)
}

/// Whether a text event looks like a comment. A file's reader tells by the rest of its track.
fn is_comment(text: &str) -> bool {
    let words = || text.split_whitespace();
    let prose = words().count() > 3 || text.contains(['©', '=']) && !text.contains('[');
    let titled = words().count() > 1 && words().next().is_some_and(|first| first.ends_with(':'));
    opens_like_a_remark(text) || prose || titled || text.is_empty()
}

/// Whether an event has two syllables for one note, where a vowel meets a vowel.
fn is_elision(text: &str) -> bool {
    let mut halves = text.split([' ', '\u{a0}', '_']).filter(|half| has_letters(half));
    let (Some(first), Some(second), None) = (halves.next(), halves.next(), halves.next()) else {
        return false;
    };
    let inner_hyphen = text.trim_matches('-').contains('-');
    let (first, second) = (Spelling::of(first), Spelling::of(second));
    let vowel = |word: &Spelling, at: usize| word.is_one_of(at, "aeiouy");
    let is_syllable = |word: &Spelling| {
        (0..word.len()).filter(|&at| vowel(word, at) && !vowel(word, at + 1)).count() <= 1
    };
    let meet = vowel(&first, first.len().wrapping_sub(1))
        && vowel(&second, usize::from(second.at(0) == b'h'));
    meet && is_syllable(&first) && is_syllable(&second) && !inner_hyphen && !text.contains('[')
}

//! The written syllables of a typed text or a score, in order, before any is pronounced.

use std::ops::Range;

use crate::language::Language;
use crate::song::pasted::Pasted;
use crate::song::words::Warning;
use crate::syllables::correction::Correction;
use crate::syllables::notation::Bracket;
use crate::text::tokens::{SKIPPED, Token, has_letters, tokens};

/// Signs that stand for words, but for none that can be guessed.
const WORD_SIGNS: [char; 14] =
    ['%', '+', '@', '$', '€', '£', '¥', '¢', '¼', '½', '¾', '§', '№', '℃'];

/// The words on one note of a score.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoteText<'a> {
    /// With no letters or phonemes, the note holds the syllable before. A space, `~`, `‿` or `_`
    /// between letters parts two words that share the note.
    pub text: &'a str,
    pub ends_word: bool,
}

/// A written syllable, an undivided word, or a hold.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fragment<'a> {
    pub text: &'a str,
    /// The phonemes in its brackets.
    pub given: Option<&'a str>,
    pub span: Range<usize>,
    pub row: usize,
    /// It belongs to the same word as the last syllable.
    pub continues: bool,
    /// It starts on the same note as the last syllable ends.
    pub tied: bool,
    /// It has a hyphen or comes from a score, so it takes exactly one note.
    pub divided: bool,
    /// It comes from a score, whose notes are already counted.
    pub scored: bool,
    /// The language of the last tag before it.
    pub tagged: Option<Language>,
    /// Its index in the draft.
    pub index: usize,
    /// A program put in the hyphen before it, so it may have several syllables.
    pub is_loose: bool,
    pub is_figures: bool,
    /// Its text is not what is written, but a word that that stands for.
    pub is_spelt_out: bool,
    /// How strongly the music accents its note.
    pub accent: f32,
}

impl Fragment<'_> {
    pub fn is_hold(&self) -> bool {
        self.text.is_empty() && self.given.is_none()
    }

    pub fn has_letters(&self) -> bool {
        has_letters(self.text)
    }

    /// Its `entry` is still the index of this fragment.
    pub fn warning(&self, message: String) -> Warning {
        let (entry, span, row) = (self.index, self.span.clone(), self.row);
        Warning { message, entry, span, row, is_notice: false }
    }
}

#[derive(Default)]
pub(crate) struct Draft<'a> {
    pub fragments: Vec<Fragment<'a>>,
    pub corrections: Vec<Correction>,
    /// Their `entry` is still the index of a fragment.
    pub warnings: Vec<Warning>,
    /// The bytes of verse numbers and remarks.
    pub unsung: Vec<Range<usize>>,
    /// What the signs so far say of the next syllable.
    next: Fragment<'a>,
    last_syllable: Option<usize>,
}

impl<'a> Draft<'a> {
    pub(super) fn typed(pasted: &'a Pasted) -> Self {
        let (mut draft, text) = (Self::default(), pasted.text.as_str());
        let mut before = Token::NewRow;
        for (token, span) in tokens(text) {
            if let Token::Text(word) = token
                && let Some(sign) = word.matches(WORD_SIGNS).next()
            {
                draft.warn(format!("{sign} is not sung; write it as a word"), span.clone());
            }
            match token {
                Token::Text(word) if word.contains(|sign: char| sign.is_ascii_digit()) => {
                    draft.figures(text, span);
                }
                Token::Text(word) if is_sung(word) => draft.add(word, None, span),
                Token::Text(_) => draft.punctuate(text, span),
                Token::Bracket(inside) => draft.bracket(inside, span, before),
                Token::Hyphen => {
                    draft.next.is_loose = pasted.loose_hyphens.contains(&span.start);
                    draft.hyphen();
                }
                Token::Hold => draft.hold(span),
                Token::Tie => draft.next.tied = true,
                Token::NewRow => draft.next.row += 1,
                Token::Space => {}
            }
            before = token;
        }
        draft
    }

    pub fn divided(pieces: &[NoteText<'a>], accents: &[f32]) -> Self {
        let mut draft = Self::default();
        for (note, piece) in pieces.iter().enumerate() {
            let first = draft.fragments.len();
            let mut before = Token::Space;
            for (token, span) in tokens(piece.text) {
                draft.next.tied = draft.fragments.len() > first;
                (draft.next.divided, draft.next.scored) = (true, true);
                draft.next.accent = accents.get(note).copied().unwrap_or_default();
                match token {
                    Token::Text(word) if is_sung(word) => draft.add(word, None, span),
                    Token::Text(_) if draft.next.tied => draft.punctuate(piece.text, span),
                    Token::Bracket(inside) => draft.bracket(inside, span, before),
                    _ => {}
                }
                before = token;
            }
            if draft.fragments.len() == first {
                draft.hold(0..piece.text.len());
            } else {
                draft.next.continues = !piece.ends_word;
            }
        }
        draft
    }

    fn add(&mut self, text: &'a str, given: Option<&'a str>, span: Range<usize>) {
        let next = Fragment { row: self.next.row, tagged: self.next.tagged, ..Fragment::default() };
        let index = self.fragments.len();
        let mut fragment =
            Fragment { text, given, span, index, ..std::mem::replace(&mut self.next, next) };
        fragment.tied &= self.fragments.last().is_some_and(|last| !last.is_hold());
        self.last_syllable = Some(self.fragments.len());
        self.fragments.push(fragment);
    }

    fn hold(&mut self, span: Range<usize>) {
        let (row, tagged, index) = (self.next.row, self.next.tagged, self.fragments.len());
        self.fragments.push(Fragment { span, row, tagged, index, ..Fragment::default() });
    }

    /// A small number that starts a row is a verse's, unless the sentence goes on from it.
    fn figures(&mut self, text: &'a str, span: Range<usize>) {
        let word = &text[span.clone()];
        let starts_row = self.fragments.last().is_none_or(|last| last.row < self.next.row);
        let number = word.trim_start_matches('(');
        let after = number.trim_start_matches(|sign: char| sign.is_ascii_digit());
        let is_marked = after.starts_with(['.', ')', ':'])
            && !after[1..].starts_with(|it: char| it.is_ascii_digit());
        let rest = text[span.end..].trim_start_matches([' ', '\t']);
        let is_bare = after.is_empty() && number.len() < 4 && !rest.starts_with(char::is_lowercase);
        // "1Amazing" has lost its space.
        let is_joined = after.starts_with(char::is_uppercase)
            && after.contains(char::is_lowercase)
            && after != number;
        // Verses that share a row have theirs after a remark or the end of a sentence.
        let is_apart = self.fragments.last().is_some_and(|last| {
            text[..span.start].trim_end().ends_with(']')
                || last.span.end + 1 < span.start
                || last.text.ends_with(['.', '!', '?'])
        });
        let starts_verse = starts_row || is_apart && is_marked && number.len() < 4;
        if !starts_verse || !(is_marked || is_bare || is_joined) {
            self.next.is_figures = true;
            return self.add(word, None, span);
        }
        if is_bare {
            self.warn(format!("not sung, as a verse number: {word}"), span.clone());
            self.warnings.last_mut().into_iter().for_each(|warning| warning.is_notice = true);
        }
        let end = word.find(char::is_alphabetic).map_or(span.end, |letter| span.start + letter);
        self.unsung.push(span.start..end);
        if end < span.end {
            self.add(&text[end..span.end], None, end..span.end);
        }
    }

    /// A hyphen joins the syllables on either side, unless it is a dash after punctuation or
    /// marks a row of a list.
    fn hyphen(&mut self) {
        let Some(last) = self.last_syllable.map(|index| &mut self.fragments[index]) else { return };
        if !crate::text::tokens::ends_in_punctuation(last.text) {
            (last.divided, self.next.divided, self.next.continues) = (true, true, true);
        }
    }

    /// Gives loose punctuation, as in "Amen !", to the word just before.
    fn punctuate(&mut self, text: &'a str, span: Range<usize>) {
        let Some(last) = self.fragments.last_mut() else { return };
        let near = last.given.is_none() && !last.is_hold() && span.start <= last.span.end + 1;
        if near && last.row == self.next.row && text[span.clone()].starts_with([',', '.', '!', '?'])
        {
            last.span.end = span.end;
            last.text = &text[last.span.clone()];
        }
    }

    fn bracket(&mut self, inside: &'a str, span: Range<usize>, before: Token) {
        let on_word = matches!(before, Token::Text(word) if has_letters(word));
        match (Bracket::of(inside), self.fragments.last_mut()) {
            (Bracket::Sounds, Some(last)) if on_word => {
                (last.given, last.span.end) = (Some(inside), span.end);
            }
            (Bracket::Sounds, _) => self.add("", Some(inside), span),
            (Bracket::Language(language), _) => self.next.tagged = Some(language),
            (Bracket::UnknownLanguage(name), _) => {
                let error = name.parse::<Language>().err();
                self.warn(error.map(|error| error.to_string()).unwrap_or_default(), span);
            }
            (Bracket::Correction, _) => match inside.parse() {
                Ok(correction) => self.corrections.push(correction),
                Err(error) => self.warn(error.to_string(), span),
            },
            (Bracket::Remark, _) if on_word => {
                let advice = "write X-SAMPA or IPA with a space between each two sounds";
                self.warn(format!("{inside:?} in brackets is not a pronunciation; {advice}"), span);
            }
            (Bracket::Remark, _) => self.unsung.push(span),
        }
    }

    fn warn(&mut self, message: String, span: Range<usize>) {
        let (entry, row) = (self.fragments.len(), self.next.row);
        self.warnings.push(Warning { message, entry, span, row, is_notice: false });
    }
}

fn is_sung(text: &str) -> bool {
    has_letters(text) || text.trim_end_matches(SKIPPED) == "&"
}

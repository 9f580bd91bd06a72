//! The written syllables of a typed text or a score, in order, before any is pronounced.

use std::ops::Range;

use crate::language::Language;
use crate::song::words::Warning;
use crate::syllables::correction::Correction;
use crate::syllables::notation::Bracket;
use crate::text::tokens::{Token, has_letters, tokens};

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
}

impl Fragment<'_> {
    pub fn is_hold(&self) -> bool {
        self.text.is_empty() && self.given.is_none()
    }
}

#[derive(Default)]
pub(crate) struct Draft<'a> {
    pub fragments: Vec<Fragment<'a>>,
    pub corrections: Vec<Correction>,
    /// Their `entry` is still the index of a fragment.
    pub warnings: Vec<Warning>,
    /// What the signs so far say of the next syllable.
    next: Fragment<'a>,
    last_syllable: Option<usize>,
}

impl<'a> Draft<'a> {
    pub fn typed(text: &'a str) -> Self {
        let mut draft = Self::default();
        let mut before = Token::NewRow;
        for (token, span) in tokens(text) {
            match token {
                Token::Text(word) if has_letters(word) => draft.add(word, None, span),
                Token::Text(digits) if digits.contains(|sign: char| sign.is_ascii_digit()) => {
                    // At the start of a row it is a verse number.
                    if draft.fragments.last().is_some_and(|last| last.row == draft.next.row) {
                        draft.warn(format!("{digits} is not sung; write numbers as words"), span);
                    }
                }
                Token::Text(_) => draft.punctuate(text, span),
                Token::Bracket(inside) => draft.bracket(inside, span, before),
                Token::Hyphen => draft.hyphen(),
                Token::Hold => draft.hold(span),
                Token::Tie => draft.next.tied = true,
                Token::NewRow => draft.next.row += 1,
                Token::Space => {}
            }
            before = token;
        }
        draft
    }

    pub fn divided(pieces: &[NoteText<'a>]) -> Self {
        let mut draft = Self::default();
        for piece in pieces {
            let first = draft.fragments.len();
            let mut before = Token::Space;
            for (token, span) in tokens(piece.text) {
                draft.next.tied = draft.fragments.len() > first;
                (draft.next.divided, draft.next.scored) = (true, true);
                match token {
                    Token::Text(word) if has_letters(word) => draft.add(word, None, span),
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
        let mut fragment =
            Fragment { text, given, span, ..std::mem::replace(&mut self.next, next) };
        fragment.tied &= self.fragments.last().is_some_and(|last| !last.is_hold());
        self.last_syllable = Some(self.fragments.len());
        self.fragments.push(fragment);
    }

    fn hold(&mut self, span: Range<usize>) {
        let (row, tagged) = (self.next.row, self.next.tagged);
        self.fragments.push(Fragment { span, row, tagged, ..Fragment::default() });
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
            (Bracket::Remark, _) => {}
        }
    }

    fn warn(&mut self, message: String, span: Range<usize>) {
        let (entry, row) = (self.fragments.len(), self.next.row);
        self.warnings.push(Warning { message, entry, span, row });
    }
}

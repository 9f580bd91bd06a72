//! Cuts text into written syllables and the signs between them.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

/// How far a closing bracket is looked for, in bytes.
const LONGEST_BRACKET: usize = 512;

/// This stands in for each byte of something inside a word that is not sung, such as a chord.
pub(crate) const SKIPPED: char = '\u{7f}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token<'a> {
    /// Letters with the punctuation around them, or punctuation or digits alone.
    Text(&'a str),
    /// What stands between square brackets.
    Bracket(&'a str),
    Hyphen,
    Hold,
    Tie,
    Space,
    NewRow,
}

/// Each token with its place in the text.
pub(crate) fn tokens(text: &str) -> impl Iterator<Item = (Token<'_>, Range<usize>)> + Clone {
    let mut start = 0;
    std::iter::from_fn(move || {
        let (token, length) = first_token(&text[start..])?;
        start += length;
        Some((token, start - length..start))
    })
}

fn first_token(text: &str) -> Option<(Token<'_>, usize)> {
    let first = text.chars().next()?;
    if text.starts_with("\r\n") {
        return Some((Token::NewRow, 2));
    }
    if first == '[' {
        let mut inside = text.bytes().take(LONGEST_BRACKET).skip(1);
        let end = inside.position(|byte| b"[]\n\r".contains(&byte)).map(|end| end + 1);
        return Some(match end.filter(|&end| text.as_bytes()[end] == b']') {
            Some(end) => (Token::Bracket(&text[1..end]), end + 1),
            None => (Token::Space, 1),
        });
    }
    if let Some(sign) = sign(first) {
        return Some((sign, first.len_utf8()));
    }
    // Punctuation between letters parts two words even with no space: "Amen,amen".
    let (mut lettered, mut closed) = (false, false);
    let ends = |&(_, next): &(usize, char)| {
        let letter = is_letter(next);
        let inner = is_apostrophe(next) || is_combining_mark(next) || is_invisible(next);
        let starts_another = closed && (letter || "¿¡(".contains(next));
        closed |= lettered && !letter && !inner && !next.is_numeric();
        lettered |= letter;
        starts_another || next == '[' || sign(next).is_some()
    };
    let end = text.char_indices().find(ends).map_or(text.len(), |(end, _)| end);
    Some((Token::Text(&text[..end]), end))
}

fn sign(sign: char) -> Option<Token<'static>> {
    Some(match sign {
        '-' | '‐' | '‑' | '‒' | '−' | '﹣' | '－' | '\u{1e}' => Token::Hyphen,
        '_' => Token::Hold,
        '~' | '‿' | '⁀' | '\u{35c}' | '\u{361}' => Token::Tie,
        '\n' | '\r' | '\u{2028}' | '\u{2029}' => Token::NewRow,
        SKIPPED => return None,
        '/' | '\\' | '|' | '–' | '—' | '\u{feff}' => Token::Space,
        _ if sign.is_whitespace() || sign.is_control() => Token::Space,
        _ => return None,
    })
}

fn is_invisible(sign: char) -> bool {
    matches!(sign, SKIPPED | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}')
}

pub(crate) fn is_apostrophe(sign: char) -> bool {
    matches!(sign, '\'' | '’' | '‘' | 'ʼ' | '`' | '´' | '′' | 'ʹ' | '＇')
}

/// Whether a sign is a letter, in any script.
pub(crate) fn is_letter(sign: char) -> bool {
    sign.is_alphabetic() && !is_apostrophe(sign) && !matches!(sign, 'º' | 'ª')
}

pub(crate) fn has_letters(text: &str) -> bool {
    text.chars().any(is_letter)
}

/// Whether punctuation after the last letter shows that the word is over.
pub(crate) fn ends_in_punctuation(text: &str) -> bool {
    text.chars()
        .rev()
        .take(8)
        .take_while(|&sign| !is_letter(sign))
        .any(|sign| ",.;:!?…)»”\"".contains(sign))
}

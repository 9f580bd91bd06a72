//! The marks on either side of a lyric that show where words, lines and verses begin.

const HYPHENS: &str = "-‐‑–\u{ad}=";
const LINE_BREAKS: &str = "\r\n/\\";
/// Holds and ties say nothing of where a word ends.
const OTHER_MARKS: &str = "_*‿~";

/// One lyric, taken apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Marked<'a> {
    /// The text between the marks.
    pub core: &'a str,
    pub before: Edge,
    pub after: Edge,
    /// The number of the verse that it opens.
    pub verse: Option<usize>,
}

/// What is written on one side of a syllable. A later one outweighs an earlier one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edge {
    #[default]
    Bare,
    Space,
    Line,
    Hyphen,
}

impl<'a> Marked<'a> {
    pub fn of(text: &'a str) -> Self {
        let is_mark = |sign: char| Edge::of(sign) != Edge::Bare || OTHER_MARKS.contains(sign);
        let edge = |marks: &str| marks.chars().map(Edge::of).max().unwrap_or_default();
        let unopened = text.trim_start_matches(is_mark);
        let (verse, unnumbered) = verse_number(unopened);
        let opening = &text[..text.len() - unopened.len()];
        Self {
            core: unnumbered.trim_matches(is_mark),
            before: if verse.is_some() { Edge::Line } else { edge(opening) },
            after: edge(&unnumbered[unnumbered.trim_end_matches(is_mark).len()..]),
            verse,
        }
    }
}

impl Edge {
    pub fn of(sign: char) -> Self {
        match sign {
            ' ' => Self::Space,
            _ if HYPHENS.contains(sign) => Self::Hyphen,
            _ if LINE_BREAKS.contains(sign) => Self::Line,
            _ => Self::Bare,
        }
    }
}

/// Splits off "1.", "2)", "3 " or "1.-3.", and gives its first number.
fn verse_number(text: &str) -> (Option<usize>, &str) {
    let rest = text.strip_prefix('(').unwrap_or(text);
    let digits = rest.len() - rest.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    match rest[..digits].parse() {
        Ok(number) if digits <= 2 && rest[digits..].starts_with(['.', ')', ':', ' ', ',']) => {
            let in_label = |c: char| c.is_ascii_digit() || ".):,&+-– _~‿".contains(c);
            (Some(number).filter(|&number| number > 0), rest.trim_start_matches(in_label))
        }
        _ => (None, text),
    }
}

//! Text as people paste it from hymn sites, chord sheets, word processors and PDF files.
//!
//! What is not sung is overwritten byte for byte, so that every place in the text stays where it is.

use std::collections::HashSet;
use std::ops::Range;

use crate::events::labels::is_chord;
use crate::song::headings;
use crate::song::words::Warning;
use crate::syllables::notation::Pronunciation;
use crate::text::tokens::{SKIPPED, Token, is_letter, tokens};

/// A notice names this many things.
const MOST_NAMED: usize = 8;
/// A line of more bytes is never a label or a row of chords.
const LONGEST_LINE: usize = 1000;

#[derive(Default)]
pub(super) struct Pasted {
    pub text: String,
    pub unsung: Vec<Range<usize>>,
    /// The places of hyphens that a program put in, which need not mark every syllable.
    pub loose_hyphens: HashSet<usize>,
    pub notices: Vec<Warning>,
}

impl Pasted {
    pub fn of(text: &str) -> Self {
        let mut pasted = Self { text: text.to_owned(), ..Self::default() };
        let mut lines = lines(text);
        pasted.blank(
            lines.iter().filter(|line| text[line.start..].starts_with('#')).cloned().collect(),
            b' ',
        );
        lines.retain(|line| line.len() < LONGEST_LINE);
        let markup = pasted.markup();
        pasted.blank(markup, b' ');
        let (rows, inside) = (pasted.chord_lines(&lines), pasted.bracketed_chords());
        pasted.notice(text, "chords", &[&rows[..], &inside].concat());
        pasted.blank(rows, b' ');
        pasted.blank(inside, SKIPPED as u8);
        let mut labels = Vec::new();
        for line in lines {
            let kept = &pasted.text[line.clone()];
            let start = line.end - kept.trim_start().len();
            labels.extend(
                headings::unsung(kept.trim())
                    .into_iter()
                    .map(|it| start + it.start..start + it.end),
            );
        }
        pasted.notice(text, "labels", &labels);
        pasted.blank(labels, b' ');
        pasted.mend_hyphens();
        pasted
    }

    fn blank(&mut self, spans: Vec<Range<usize>>, filler: u8) {
        let mut bytes = std::mem::take(&mut self.text).into_bytes();
        spans.iter().for_each(|span| bytes[span.clone()].fill(filler));
        self.text = String::from_utf8_lossy(&bytes).into_owned();
        self.unsung.extend(spans);
    }

    fn notice(&mut self, text: &str, what: &str, spans: &[Range<usize>]) {
        let Some(span) = spans.iter().min_by_key(|span| span.start) else { return };
        let mut seen = HashSet::new();
        let short = |span: &Range<usize>| {
            let words: Vec<_> = text[span.clone()].split_whitespace().take(8).collect();
            format!("\"{}\"", words.join(" "))
        };
        let mut names: Vec<_> =
            spans.iter().map(short).filter(|it| seen.insert(it.clone())).collect();
        if names.len() > MOST_NAMED {
            let more = format!("and {} more", names.len() - MOST_NAMED);
            names.splice(MOST_NAMED.., [more]);
        }
        self.notices.push(Warning {
            message: format!("not sung, as {what}: {}", names.join(", ")),
            entry: 0,
            span: span.clone(),
            row: tokens(&text[..span.start]).filter(|token| token.0 == Token::NewRow).count(),
            is_notice: true,
        });
    }

    /// ChordPro's directives and a web page's tags. The page's entities become plain signs.
    fn markup(&mut self) -> Vec<Range<usize>> {
        for (entity, sign) in
            [("&amp;", "&"), ("&nbsp;", " "), ("&quot;", "\""), ("&#39;", "'"), ("&rsquo;", "'")]
        {
            self.text = self.text.replace(
                entity,
                &format!("{sign}{}", SKIPPED.to_string().repeat(entity.len() - 1)),
            );
        }
        let text = &self.text;
        let enclosed = |(start, open): (usize, &str)| {
            let close = if open == "{" { b'}' } else { b'>' };
            let mut line =
                text[start..].bytes().take(LONGEST_LINE).take_while(|byte| !b"\r\n".contains(byte));
            let length = line.position(|byte| byte == close)?;
            let name = text[start + 1..start + length]
                .trim_start_matches('/')
                .split([' ', '/', ':'])
                .next()?;
            let is_markup = match open {
                // X-SAMPA writes æ as a brace, which has a space or a bracket after it.
                "{" => {
                    !name.is_empty()
                        && name.chars().all(|sign| sign.is_ascii_alphabetic() || sign == '_')
                }
                _ => ["br", "p", "b", "i", "em", "div", "span", "strong"].contains(&name),
            };
            is_markup.then_some(start..start + length + 1)
        };
        text.match_indices(['{', '<']).filter_map(enclosed).collect()
    }

    /// A line of nothing but "A" or "Am" may be words, so it counts only beside a sure one.
    fn chord_lines(&self, lines: &[Range<usize>]) -> Vec<Range<usize>> {
        let is_sure = |line: &Range<usize>| {
            let line = &self.text[line.clone()];
            let line = line
                .split_once(':')
                .filter(|it| it.0.len() > 3 && !it.0.contains(' '))
                .map_or(line, |it| it.1);
            let signs = line
                .split([' ', '\t', '|', '-', ',', '\u{a0}'])
                .map(|it| it.trim_matches(['(', ')', ':', '*']));
            let is_filler = |it: &&str| {
                it.trim_matches(['/', '.', '%']).is_empty() || ["N.C.", "x2", "x4"].contains(it)
            };
            let names: Vec<_> = signs.filter(|it| !is_filler(it)).collect();
            let solfa: Option<Vec<_>> = names.iter().map(|name| solfa_quality(name)).collect();
            match solfa {
                _ if names.is_empty() => None,
                Some(qualities) => {
                    Some(qualities.iter().any(|it| it.contains(['7', '#']) || *it == "m"))
                }
                None => names.iter().all(|name| is_chord(name)).then(|| {
                    names.iter().any(|name| !["A", "E", "Am", "Ab", "Em", "H", "Hm"].contains(name))
                }),
            }
        };
        let found: Vec<_> =
            lines.iter().filter_map(|line| Some((line.clone(), is_sure(line)?))).collect();
        let has_sure = found.iter().any(|line| line.1);
        found.into_iter().filter(|_| has_sure).map(|line| line.0).collect()
    }

    /// `[A]` and `[E]` are vowels too, so they are chords only in a text that has other chords.
    fn bracketed_chords(&self) -> Vec<Range<usize>> {
        let chords: Vec<_> = tokens(&self.text)
            .filter_map(|(token, span)| match token {
                Token::Bracket(inside) if is_chord(inside) || solfa_quality(inside).is_some() => {
                    Some((inside, span))
                }
                _ => None,
            })
            .collect();
        let is_sure =
            |name: &str| !Pronunciation::is_valid(name) || ["B", "C", "D", "G"].contains(&name);
        let has_sure = chords.iter().any(|chord| is_sure(chord.0));
        chords.into_iter().filter(|_| has_sure).map(|chord| chord.1).collect()
    }

    /// Makes plain hyphens of en dashes and of the optional hyphens of word processors.
    fn mend_hyphens(&mut self) {
        let text = std::mem::take(&mut self.text);
        let word_count = text.split_whitespace().count();
        // A word processor turns " - " into " – ", but a real dash is rarer than this.
        let spaced = text.matches(" – ").count();
        let dashes_divide = spaced > 1 && 10 * spaced > word_count;
        let inner = text
            .match_indices('-')
            .filter(|(at, _)| text[at + 1..].starts_with(|it| is_letter(it) || it == ' '));
        let is_hyphenated = 10 * inner.count() > word_count;
        let mut bytes = text.clone().into_bytes();
        for (at, sign) in text.match_indices(['–', '\u{ad}', '\u{1f}', '-', '‐']) {
            let (before, after) = (&text[..at], &text[at + sign.len()..]);
            let ends_line = after.trim_start_matches(' ').starts_with(['\n', '\r']);
            let is_inside =
                before.ends_with(is_letter) && (after.starts_with(is_letter) || ends_line);
            let is_hyphen = match sign {
                "–" => is_inside && !ends_line || dashes_divide,
                "-" | "‐" => is_inside && ends_line && !is_hyphenated,
                _ => is_inside,
            };
            if is_hyphen {
                bytes[at..at + sign.len()].copy_from_slice(&b"-  "[..sign.len()]);
                self.loose_hyphens.extend((sign != "–").then_some(at));
            }
        }
        self.text = String::from_utf8(bytes).unwrap_or(text);
    }
}

/// The bytes of each line that has anything on it, without the space around.
fn lines(text: &str) -> Vec<Range<usize>> {
    let mut end = 0;
    let trimmed = |line: &str| {
        let rest = line.trim_start_matches(|sign: char| sign.is_whitespace() || sign == '\u{feff}');
        end += line.len();
        let first = end - rest.len();
        Some(first..first + rest.trim_end().len()).filter(|line| !line.is_empty())
    };
    text.split_inclusive(['\n', '\r', '\u{2028}', '\u{2029}']).filter_map(trimmed).collect()
}

/// What follows the root of a chord such as "Sol7" or "Lam".
fn solfa_quality(name: &str) -> Option<&str> {
    let roots =
        ["Do", "Re", "Mi", "Fa", "Sol", "La", "Si", "DO", "RE", "MI", "FA", "SOL", "LA", "SI"];
    let quality = roots.iter().find_map(|root| name.strip_prefix(root))?;
    is_chord(&format!("C{quality}")).then_some(quality)
}

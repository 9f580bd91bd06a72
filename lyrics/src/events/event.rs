//! Parts a lyric event's headers from its words, for files and hosts alike.

use super::labels::sung_part;
use crate::language::Language;

/// What a karaoke header or an RP-026 tag says of the song.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Header<'a> {
    Karaoke,
    Title(&'a str),
    /// `None` is a language that cannot be sung.
    Language(Option<Language>),
}

/// Reports the headers in a lyric or text event, and returns the part of it that is to be sung,
/// with the marks around it. A label, a chord name or a comment leaves nothing.
pub fn parse_event<'a>(text: &'a str, mut report: impl FnMut(Header<'a>)) -> &'a str {
    let mut text = text.trim_end_matches('\0');
    if let Some(header) = text.trim_start().strip_prefix('@') {
        match header.split_at_checked(1) {
            Some(("K", _)) => report(Header::Karaoke),
            Some(("T", title)) => report(Header::Title(title)),
            Some(("L" | "l", tag)) => report(Header::Language(Language::named(tag))),
            _ => {}
        }
        return "";
    }
    // RP-026: {@LATIN} names an encoding, and {#Title=…} describes the song.
    while text.starts_with("{@") || text.starts_with("{#") {
        let (tag, rest) = text.split_once('}').unwrap_or((text, ""));
        let field = tag.split_once('=').filter(|(key, _)| key.eq_ignore_ascii_case("{#title"));
        if let Some((_, title)) = field {
            report(Header::Title(title));
        }
        text = rest;
    }
    sung_part(text)
}

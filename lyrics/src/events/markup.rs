//! The signs for a karaoke screen that RP-026, Yamaha's XF and game charts put in lyric events.

use super::labels::is_chord;

/// Ruby text that is never closed ends after this many events.
const LONGEST_RUBY: u8 = 8;
/// A break that surely ends a word.
const NEW_LINE: &str = " \n";

/// Which of the signs a sender uses. Some mean other things elsewhere: a backslash starts a page in
/// a `.kar` file, and square brackets hold Cantoria's phonemes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Markup {
    is_xf: bool,
    /// `\r`, `\n` and `\t` are RP-026's codes.
    has_escapes: bool,
    /// Square brackets hold ruby text, a reading that is shown over the words.
    has_ruby: bool,
    /// How many more events have ended in a caret than in a hyphen or a game chart's sign.
    carets: i32,
    /// For how many more events the ruby text that is open may go on.
    open_ruby: u8,
}

impl Markup {
    /// For a file that says it is XF.
    pub fn xf() -> Self {
        Self { is_xf: true, has_ruby: true, ..Self::default() }
    }

    /// Takes in what an event shows of its sender's habits. A file's reader shows it every event
    /// before it strips the first.
    pub fn learn(&mut self, text: &str) {
        let is_tagged = text.starts_with("{@") || text.starts_with("{#");
        let is_escape = |after: &str| {
            let rest = after.strip_prefix(['r', 'n', 't']);
            rest.is_some_and(|rest| !rest.starts_with(|c: char| c.is_lowercase() || c == '\''))
        };
        self.has_escapes |= is_tagged || text.split('\\').skip(1).any(is_escape);
        let is_ideographic = |inside: &str| inside.starts_with(|sign| sign >= '\u{3040}');
        self.has_ruby |= is_tagged
            || text.contains(']') && !text.contains('[')
            || text.split('[').skip(1).any(is_ideographic);
        self.carets = self.carets.saturating_add(match text.chars().next_back() {
            Some('^') => 1,
            Some('-' | '#') if text.len() > 1 => -1,
            _ => 0,
        });
    }

    /// Gives `put` the event with plain spaces and line breaks for its signs.
    pub fn strip(&mut self, text: &str, mut put: impl FnMut(char)) {
        let mut text = text.trim_end_matches('\0');
        while text.starts_with("{@") || text.starts_with("{#") {
            let tag;
            (tag, text) = text.split_at(text.find('}').map_or(text.len(), |end| end + 1));
            tag.chars().for_each(&mut put);
        }
        if self.is_remark(text.trim()) {
            return text.chars().for_each(put);
        }
        self.open_ruby = self.open_ruby.saturating_sub(1);
        let (mut has_letters, mut has_space) = (false, false);
        let mut signs = text.chars().peekable();
        while let Some(sign) = signs.next() {
            let is_code = |code: &char| "rnt\\[]{}^%<>/".contains(*code);
            let plain = match sign {
                '\\' if self.has_escapes || self.is_xf => match signs.next_if(is_code) {
                    Some('t') => Some(' '),
                    Some('r' | 'n') | None => Some('\n'),
                    Some(_) => None,
                },
                '[' | ']' if self.has_ruby => {
                    self.open_ruby = if sign == '[' { LONGEST_RUBY } else { 0 };
                    None
                }
                '^' => (self.is_xf || self.carets > 0).then_some(' '),
                '<' | '%' => Some('\n'),
                '>' => Some(' '),
                '#' | '$' if has_letters && signs.peek().is_none() => None,
                '§' => Some('‿'),
                _ => Some(sign),
            };
            if matches!(plain, Some('\r' | '\n')) {
                self.open_ruby = 0;
            }
            if let Some(plain) = plain.filter(|_| self.open_ruby == 0) {
                has_letters |= plain.is_alphabetic();
                has_space |= plain == ' ';
                put(plain);
            }
        }
        // A plain space alone may be a melisma, but one that a sign has left ends the word.
        if has_space && !has_letters && text.contains([']', '^', '>', '\\']) {
            NEW_LINE.chars().for_each(put);
        }
    }

    /// Headers, comments and chord names are known by the very signs that would be stripped.
    fn is_remark(&self, text: &str) -> bool {
        let is_xf_line =
            (self.is_xf || self.carets > 0) && text.get(1..).is_some_and(|it| !is_chord(it));
        text.starts_with('@')
            || text.starts_with('%') && !is_xf_line
            || text.starts_with('<') && text.ends_with('>')
            || is_chord(text)
            || text.contains("://")
    }
}

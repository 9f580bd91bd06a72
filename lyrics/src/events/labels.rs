//! Text in a lyric event that is not for singing: comments, credits, chord names and labels.

const LABELS: &str = "verse strophe estrofa strofa stanza chorus refrain estribillo \
    ritornello bridge intro outro coda interlude instrumental";
/// These are labels too, but more often they are sung.
const DOUBTFUL_LABELS: &str = "v vers ending";
const CREDITS: &str = "creator copyright generated sequenced arranged composed lilypond";
const SPEAKERS: &str = "all tutti solo soloist choir chorus coro men women man woman male female \
    boys girls both duet soprano sopranos alto altos tenor tenors bass basses cantor leader \
    people congregation todos refrain verse s t b m f";

fn is_listed(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|entry| entry.eq_ignore_ascii_case(word))
}

fn is_label_word(word: &str) -> bool {
    is_listed(LABELS, word) || is_listed(DOUBTFUL_LABELS, word)
}

fn first_word(text: &str) -> &str {
    text.split(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty()).unwrap_or_default()
}

/// Whether the text starts as a label or a credit does.
pub(super) fn opens_like_a_remark(text: &str) -> bool {
    [LABELS, CREDITS].iter().any(|list| is_listed(list, first_word(text)))
}

/// Whether the text is like "Verse 2", "v3", "(Chorus)" or "Refrain:". A bare "chorus" may be a
/// word of the song.
fn is_label(text: &str) -> bool {
    let word = text.trim_matches(|c: char| !c.is_alphabetic());
    let set_off =
        text.ends_with([':', ')', '>', '}']) || text.contains(|c: char| c.is_ascii_digit());
    is_label_word(word) && set_off
}

/// Whether the text is a label even without a colon or a number.
pub fn may_be_label(text: &str) -> bool {
    let text = text.trim();
    let rehearsal_mark = text.len() == 1 && text.starts_with(|c: char| c.is_ascii_uppercase());
    rehearsal_mark || text.ends_with(':') || is_label_word(text) || is_chord(text)
}

/// The text without its comment, label or speaker.
pub(super) fn sung_part(text: &str) -> &str {
    let bare = text.trim_matches(|c: char| c.is_whitespace() || "/\\".contains(c));
    let enclosed = |open: char, close: char| bare.starts_with(open) && bare.ends_with(close);
    let remark =
        enclosed('<', '>') || enclosed('{', '}') || (enclosed('(', ')') && is_speaker(bare));
    let plain_chord =
        is_chord(bare) && bare.contains(|c: char| c.is_ascii_digit() || "#/".contains(c));
    if bare.starts_with(['%', ';', '#'])
        || remark
        || is_credit(bare)
        || plain_chord
        || is_label(bare)
    {
        return "";
    }
    if bare.starts_with('[') && !is_sung_bracket(bare) {
        return text.split_once(']').map_or(text, |(_, rest)| rest);
    }
    match text.split_once(':') {
        Some((heading, rest)) if is_heading(heading) => rest,
        _ => after_numbered_label(text).unwrap_or(text),
    }
}

fn is_credit(text: &str) -> bool {
    let is_field = text.contains(|c: char| c.is_ascii_digit())
        || text.split_once(':').is_some_and(|(_, value)| !value.is_empty());
    text.contains('©')
        || text.contains("://")
        || text.starts_with("(c)")
        || is_field && is_listed(CREDITS, first_word(text))
}

/// Whether the text before a colon names a singer or a part of the song.
fn is_heading(text: &str) -> bool {
    let word = text.trim_matches(|c: char| !c.is_alphabetic());
    (is_speaker(word) || is_listed(LABELS, word)) && word.contains(char::is_uppercase)
}

/// The words that follow a label such as "Verse 2". A direction in brackets is not sung.
fn after_numbered_label(text: &str) -> Option<&str> {
    let (label, rest) = text.trim_start().split_once(' ')?;
    let is_numbered = rest.starts_with(|c: char| c.is_ascii_digit());
    let words = rest.trim_start_matches(|c: char| c.is_ascii_digit() || ".:)".contains(c));
    let words = if words.trim_start().starts_with('(') { "" } else { words };
    (is_numbered && is_listed(LABELS, first_word(label))).then_some(words)
}

/// Whether the text opens with a pronunciation or a tag, as against `[Chorus]` or `[A]`.
fn is_sung_bracket(text: &str) -> bool {
    let inside = text[1..].split(']').next().unwrap_or("");
    let marked = inside.len() == 1 && inside.starts_with(|c: char| c.is_ascii_uppercase());
    let sounds = inside.split(' ').all(|sound| sound.chars().count() <= 3);
    inside.contains('=') || (sounds && !marked && !is_chord(inside))
}

fn is_speaker(text: &str) -> bool {
    is_listed(SPEAKERS, text.trim_matches(|c: char| !c.is_alphabetic()))
}

/// Whether the text names a chord, as "C", "F#m7", "Bb/D" and "Gsus4" do.
pub fn is_chord(text: &str) -> bool {
    fn past_root(text: &str) -> Option<&str> {
        let rest = text.strip_prefix(|c| ('A'..='H').contains(&c))?;
        Some(rest.strip_prefix(['#', 'b', '♯', '♭']).unwrap_or(rest))
    }
    let text = text.trim().trim_matches('"');
    let (chord, bass) = text.split_once('/').unwrap_or((text, "C"));
    let Some(mut rest) = past_root(chord).filter(|_| past_root(bass) == Some("")) else {
        return false;
    };
    let qualities = ["maj", "min", "dim", "aug", "sus", "add", "m", "M", "+", "°", "#", "(", ")"];
    while let Some(next) = qualities
        .iter()
        .find_map(|quality| rest.strip_prefix(quality))
        .or_else(|| rest.trim_start_matches('b').strip_prefix(|c: char| c.is_ascii_digit()))
    {
        rest = next;
    }
    rest.is_empty()
}

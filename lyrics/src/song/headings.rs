//! The labels, counts and credits that stand in a line of pasted words.

use std::ops::Range;

const SECTIONS: &str = "verse verses chorus refrain bridge intro outro coda interlude instrumental \
    prechorus stanza antiphon descant vamp turnaround reprise strophe kehrvers refr estrofa \
    estribillo strofa ritornello couplet куплет припев";
/// These are sung as often, so they need a number, a colon or brackets.
const DOUBTFUL: &str =
    "tag ending hook vers verso coro pont puente rit v c r ref vs part psalm hymn";
const SPEAKERS: &str = "all tutti solo soloist choir men women man woman boys girls both duet \
    soprano sopranos alto altos tenor tenors bass basses baritone cantor leader people unison \
    congregation response todos solista alle chor männer frauen tous choeur chœur хор соло s a t b sa tb satb";
/// These may stand beside a section's name.
const BESIDE: &str = "repeat pre post last final first second third fourth one two three four five six \
    and to twice again bis a b c st nd rd th x";
const REPEATS: &str = "repeat bis twice times x х mal veces volte fois раза раз three four";
/// A line that starts with one of these and a colon is a credit or a direction.
const FIELDS: &str = "words music text tune lyrics author composer arr key capo tempo title meter \
    melodie musik satz letra música paroles musique testo musica слова музыка";

fn words(text: &str) -> Vec<String> {
    let words = text.split(|sign: char| !sign.is_alphabetic()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

fn is_in(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}

fn is_roman(word: &str) -> bool {
    is_in("i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx", word)
}

fn has_figure(text: &str) -> bool {
    text.contains(|sign: char| sign.is_ascii_digit())
}

/// Whether it names a part of the song, as "Verse 2" and "Repeat chorus" do.
fn is_section(text: &str, is_set_off: bool) -> bool {
    let words = words(text);
    let is_name = |word: &String| {
        is_in(SECTIONS, word) || is_in(DOUBTFUL, word) && (is_set_off || has_figure(text))
    };
    words.iter().any(is_name)
        && words.iter().all(|it| is_name(it) || is_in(BESIDE, it) || is_roman(it))
}

fn is_speaker(text: &str) -> bool {
    let words = words(text);
    let is_part = |word: &String| is_in(SPEAKERS, word) || is_in("and only i ii", word);
    words.first().is_some_and(|first| is_in(SPEAKERS, first)) && words.iter().all(is_part)
}

/// Whether it asks for a repeat, as "x2", "(3 times)" and "(bis)" do.
fn is_repeat(text: &str, is_set_off: bool) -> bool {
    let words = words(text);
    let is_count =
        has_figure(text) && (text.contains('×') || words.iter().any(|it| is_in("x х", it)));
    words.iter().all(|word| is_in(REPEATS, word)) && (is_count || is_set_off && !words.is_empty())
}

fn is_credit(line: &str) -> bool {
    let lower = line.to_lowercase();
    let is_field = lower.split_once(':').is_some_and(|(name, value)| {
        let names = words(name);
        !value.trim().is_empty()
            && !names.is_empty()
            && names.iter().all(|it| is_in(FIELDS, it) || it == "and")
    });
    let starts = [
        "©",
        "(c) ",
        "copyright ",
        "ccli ",
        "words by ",
        "music by ",
        "words and music by",
        "www.",
    ];
    let is_capo = lower.starts_with("capo ") && has_figure(line);
    is_field
        || is_capo
        || lower.contains("://")
        || starts.iter().any(|start| lower.starts_with(start))
}

/// The bytes of a trimmed line that are not for singing.
pub(super) fn unsung(line: &str) -> Vec<Range<usize>> {
    let is_numeral =
        |text: &str| !text.contains(char::is_lowercase) && is_roman(&text.to_lowercase());
    let is_plain = !line.contains(['[', '_', '!', '?']);
    let is_whole = is_section(line, line.ends_with([':', ')']))
        || is_repeat(line, false)
        || line.len() > 1 && is_numeral(line);
    if is_plain && is_whole || is_credit(line) {
        return std::iter::once(0..line.len()).collect();
    }
    let mut found = Vec::new();
    if let Some(end) = line.find([':', '.', ')']) {
        let (head, is_colon) = (&line[..end], line[end..].starts_with(':'));
        let is_capital = head.starts_with(char::is_uppercase) || has_figure(head);
        let is_label = is_colon && is_capital && (is_section(head, true) || is_speaker(head))
            || is_numeral(head) && !line[end..].starts_with("..")
            || is_in("R Ref Refr Rit ℟ ℣", head)
            || has_figure(head) && is_section(head, true);
        found.extend((is_label && !head.contains(['[', '('])).then_some(0..end + 1));
    }
    for (start, _) in line.match_indices('(') {
        let Some(length) = line[start..].find(')') else { break };
        let inside = &line[start + 1..start + length];
        if is_section(inside, true)
            || is_repeat(inside, true)
            || is_speaker(inside) && inside.len() > 2
        {
            found.push(start..start + length + 1);
        }
    }
    let last_words = line.rmatch_indices(' ').take(2).map(|(space, _)| space + 1);
    let count = last_words
        .filter(|&start| !line.ends_with([')', ']']) && is_repeat(&line[start..], false))
        .last();
    found.extend(count.map(|start| start..line.len()));
    found
}

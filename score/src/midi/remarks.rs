//! Tells words from remarks in text events, which may hold anything.

use cantoria_lyrics::{Edge, may_be_label};
use unicode_normalization::UnicodeNormalization;

use super::staves::Channel;
use super::syllables::Event;
use crate::parsed::align::TOGETHER;
use crate::timeline::{NEVER, Tick};

const DIRECTIONS: &str = "accel accelerando adagio allegretto allegro andante breath breathe cresc \
    crescendo decresc diminuendo dolce faster fermata ff forte fortissimo largo legato lento loud \
    louder marcato mf moderato mp pedal pianissimo piano pp presto rall rallentando rit ritard \
    ritardando rubato sfz slower softer staccato tempo tutti vivace";
/// A long text is judged by this many of its events.
const SAMPLE: usize = 64;
/// A line of words has at most this many notes for each of its syllables.
const MOST_NOTES_A_SYLLABLE: usize = 3;

/// Leaves the words, or nothing if most of the events are remarks.
pub fn remove(mut events: Vec<Event>, channels: &[Channel], is_karaoke: bool) -> Vec<Event> {
    // Only karaoke opens its lines with a slash.
    let lines = events.iter().filter(|event| event.is_sung() && event.token.before == Edge::Line);
    let is_karaoke = is_karaoke || lines.filter(|event| event.token.verse.is_none()).count() > 1;
    let sung: Vec<&Event> = events.iter().filter(|e| e.is_sung() && e.tick > 0).collect();
    let phrases = sung.iter().filter(|event| is_phrase(&event.token.text)).count();
    let sings_phrases = phrases > 3 && phrases * 3 > events.len();
    if !is_karaoke && are_remarks(&sung, channels, sings_phrases) {
        return Vec::new();
    }
    events.retain(|event| {
        let text = &event.token.text;
        let is_heading = event.tick == 0 && (text.ends_with(':') || text.len() > 12);
        !is_field(text) && (sings_phrases || !(is_heading || is_phrase(text)))
    });
    events
}

/// Words have about as many syllables as there are notes before the next event.
fn are_remarks(sung: &[&Event], channels: &[Channel], sings_phrases: bool) -> bool {
    let is_remark = |index: &usize| {
        let Event { tick, token, .. } = sung[*index];
        let next = sung.get(sung.partition_point(|event| event.tick <= *tick));
        let (text, end) = (token.text.as_str(), next.map_or(NEVER, |next| next.tick));
        let count = syllable_count(text);
        let suits = |channel: &Channel| match onsets(channel, *tick, end) {
            _ if count <= 2 && !is_phrase(text) => true,
            notes if is_phrase(text) && next.is_some() && notes > MOST_NOTES_A_SYLLABLE * count => {
                false
            }
            notes => 3 * notes >= 2 * count,
        };
        is_field(text)
            || is_direction(text)
            || is_phrase(text) && !sings_phrases
            || !channels.iter().any(suits)
    };
    let sample = (0..sung.len()).step_by(sung.len().div_ceil(SAMPLE).max(1));
    2 * sample.clone().filter(is_remark).count() > sample.len()
}

/// How many notes or chords start between two times.
fn onsets(channel: &Channel, from: Tick, to: Tick) -> usize {
    const ENOUGH: usize = 1000;
    let later = &channel.notes[channel.notes.partition_point(|n| n.start < from - TOGETHER)..];
    let chords = later.chunk_by(|a, b| a.start == b.start).take(ENOUGH);
    chords.take_while(|chord| chord[0].start < to - TOGETHER).count()
}

fn is_vowel(sign: char) -> bool {
    let base = sign.nfd().next().unwrap_or(sign).to_lowercase().next().unwrap_or(sign);
    "aeiouyæœøаеиоуыэюя".contains(base)
}

/// A rough count that needs no language: the runs of vowels.
fn syllable_count(text: &str) -> usize {
    text.split(|sign| !is_vowel(sign)).filter(|run| !run.is_empty()).count()
}

/// Several words, and not just two syllables that share a note.
fn is_phrase(text: &str) -> bool {
    let may_elide = |sign: char| !sign.is_ascii() || is_vowel(sign) || "hH".contains(sign);
    text.split(' ').skip(1).any(|word| word.len() > 3 || !word.starts_with(may_elide))
}

fn is_field(text: &str) -> bool {
    text.trim_end_matches(':').contains(':')
}

/// A direction to the players, a label, or a name with a number in it.
fn is_direction(text: &str) -> bool {
    let is_listed = |word: &str| {
        let word = word.trim_matches(|sign: char| !sign.is_alphabetic());
        DIRECTIONS.split(' ').any(|direction| direction.eq_ignore_ascii_case(word))
    };
    text.contains(|sign: char| sign.is_ascii_digit() || sign == '=')
        || text.len() > 2 && may_be_label(text)
        || text.split(' ').any(is_listed)
}

//! Times a line of segments. The vowel is on the beat, and the short sounds before it take their
//! time from the note before; when the note was heard too late for that, the vowel waits for them.

use super::{Conditions, OPEN, Segment, Timing};
use crate::phonetics::Manner;
use crate::phonetics::loci::{consonant, voice_onset_seconds};

/// Consonants never take more of a note than this.
const MOST_OF_NOTE: f64 = 0.58;
/// The longest that consonants take of a rest, at normal Consonant Duration.
const LONGEST_ONSET_SECONDS: f64 = 0.3;
/// The mouth opens this long before the beat, so that the vowel is well on its way by then.
const OPENING_SECONDS: f64 = 0.008;
/// Each consonant of a cluster, against one alone.
const CROWDING: f64 = 0.8;
/// How long a late vowel waits for one consonant or several, and a late rest for the closing ones.
const HURRIED_ONSET_SECONDS: f64 = 0.086;
const HURRIED_CLUSTER_SECONDS: f64 = 0.088;
const HURRIED_TAIL_SECONDS: f64 = 0.22;
/// A vowel goes on for this long after a late release, so that it can close or fade.
const RELEASE_SECONDS: f64 = 0.04;
/// A late vowel still gets this share of its note, up to [`SHORTEST_VOWEL_SECONDS`].
const LEAST_OF_NOTE: f64 = 0.35;
const SHORTEST_VOWEL_SECONDS: f64 = 0.06;
/// The most that the first of two vowels keeps of a shared note, and the first of two syllables.
const ELIDED_VOWEL_SECONDS: f64 = 0.15;
const SHARED_SYLLABLE_SECONDS: f64 = 0.3;

/// Times everything after the start of `line[from]`. `line[current]` is being sung.
pub(super) fn lay(line: &mut [Segment], mut from: usize, current: usize, conditions: Conditions) {
    while let Some(next) = (from + 1..line.len()).find(|&index| !line[index].is_short()) {
        let under_way = line[from].is_short();
        let run = from + usize::from(!under_way)..next;
        let owner = line[..run.start].iter().rposition(|segment| !segment.is_short());
        let owner = owner.unwrap_or(0);
        let beat = beat(line, owner, next);
        let owner_beat =
            if let Timing::At(at) = line[owner].timing { at } else { line[owner].start };
        let (after_rest, into_rest) = (line[owner].sound.is_none(), line[next].sound.is_none());
        let note_seconds = (beat - owner_beat).max(0.0);

        let natural: f64 = run.clone().map(|index| natural_seconds(line, index, conditions)).sum();
        let room = if after_rest {
            LONGEST_ONSET_SECONDS * conditions.stretch
        } else {
            MOST_OF_NOTE * note_seconds
        };
        let wanted = natural.min(room);
        let opens = !into_rest && line[next - 1].is_short();
        let beat = beat - if opens { OPENING_SECONDS.min(0.1 * room) } else { 0.0 };
        let hurried = match (into_rest, next - owner - 1) {
            (true, _) => HURRIED_TAIL_SECONDS,
            (false, 1) => HURRIED_ONSET_SECONDS,
            (false, _) => HURRIED_CLUSTER_SECONDS,
        };
        let hurried = hurried * conditions.stretch;

        let (begin, seconds) = if under_way {
            let begin = line[from].start;
            (begin, (beat - begin).max(wanted.min(conditions.now - begin + hurried)))
        } else {
            let vowel = (LEAST_OF_NOTE * note_seconds).min(SHORTEST_VOWEL_SECONDS);
            let earliest = match (after_rest, into_rest) {
                (true, _) => conditions.now.max(line[from].start),
                (false, false) => conditions.now.max(line[from].start + vowel),
                (false, true) => {
                    let release = RELEASE_SECONDS * (1.0 - 0.7 * line[from].style.clipping());
                    let closes = line[from].end.clamp(conditions.now, conditions.now + release);
                    closes.max(line[from].start + vowel)
                }
            };
            let begin = earliest.max(beat - wanted);
            line[from].end = begin;
            (begin, (beat - begin).max(wanted.min(hurried)))
        };

        let is_hurried = seconds < 0.7 * wanted;
        let weight = |line: &[Segment], index: usize| {
            let natural = natural_seconds(line, index, conditions);
            if is_hurried { hurried_weight(line, index, natural) } else { natural }
        };
        let weights: f64 = run.clone().map(|index| weight(line, index)).sum();
        let mut time = begin;
        for index in run {
            line[index].start = time;
            time += weight(line, index) * seconds / weights;
            time = if index == current { time.max(conditions.now) } else { time };
            line[index].end = time;
        }
        line[next].start = time;
        from = next;
    }
    line[from].end = 2.0 * OPEN;
}

/// A segment's claim on too little time. Long sounds can spare the most, and so can a stop whose
/// closure a nasal has already made.
fn hurried_weight(line: &[Segment], index: usize, natural: f64) -> f64 {
    let manner = |segment: &Segment| Some(segment.sound?.consonant()?.manner);
    let after_nasal = index > 0 && manner(&line[index - 1]) == Some(Manner::Nasal);
    natural.sqrt()
        * match manner(&line[index]) {
            Some(Manner::Stop) if after_nasal => 0.75,
            Some(Manner::Nasal) => 1.2,
            None => 0.8,
            _ => 1.0,
        }
}

/// When `line[next]` ought to start.
fn beat(line: &[Segment], owner: usize, next: usize) -> f64 {
    let mut sharers = 1.0;
    for segment in &line[next..] {
        match segment.timing {
            Timing::At(at) if sharers == 1.0 => return at,
            Timing::At(note_end) => {
                let most =
                    if next == owner + 1 { ELIDED_VOWEL_SECONDS } else { SHARED_SYLLABLE_SECONDS };
                let share = 0.8 * (note_end - line[owner].start) / sharers;
                return line[owner].start + share.clamp(0.02, most);
            }
            Timing::Sharing => sharers += 1.0,
            Timing::Short(_) => {}
        }
    }
    OPEN
}

/// The length of a short segment that has all the room it wants.
fn natural_seconds(line: &[Segment], index: usize, conditions: Conditions) -> f64 {
    let segment = &line[index];
    let Timing::Short(seconds) = segment.timing else { return 0.0 };
    let Some(sound) = segment.sound.and_then(|sound| consonant(sound, segment.diction)) else {
        return seconds;
    };
    let after_rest = index > 0 && line[index - 1].sound.is_none();
    match sound.manner {
        // Silence is closure enough.
        Manner::Stop if after_rest && !sound.voiced => {
            return conditions.stretch * voice_onset_seconds(sound, segment.diction);
        }
        Manner::Affricate if after_rest && !sound.voiced => {
            return 0.6 * seconds * conditions.stretch;
        }
        Manner::Catch if after_rest => return 0.004,
        // Or its murmur would pass for the voicing of a stop.
        Manner::Nasal if after_rest => return 1.4 * seconds * conditions.stretch,
        _ => {}
    }
    let before = line[..index].iter().rev().take_while(|other| other.is_short());
    let after = line[index + 1..].iter().take_while(|other| other.is_short());
    let crowded =
        before.chain(after).any(|other| other.sound.is_some_and(|sound| !sound.is_vowel()));
    seconds * conditions.stretch * if crowded { CROWDING } else { 1.0 }
}

//! Ranges, values and explanations of parameters, as the window shows them.

use cantoria_dsp::{Section, Values};
use cantoria_instrument::Param;

/// Gives the least and the most that a parameter takes.
pub fn bounds(param: Param) -> (f32, f32) {
    match param.values() {
        Values::Amount { min, max, .. } => (min, max),
        Values::Count { min, max } => (min as f32, max as f32),
        Values::Switch => (0.0, 1.0),
        Values::Choice(choices) => (0.0, (choices.len() - 1) as f32),
    }
}

/// Gives a knob's name. Vowel's number means nothing to a singer, so its nearest sound is added.
pub fn title(param: Param, value: f32) -> String {
    const VOWELS: [&str; 6] = ["hum", "oo", "oh", "ah", "eh", "ee"];
    match param {
        Param::Vowel => format!("{}: {}", param.name(), VOWELS[(value / 20.0).round() as usize]),
        _ => param.name().to_owned(),
    }
}

/// Writes a value with its unit.
pub fn shown(param: Param, value: f32) -> String {
    match param.values() {
        Values::Amount { min, max, unit } => {
            let digits = match unit {
                "dB" | "s" | "m" => 1,
                "ms" => 0,
                _ if max - min < 10.0 => 2,
                _ => usize::from((value - value.round()).abs() >= 0.05),
            };
            let number = format!("{value:.digits$}");
            let number =
                number.replace('-', if matches!(&*number, "-0" | "-0.0") { "" } else { "−" });
            let space = if matches!(unit, "" | "%") { "" } else { " " };
            format!("{number}{space}{unit}")
        }
        Values::Count { .. } => format!("{value}"),
        Values::Switch => if value > 0.0 { "On" } else { "Off" }.to_owned(),
        Values::Choice(choices) => choices[value as usize].1.to_owned(),
    }
}

/// Middle C is C4.
pub fn key_name(key: u8) -> String {
    let names = ["C", "C♯", "D", "E♭", "E", "F", "F♯", "G", "A♭", "A", "B♭", "B"];
    format!("{}{}", names[usize::from(key % 12)], i32::from(key / 12) - 1)
}

/// Writes a key's name for display, since the fonts have no sharp or flat.
pub fn plain_key_name(key: u8) -> String {
    key_name(key).replace('♯', "#").replace('♭', "b")
}

/// Gives the text with its first letter in upper case.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Says what a parameter does, for its tooltip.
pub fn explanation(param: Param) -> &'static str {
    let id = param.id();
    let of_section = |section: Section| id.strip_prefix(section.name())?.strip_prefix('_');
    match Section::ALL.into_iter().find_map(of_section).unwrap_or(id) {
        "vibrato" => "How far each singer's pitch swings either side of the note.",
        "jitter" => "How unevenly singers hold a pitch, and how far apart they lie: 0 to 100.",
        "consonant_duration" => {
            "Longer consonants carry in a large hall. Shorter ones suit fast music."
        }
        "reverb" => "How much of the hall is heard: 0 is dry, and 1 is distant.",
        "singers" => "How many people sing each part.",
        "look_ahead" => {
            "Sings consonants before the beat, so that vowels land on it. It adds latency, which \
             the host makes up for: turn it on for recorded tracks, and off to play live."
        }
        "consonant_level" => "How loud the bursts and hiss of consonants are.",
        "language" => "The language by whose rules the words are pronounced.",
        "gain" => "The level of the whole choir.",
        "sing" => "Sing the words, or one sound in their place.",
        "routing" => "Which sections sing the notes of each MIDI channel.",
        "playback" => {
            "Whether a loaded score follows the host, plays by itself, or only gives its words to \
             the host's notes."
        }
        "line" => "Changing this goes to that line of the words. 0 does nothing.",
        "accompaniment" => "What plays the instruments of a loaded score.",
        "accompaniment_level" => "The level of a loaded score's instruments.",
        "hall_size" => "How long the hall takes to die away.",
        "distance" => "How far from the singers you stand.",
        "width" => "How far the sections spread from left to right.",
        "expression" => "How much the singers shape their notes and phrases by themselves.",
        "brightness" => "From a dark, covered tone to a bright, ringing one.",
        "breath" => "How much air is in the tone.",
        "dynamics" => "How hard everyone sings: from breathy and soft to ringing and loud.",
        "attack" => "How notes begin: from a soft swell to marcato.",
        "release" => "How notes end: from a long fade to a clipped end.",
        "glide" => "How long a slide between joined notes takes. At 0 the singers decide.",
        "vowel" => "The sound of notes without words: hum, oo, oh, ah at 60, eh and ee.",
        "whisper" => "Trades the voice for breath. At 100 only the words remain.",
        "speech" => "From singing the notes to speaking in their rhythm.",
        "tuning" => "Equal, as on a piano, or with each held chord tuned pure.",
        "pitch_of_a" => "The pitch that the choir tunes to.",
        "portamento" => "While it is off, the singers slide as if Glide were 0.",
        "wheel_dynamics" => {
            "The mod wheel goes from pianissimo to fortissimo, and how hard you strike a key shapes \
             only its attack."
        }
        "doubling" => "Several sections sing each key, in octaves that they can reach.",
        "level" => "The level of this section.",
        "mute" => "Silences this section.",
        "solo" => "Silences the sections that are not soloed.",
        "voice" => "The kind of singer in this section.",
        _ => param.name(),
    }
}

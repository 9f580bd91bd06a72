//! Sings an hour in one instance that is never silent, and so never restarts its clock.
//!
//! The basses hold one note throughout, and the altos sing chords in three parts. At the end of
//! each minute the choir shrinks to one steady singer a part, whose pitch and time can be measured:
//! a tenor sings a note of an hour-long score, and a soprano one from a key.

use anyhow::Result;
use cantoria_host::{Playhead, Session, Timed};
use cantoria_tests::notes::midi;
use cantoria_tests::{Sound, cents, midi_file, score_document};
use serde_json::json;

use crate::{Bench, WORDS, chords, load, resident_mb};

const MINUTES: u32 = 60;
const LOADS: usize = 200;
const CHOIR: [(&str, &str); 4] =
    [("Singers", "16"), ("Vibrato", "18"), ("Jitter", "60"), ("Expression", "35")];
const STEADY: [(&str, &str); 4] =
    [("Singers", "1"), ("Vibrato", "0"), ("Jitter", "0"), ("Expression", "0")];
const FIGURES: [(&str, &str); 6] = [
    ("start of the score's note", "ms"),
    ("start of the key's note", "ms"),
    ("pitch of the score's note", "cents"),
    ("pitch of the key's note", "cents"),
    ("pitch of the held note", "cents"),
    ("memory of the process", "MB"),
];

pub fn run(bench: &Bench) -> Result<()> {
    let mut session = bench.open("CLAP")?;
    session.configure(&[("Routing", "Channels as parts")])?;
    let notes: Vec<_> = (0..MINUTES).map(|minute| ("a ", 120 * minute + 118, 1)).collect();
    let mut document = score_document(&midi_file(&notes, None));
    document["words"] = WORDS.into();
    document["section_words"] = json!({"soprano": "[a]", "bass": "[a]"});
    load(&mut session, &document)?;
    (session.outputs, session.playhead) = (5, Playhead::playing_from(0.0, 120.0));
    let minutes = (0..MINUTES).map(|minute| minute_of(&mut session, minute));
    let minutes = minutes.collect::<Result<Vec<_>>>()?;

    println!("{MINUTES} minutes of 64 singers; means over ten minutes, and the range over all");
    println!("{:34}{:>9}{:>9}{:>9}{:>9}", "", "first", "last", "least", "most");
    for (index, (name, unit)) in FIGURES.iter().enumerate() {
        let mut all: Vec<_> = minutes.iter().map(|figures| figures[index]).collect();
        let mean = |ten: &[f64]| ten.iter().sum::<f64>() / 10.0;
        let (first, last) = (mean(&all[..10]), mean(&all[all.len() - 10..]));
        all.sort_by(f64::total_cmp);
        let figures = [first, last, all[0], all[all.len() - 1]].map(|x| format!("{x:9.2}"));
        println!("{:34}{}", format!("{name}, {unit}"), figures.concat());
    }

    let documents = [bench.project()?, json!({"score": null, "voice": null})];
    let mut after_loads = || {
        for document in documents.iter().cycle().take(LOADS) {
            load(&mut session, document)?;
            session.play(&[], 0.02)?;
        }
        resident_mb()
    };
    let (first_mb, second_mb) = (after_loads()?, after_loads()?);
    println!(
        "After {LOADS} loads of state {first_mb:.2} MB, and after as many more {second_mb:.2} MB"
    );
    Ok(())
}

/// Gives the [`FIGURES`].
fn minute_of(session: &mut Session, minute: u32) -> Result<[f64; FIGURES.len()]> {
    let mut opening = set(session, &CHOIR)?;
    if minute == 0 {
        opening.extend(midi(0.0, [0x93, 45, 90]));
    }
    session.play(&opening, 1.0)?;
    for _ in 1..57 {
        session.play(&chords(1, 3), 1.0)?;
    }
    let steady = set(session, &STEADY)?;
    session.play(&steady, 1.0)?;
    session.play(&[], 0.5)?;
    let ending = session.play(&midi(0.5, [0x90, 69, 90]), 1.0)?;
    session.play(&midi(0.0, [0x80, 69, 0]), 0.5)?;

    let [key, _, score, held] =
        [1, 2, 3, 4].map(|bus| Sound::mono(ending.sample_rate, &ending.outputs[bus]));
    let late = |sound: &Sound| 1e3 * (sound.onset(0.0) - 0.5);
    let sharp = |sound: &Sound, key: f64| cents(sound.pitch_near(key, 0.75..0.95), key);
    Ok([
        late(&score),
        late(&key),
        sharp(&score, 55.0),
        sharp(&key, 69.0),
        sharp(&held, 45.0),
        resident_mb()?,
    ])
}

fn set(session: &mut Session, params: &[(&str, &str)]) -> Result<Vec<Timed>> {
    params.iter().map(|(name, text)| Ok((0.0, session.param(name, text)?))).collect()
}

//! Measures the time in the plugin's `process`, by the wall clock, with blocks back to back.

use anyhow::{Result, ensure};
use cantoria_host::{Playhead, Session, Timed};
use cantoria_tests::Sound;
use cantoria_tests::notes::{note, sysex};
use serde_json::json;

use crate::{BLOCK, Bench, FORMATS, RATE, WORDS, chords, load};

const SECONDS: usize = 60;
const DEADLINE_MICROS: f64 = 1e6 * BLOCK as f64 / RATE as f64;

/// These languages take longest to pronounce, and the plugin is left to detect them.
const SONGS: [&str; 3] = [
    include_str!("../../../../lyrics/tests/all/songs/en.txt"),
    include_str!("../../../../lyrics/tests/all/songs/de.txt"),
    include_str!("../../../../lyrics/tests/all/songs/fr.txt"),
];

/// Each block's time is in microseconds.
#[derive(Default)]
struct Times(Vec<f64>);

impl Times {
    /// Plays a second, and gives its level.
    fn play(&mut self, session: &mut Session, inputs: &[Timed]) -> Result<f64> {
        let took = |time: std::time::Duration| self.0.push(1e6 * time.as_secs_f64());
        Ok(Sound::mix(&session.play_timed(inputs, 1.0, took)?).db(0.0..1.0))
    }

    fn sing(&mut self, session: &mut Session, inputs: &[Timed]) -> Result<()> {
        ensure!(self.play(session, inputs)? > -50.0, "the choir is silent");
        Ok(())
    }

    fn mean(&self) -> f64 {
        self.0.iter().sum::<f64>() / self.0.len() as f64
    }

    fn print(mut self, format: &str, scene: &str) {
        self.0.sort_by(f64::total_cmp);
        let share = |rank: f64| self.0[(rank * (self.0.len() - 1) as f64).ceil() as usize];
        let shares = [self.mean(), share(0.99), share(0.999), share(1.0)];
        let shares = shares.map(|micros| format!("{:7.2}%", 100.0 * micros / DEADLINE_MICROS));
        println!("{format} {scene:44}{}", shares.concat());
    }
}

pub fn run(bench: &Bench) -> Result<()> {
    println!(
        "64 singers, {SECONDS} s in blocks of {BLOCK} at {RATE} Hz; share of the deadline, which \
         99.9% must keep under 15%"
    );
    println!("{:49}{:>8}{:>8}{:>8}{:>8}", "", "mean", "99%", "99.9%", "worst");
    FORMATS.into_iter().try_for_each(|format| measure(bench, format))
}

fn measure(bench: &Bench, format: &str) -> Result<()> {
    let (project, chords) = (bench.project()?, chords(0, 4));
    let open = || -> Result<Session> {
        let mut session = bench.open(format)?;
        session.configure(&[("Singers", "16")])?;
        session.playhead = Playhead::playing_from(0.0, 120.0);
        load(&mut session, &json!({"words": WORDS}))?;
        Ok(session)
    };

    // The two take turns, so that both meet the same load on the machine.
    let (mut session, mut resting) = (open()?, open()?);
    let (mut singing, mut idle) = (Times::default(), Times::default());
    resting.play(&chords, 10.0)?;
    for _ in 0..SECONDS {
        singing.sing(&mut session, &chords)?;
        ensure!(idle.play(&mut resting, &[])? < -200.0, "the idle instance sings");
    }
    let (idle_micros, singing_micros) = (idle.mean(), singing.mean());
    singing.print(format, "two chords a second");

    let (mut session, mut times) = (open()?, Times::default());
    for second in 0..SECONDS {
        if second % 5 == 0 {
            load(&mut session, &json!({"score": project["score"]}))?;
        }
        if second % 20 == 0 {
            session.playhead.beat = 4.0;
        }
        times.sing(&mut session, &[])?;
    }
    times.print(format, "a score, loaded again every 5 s");

    let (mut session, mut times) = (open()?, Times::default());
    for second in 0..SECONDS {
        if second % 5 == 0 || second % 5 == 4 {
            let voice = if second % 5 == 0 { &project["voice"] } else { &json!(null) };
            load(&mut session, &json!({"voice": voice}))?;
        }
        times.sing(&mut session, &chords)?;
    }
    times.print(format, "chords, and a recorded voice loaded every 5 s");

    for (scene, parts) in [("a lyric on every note, 4 parts", 4), ("the same in 16 parts of 4", 16)]
    {
        let (mut session, mut times) = (open()?, Times::default());
        session.configure(&[("Singers", &(64 / parts).to_string())])?;
        let mut syllables =
            SONGS.iter().flat_map(|song| song.split_inclusive(['-', ' ', '\n'])).cycle();
        for _ in 0..SECONDS {
            times.sing(&mut session, &lyric_chords(&mut syllables, parts))?;
        }
        times.print(format, scene);
    }

    println!(
        "{format} idle: {idle_micros:.2} µs a block against {singing_micros:.1} µs, which is 1/{:.0}; \
         it must be under 1/20",
        singing_micros / idle_micros
    );
    Ok(())
}

/// Gives a second of four chords. Each part has a channel, and is sent each syllable as text.
fn lyric_chords<'a>(syllables: &mut impl Iterator<Item = &'a str>, parts: u8) -> Vec<Timed> {
    let mut inputs = Vec::new();
    for (step, text) in (0..4).zip(syllables) {
        let start = 0.25 * f64::from(step);
        for channel in 0..parts {
            let key = [72, 64, 55, 48][usize::from(channel % 4)] + step;
            inputs.extend(sysex(start, channel, &text.replace('\n', " ")));
            inputs.extend(note(channel, key, start, start + 0.248));
        }
    }
    inputs.sort_by(|a, b| a.0.total_cmp(&b.0));
    inputs
}

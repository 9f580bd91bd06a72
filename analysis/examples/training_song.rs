//! Serves `analysis/fit/clarity.py`. It sets the words that it is given to a random tune, and sings
//! as many as fit. It writes a line with their number and that of the keyframes. Then come each
//! part's voice, noise and rows, as little-endian floats.

use std::error::Error;
use std::io::{self, Write};

use cantoria_dsp::{EngineParam, Line, Note, Phoneme, Rendering, Section, Song, training_lines};
use cantoria_lyrics::{Language, read};

/// The lowest key of each section's tune, and how far the tunes reach above that.
const LOWEST_KEYS: [u8; 4] = [62, 57, 52, 43];
const REACH: u8 = 14;
const NOTE_SECONDS: [f64; 5] = [0.24, 0.28, 0.32, 0.4, 0.55];
/// No word begins after this time.
const SECONDS: f64 = 6.0;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [weights, seed, sections, singers, live, language, text] = &arguments[..] else {
        Phoneme::ALL.iter().for_each(|sound| println!("{sound}"));
        return Ok(());
    };
    let mut random = fastrand::Rng::with_seed(seed.parse()?);
    let words = read(text, &language.parse::<Language>()?.into());
    let sections = sections.bytes().map(|digit| usize::from(digit - b'0') % 4);
    let mut lines: Vec<_> = sections.map(|index| Line::new(Section::ALL[index], vec![])).collect();
    let (mut start, mut sung, mut height) = (0.35, 0, random.u8(..=REACH));
    for entry in &words.entries {
        let end = start + NOTE_SECONDS[random.usize(..NOTE_SECONDS.len())];
        height = height.saturating_add_signed(random.i8(-3..=3)).min(REACH);
        for line in &mut lines {
            let key = LOWEST_KEYS[line.section as usize] + height;
            line.notes.push(Note::new(start, end, key.into(), 90.0 / 127.0, entry.lyric));
        }
        sung += usize::from(entry.ends_word);
        start = if entry.ends_word && random.u8(..8) == 0 { end + 0.35 } else { end };
        if entry.ends_word && start > SECONDS {
            break;
        }
    }

    let mut rendering =
        Rendering { seed: random.u64(..), live: live == "live", ..Rendering::default() };
    rendering.settings.set(EngineParam::Singers, singers.parse()?);
    let song = Song { lines };
    let lines = training_lines(&song, &rendering, &std::fs::read(weights)?, song.seconds() + 0.5)
        .ok_or("the file does not hold a network")?;
    let mut bytes = format!("{sung} {}\n", lines[0].rows.len()).into_bytes();
    for line in &lines {
        let numbers = line.voice.iter().chain(&line.noise).chain(line.rows.as_flattened());
        bytes.extend(numbers.flat_map(|number| number.to_le_bytes()));
    }
    Ok(io::stdout().write_all(&bytes)?)
}

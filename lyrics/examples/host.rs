//! Times the pronouncing of a host's words: four parts with a lyric on every note, all in one block
//! of 64 frames, with the language left to detection.

use std::hint::black_box;
use std::time::Instant;

use cantoria_lyrics::{EventReader, Message};

const PARTS: usize = 4;
const ROUNDS: usize = 9;
const BLOCK_SECONDS: f64 = 64.0 / 48_000.0;

macro_rules! songs {
    ($($code:literal)*) => {
        [$(($code, include_str!(concat!("../tests/all/songs/", $code, ".txt")))),*]
    };
}

fn main() {
    cantoria_lyrics::preload();
    println!("code  notes  mean  slowest, as % of the block's deadline");
    for (code, song) in songs!("es" "la" "it" "en" "de" "fr" "ru" "cu") {
        let event = |text: &str| {
            Message::parse(&[&[0xFF, 0x05, text.len() as u8], text.as_bytes()].concat())
        };
        let messages: Vec<_> = song.split_inclusive(['-', ' ', '\n']).filter_map(event).collect();
        // A block's least time over the rounds is its own, and not the system's.
        let mut least = vec![f64::INFINITY; messages.len()];
        for _ in 0..ROUNDS {
            let mut readers = [EventReader::new(None); PARTS];
            for (message, least) in messages.iter().zip(&mut least) {
                let start = Instant::now();
                readers.iter_mut().for_each(|reader| _ = black_box(reader.read(message)));
                *least = least.min(100.0 * start.elapsed().as_secs_f64() / BLOCK_SECONDS);
            }
        }
        let mean = least.iter().sum::<f64>() / least.len() as f64;
        let slowest = least.iter().copied().fold(0.0, f64::max);
        println!("{code:4} {:6} {mean:5.1} {slowest:8.1}", least.len());
    }
}

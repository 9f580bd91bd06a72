//! Writes a small SoundFont.

use std::f32::consts::TAU;

/// Its program 0 is a sine wave at the key's pitch, and its program 40 is a fifth higher.
pub fn sine_soundfont() -> Vec<u8> {
    const PERIOD: u32 = 100;
    let (instrument, sample, looping, coarse_tuning) = (41, 53, 54, 51);
    let wave = (0..4 * PERIOD).map(|n| (20_000.0 * (TAU * n as f32 / PERIOD as f32).sin()) as i16);
    let wave: Vec<u8> = wave.chain([0; 46]).flat_map(i16::to_le_bytes).collect();
    let preset =
        |program: u16, zone: u16| named(&[words(&[program, 0, zone]), vec![0; 12]].concat());
    let places = [0, 4 * PERIOD, PERIOD, 3 * PERIOD, 440 * PERIOD].map(u32::to_le_bytes).concat();
    let tables = [
        chunk(b"phdr", &[preset(0, 0), preset(40, 1), preset(0, 2)].concat()),
        chunk(b"pbag", &words(&[0, 0, 1, 0, 3, 0])),
        chunk(b"pmod", &[0; 10]),
        chunk(b"pgen", &words(&[instrument, 0, coarse_tuning, 7, instrument, 0, 0, 0])),
        chunk(b"inst", &[named(&words(&[0])), named(&words(&[1]))].concat()),
        chunk(b"ibag", &words(&[0, 0, 2, 0])),
        chunk(b"imod", &[0; 10]),
        chunk(b"igen", &words(&[looping, 1, sample, 0, 0, 0])),
        chunk(b"shdr", &[named(&[places, words(&[69, 0, 1])].concat()), named(&[0; 26])].concat()),
    ];
    let list = |kind: &[u8], body: Vec<u8>| chunk(b"LIST", &[kind, &body].concat());
    let body = [
        b"sfbk".to_vec(),
        list(b"INFO", chunk(b"ifil", &words(&[2, 1]))),
        list(b"sdta", chunk(b"smpl", &wave)),
        list(b"pdta", tables.concat()),
    ];
    chunk(b"RIFF", &body.concat())
}

fn chunk(id: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [id, &(body.len() as u32).to_le_bytes(), body].concat()
}

fn words(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// A record begins with a name of twenty bytes.
fn named(fields: &[u8]) -> Vec<u8> {
    [b"Sine".as_slice(), &[0; 16], fields].concat()
}

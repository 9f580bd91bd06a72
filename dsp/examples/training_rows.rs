//! Serves `analysis/fit`. It reads the aligned sounds of one recording, a line each, as
//! `IPA START END DECIBELS KEY`, and writes their training rows as little-endian floats.

use std::error::Error;
use std::io::{self, Write};

use cantoria_dsp::{AlignedSound, Diction, Phoneme, Section, training_rows};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [section, diction] = &arguments[..] else {
        return Err("give a section, and _d or _h for the diction".into());
    };
    let section = Section::ALL.into_iter().find(|one| one.name() == section);
    let diction = if diction == "_h" { Diction::GERMANIC } else { Diction::ROMANCE };
    let mut sounds = Vec::new();
    for line in io::stdin().lines() {
        let line = line?;
        let [ipa, start, end, db, key] = line.split(' ').collect::<Vec<_>>()[..] else {
            return Err(format!("{line:?} does not have five fields").into());
        };
        let sound = Phoneme::ALL.iter().copied().find(|sound| sound.ipa() == ipa);
        if sound.is_none() && ipa != "_" {
            return Err(format!("{ipa} is not a phoneme").into());
        }
        let (start, end, db, key) = (start.parse()?, end.parse()?, db.parse()?, key.parse()?);
        sounds.push(AlignedSound { sound, start, end, db, key, diction });
    }
    let rows = training_rows(&sounds, section.ok_or("there is no such section")?);
    let bytes: Vec<u8> = rows.as_flattened().iter().flat_map(|x| x.to_le_bytes()).collect();
    Ok(io::stdout().write_all(&bytes)?)
}

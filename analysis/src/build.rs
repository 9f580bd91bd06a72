//! A recording of the script to a voice.

use std::path::{Path, PathBuf};

use cantoria_dsp::{Phoneme, Voice, Vowel};

use crate::finding::{self, Fault, Reading};
use crate::pieces::{self, Cutter, Pieces};
use crate::recording::Recording;
use crate::signal::db;
use crate::{Cause, Decoder, Error, Script};

#[derive(Debug)]
pub struct Built {
    /// It has no name yet.
    pub voice: Voice,
    pub report: Report,
}

#[derive(Debug)]
pub struct Report {
    /// The files that were read, and their length.
    pub files: Vec<PathBuf>,
    pub seconds: f32,
    /// The room's echo against a held sound, if there was any.
    pub echo_db: Option<f32>,
    /// One for each prompt of the script.
    pub prompts: Vec<Outcome>,
    /// Speech that is no prompt, or a worse reading of one.
    pub extras: Vec<Place>,
    /// Each names its file.
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    /// One of [`Report::files`].
    pub file: usize,
    pub seconds: f32,
}

/// What one prompt gave.
#[derive(Debug, Default)]
pub struct Outcome {
    pub place: Option<Place>,
    /// Why it should be recorded again.
    pub fault: Option<Fault>,
    /// Its sounds, each with its start and end in the file.
    pub sounds: Vec<(Phoneme, f32, f32)>,
    pub vowels: Vec<Vowel>,
    /// Its bursts, or its stretches of hiss.
    pub noises: usize,
    pub diphones: usize,
    /// Why each piece that it should have given was left out.
    pub left_out: Vec<&'static str>,
}

/// `path` is one WAV or FLAC file with pauses between the prompts, or a folder with a file for each.
pub fn build(path: &Path, script: &Script) -> Result<Built, Error> {
    build_with(path, script, Decoder::NONE)
}

/// The same, from the `decoder`'s formats too.
pub fn build_with(path: &Path, script: &Script, decoder: Decoder) -> Result<Built, Error> {
    analyse(Recording::read(path, decoder)?, script).map_err(|cause| Error::of(path, cause))
}

fn analyse(recording: Recording, script: &Script) -> Result<Built, Cause> {
    let findings = finding::find(&recording, script)?;
    let usable = usable(&findings.readings);
    let readings: Vec<&Reading> = usable.iter().flatten().copied().collect();
    let cutter = Cutter::new(&recording, &readings, findings.tract_scale);
    let cut = usable.iter().zip(&script.prompts).map(|(reading, prompt)| {
        reading.map(|reading| cutter.cut(reading, &prompt.targets)).unwrap_or_default()
    });
    let pieces: Vec<Pieces> = cut.collect();

    let vowels: Vec<_> = pieces.iter().flat_map(|pieces| &pieces.vowels).collect();
    let speaker = pieces::speaker(&recording, &readings, &vowels).filter(|_| vowels.len() >= 2);
    let speaker =
        speaker.ok_or_else(|| Cause::NoVowels(vowel_faults(script, &findings.readings)))?;

    let place =
        |file: usize, frame| Place { file, seconds: recording.files[file].seconds_at(frame) };
    let outcome = |(reading, pieces): (&Option<Reading>, &Pieces)| {
        let Some(reading) = reading else {
            return Outcome { fault: Some(Fault::Missing), ..Outcome::default() };
        };
        let seconds = |frame| place(reading.file, frame).seconds;
        let sounds = reading
            .phones
            .iter()
            .map(|phone| (phone.phoneme, seconds(phone.frames.start), seconds(phone.frames.end)));
        let is_own = |vowel: &&Vowel| pieces.vowels.iter().any(|own| own.phoneme == vowel.phoneme);
        Outcome {
            place: Some(place(reading.file, reading.frames.start)),
            fault: reading.fault,
            sounds: sounds.collect(),
            vowels: speaker.vowels.iter().filter(is_own).copied().collect(),
            noises: pieces.noises.len(),
            diphones: pieces.diphones.len(),
            left_out: pieces.left_out.clone(),
        }
    };
    let report = Report {
        files: recording.files.iter().map(|file| file.path.clone()).collect(),
        seconds: recording.seconds(),
        echo_db: (recording.echo > 0.0).then(|| db(recording.echo)),
        prompts: findings.readings.iter().zip(&pieces).map(outcome).collect(),
        extras: findings.extras.iter().map(|&(file, frame)| place(file, frame)).collect(),
        warnings: recording.warnings.clone(),
    };
    let mut voice = Voice { speaker: Some(speaker), ..Voice::default() };
    for pieces in pieces {
        voice.noises.extend(pieces.noises);
        voice.diphones.extend(pieces.diphones);
    }
    voice.check()?;
    Ok(Built { voice, report })
}

/// A spoilt prompt is left to the built-in voice. But if most are clipped, or most are noisy, that
/// is how the recording is, and they give what they can.
fn usable(readings: &[Option<Reading>]) -> Vec<Option<&Reading>> {
    let kind = |reading: &Reading| reading.fault.as_ref().map(std::mem::discriminant);
    let is_usable = |reading: &&Reading| match reading.fault {
        None => true,
        Some(Fault::Clipped | Fault::Noisy { .. }) => {
            let all = || readings.iter().flatten();
            3 * all().filter(|other| kind(other) == kind(reading)).count() > all().count()
        }
        Some(_) => false,
    };
    readings.iter().map(|reading| reading.as_ref().filter(is_usable)).collect()
}

fn vowel_faults(script: &Script, readings: &[Option<Reading>]) -> String {
    let vowels = script
        .prompts
        .iter()
        .zip(readings)
        .filter(|(prompt, _)| prompt.targets.iter().any(|sound| sound.is_vowel()));
    let faults = vowels.filter_map(|(prompt, reading)| {
        let fault = reading.as_ref().map_or(Some(Fault::Missing), |reading| reading.fault)?;
        Some(format!("\"{}\" is {fault}", prompt.text))
    });
    let faults: Vec<String> = faults.take(3).collect();
    if faults.is_empty() {
        "their formants are not those of speech".to_owned()
    } else {
        faults.join("; ")
    }
}

//! A bank of consonants: a folder of sound files, each named by its phoneme.

use std::ops::Range;
use std::path::{Path, PathBuf};

use cantoria_dsp::{Diphone, Manner, NoiseSample, Phoneme, Voice};

use crate::audio::{Audio, Decoder, sound_files};
use crate::pieces::quantised;
use crate::signal::multipulse::{self, PULSES};
use crate::signal::spectrum::Spectrum;
use crate::signal::{
    VOICED_HOP, VOICED_RATE_HZ, WIDE_HOP, WIDE_RATE_HZ, fade, frames, high_pass, mean_square,
    pitch, power_of, runs,
};
use crate::{Cause, Error, Loaded};

/// Names that need no capital, backslash or IPA, beside X-SAMPA's own.
const SPELLINGS: [(&str, Phoneme); 14] = [
    ("sh", Phoneme::Sh),
    ("zh", Phoneme::Zh),
    ("th", Phoneme::Theta),
    ("dh", Phoneme::Eth),
    ("ch", Phoneme::Tsh),
    ("jh", Phoneme::Dzh),
    ("ich", Phoneme::Ich),
    ("ng", Phoneme::Ng),
    ("ny", Phoneme::Ny),
    ("ly", Phoneme::Ly),
    ("yy", Phoneme::TightJ),
    ("rr", Phoneme::Trill),
    ("rh", Phoneme::EnglishR),
    ("tap", Phoneme::Tap),
];
const MOST_FILES: usize = 256;
/// Only so much of a file is looked at.
const MOST_SECONDS: f32 = 10.0;
const SILENCE: f32 = 3e-4;
/// What lies this far under a file's loudest frame is the quiet around its sound.
const RANGE_DB: f32 = 30.0;
const HISS_SECONDS: f32 = 0.35;
const BURST_SECONDS: f32 = 0.1;
const VOICE_SECONDS: f32 = 0.25;
const VOWEL_SECONDS: f32 = 0.05;
const MOST_PERIODS: usize = 60;

pub fn read(folder: &Path) -> Result<Loaded, Error> {
    let mut paths = sound_files(folder, Decoder::NONE)?;
    let names: Vec<String> = paths.iter().map(|path| stem(path)).collect();
    // `K.wav` is no X-SAMPA, so the `S.wav` beside it is an s.
    let is_shouted = |name: &String| named(name).is_none() && named(&name.to_lowercase()).is_some();
    let ignores_case = names.iter().any(is_shouted);

    let name = folder.canonicalize().map_or_else(|_| folder.into(), PathBuf::from);
    let name = name.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let (mut voice, mut warnings) = (Voice { name, ..Voice::default() }, Vec::new());
    if paths.len() > MOST_FILES {
        paths.truncate(MOST_FILES);
        warnings.push(format!("{}: only its first {MOST_FILES} files are read", folder.display()));
    }
    for (path, name) in paths.iter().zip(&names) {
        let lower = name.to_lowercase();
        let has_twin = *name != lower && names.contains(&lower);
        let sounds = named(name).filter(|_| has_twin || !ignores_case).or(named(&lower));
        let Some((phoneme, vowel)) = sounds else {
            warnings.push(format!("{}: its name is not a consonant's", path.display()));
            continue;
        };
        let plain = named(&lower).map(|plain| plain.0).filter(|plain| *plain != phoneme);
        if let Some(plain) =
            plain.filter(|_| !names.iter().any(|name| *name == name.to_lowercase()))
        {
            let path = path.display();
            warnings.push(format!("{path}: it is read as {phoneme}; for {plain}, name it {lower}"));
        }
        let added = Audio::read(path).map_err(|error| error.to_string()).and_then(|audio| {
            add(&mut voice, audio, phoneme, vowel)
                .map_err(|reason| format!("{}: {reason}", path.display()))
        });
        warnings.extend(added.err());
    }
    if voice.noises.is_empty() && voice.diphones.is_empty() {
        let first = warnings.first().map(|warning| format!(" ({warning})"));
        return Err(Error::of(folder, Cause::EmptyBank(first.unwrap_or_default())));
    }
    voice.check().map_err(|error| Error::of(folder, error))?;
    Ok(Loaded { voice, warnings })
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().trim().to_owned()
}

/// The consonant of a name such as `k`, `k2`, `k (2)` or `k-a`, and the vowel that it came before.
fn named(name: &str) -> Option<(Phoneme, Option<Phoneme>)> {
    let sound = |name: &str| {
        // macOS keeps ç as a c and a cedilla.
        let name = if name == "c\u{327}" { "ç" } else { name };
        let mut all = Phoneme::ALL.iter().copied();
        let spelled = SPELLINGS.iter().find(|spelling| spelling.0 == name).map(|found| found.1);
        spelled.or(all.find(|sound| sound.x_sampa() == name || sound.ipa() == name))
    };
    let mut words = name.split(['-', '_', ' ', '.']);
    let first = words.next()?;
    let consonant = sound(first).or(sound(first.trim_end_matches(|c: char| c.is_ascii_digit())));
    let vowel = words.next().filter(|word| word.parse::<u32>().is_err()).and_then(sound);
    Some((consonant.filter(|sound| !sound.is_vowel())?, vowel.filter(|sound| sound.is_vowel())))
}

/// The file is taken at its word: nothing checks that it sounds like its name.
fn add(
    voice: &mut Voice,
    audio: Audio,
    phoneme: Phoneme,
    vowel: Option<Phoneme>,
) -> Result<(), &'static str> {
    let sound = phoneme.consonant().ok_or("it is a vowel")?;
    let clip = Clip::new(audio).ok_or("it is silent")?;
    let noise = match sound.manner {
        Manner::Breath | Manner::Catch => return Err("this sound is always the built-in one"),
        Manner::Stop => clip.burst(sound.voiced),
        Manner::Fricative | Manner::Affricate => clip.hiss(sound.voiced),
        _ => None,
    };
    // What is voiced in a stop's file is more likely its vowel than its closure.
    let is_held = sound.voiced && !matches!(sound.manner, Manner::Stop | Manner::Affricate);
    let diphone = is_held.then(|| clip.held(phoneme)).flatten();
    if noise.is_none() && diphone.is_none() {
        return Err(if is_held { "it has no pitch" } else { "it is too short" });
    }
    let noise = noise.map(|samples| quantised(&samples));
    voice.noises.extend(noise.map(|samples| NoiseSample { phoneme, vowel, db: None, samples }));
    voice.diphones.extend(diphone);
    Ok(())
}

struct Clip {
    /// At 32 kHz and at 16 kHz.
    wide: Vec<f32>,
    voice: Vec<f32>,
    pitch: Vec<Option<f32>>,
    /// From the first frame that sounds to the last.
    sounding: Range<usize>,
}

impl Clip {
    fn new(mut audio: Audio) -> Option<Self> {
        audio.samples.truncate((MOST_SECONDS * audio.rate_hz as f32) as usize);
        high_pass(&mut audio.samples, 55.0, audio.rate_hz);
        audio.samples.iter().find(|sample| sample.abs() > SILENCE)?;
        let [mut wide, mut voice] = [WIDE_RATE_HZ, VOICED_RATE_HZ].map(|hz| audio.at(hz));
        let count = wide.len().div_ceil(WIDE_HOP);
        wide.resize(count * WIDE_HOP, 0.0);
        voice.resize(count * VOICED_HOP, 0.0);
        let powers: Vec<f32> = wide.chunks(WIDE_HOP).map(mean_square).collect();
        let least = powers.iter().copied().fold(0.0, f32::max) * power_of(-RANGE_DB);
        let is_loud = |power: &f32| *power > least;
        let sounding = powers.iter().position(is_loud)?..powers.iter().rposition(is_loud)? + 1;
        Some(Self { pitch: pitch::track(&voice), wide, voice, sounding })
    }

    fn wide(&self, frames: &Range<usize>) -> &[f32] {
        &self.wide[frames.start * WIDE_HOP..frames.end * WIDE_HOP]
    }

    /// The longest part of the sound that is no vowel, since a file may hold a syllable.
    fn unvoiced(&self) -> Range<usize> {
        let mut vowels = runs(self.sounding.clone(), |frame| self.pitch[frame].is_some());
        vowels.retain(|run| {
            let spectrum = Spectrum::of(self.wide(run), WIDE_RATE_HZ, 0.02);
            run.len() >= frames(VOWEL_SECONDS) && spectrum.middle_hz(0.0, 16_000.0) < 1500.0
        });
        let rest =
            runs(self.sounding.clone(), |frame| !vowels.iter().any(|run| run.contains(&frame)));
        let sharpness = |run: &Range<usize>| -> f32 {
            self.wide(run).windows(2).map(|pair| (pair[1] - pair[0]).powi(2)).sum()
        };
        let best = rest.into_iter().max_by(|a, b| sharpness(a).total_cmp(&sharpness(b)));
        best.filter(|run| run.len() >= 2).unwrap_or(self.sounding.clone())
    }

    fn hiss(&self, is_voiced: bool) -> Option<Vec<f32>> {
        let whole = if is_voiced { self.sounding.clone() } else { self.unvoiced() };
        let kept = centred(&whole, frames(HISS_SECONDS).min(whole.len() - whole.len() / 5));
        (kept.len() >= 4).then(|| without_voice(self.wide(&kept), is_voiced))
    }

    fn burst(&self, is_voiced: bool) -> Option<Vec<f32>> {
        let whole = if is_voiced { self.sounding.clone() } else { self.unvoiced() };
        let sound = without_voice(self.wide(&whole), is_voiced);
        let peak = sound.iter().fold(0.0, |peak: f32, x| peak.max(x.abs()));
        let onset = sound.iter().position(|x| x.abs() > 0.1 * peak)?.saturating_sub(16);
        let seconds = if is_voiced { 0.3 * BURST_SECONDS } else { BURST_SECONDS };
        let mut samples = sound[onset..].to_vec();
        samples.truncate(frames(seconds) * WIDE_HOP);
        let fall = samples.len() / 3;
        fade(&mut samples, 8, fall);
        (samples.len() >= 64).then_some(samples)
    }

    fn held(&self, phoneme: Phoneme) -> Option<Diphone> {
        let voiced = runs(self.sounding.clone(), |frame| self.pitch[frame].is_some());
        let whole = voiced.into_iter().max_by_key(Range::len)?;
        let kept = centred(&whole, frames(VOICE_SECONDS).min(whole.len()));
        let samples = &self.voice[kept.start * VOICED_HOP..kept.end * VOICED_HOP];
        // A held consonant has about half the amplitude of a vowel.
        let gain = 0.5 * multipulse::polarity([samples]) / mean_square(samples).sqrt().max(1e-9);
        let samples: Vec<f32> = samples.iter().map(|x| x * gain).collect();
        let periods = multipulse::code(&samples, &self.pitch[kept], PULSES).into_iter();
        // The first has no ringing under it.
        let periods: Vec<_> = periods.skip(1).take(MOST_PERIODS).map(|coded| coded.1).collect();
        let join = periods.len() / 2;
        (join > 0).then_some(Diphone { from: phoneme, to: phoneme, join, periods })
    }
}

fn centred(whole: &Range<usize>, length: usize) -> Range<usize> {
    let start = whole.start + (whole.len() - length) / 2;
    start..start + length
}

/// The singer brings their own voice to a voiced noise.
fn without_voice(samples: &[f32], is_voiced: bool) -> Vec<f32> {
    let mut samples = samples.to_vec();
    if is_voiced {
        (0..2).for_each(|_| high_pass(&mut samples, 900.0, WIDE_RATE_HZ));
    }
    samples
}

//! Plays a SoundFont through `rustysynth`, which trusts its file more than we can: a damaged one
//! may make it panic, and that becomes an error here.

use std::cell::Cell;
use std::io::{self, Read, Seek, SeekFrom};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Once};

use rustysynth::SynthesizerSettings;

use crate::note::{Key, Sound};
use crate::synthesizer::Synthesizer;

/// This brings the usual General MIDI SoundFonts to the level of the built-in piano.
const VOLUME: f32 = 1.0;
const MOST_VOICES: usize = 256;
const DRUM_CHANNEL: u8 = 9;
const CONTROL_CHANGE: i32 = 0xb0;
const PROGRAM_CHANGE: i32 = 0xc0;
const PITCH_BEND: i32 = 0xe0;
/// A channel is tuned by its pitch bend, whose range these controllers set.
const BEND_SEMITONES: i32 = 3;
const BEND_RANGE: [(i32, i32); 3] = [(101, 0), (100, 0), (6, BEND_SEMITONES)];
/// A sample this large, or one that is not a number, can only come from a damaged file.
const MOST_SAMPLE: f32 = 100.0;

#[derive(Debug, thiserror::Error)]
pub enum SoundFontError {
    #[error("not a SoundFont 2 (.sf2) file")]
    Unrecognised,
    #[error("this is a compressed SoundFont (.sf3); use the .sf2 form of it")]
    Compressed,
    #[error("the SoundFont is damaged: it is cut off")]
    CutOff,
    #[error("the SoundFont is damaged: {0}")]
    Damaged(String),
    #[error(transparent)]
    Unreadable(#[from] io::Error),
}

impl SoundFontError {
    /// The error for a fault that shows only when the SoundFont is played.
    pub fn unplayable() -> Self {
        Self::Damaged("its instruments cannot be played".to_owned())
    }
}

pub struct SoundFont(Arc<rustysynth::SoundFont>);

impl SoundFont {
    pub fn read(mut file: impl Read + Seek) -> Result<Self, SoundFontError> {
        let length = file.seek(SeekFrom::End(0))?;
        file.rewind()?;
        let mut header = [0; 12];
        if length >= 12 {
            file.read_exact(&mut header)?;
        }
        if !header.starts_with(b"RIFF") || !header.ends_with(b"sfbk") {
            return Err(SoundFontError::Unrecognised);
        }
        check_chunks(&mut file, length)?;
        file.rewind()?;
        use rustysynth::SoundFontError as Theirs;
        match without_panic(|| rustysynth::SoundFont::new(&mut file)) {
            Some(Ok(soundfont)) => Ok(Self(Arc::new(soundfont))),
            Some(Err(Theirs::SanityCheckFailed)) => {
                Err(SoundFontError::Damaged("an instrument lies outside the samples".to_owned()))
            }
            Some(Err(error)) => Err(SoundFontError::Damaged(error.to_string())),
            None => Err(SoundFontError::Damaged("its tables do not agree".to_owned())),
        }
    }
}

/// Gives `None` if the work panics, and keeps that panic's message off the terminal.
fn without_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    thread_local!(static IS_CAUGHT: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_CAUGHT.get() {
                report(panic);
            }
        }));
    });
    IS_CAUGHT.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    IS_CAUGHT.set(false);
    outcome.ok()
}

/// Makes sure that no chunk claims more than the file has, since the reader sets that much aside.
fn check_chunks(file: &mut (impl Read + Seek), length: u64) -> Result<(), SoundFontError> {
    let (mut place, mut lists, mut lists_end) = (12, 0, 0);
    // A SoundFont has three lists, and some have other bytes after them.
    while lists < 3 || place < lists_end {
        if place + 8 > length {
            return Err(SoundFontError::CutOff);
        }
        let (mut id, mut size) = ([0; 4], [0; 4]);
        file.seek(SeekFrom::Start(place))?;
        file.read_exact(&mut id)?;
        file.read_exact(&mut size)?;
        let end = place + 8 + u64::from(u32::from_le_bytes(size));
        if end > length {
            return Err(SoundFontError::CutOff);
        }
        let mut start = [0; 4];
        if id == *b"smpl" && file.read_exact(&mut start).is_ok() && start == *b"OggS" {
            return Err(SoundFontError::Compressed);
        } else if id == *b"LIST" {
            (place, lists, lists_end) = (place + 12, lists + 1, end);
        } else if place < lists_end {
            place = end;
        } else {
            return Err(SoundFontError::Damaged("a list of chunks is missing".to_owned()));
        }
    }
    Ok(())
}

pub(crate) struct Sampler {
    /// `None` once the SoundFont has failed.
    synthesizer: Option<rustysynth::Synthesizer>,
    /// The programs in the order in which they were first played, which gives each its channel.
    programs: Vec<u8>,
}

impl Sampler {
    pub fn new(soundfont: &SoundFont, sample_rate: u32) -> Self {
        let mut settings = SynthesizerSettings::new(sample_rate as i32);
        // The choir's hall takes the place of its own, and every tick is a whole number of blocks.
        settings.enable_reverb_and_chorus = false;
        settings.block_size = 32;
        settings.maximum_polyphony = MOST_VOICES;
        let synthesizer = rustysynth::Synthesizer::new(&soundfont.0, &settings).ok();
        let mut sampler = Self { synthesizer, programs: Vec::new() };
        sampler.call(|synthesizer| synthesizer.set_master_volume(VOLUME));
        sampler
    }

    fn call(&mut self, act: impl FnOnce(&mut rustysynth::Synthesizer)) {
        if let Some(synthesizer) = &mut self.synthesizer
            && without_panic(|| act(synthesizer)).is_none()
        {
            self.synthesizer = None;
        }
    }

    /// Gives the channel and the program. Beyond fifteen programs, some share a channel.
    fn channel(&mut self, sound: Sound) -> (i32, i32) {
        let program = match sound {
            Sound::Piano => 0,
            Sound::Organ => 19,
            Sound::Program(program) => program,
        };
        let index = self.programs.iter().position(|&known| known == program).unwrap_or_else(|| {
            self.programs.push(program);
            self.programs.len() - 1
        });
        let channel = (index % 15) as u8;
        ((channel + u8::from(channel >= DRUM_CHANNEL)).into(), program.into())
    }
}

impl Synthesizer for Sampler {
    fn press(&mut self, key: Key, velocity: f32, detuning_semitones: f32) {
        let (channel, program) = self.channel(key.sound);
        self.call(|synthesizer| {
            synthesizer.process_midi_message(channel, PROGRAM_CHANGE, program, 0);
            for (controller, value) in BEND_RANGE {
                synthesizer.process_midi_message(channel, CONTROL_CHANGE, controller, value);
            }
            let bend = (8192.0 * (1.0 + detuning_semitones / BEND_SEMITONES as f32)) as i32;
            synthesizer.process_midi_message(channel, PITCH_BEND, bend & 0x7f, bend >> 7);
            let velocity = (velocity * 127.0).round().max(1.0);
            synthesizer.note_on(channel, key.number.into(), velocity as i32);
        });
    }

    fn release(&mut self, key: Key) {
        let (channel, _) = self.channel(key.sound);
        self.call(|synthesizer| synthesizer.note_off(channel, key.number.into()));
    }

    fn clear(&mut self) {
        self.call(rustysynth::Synthesizer::reset);
    }

    fn is_silent(&self) -> bool {
        self.has_failed()
    }

    fn render(&mut self, [left, right]: [&mut [f32]; 2]) {
        self.call(|synthesizer| synthesizer.render(left, right));
        if self.has_failed() || !left.iter().chain(&*right).all(|x| x.abs() < MOST_SAMPLE) {
            self.synthesizer = None;
            left.fill(0.0);
            right.fill(0.0);
        }
    }

    fn has_failed(&self) -> bool {
        self.synthesizer.is_none()
    }
}

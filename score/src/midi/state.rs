//! What a synthesizer remembers of one channel: its sound, its tuning and its bend.

use super::events::{Change, controller};
use super::sysex::{centred, from_64};

const DRUM_CHANNEL: u8 = 9;
/// From Woodblock on, the programs are percussion and sound effects.
const FIRST_UNPITCHED_PROGRAM: u8 = 115;
/// This holds if a file turns portamento on and gives no time.
const USUAL_PORTAMENTO_TIME: u8 = 32;
const NO_PARAMETER: [u8; 2] = [127; 2];

/// What a channel's keys play.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sound {
    Pitched,
    /// The file has said nothing, and General MIDI keeps this channel for drums.
    UsualDrums,
    Drums,
    Effects,
}

pub struct State {
    channel: u8,
    pub program: Option<u8>,
    /// A bank takes effect at the next change of program.
    next_bank: u8,
    bank: u8,
    is_gs: bool,
    /// A system exclusive message has said whether the channel has drums.
    has_drums: Option<bool>,
    tuning: Tuning,
    /// The wheel goes from -1 to 1.
    wheel: f32,
    has_portamento: bool,
    portamento_time: u8,
    /// The registered parameter that data entry sets.
    parameter: [u8; 2],
}

/// All but `registered` are in semitones.
struct Tuning {
    /// The two bytes of the bend's range, of fine tuning and of coarse tuning.
    registered: [[u8; 2]; 3],
    master: f32,
    master_shift: f32,
    shift: f32,
    steps: [f32; 12],
    keys: [f32; 128],
}

impl Tuning {
    const EQUAL: Self = Self {
        registered: [[2, 0], [64, 0], [64, 0]],
        master: 0.0,
        master_shift: 0.0,
        shift: 0.0,
        steps: [0.0; 12],
        keys: [0.0; 128],
    };
}

impl State {
    /// `program` is what sounds before the first change of program.
    pub fn new(channel: u8, program: Option<u8>) -> Self {
        Self {
            channel,
            program,
            next_bank: 0,
            bank: 0,
            is_gs: false,
            has_drums: None,
            tuning: Tuning::EQUAL,
            wheel: 0.0,
            has_portamento: false,
            portamento_time: USUAL_PORTAMENTO_TIME,
            parameter: NO_PARAMETER,
        }
    }

    pub fn apply(&mut self, change: Change) {
        let tuning = &mut self.tuning;
        match change {
            Change::Controller(number, value) => self.control(number, value),
            Change::Program(program) => (self.program, self.bank) = (Some(program), self.next_bank),
            Change::Bend(wheel) => self.wheel = wheel,
            Change::Reset { is_gs } => {
                (self.is_gs, self.has_drums, self.wheel) = (is_gs, None, 0.0);
                *tuning = Tuning::EQUAL;
            }
            Change::Drums(has_drums) => self.has_drums = Some(has_drums),
            Change::MasterTuning(semitones) => tuning.master = semitones,
            Change::MasterShift(semitones) => tuning.master_shift = semitones,
            Change::Shift(semitones) => tuning.shift = semitones,
            Change::StepTuning(step, semitones) => tuning.steps[usize::from(step)] = semitones,
            Change::KeyTuning(key, semitones) => tuning.keys[usize::from(key)] = semitones,
        }
    }

    fn control(&mut self, number: u8, value: u8) {
        let [group, index] = self.parameter;
        let data = self.tuning.registered.get_mut(usize::from(index)).filter(|_| group == 0);
        match (number, data) {
            (controller::BANK, _) => self.next_bank = value,
            (controller::DATA, Some(data)) => *data = [value, 0],
            (controller::DATA_FINE, Some(data)) => data[1] = value,
            (controller::REGISTERED, _) => self.parameter[0] = value,
            (controller::REGISTERED_FINE, _) => self.parameter[1] = value,
            (controller::UNREGISTERED | controller::UNREGISTERED_FINE, _) => {
                self.parameter = NO_PARAMETER;
            }
            (controller::PORTAMENTO, _) => self.has_portamento = value >= 64,
            (controller::PORTAMENTO_TIME, _) => self.portamento_time = value,
            (controller::RESET, _) => {
                (self.wheel, self.parameter, self.has_portamento) = (0.0, NO_PARAMETER, false);
            }
            _ => {}
        }
    }

    /// Banks 120 and 121 are General MIDI 2's. The others are XG's, and in GS they have pitches.
    pub fn sound(&self) -> Sound {
        match (self.has_drums, self.bank) {
            (Some(true), _) | (None, 120) => Sound::Drums,
            (None, 127) if !self.is_gs => Sound::Drums,
            (None, 64 | 126) if !self.is_gs => Sound::Effects,
            (None, bank) if bank != 121 && self.channel == DRUM_CHANNEL => Sound::UsualDrums,
            _ if self.program >= Some(FIRST_UNPITCHED_PROGRAM) => Sound::Effects,
            _ => Sound::Pitched,
        }
    }

    /// The pitch that a key starts at, as a MIDI key, without its bend.
    pub fn pitch(&self, key: u8) -> f32 {
        let Tuning { registered, master_shift, shift, steps, keys, .. } = &self.tuning;
        let tuned = steps[usize::from(key % 12)] + keys[usize::from(key)];
        f32::from(key) + tuned + master_shift + shift + from_64(registered[2][0])
    }

    pub fn glide_seconds(&self) -> f32 {
        controller::portamento_seconds(self.portamento_time * u8::from(self.has_portamento))
    }

    /// The semitones that move a note even while it sounds: the wheel's, and fine tuning.
    pub fn bend(&self) -> f32 {
        let [[semitones, cents], [high, low], _] = self.tuning.registered;
        let range = f32::from(semitones) + f32::from(cents) / 100.0;
        self.wheel * range + centred(high, low) + self.tuning.master
    }
}

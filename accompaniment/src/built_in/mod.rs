//! The built-in instruments. The `piano` and the `organ` each describe a note as a list of
//! `partial`s, and one `bank` of oscillators sounds them all.

mod bank;
mod organ;
mod partial;
mod piano;

use crate::note::{Key, Sound};
use crate::synthesizer::Synthesizer;
use bank::Bank;
use partial::Partials;

pub struct BuiltIn {
    bank: Bank,
}

impl BuiltIn {
    pub fn new(sample_rate: u32) -> Self {
        Self { bank: Bank::new(sample_rate) }
    }
}

impl Synthesizer for BuiltIn {
    fn press(&mut self, key: Key, velocity: f32, detuning_semitones: f32) {
        let mut partials = Partials::new();
        if key.sound == Sound::Organ {
            organ::pipes(key, velocity, &mut partials);
        } else {
            self.bank.damp(key, |_| piano::HAMMER_DAMPING);
            piano::strike(key, velocity, &mut partials);
        }
        let ratio = (detuning_semitones / 12.0).exp2();
        partials.iter_mut().for_each(|partial| partial.hz *= ratio);
        self.bank.add(key, &mut partials);
    }

    fn release(&mut self, key: Key) {
        let damping = if key.sound == Sound::Organ { organ::damping } else { piano::damping };
        self.bank.damp(key, |hz| damping(key, hz));
    }

    fn clear(&mut self) {
        self.bank.clear();
    }

    fn is_silent(&self) -> bool {
        self.bank.is_empty()
    }

    fn render(&mut self, out: [&mut [f32]; 2]) {
        self.bank.render(out);
    }
}

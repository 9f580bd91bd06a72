//! What an accompanist asks of the thing that makes the sound.

use crate::note::Key;

pub trait Synthesizer: Send {
    /// The velocity is from 0 to 1, and the key is detuned by up to three semitones.
    fn press(&mut self, key: Key, velocity: f32, detuning_semitones: f32);

    fn release(&mut self, key: Key);

    /// Falls silent at once.
    fn clear(&mut self);

    fn is_silent(&self) -> bool;

    /// Fills both sides, which are equally long.
    fn render(&mut self, out: [&mut [f32]; 2]);

    /// Whether its data has proved to be damaged, which leaves it silent.
    fn has_failed(&self) -> bool {
        false
    }
}

//! What an accompanist asks of the thing that makes the sound.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sound {
    Piano,
    Organ,
    /// A General MIDI program, counted from 0.
    Program(u8),
}

/// A key of one instrument. It plays one note at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    pub sound: Sound,
    /// The MIDI key.
    pub number: u8,
}

impl Key {
    pub fn hz(self) -> f32 {
        440.0 * ((f32::from(self.number) - 69.0) / 12.0).exp2()
    }
}

pub trait Synthesizer: Send {
    /// The velocity is from 0 to 1.
    fn press(&mut self, key: Key, velocity: f32);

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

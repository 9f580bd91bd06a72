//! What passes between an editor and the audio thread: commands one way, and meters the other.

use cantoria_dsp::Section;

use crate::keyboard::Styles;

/// An editor sends these to the audio thread.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UiCommand {
    /// The velocity goes from 0 to 1.
    Press {
        key: u8,
        velocity: f32,
    },
    Lift {
        key: u8,
    },
    /// The section's next note sings this entry of its words. Sections with other words go to
    /// the same line of theirs.
    StartFrom {
        section: Section,
        entry: usize,
    },
    /// The score starts here, in its own seconds, when it next plays by itself.
    PlayFrom {
        seconds: f64,
    },
    /// This starts or ends the listening for a MIDI controller.
    Learn(bool),
}

/// What the choir is doing at this moment.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Meters {
    /// The sections are in the order of [`Section::ALL`].
    pub sections: [SectionMeters; 4],
    /// The playhead is in the score's own seconds, and is `None` unless the score plays.
    pub playhead: Option<f64>,
    /// This is the host's beat, while it plays.
    pub beat: Option<f64>,
    /// While it plays, its bar has this many quarter notes.
    pub bar_beats: f32,
    /// The rate is 0 until the host has started the sound.
    pub sample_rate: u32,
    /// These are the styles of the channel on which a style key was last pressed.
    pub styles: Styles,
    /// This is the first controller that was moved while an editor has been listening for one.
    pub heard_controller: Option<u8>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SectionMeters {
    pub singing: bool,
    /// The largest sample since the meters were last read.
    pub peak: f32,
    pub formants_hz: [f32; 3],
    /// One bit for each MIDI key that it holds.
    pub keys: u128,
    /// The entry of the typed words that it holds, and the one that its next note will take.
    pub sung: Option<usize>,
    pub next: usize,
}

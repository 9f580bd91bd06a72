//! What a part's notes ask of its controls at one instant.

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Moment {
    pub key: f32,
    /// The note's level.
    pub note_db: f32,
    pub shaping: Shaping,
}

/// What the note's articulation does.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Shaping {
    /// The effort that the articulation adds to the note's.
    pub db: f32,
    /// The level that the note's velocity asks for.
    pub written_db: f32,
    /// How long its vowel has lasted.
    pub held_seconds: f32,
    pub bend_semitones: f32,
    /// It is 1 in a note that is marked so.
    pub whisper: f32,
    /// From 0 for song to 1 for speech, by the note's marks and the parameter.
    pub speech: f32,
    /// Where the note would be spoken, against the singer's speaking pitch.
    pub spoken_semitones: f32,
}

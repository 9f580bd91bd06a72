//! How a note is sung, apart from its pitch, its level and its words.

use crate::base::units::within;

const LONGEST_GLIDE_SECONDS: f32 = 60.0;

/// What a score's marks or a player's key switches ask of one note. [`Self::PLAIN`] asks nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Articulation {
    /// From -1, a soft swell, to 1, marcato. It is added to the Attack parameter.
    pub attack: f32,
    /// From -1, a long fade, to 1, a clipped end. It is added to the Release parameter.
    pub release: f32,
    /// The note is short and clipped, however long it is held.
    pub staccato: bool,
    pub join: Join,
    /// How long the slide from the note before takes. At 0 the Glide parameter decides.
    pub glide_seconds: f32,
    /// The note is approached from well below.
    pub scoops: bool,
    /// The pitch falls away as the note ends, if a rest follows.
    pub falls: bool,
    pub delivery: Delivery,
}

/// How a note follows the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Join {
    /// A gap that its consonants would all but fill is sung through.
    #[default]
    Usual,
    /// It takes no attack from the Attack parameter, unless a rest comes before it.
    Slurred,
    /// The gap before it is a breath, and is never sung through.
    AfterBreath,
}

/// What kind of voice a note has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Delivery {
    #[default]
    Sung,
    /// Its syllable only stands in for words, so the Vowel parameter shapes it.
    Wordless,
    /// The mouth stays closed, whatever the words.
    Hummed,
    Whispered,
    /// It has the pitch and the tune of speech, whatever its key.
    Spoken,
    /// It is spoken high and at full force.
    Shouted,
}

impl Delivery {
    /// Whether the note's key is heard.
    pub const fn is_pitched(self) -> bool {
        matches!(self, Self::Sung | Self::Wordless | Self::Hummed)
    }
}

impl Articulation {
    pub const PLAIN: Self = Self {
        attack: 0.0,
        release: 0.0,
        staccato: false,
        join: Join::Usual,
        glide_seconds: 0.0,
        scoops: false,
        falls: false,
        delivery: Delivery::Sung,
    };

    pub(crate) fn within_bounds(self) -> Self {
        Self {
            attack: within(self.attack, -1.0, 1.0),
            release: within(self.release, -1.0, 1.0),
            glide_seconds: within(self.glide_seconds, 0.0, LONGEST_GLIDE_SECONDS),
            ..self
        }
    }
}

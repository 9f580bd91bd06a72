//! The habits by which one language makes a sound differently from another.

/// A language's habits of speech. Each can be chosen apart from the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Diction {
    /// A puff of breath follows p, t and k, except after s.
    pub aspiration: bool,
    /// The tongue makes t and d on the teeth, and not on the ridge behind them.
    pub dental_t: bool,
    /// The back of the tongue is raised in l, which is all but a vowel at the end of a syllable.
    pub dark_l: bool,
    /// A diphthong starts more open and ends more closed than its symbols say.
    pub wide_diphthongs: bool,
    /// The consonants before a stressed vowel are longer.
    pub long_stressed_onsets: bool,
    /// The voice passes quickly over b, d, g and the tap.
    pub light_voiced_stops: bool,
    /// The vowel of "bird" has no r in it, and so has the formants of ə.
    pub plain_er: bool,
}

impl Diction {
    /// The habits of Spanish, Italian and Latin, which the words syntax writes as `_d`.
    pub const ROMANCE: Self = Self {
        aspiration: false,
        dental_t: true,
        dark_l: false,
        wide_diphthongs: false,
        long_stressed_onsets: false,
        light_voiced_stops: true,
        plain_er: false,
    };

    /// The habits of English, which the words syntax writes as `_h`.
    pub const GERMANIC: Self = Self {
        aspiration: true,
        dental_t: false,
        dark_l: true,
        wide_diphthongs: true,
        long_stressed_onsets: true,
        light_voiced_stops: false,
        plain_er: false,
    };

    /// The habits of German, which the words syntax writes as `_l`.
    pub const GERMAN: Self = Self { dark_l: false, ..Self::GERMANIC };

    /// The habits of British English, which the words syntax writes as `_b`.
    pub const BRITISH: Self = Self { plain_er: true, ..Self::GERMANIC };

    /// The habits of Russian and Church Slavonic, which the words syntax writes as `_e`.
    pub const SLAVIC: Self = Self { dark_l: true, light_voiced_stops: false, ..Self::ROMANCE };
}

impl Default for Diction {
    fn default() -> Self {
        Self::ROMANCE
    }
}

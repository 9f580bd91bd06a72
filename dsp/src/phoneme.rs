//! The speech sounds that the choir can make. Adding one is a row here; a vowel also needs its
//! formants in `assets/voices.toml`.

use std::fmt;

/// How the airstream is shaped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    Stop,
    Fricative,
    Affricate,
    Nasal,
    Lateral,
    Glide,
    Tap,
    Trill,
    Breath,
    /// The vocal folds close and open again, with no burst.
    Catch,
}

/// Where the tract narrows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Lips,
    Teeth,
    Ridge,
    BehindRidge,
    Palate,
    Velum,
    Glottis,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Consonant {
    pub manner: Manner,
    pub place: Place,
    pub voiced: bool,
    /// Its length between two vowels, at a Consonant Duration of 100%.
    pub seconds: f64,
}

macro_rules! phonemes {
    (vowels { $($vowel:ident $vowel_ipa:literal $vowel_sampa:literal,)* }
     consonants { $($name:ident $ipa:literal $sampa:literal
                    $manner:ident $place:ident $voiced:literal $ms:literal,)* }) => {
        /// One speech sound. The vowels come first.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Phoneme { $($vowel,)* $($name,)* }

        impl Phoneme {
            pub const ALL: &[Self] = &[$(Self::$vowel,)* $(Self::$name,)*];
            pub(crate) const VOWELS: &[Self] = &[$(Self::$vowel,)*];

            pub const fn ipa(self) -> &'static str {
                match self { $(Self::$vowel => $vowel_ipa,)* $(Self::$name => $ipa,)* }
            }

            pub const fn x_sampa(self) -> &'static str {
                match self { $(Self::$vowel => $vowel_sampa,)* $(Self::$name => $sampa,)* }
            }

            pub const fn consonant(self) -> Option<Consonant> {
                match self {
                    $(Self::$name => Some(Consonant {
                        manner: Manner::$manner,
                        place: Place::$place,
                        voiced: $voiced,
                        seconds: $ms as f64 / 1000.0,
                    }),)*
                    _ => None,
                }
            }
        }
    };
}

phonemes! {
    vowels {
        I "i" "i",
        LaxI "ɪ" "I",
        E "e" "e",
        OpenE "ɛ" "E",
        Ash "æ" "{",
        A "a" "a",
        BackA "ɑ" "A",
        OpenO "ɔ" "O",
        O "o" "o",
        LaxU "ʊ" "U",
        U "u" "u",
        Wedge "ʌ" "V",
        Schwa "ə" "@",
        Er "ɜ" "3",
        LowSchwa "ɐ" "6",
        Y "y" "y",
        LaxY "ʏ" "Y",
        Oe "ø" "2",
        OpenOe "œ" "9",
    }
    consonants {
        // name, IPA, X-SAMPA, manner, place, voiced, milliseconds
        P "p" "p" Stop Lips false 100,
        T "t" "t" Stop Ridge false 100,
        K "k" "k" Stop Velum false 100,
        B "b" "b" Stop Lips true 75,
        D "d" "d" Stop Ridge true 75,
        G "ɡ" "g" Stop Velum true 75,
        F "f" "f" Fricative Lips false 115,
        Theta "θ" "T" Fricative Teeth false 115,
        S "s" "s" Fricative Ridge false 115,
        Sh "ʃ" "S" Fricative BehindRidge false 115,
        Ich "ç" "C" Fricative Palate false 115,
        X "x" "x" Fricative Velum false 115,
        V "v" "v" Fricative Lips true 75,
        Eth "ð" "D" Fricative Teeth true 75,
        Z "z" "z" Fricative Ridge true 75,
        Zh "ʒ" "Z" Fricative BehindRidge true 75,
        Ts "ts" "ts" Affricate Ridge false 130,
        Tsh "tʃ" "tS" Affricate BehindRidge false 130,
        Pf "pf" "pf" Affricate Lips false 130,
        Dz "dz" "dz" Affricate Ridge true 100,
        Dzh "dʒ" "dZ" Affricate BehindRidge true 100,
        M "m" "m" Nasal Lips true 85,
        N "n" "n" Nasal Ridge true 85,
        Ny "ɲ" "J" Nasal Palate true 85,
        Ng "ŋ" "N" Nasal Velum true 85,
        L "l" "l" Lateral Ridge true 75,
        Ly "ʎ" "L" Lateral Palate true 75,
        J "j" "j" Glide Palate true 70,
        TightJ "ʝ" "j\\" Glide Palate true 90,
        W "w" "w" Glide Lips true 70,
        EnglishR "ɹ" "r\\" Glide Ridge true 70,
        Tap "ɾ" "4" Tap Ridge true 30,
        Trill "r" "r" Trill Ridge true 115,
        H "h" "h" Breath Glottis false 80,
        GlottalStop "ʔ" "?" Catch Glottis false 42,
    }
}

impl Phoneme {
    pub const fn is_vowel(self) -> bool {
        self.consonant().is_none()
    }

    /// A consonant's normal length, and 0 for a vowel.
    pub fn seconds(self) -> f64 {
        self.consonant().map_or(0.0, |consonant| consonant.seconds)
    }

    /// Whether a note can be held on it: the vowels, and hummed sounds such as m and l.
    pub const fn can_be_held(self) -> bool {
        match self.consonant() {
            None => true,
            Some(sound) => matches!(sound.manner, Manner::Nasal | Manner::Lateral | Manner::Glide),
        }
    }
}

impl fmt::Display for Phoneme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.ipa())
    }
}

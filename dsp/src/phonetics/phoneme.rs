//! The speech sounds that the choir can make. Each is one row of the table here.

use std::fmt;

/// The first three formants, in hertz, for a tract of scale 1: a low male voice.
pub(crate) type Shape = [f32; 3];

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
    /// The length between two vowels, at a Consonant Duration of 100%.
    pub seconds: f64,
}

macro_rules! phonemes {
    (vowels { $($vowel:ident $vowel_ipa:literal $vowel_sampa:literal
               [$($vowel_hz:literal),*],)* }
     consonants { $($name:ident $ipa:literal $sampa:literal
                    $manner:ident $place:ident $voiced:literal $ms:literal
                    $(hums [$($hz:literal),*] $db:literal)?,)* }) => {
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

            /// The formants of a vowel.
            pub(crate) const fn formants(self) -> Option<Shape> {
                match self { $(Self::$vowel => Some([$($vowel_hz as f32),*]),)* _ => None }
            }

            /// The formants held during a nasal, lateral or glide, and its level against a vowel in
            /// decibels.
            pub(crate) const fn murmur(self) -> Option<(Shape, f32)> {
                match self { $($(Self::$name => Some(([$($hz as f32),*], $db)),)?)* _ => None }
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

        $(const _: () = assert!(
            Phoneme::$name.can_be_held() == Phoneme::$name.murmur().is_some(),
            concat!(stringify!($name), ": `hums` belongs to every nasal, lateral and glide, and no other"),
        );)*
    };
}

phonemes! {
    vowels {
        // name, IPA, X-SAMPA, formants
        I "i" "i" [280, 2200, 2900],
        LaxI "ɪ" "I" [380, 1950, 2600],
        E "e" "e" [420, 1950, 2600],
        OpenE "ɛ" "E" [560, 1750, 2500],
        Ash "æ" "{" [680, 1650, 2450],
        A "a" "a" [740, 1280, 2500],
        BackA "ɑ" "A" [720, 1100, 2550],
        OpenO "ɔ" "O" [570, 880, 2500],
        O "o" "o" [440, 800, 2500],
        LaxU "ʊ" "U" [430, 950, 2350],
        U "u" "u" [310, 740, 2350],
        Wedge "ʌ" "V" [630, 1200, 2500],
        Schwa "ə" "@" [500, 1400, 2450],
        Er "ɜ" "3" [470, 1350, 1700],
        LowSchwa "ɐ" "6" [620, 1350, 2500],
        Y "y" "y" [290, 1700, 2150],
        LaxY "ʏ" "Y" [360, 1550, 2200],
        Oe "ø" "2" [390, 1500, 2250],
        OpenOe "œ" "9" [530, 1450, 2350],
        Yery "ɨ" "1" [330, 1500, 2350],
        RoundA "ɒ" "Q" [630, 960, 2500],
        NasalE "ɛ̃" "E~" [620, 1480, 2600],
        NasalOe "œ̃" "9~" [570, 1320, 2500],
        NasalA "ɑ̃" "A~" [620, 950, 2650],
        NasalO "ɔ̃" "O~" [450, 720, 2600],
    }
    consonants {
        // name, IPA, X-SAMPA, manner, place, voiced, milliseconds; `hums` formants, decibels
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
        SoftSh "ɕ" "s\\" Fricative BehindRidge false 150,
        Ich "ç" "C" Fricative Palate false 115,
        X "x" "x" Fricative Velum false 115,
        V "v" "v" Fricative Lips true 75,
        Eth "ð" "D" Fricative Teeth true 75,
        Z "z" "z" Fricative Ridge true 75,
        Zh "ʒ" "Z" Fricative BehindRidge true 75,
        UvularR "ʁ" "R" Fricative Velum true 60,
        Ts "ts" "ts" Affricate Ridge false 130,
        Tsh "tʃ" "tS" Affricate BehindRidge false 130,
        SoftTsh "tɕ" "ts\\" Affricate BehindRidge false 130,
        Pf "pf" "pf" Affricate Lips false 130,
        Dz "dz" "dz" Affricate Ridge true 100,
        Dzh "dʒ" "dZ" Affricate BehindRidge true 100,
        M "m" "m" Nasal Lips true 85 hums [250, 1000, 2200] -5.0,
        N "n" "n" Nasal Ridge true 85 hums [250, 1500, 2600] -6.5,
        Ny "ɲ" "J" Nasal Palate true 85 hums [250, 2050, 2850] -6.5,
        Ng "ŋ" "N" Nasal Velum true 85 hums [250, 2000, 2500] -6.5,
        L "l" "l" Lateral Ridge true 75 hums [330, 1400, 2750] -4.0,
        Ly "ʎ" "L" Lateral Palate true 75 hums [280, 2120, 2800] -7.0,
        J "j" "j" Glide Palate true 70 hums [260, 2200, 3000] -4.0,
        TightJ "ʝ" "j\\" Glide Palate true 90 hums [240, 2200, 3000] -8.0,
        Soft "ʲ" "_j" Glide Palate true 24 hums [270, 2150, 2900] -4.0,
        RoundJ "ɥ" "H" Glide Palate true 70 hums [260, 1750, 2150] -4.0,
        W "w" "w" Glide Lips true 70 hums [290, 620, 2250] -4.0,
        EnglishR "ɹ" "r\\" Glide Ridge true 70 hums [330, 1050, 1450] -3.0,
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

    /// Whether it is a vowel that is sung with the nose open.
    pub const fn is_nasal_vowel(self) -> bool {
        matches!(self, Self::NasalE | Self::NasalOe | Self::NasalA | Self::NasalO)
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

/// How unlike two vowels are: about 0.2 from e to ɪ, and 1 between a, i and u.
pub(crate) fn vowel_distance(a: Shape, b: Shape) -> f32 {
    (0.8 * (a[0] / b[0]).ln()).hypot((a[1] / b[1]).ln())
}

impl fmt::Display for Phoneme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.ipa())
    }
}

//! The MBROLA voice that each language is written for, and the symbols that it knows.

use cantoria_dsp::Phoneme::{self, *};
use cantoria_lyrics::Language;

pub const SILENCE: &str = "_";

pub struct Voice {
    pub name: &'static str,
    /// The codes of the languages that it sings.
    languages: &'static str,
    /// Its symbols. One that is not X-SAMPA's stands after X-SAMPA's and `=`. A symbol is read
    /// back as the first sound that has it.
    symbols: &'static str,
    /// Each symbol that lacks some diphones, with those that cannot follow it.
    gaps: &'static [(&'static str, &'static str)],
    /// What may be written in place of a symbol that cannot be joined to its neighbour.
    stand_ins: &'static [(&'static str, &'static str)],
}

pub static VOICES: [Voice; 8] = [
    Voice {
        name: "es1",
        languages: "es es-419",
        symbols: r"i e a o u p b t d k g tS j\=jj w f T s x m n J l L 4=r r=rr
            j=i I=i U=u N=n D=d z=s v=b",
        gaps: &[],
        stand_ins: &[],
    },
    Voice {
        name: "la1",
        languages: "la",
        symbols: r"i=i: I e=e: E a O o=o: U u=u: p b t d k g f s z h m n l j w 4=r r N=n",
        gaps: &[
            ("I", "z h"),
            ("O", "z"),
            ("e:", "e:"),
            ("p", "p b d g z m w"),
            ("b", "p b t k s"),
            ("t", "t"),
            ("d", "p t d k f s"),
            ("k", "k"),
            ("g", "_ p b t k g f s z h"),
            ("f", "_ p b t d k g f s z m n w h"),
            ("s", "s"),
            ("z", "_ i: u: p b t d k g f s z n l r j w h"),
            ("m", "z m"),
            ("n", "n"),
            ("l", "l"),
            ("r", "z r"),
            ("j", "_ p b t d k g f s z m n l r j w h"),
            ("w", "_ u: p b t d k g f s z m n l r j w h"),
            ("h", "_ p b t d k g f s z m n l r j w h"),
        ],
        stand_ins: &[("e:", "E"), ("z", "s"), ("j", "I"), ("w", "U")],
    },
    Voice {
        name: "it3",
        languages: "it",
        symbols: r"i e E a O o u p b t d k g f v s z S ts dz tS dZ m n J l L j w 4=r r N=n",
        gaps: &[
            ("i", "w"),
            ("E", "E O"),
            ("O", "E O"),
            ("z", "dZ"),
            ("S", "p b t d k g f v s z ts dz tS dZ m n J l L r j w"),
            ("tS", "_"),
            ("dZ", "_"),
            ("m", "f"),
            ("J", "p b t d k g f v s z S ts dz tS dZ m n l L r j"),
            ("L", "p b t d k g f v s z S ts dz tS dZ m n J l r j w"),
            ("j", "_ i p b t d k g f v s z S ts dz tS dZ m n J l L r j w"),
            ("w", "_ u p b t d k g f v s z S ts dz tS dZ m n J l L r w"),
        ],
        stand_ins: &[
            ("E", "e"),
            ("O", "o"),
            ("j", "i"),
            ("w", "u"),
            ("z", "s"),
            ("m", "n"),
            ("J", "n"),
            ("L", "l"),
        ],
    },
    Voice {
        name: "us1",
        languages: "en",
        symbols: r"i I E e=E { A a=A O o=O U u V @ 3=r= p b t d k g f v T D s z S Z tS dZ h m n N l
            j w r\=r 4",
        gaps: &[],
        stand_ins: &[],
    },
    Voice {
        name: "en1",
        languages: "en-GB",
        symbols: r"i=i: I E=e e { A=A: a=A: Q O=O: o=O: U u=u: V @ 3=3: p b t d k g f v T D s z S Z
            tS dZ h m n N l j w r\=r 4=r",
        gaps: &[],
        stand_ins: &[],
    },
    Voice {
        name: "de6",
        languages: "de la-DE",
        symbols: r"i=i: I e=e: E a O o=o: U u=u: y=y: Y 2=2: 9 @ 6 E~=e~ 9~ A~=a~ O~=o~ p b t d k g f
            v T D s z S Z C x h pf ts tS m n N l j w ? 4=R R r=R r\=r",
        gaps: &[],
        stand_ins: &[],
    },
    Voice {
        name: "fr1",
        languages: "fr",
        symbols: r"i e E a A=a O o u y 2 9 @ E~=e~ 9~ A~=a~ O~=o~ p b t d k g f v s z S Z m n N l j w
            H R 4=R r=R",
        gaps: &[],
        stand_ins: &[],
    },
    // MBROLA has no Russian voice, and Polish has most of its sounds.
    Voice {
        name: "pl1",
        languages: "ru cu",
        symbols: r"i 1=I E=e e a O=o o u p b t d k g f v s z S Z s\=s' x ts dz tS dZ ts\=ts' m n J=n'
            N l j _j=j w r 4=r",
        gaps: &[],
        stand_ins: &[],
    },
];

impl Voice {
    pub fn of(language: Language) -> &'static Self {
        let sings = |voice: &&Self| voice.languages.split(' ').any(|code| code == language.code());
        VOICES.iter().find(sings).unwrap_or(&VOICES[0])
    }

    /// The first of the languages that it sings.
    pub fn language(&self) -> Language {
        self.languages.split(' ').find_map(|code| code.parse().ok()).unwrap_or_default()
    }

    /// Each symbol, after the X-SAMPA of its sound.
    fn spellings(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.symbols.split_whitespace().map(|entry| entry.split_once('=').unwrap_or((entry, entry)))
    }

    pub fn symbol(&self, sound: Phoneme) -> Option<&'static str> {
        self.spellings().find(|&(x_sampa, _)| x_sampa == sound.x_sampa()).map(|(_, own)| own)
    }

    pub fn sound(&self, symbol: &str) -> Option<Phoneme> {
        let (x_sampa, _) = self.spellings().find(|&(_, own)| own == symbol)?;
        Phoneme::ALL.iter().copied().find(|sound| sound.x_sampa() == x_sampa)
    }

    /// The symbol of a sound, or those of the nearest sounds that the voice has.
    pub fn symbols_for(&self, sound: Phoneme) -> Vec<&'static str> {
        match self.symbol(sound) {
            Some(symbol) => vec![symbol],
            None => nearest(sound).iter().flat_map(|&near| self.symbols_for(near)).collect(),
        }
    }

    pub fn joins(&self, first: &str, second: &str) -> bool {
        let gaps = self.gaps.iter().find(|&&(symbol, _)| symbol == first);
        gaps.is_none_or(|(_, lacking)| lacking.split(' ').all(|symbol| symbol != second))
    }

    pub fn stand_in(&self, symbol: &str) -> Option<&'static str> {
        self.stand_ins.iter().find(|&&(own, _)| own == symbol).map(|&(_, other)| other)
    }
}

/// Each step leads towards the five vowels and the plain consonants, which every voice has.
fn nearest(sound: Phoneme) -> &'static [Phoneme] {
    match sound {
        LaxI | Y | Yery | J => &[I],
        LaxY => &[Y],
        OpenE | Oe => &[E],
        Schwa | OpenOe | NasalE => &[OpenE],
        Er => &[Schwa],
        NasalOe => &[OpenOe],
        OpenO => &[O],
        RoundA | NasalO => &[OpenO],
        LaxU | W => &[U],
        Theta | Z | Sh => &[S],
        SoftSh | Ich => &[Sh],
        Zh => &[Z],
        Eth => &[D],
        V | RoundJ => &[W],
        X => &[K],
        Ts => &[T, S],
        Dz => &[D, Z],
        Pf => &[P, F],
        Tsh => &[T, Sh],
        SoftTsh => &[Tsh],
        Dzh => &[D, Zh],
        Ng => &[N],
        Ny => &[N, J],
        Ly => &[L, J],
        TightJ | Soft => &[J],
        EnglishR | Trill | UvularR => &[Tap],
        _ if sound.is_vowel() => &[A],
        // A breath or a catch is left to the next sound.
        _ => &[],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_language_has_a_voice_and_every_sound_a_symbol_that_is_read_back() {
        for language in Language::ALL {
            let voice = Voice::of(language);
            assert!(voice.languages.split(' ').any(|code| code == language.code()), "{language}");
        }
        for voice in &VOICES {
            assert!(voice.spellings().all(|(_, own)| voice.sound(own).is_some()), "{}", voice.name);
            for &sound in Phoneme::ALL.iter().filter(|sound| ![H, GlottalStop].contains(sound)) {
                assert!(!voice.symbols_for(sound).is_empty(), "{sound} in {}", voice.name);
            }
        }
    }
}

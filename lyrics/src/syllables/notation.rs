//! What stands in brackets: phonemes, a language tag, a correction, or a remark.

use std::fmt::Write;

use cantoria_dsp::{Diction, Lyric, Phoneme, Phoneme::*, Syllable};

use crate::language::Language;
use crate::word::sounds::{Sound, Sounds};

/// Other ways of writing the sounds, as dictionaries have them.
const ALIASES: &[(&str, &[Phoneme])] = &[
    ("ʧ", &[Tsh]),
    ("ʤ", &[Dzh]),
    ("ʦ", &[Ts]),
    ("ʣ", &[Dz]),
    ("t͡ʃ", &[Tsh]),
    ("d͡ʒ", &[Dzh]),
    ("t͡s", &[Ts]),
    ("d͡z", &[Dz]),
    ("p͡f", &[Pf]),
    ("c\u{327}", &[Ich]),
    ("ɚ", &[Er]),
    ("ɝ", &[Er]),
    ("3`", &[Er]),
    ("@`", &[Er]),
    ("t͡ɕ", &[SoftTsh]),
    ("ʨ", &[SoftTsh]),
    ("ã", &[NasalA]),
    ("a\u{303}", &[NasalA]),
    ("a~", &[NasalA]),
    ("õ", &[NasalO]),
    ("o\u{303}", &[NasalO]),
    ("o~", &[NasalO]),
    ("e~", &[NasalE]),
    ("ʂ", &[Sh]),
    ("ʐ", &[Zh]),
    ("ʀ", &[Trill]),
    ("rr", &[Trill]),
    ("jj", &[TightJ]),
    ("β", &[B]),
    ("B", &[B]),
    ("ɣ", &[G]),
    ("G", &[G]),
    ("χ", &[X]),
    ("ɫ", &[L]),
    ("ʍ", &[H, W]),
    ("aI", &[A, LaxI]),
    ("aɪ", &[A, LaxI]),
    ("aU", &[A, LaxU]),
    ("aʊ", &[A, LaxU]),
    ("eI", &[E, LaxI]),
    ("eɪ", &[E, LaxI]),
    ("oU", &[O, LaxU]),
    ("oʊ", &[O, LaxU]),
    ("OI", &[OpenO, LaxI]),
    ("ɔɪ", &[OpenO, LaxI]),
    ("OY", &[OpenO, LaxY]),
    ("ɔʏ", &[OpenO, LaxY]),
];

/// The signs that name a diction. Every language's diction must have one.
const DICTIONS: [(&str, Diction); 5] = [
    ("_d", Diction::ROMANCE),
    ("_h", Diction::GERMANIC),
    ("_l", Diction::GERMAN),
    ("_b", Diction::BRITISH),
    ("_e", Diction::SLAVIC),
];

/// The sign that names a diction in brackets.
pub fn diction_sign(diction: Diction) -> &'static str {
    DICTIONS.iter().find(|named| named.1 == diction).unwrap_or(&DICTIONS[0]).0
}

/// Phonemes as a user or a converted file gives them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Pronunciation {
    pub sounds: Sounds,
    /// A sign such as `_h` gives the diction, and also keeps all the sounds on one note.
    pub diction: Option<Diction>,
    /// `!` asks for one sound that fills its note.
    pub exact: bool,
}

pub(crate) enum Bracket<'a> {
    Sounds,
    Language(Language),
    UnknownLanguage(&'a str),
    /// The text of a [`crate::Correction`].
    Correction,
    Remark,
}

impl<'a> Bracket<'a> {
    pub fn of(inside: &'a str) -> Self {
        match inside.split_once('=') {
            Some((name, value)) if name.trim().eq_ignore_ascii_case("language") => {
                match Language::named(value) {
                    Some(language) => Self::Language(language),
                    None if Pronunciation::is_valid(value) => Self::Correction,
                    None => Self::UnknownLanguage(value.trim()),
                }
            }
            Some(_) => Self::Correction,
            None if Pronunciation::is_valid(inside) => Self::Sounds,
            None => Self::Remark,
        }
    }
}

impl Pronunciation {
    pub fn is_valid(text: &str) -> bool {
        Self::parse(text, Language::default()).is_some()
    }

    pub fn parse(text: &str, language: Language) -> Option<Self> {
        // A converted file says exactly what it means.
        let loose_r = language.record().dictionary_r.filter(|_| !text.contains(['_', '!']));
        let mut made = Self::default();
        let (mut stress, mut opens, mut marked) = (false, false, false);
        let mut long = 0u128;
        for word in text.split_whitespace() {
            let plain = word.trim_start_matches(['"', 'ˈ', '\'', 'ˌ', '%', '.']);
            stress |= word[..word.len() - plain.len()].contains(['"', 'ˈ', '\'']);
            opens |= word.starts_with('.');
            let symbol = plain.trim_end_matches([':', 'ː', '.']);
            let diction = DICTIONS.iter().find(|named| named.0 == symbol).map(|named| named.1);
            match symbol {
                "" => {}
                _ if diction.is_some() => made.diction = diction,
                "!" => made.exact = true,
                _ => {
                    let first = made.sounds.len();
                    // Softness may be written on its consonant, as in "tʲ".
                    let hard = symbol.strip_suffix(Soft.ipa()).or(symbol.strip_suffix("_j"));
                    let hard = hard.filter(|hard| !hard.is_empty());
                    match loose_r.filter(|_| symbol == "r") {
                        Some(r) => made.add(&[r]),
                        None => made.add(phonemes(hard.unwrap_or(symbol))?),
                    }
                    made.add(if hard.is_some() { &[Soft] } else { &[] });
                    let is_long = plain.contains([':', 'ː']);
                    let sound = made.sounds.get_mut(first)?;
                    sound.opens = std::mem::take(&mut opens);
                    sound.held |= sound.opens && sound.phoneme.is_vowel();
                    sound.held |= is_long && sound.phoneme.can_be_held();
                    sound.stressed = sound.held && std::mem::take(&mut stress);
                    long |= u128::from(is_long) << first;
                    marked |= is_long;
                }
            }
            opens |= plain.ends_with('.');
        }
        if made.diction.is_some() && marked {
            for (index, sound) in made.sounds.iter_mut().enumerate() {
                sound.held = long >> index & 1 == 1;
            }
        }
        let first = made.sounds.first_mut()?;
        first.stressed |= stress;
        Some(made)
    }

    /// A close vowel just after another is the end of a diphthong.
    fn add(&mut self, phonemes: &[Phoneme]) {
        for &phoneme in phonemes {
            let follows = self.sounds.last().is_some_and(|last| {
                last.held && last.phoneme.is_vowel() && last.phoneme != phoneme
            });
            let falls = follows && matches!(phoneme, I | U | LaxI | LaxU | LaxY | LowSchwa);
            self.sounds
                .push(Sound { held: phoneme.is_vowel() && !falls, ..Sound::new(phoneme, 0) });
        }
    }

    pub fn is_one_note(&self) -> bool {
        self.diction.is_some() || self.exact || self.sounds.syllable_count() < 2
    }

    /// Puts all the sounds on one note.
    pub fn lyric(&self, language: Language) -> Lyric {
        match self.sounds.first() {
            Some(sound) if self.exact => Lyric::Exact(sound.phoneme),
            _ => Lyric::Sing(self.sounds.syllable(self.diction.unwrap_or(language.diction()))),
        }
    }
}

pub(super) fn phonemes(symbol: &str) -> Option<&'static [Phoneme]> {
    let own = Phoneme::ALL.iter().find(|known| known.x_sampa() == symbol || known.ipa() == symbol);
    let alias = || ALIASES.iter().find(|(alias, _)| *alias == symbol).map(|(_, sounds)| *sounds);
    own.map(std::slice::from_ref).or_else(alias)
}

/// The ASCII that reads back as exactly this lyric.
pub fn write(lyric: &Lyric) -> String {
    match lyric {
        Lyric::Hold => "_".to_owned(),
        Lyric::Exact(sound) => format!("[! {}]", sound.x_sampa()),
        Lyric::Sing(syllable) => {
            // The signs that are written make the language irrelevant.
            let language = Language::default();
            let plain = bracketed(syllable, false);
            let read_back = Pronunciation::parse(&plain[1..plain.len() - 1], language);
            let is_enough = read_back.is_some_and(|read| read.lyric(language) == *lyric);
            if is_enough { plain } else { bracketed(syllable, true) }
        }
    }
}

fn bracketed(syllable: &Syllable, mark_held: bool) -> String {
    let mut text = String::from(if syllable.stressed { "[\" " } else { "[" });
    for (sound, held) in syllable.marked() {
        let _ = write!(text, "{}{} ", sound.x_sampa(), if held && mark_held { ":" } else { "" });
    }
    text + diction_sign(syllable.diction) + "]"
}

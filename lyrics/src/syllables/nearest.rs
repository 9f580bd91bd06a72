//! Our nearest sounds to a word in any language's IPA, as another program writes it.

use cantoria_dsp::Phoneme::{self, *};
use unicode_normalization::UnicodeNormalization;

use crate::syllables::notation::phonemes;
use crate::word::sounds::{Sound, Sounds};

/// The signs that we lack, with what is sung for each.
#[rustfmt::skip]
const NEAREST: &[(&str, &[Phoneme])] = &[
    ("ʉ", &[Y]), ("ɵ", &[Oe]), ("ɯᵻ", &[Yery]), ("ɤɘ", &[Schwa]), ("ɶɞ", &[OpenOe]),
    ("ʈ", &[T]), ("ɖɗ", &[D]), ("ɓ", &[B]), ("c", &[T, Soft]), ("ɟʄ", &[D, Soft]), ("q", &[K]),
    ("ɢɠ", &[G]), ("ɸΦ", &[F]), ("ʋ", &[V]), ("ʑ", &[Zh, Soft]), ("ɧ", &[Sh]), ("ɦħ", &[H]),
    ("ʕ", &[GlottalStop]), ("ɬ", &[Theta, L]), ("ɮ", &[Zh, L]), ("ɭɺ", &[L]), ("ɱ", &[M]),
    ("ɳ", &[N]), ("ɴ", &[Ng]), ("ɽ", &[Tap]), ("ɻ", &[EnglishR]), ("ɰ", &[W]),
    ("ǀǃǁǂ", &[K]), ("ε", &[OpenE]),
];

/// `ipa` has an underscore between each two sounds. Two vowels within one are a diphthong. Marks
/// of length and tone are passed over.
pub(crate) fn sounds(ipa: &str) -> Sounds {
    let mut sounds = Sounds::default();
    let mut stress = false;
    for symbol in ipa.split(['_', ' ']) {
        let first = sounds.len();
        let mut signs = symbol.nfd().peekable();
        while let Some(sign) = signs.next() {
            let pair = signs.peek().and_then(|next| phonemes(&format!("{sign}{next}")));
            signs.next_if(|_| pair.is_some());
            let listed = || NEAREST.iter().find(|near| near.0.contains(sign)).map(|near| near.1);
            let own = || phonemes(&sign.to_string()).filter(|_| sign.is_alphabetic());
            for &phoneme in pair.or_else(listed).or_else(own).unwrap_or_default() {
                let held = phoneme.is_vowel() && !sounds[first..].iter().any(|sound| sound.held);
                let stressed = held && std::mem::take(&mut stress);
                sounds.push(Sound { held, stressed, ..Sound::new(phoneme, 0) });
            }
            match sign {
                'ˈ' => stress = true,
                // A syllabic consonant needs a vowel to be held on.
                '\u{329}' => sounds.insert(first, Sound::new(Schwa, 0)),
                _ => {}
            }
        }
    }
    sounds
}

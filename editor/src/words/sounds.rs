//! A word in which each sound is heard.

use cantoria_dsp::Phoneme;

/// The letters between bars make the sound. The language is named unless it is English.
pub fn example(sound: Phoneme) -> (&'static str, &'static str) {
    let found = EXAMPLES.iter().find(|example| example.0 == sound.ipa());
    found.map_or(("", ""), |example| (example.1, example.2))
}

#[rustfmt::skip]
const EXAMPLES: &[(&str, &str, &str)] = &[
    ("i", "s|ee|", ""), ("ɪ", "s|i|t", ""), ("e", "caf|é|", "Spanish"), ("ɛ", "b|e|d", ""),
    ("æ", "c|a|t", ""), ("a", "c|a|sa", "Spanish"), ("ɑ", "f|a|ther", ""), ("ɔ", "l|aw|", ""),
    ("o", "s|o|l", "Spanish"), ("ʊ", "b|oo|k", ""), ("u", "m|oo|n", ""), ("ʌ", "c|u|p", ""),
    ("ə", "|a|bove", ""), ("ɜ", "b|ir|d", ""), ("ɐ", "Vat|er|", "German"),
    ("y", "|ü|ber", "German"), ("ʏ", "Gl|ü|ck", "German"), ("ø", "sch|ö|n", "German"),
    ("œ", "G|ö|tter", "German"), ("ɨ", "м|ы|", "Russian"), ("ɒ", "G|o|d", "British"),
    ("ɛ̃", "v|in|", "French"), ("œ̃", "br|un|", "French"), ("ɑ̃", "ch|an|t", "French"),
    ("ɔ̃", "b|on|", "French"), ("ɥ", "n|u|it", "French"), ("ʁ", "|r|ose", "French"),
    ("ɕ", "е|щ|ё", "Russian"), ("tɕ", "|ч|ас", "Russian"), ("ʲ", "мат|ь|", "Russian"),
    ("p", "|p|eace", ""), ("t", "|t|ime", ""), ("k", "|k|ing", ""), ("b", "|b|ell", ""),
    ("d", "|d|ay", ""), ("ɡ", "|g|old", ""), ("f", "|f|ire", ""), ("θ", "|th|in", ""),
    ("s", "|s|un", ""), ("ʃ", "|sh|ine", ""), ("ç", "i|ch|", "German"), ("x", "Ba|ch|", "German"),
    ("v", "|v|oice", ""), ("ð", "|th|is", ""), ("z", "|z|eal", ""), ("ʒ", "vi|si|on", ""),
    ("ts", "ca|ts|", ""), ("tʃ", "|ch|ild", ""), ("pf", "|Pf|ad", "German"), ("dz", "be|ds|", ""),
    ("dʒ", "|j|oy", ""), ("m", "|m|oon", ""), ("n", "|n|ight", ""), ("ɲ", "a|ñ|o", "Spanish"),
    ("ŋ", "si|ng|", ""), ("l", "|l|ight", ""), ("ʎ", "fi|gli|o", "Italian"), ("j", "|y|es", ""),
    ("ʝ", "|y|o", "Spanish"), ("w", "|w|ind", ""), ("ɹ", "|r|ed", ""), ("ɾ", "pe|r|o", "Spanish"),
    ("r", "pe|rr|o", "Spanish"), ("h", "|h|ome", ""), ("ʔ", "uh|-|oh", ""),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_sound_has_an_example() {
        for &sound in Phoneme::ALL {
            assert_eq!(example(sound).0.split('|').count(), 3, "{sound}");
        }
    }
}

//! Cyrillic letters to sounds, with softness and the voicing that spreads through a cluster.

use cantoria_dsp::Phoneme::{self, *};

use super::letters::{Letters, is_vowel};
use crate::language::record::Link;
use crate::word::sounds::{Sound, Sounds};

/// The consonants that differ only in voice. The rest have no voiced partner.
const PAIRS: [(Phoneme, Phoneme); 6] = [(P, B), (T, D), (K, G), (F, V), (S, Z), (Sh, Zh)];
/// These are one word with the next.
const PREPOSITIONS: &str = "в к с без из над об от перед под пред через чрез близ";

/// With `reduces`, the vowels without stress are lightly reduced.
pub(crate) fn read(letters: &Letters, reduces: bool, unfinished: bool) -> Sounds {
    let mut sounds = Sounds::default();
    let last_vowel = letters.vowels().next_back();
    for (index, letter) in letters.0.iter().enumerate() {
        let (at, before) = (usize::from(letter.source), letters.at(index.wrapping_sub(1)));
        if let Some(phoneme) = consonant(letter.sign) {
            let opens = is_vowel(letters.at(index + 1)) || is_soft(letters, index);
            sounds.add(
                &[if phoneme == Tap && (!opens || index == 0) && !is_soft(letters, index) {
                    Trill
                } else {
                    phoneme
                }],
                at,
            );
            sounds.add(if is_soft(letters, index) { &[Soft] } else { &[] }, at);
        } else if is_vowel(letter.sign) {
            let has_j = "еёюя".contains(letter.sign) && consonant(before).is_none()
                || "ио".contains(letter.sign) && before == 'ь';
            sounds.add(if has_j { &[J] } else { &[] }, at);
            let is_weak = reduces && !letter.stressed;
            let phoneme = vowel(letters, index, is_weak, Some(index) == last_vowel);
            sounds.push(Sound { stressed: letter.stressed, ..Sound::new(phoneme, at) });
        }
    }
    let is_final = !unfinished && !letters.is_in(PREPOSITIONS);
    spread_voicing(&mut sounds, is_final.then_some(false));
    sounds
}

#[rustfmt::skip]
fn consonant(sign: char) -> Option<Phoneme> {
    Some(match sign {
        'б' => B, 'в' => V, 'г' => G, 'д' => D, 'ж' => Zh, 'з' => Z, 'й' => J, 'к' => K, 'л' => L,
        'м' => M, 'н' => N, 'п' => P, 'р' => Tap, 'с' => S, 'т' => T, 'ф' => F, 'х' => X, 'ц' => Ts,
        'ч' => SoftTsh, 'ш' => Sh, 'щ' => SoftSh,
        _ => return None,
    })
}

/// Whether a consonant that can be hard or soft is soft: by the letter after it, or as a dental
/// before a soft dental.
fn is_soft(letters: &Letters, index: usize) -> bool {
    match (letters.at(index), letters.at(index + 1)) {
        ('ж' | 'ш' | 'ц' | 'ч' | 'щ' | 'й', _) => false,
        (_, 'е' | 'ё' | 'и' | 'ю' | 'я' | 'ь') | ('н', 'ч' | 'щ') => true,
        ('с' | 'з' | 'н', 'т' | 'д') | ('с' | 'з', 'н') => is_soft(letters, index + 1),
        _ => false,
    }
}

fn vowel(letters: &Letters, index: usize, is_weak: bool, is_last: bool) -> Phoneme {
    let after_hard = "жшц".contains(letters.at(index.wrapping_sub(1)));
    let next = letters.at(index + 1);
    let before_soft =
        "йчщеёюяи".contains(next) || consonant(next).is_some() && is_soft(letters, index + 1);
    match letters.at(index) {
        'о' if is_weak => A,
        'о' | 'ё' => OpenO,
        'у' | 'ю' => U,
        'ы' => Yery,
        'и' if after_hard => Yery,
        'и' => I,
        'е' | 'э' if after_hard || letters.at(index) == 'э' => OpenE,
        'е' if is_weak && (!is_last || letters.0.len() == 2) => LaxI,
        'е' if is_weak || before_soft => E,
        'е' => OpenE,
        'я' if is_weak && letters.0[index..].iter().any(|later| later.stressed) => LaxI,
        _ => A,
    }
}

/// Whether a sound gives its voice, or its lack of one, to the consonant before it.
fn imposed_voice(sound: Phoneme) -> Option<bool> {
    match sound {
        B | D | G | Z | Zh => Some(true),
        P | T | K | F | S | Sh | X | Ts | SoftTsh | SoftSh => Some(false),
        _ => None,
    }
}

/// Each consonant takes the voicing of the next. `voice` is what follows the word.
fn spread_voicing(sounds: &mut Sounds, mut voice: Option<bool>) {
    for sound in sounds.iter_mut().rev().filter(|sound| sound.phoneme != Soft) {
        let pair = PAIRS.iter().find(|pair| sound.phoneme == pair.0 || sound.phoneme == pair.1);
        if let Some((&(without, with), is_voiced)) = pair.zip(voice) {
            sound.phoneme = if is_voiced { with } else { without };
        }
        // A v lets the voice of what follows it through.
        voice = imposed_voice(sound.phoneme).or(voice.filter(|_| sound.phoneme == V));
    }
}

/// A word's last consonant takes the voicing of the next word's first.
pub(crate) fn link(link: &Link, sounds: &mut Sounds) {
    let next = (link.next_sounds)();
    let first = next.iter().find(|sound| sound.phoneme != V).map(|sound| sound.phoneme);
    if !link.is_punctuated && !link.ends_line {
        spread_voicing(sounds, first.and_then(imposed_voice));
    }
}

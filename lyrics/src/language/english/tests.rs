use super::{by_rules, dictionary::WORDS, pronounce};
use crate::word::sounds::Sounds;
use crate::word::spelling::Spelling;

fn edits(one: &Sounds, other: &Sounds) -> usize {
    let mut row: Vec<usize> = (0..=other.len()).collect();
    for (index, sound) in one.iter().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], index + 1);
        for column in 0..other.len() {
            let changed = diagonal + usize::from(sound.phoneme != other[column].phoneme);
            diagonal = row[column + 1];
            row[column + 1] = changed.min(diagonal + 1).min(row[column] + 1);
        }
    }
    row[other.len()]
}

/// The rules were learnt without the words whose bytes add up to a multiple of ten.
#[test]
fn letter_rules_read_words_held_out_from_them() {
    let is_held_out = |word: &&str| {
        word.bytes().all(|sign| sign.is_ascii_lowercase())
            && word.bytes().map(u32::from).sum::<u32>() % 10 == 0
    };
    let all = WORDS.starting_with(b"").map(|(word, _)| std::str::from_utf8(word).unwrap());
    let (mut words, mut right, mut sounds, mut wrong) = (0, 0, 0, 0);
    for word in all.filter(is_held_out).map(Spelling::of) {
        let listed = pronounce(&word);
        let edits = edits(&by_rules(&word), &listed);
        (words, right) = (words + 1, right + usize::from(edits == 0));
        (sounds, wrong) = (sounds + listed.len(), wrong + edits);
    }
    let percent = |part: usize, whole: usize| 100.0 * part as f64 / whole as f64;
    let (by_word, by_sound) = (percent(right, words), 100.0 - percent(wrong, sounds));
    println!("{words} words: {by_word:.1}% of words and {by_sound:.1}% of sounds agree");
    // The manual gives 68.9% and 93.0%. Far more would mean that the rules had seen these words.
    assert!(words > 5500, "{words}");
    assert!((68.5..72.0).contains(&by_word), "{by_word}");
    assert!((92.8..94.5).contains(&by_sound), "{by_sound}");
}

//! Turns each language's word list into static tables: its words in order, and how likely each
//! letter is after each two others.

use std::{env, error::Error, fmt::Write, fs, path::PathBuf};

use unicode_normalization::UnicodeNormalization;

/// The letters, and a sign for the edge of a word.
const SIGNS: usize = 27;
/// The German list has bare stems, so its letters are counted with these after them in turn.
const GERMAN_ENDINGS: [&str; 13] =
    ["en", "e", "", "er", "t", "en", "ung", "es", "te", "lich", "et", "ige", "end"];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=data");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for code in ["es", "la", "it", "en", "de"] {
        let list = fs::read_to_string(format!("data/{code}.txt"))?;
        let mut words = Vec::new();
        for (rarity, paragraph) in list.split("\n\n").skip(1).enumerate() {
            words.extend(paragraph.split_whitespace().map(|word| (key(word), rarity, word)));
        }
        words.sort();

        let mut table = String::from("&[");
        for (key, rarity, written) in &words {
            writeln!(table, "Word {{ key: {key:?}, written: {written:?}, rarity: {rarity} }},")?;
        }
        fs::write(out.join(format!("{code}-words.rs")), table + "]")?;

        let ending = |index: usize| if code == "de" { GERMAN_ENDINGS[index % 13] } else { "" };
        let mut sample: Vec<String> =
            words.iter().enumerate().map(|(index, word)| word.0.clone() + ending(index)).collect();
        if code == "en" {
            let dictionary = fs::read_to_string("data/en-dictionary.txt")?;
            let entries = dictionary.lines().filter_map(|line| line.split_once(' '));
            sample.extend(entries.filter(|(_, rest)| *rest < "4").map(|(word, _)| key(word)));
        }
        fs::write(out.join(format!("{code}-letters.bin")), letter_costs(&sample))?;
    }
    Ok(())
}

fn key(word: &str) -> String {
    word.replace('ß', "ss").nfd().filter(char::is_ascii_lowercase).collect()
}

/// For each three signs, the surprise of the third in sixteenths of a nat. Counts are smoothed
/// towards shorter contexts in proportion to how many different signs follow (Witten and Bell).
fn letter_costs(sample: &[String]) -> Vec<u8> {
    let mut counts = [1, 2, 3].map(|order| vec![0.0f64; SIGNS.pow(order)]);
    for word in sample {
        let mut context = 0;
        for sign in word.bytes().map(|letter| usize::from(letter - b'a') + 1).chain([0]) {
            context = context % SIGNS.pow(2) * SIGNS + sign;
            for table in &mut counts {
                let size = table.len();
                table[context % size] += 1.0;
            }
        }
    }
    let cost = |three: usize| {
        let chance = counts.iter().fold(1.0 / SIGNS as f64, |shorter, table| {
            let index = three % table.len();
            let row = &table[index - index % SIGNS..][..SIGNS];
            let kinds = 2.0 * row.iter().filter(|&&count| count > 0.0).count().max(1) as f64;
            (table[index] + kinds * shorter) / (row.iter().sum::<f64>() + kinds)
        });
        (-16.0 * chance.ln()).round() as u8
    };
    (0..SIGNS.pow(3)).map(cost).collect()
}

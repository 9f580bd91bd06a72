//! Turns the `words.txt` in each language's folder into static tables: its words in order, and how
//! likely each letter is after each two others. It also tables the commonest openings of English words.

use std::{env, error::Error, fmt::Write, fs, path::Path};

use unicode_normalization::UnicodeNormalization;

#[path = "src/word/cyrillic.rs"]
mod cyrillic;
#[path = "src/language/english/openings.rs"]
mod openings;

/// The letters, and a sign for the edge of a word.
const SIGNS: usize = 27;
/// A list of bare stems names endings on a line that starts so, with commas between them. Its
/// letters are counted with each ending in turn after a stem.
const ENDINGS: &str = "# endings:";

fn main() -> Result<(), Box<dyn Error>> {
    // A new folder is noticed because it is added to the list in this file.
    println!("cargo::rerun-if-changed=src/language/mod.rs");
    for entry in fs::read_dir("src/language")? {
        let folder = entry?.path();
        if folder.join("words.txt").is_file() {
            write_tables(&folder, Path::new(&env::var("OUT_DIR")?))?;
        }
    }
    let dictionary = read(Path::new("src/language/english/dictionary.txt"))?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("openings.txt"), openings(&dictionary))?)
}

/// Gives sorted lines of an opening's key and its codes.
fn openings(dictionary: &str) -> Vec<u8> {
    let entries = dictionary.lines().filter_map(|line| line.split_once(' '));
    let words: Vec<_> = entries.map(|(word, value)| (word.as_bytes(), value.as_bytes())).collect();
    let mut lines = Vec::new();
    for letters in 1..words.iter().map(|word| word.0.len()).max().unwrap_or(0) {
        let groups = words.chunk_by(|a, b| a.0.get(..letters) == b.0.get(..letters));
        for group in groups.filter(|group| group.len() > openings::MOST_VOTERS) {
            let Some(opening) = group[0].0.get(..letters) else { continue };
            lines.extend((0..=letters).filter_map(|syllables| {
                let codes = openings::vote(group.iter().copied(), letters, syllables)?;
                Some([&openings::table_key(opening, syllables), &b" "[..], codes, b"\n"].concat())
            }));
        }
    }
    lines.sort();
    lines.concat()
}

fn read(path: &Path) -> std::io::Result<String> {
    println!("cargo::rerun-if-changed={}", path.display());
    fs::read_to_string(path)
}

fn write_tables(folder: &Path, out: &Path) -> Result<(), Box<dyn Error>> {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let list = read(&folder.join("words.txt"))?;
    let mut words = Vec::new();
    for (rarity, paragraph) in list.split("\n\n").skip(1).enumerate() {
        words.extend(paragraph.split_whitespace().map(|word| (key(word), rarity, word)));
    }
    words.sort();

    let mut table = String::from("{ use crate::word::lexicon::Word; &[");
    for (key, rarity, written) in &words {
        writeln!(table, "Word {{ key: {key:?}, written: {written:?}, rarity: {rarity} }},")?;
    }
    fs::write(out.join(format!("{name}-words.rs")), table + "] }")?;

    let endings = list.lines().find_map(|line| line.strip_prefix(ENDINGS)).unwrap_or_default();
    let inflected = words.iter().zip(endings.split(',').cycle());
    let mut sample: Vec<String> =
        inflected.map(|(word, ending)| word.0.clone() + ending.trim()).collect();
    // A dictionary's line has a word and then a digit for its rarity. The commoner words count.
    let dictionary = folder.join("dictionary.txt");
    if dictionary.is_file() {
        let dictionary = read(&dictionary)?;
        let entries = dictionary.lines().filter_map(|line| line.split_once(' '));
        sample.extend(entries.filter(|(_, rest)| *rest < "4").map(|(word, _)| key(word)));
    }
    Ok(fs::write(out.join(format!("{name}-letters.bin")), letter_costs(&sample))?)
}

fn key(word: &str) -> String {
    let mut key = String::new();
    for sign in word.replace('ß', "ss").replace('œ', "oe").nfd() {
        key.extend(cyrillic::modern(sign).map(cyrillic::latin));
        key.extend(Some(sign).filter(char::is_ascii_lowercase));
    }
    key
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

//! Scores are performed as a choir would perform them.

mod accompaniment;
#[path = "../files/mod.rs"]
mod files;
mod marks;
mod notation;
mod ornaments;
mod parts;
mod repertoire;
mod sheet;
mod unfolding;
mod verses;

use cantoria_score::{Options, Part, Score};

/// One of the small scores in `cases`.
fn case(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/cases/{name}.musicxml", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn verses(text: &str) -> Options {
    Options { verses: text.parse().unwrap(), ..Options::default() }
}

fn names(score: &Score) -> Vec<&str> {
    score.parts.iter().map(|part| &*part.name).collect()
}

fn words_of(score: &Score) -> Vec<String> {
    score.parts.iter().map(Part::words).collect()
}

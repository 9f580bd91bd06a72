//! The demo pieces agree with their sources, and are good music.
//!
//! A source has `title`, `tempo`, `meter` and `velocity` lines, and lines of notes that begin with
//! a part's name: `F#4:2` lasts two beats and `r` is a rest. A `words` line has a syllable for each
//! note of the line above, or `_` to hold one.
//!
//! `REMAKE_DEMO=1 cargo test -p cantoria-score --test demo` writes the MIDI files again.

mod files;

use std::path::{Path, PathBuf};

use cantoria_dsp::{Lyric, Section};
use cantoria_score::{Options, Part, Score};
use files::midi::{Track, of_type, track};

const PARTS: [&str; 4] = ["Soprano", "Alto", "Tenor", "Bass"];

fn asset(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../assets/demo").join(name)
}

fn made_from_source(piece: &str) -> Vec<u8> {
    let source = std::fs::read_to_string(asset(&format!("{piece}.txt"))).unwrap();
    let mut tracks = vec![track("")];
    tracks.extend((0..4).map(|n| track(PARTS[usize::from(n)]).channel(n).program(52)));
    let (mut index, mut velocity) = (0, 90);
    for (field, value) in source.lines().filter_map(|line| line.split_once(' ')) {
        if field != "words" {
            index = PARTS.iter().position(|&part| part == field).map_or(0, |part| part + 1);
        }
        let so_far: Track = tracks[index].clone();
        tracks[index] = match field {
            "#" => so_far,
            "title" => so_far.meta(0.0, 3, value),
            "tempo" => so_far.tempo(0.0, value.parse().unwrap()),
            "meter" => so_far.meter(0.0, value[..1].parse().unwrap(), value[2..].parse().unwrap()),
            "velocity" => {
                velocity = value.parse().unwrap();
                so_far
            }
            "words" => so_far.lyrics(lyric_events(value)),
            _ => so_far.velocity(velocity).notes(value),
        };
    }
    of_type(1, &tracks)
}

/// A space ends each word, as the MIDI Association recommends.
fn lyric_events(words: &str) -> String {
    let event = |syllable: &str| match syllable.strip_suffix('-') {
        _ if syllable == "_" => ".".to_owned(),
        Some(joined) => joined.to_owned(),
        None => format!("{syllable} "),
    };
    words.split_whitespace().filter(|word| *word != "|").map(event).collect::<Vec<_>>().join("|")
}

fn score(piece: &str) -> Score {
    Score::read(&made_from_source(piece), &Options::default()).unwrap()
}

#[test]
fn each_midi_file_is_what_its_source_makes() {
    for piece in ["demo", "vowels"] {
        let path = asset(&format!("{piece}.mid"));
        if std::env::var_os("REMAKE_DEMO").is_some() {
            std::fs::write(&path, made_from_source(piece)).unwrap();
        }
        assert!(std::fs::read(path).unwrap() == made_from_source(piece), "{piece}.mid is stale");
    }
}

#[test]
fn every_section_sings_the_five_vowels() {
    let score = score("vowels");
    assert_eq!(score.parts.iter().map(|part| part.section).collect::<Vec<_>>(), Section::ALL);
    for part in &score.parts {
        assert_eq!(part.phonemes().collect::<Vec<_>>(), ["a", "e", "i", "o", "u"]);
    }
}

#[test]
fn every_section_sings_the_whole_poem_within_its_range() {
    let score = score("demo");
    assert_eq!(score.warnings, []);
    assert!((30.0..45.0).contains(&score.song().seconds()));
    for part in &score.parts {
        let poem = "Por una mirada, un mundo; por una sonrisa, un cielo; por un beso… ¡yo no sé \
                    qué te diera por un beso!";
        assert_eq!((part.words().as_str(), part.language.code()), (poem, "es"));
        assert!(part.notes.iter().all(|note| part.section.range().contains(&note.key)));
        assert!(part.notes.iter().any(|note| note.lyric == Lyric::Hold));
        assert_eq!(part.notes[part.notes.len() - 1].end, score.end());
    }
}

#[test]
fn no_two_parts_cross_or_move_in_fifths_or_octaves() {
    for score in ["demo", "vowels"].map(score) {
        let mut times: Vec<_> =
            score.parts.iter().flat_map(|p| &p.notes).map(|n| n.start).collect();
        times.sort_unstable();
        let key = |part: &Part, time| part.notes.iter().rfind(|n| n.start <= time).unwrap().key;
        for (index, upper) in score.parts.iter().enumerate() {
            for (lower, step) in
                score.parts[index + 1..].iter().flat_map(|p| times.windows(2).map(move |s| (p, s)))
            {
                let [from, to] = [0, 1]
                    .map(|n| key(upper, step[n]).checked_sub(key(lower, step[n])).unwrap() % 12);
                let moves = key(upper, step[0]) != key(upper, step[1]);
                assert!(
                    !(moves && from == to && [0, 7].contains(&to)),
                    "{} and {} at {step:?}",
                    upper.name,
                    lower.name
                );
            }
        }
    }
}

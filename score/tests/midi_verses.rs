//! Several verses in one MIDI file.

mod files;

use files::midi::{Track, midi, track};
use files::*;

const TUNE: &str = "G4 A4 B4 C5 B4 A4 G4 A4";

fn soprano() -> Track {
    track("Soprano").notes(TUNE)
}

const VERSES: [&str; 3] = [
    "La|lu-|na|bri-|lla|de|no-|che",
    "El|vien-|to|can-|ta|muy|fuer-|te",
    "Mi|ni-|ño|duer-|me|tran-|qui-|lo",
];
const WORDS: [&str; 3] =
    ["La luna brilla de noche", "El viento canta muy fuerte", "Mi niño duerme tranquilo"];

#[track_caller]
fn assert_has_the_three_verses(file: &[u8]) {
    let first = read(file);
    assert_eq!((first.verses, first.parts.len(), &*first.parts[0].words()), (3, 1, WORDS[0]));
    assert_warns(&first, "--verse");
    for (index, words) in WORDS.iter().enumerate() {
        assert_eq!(read_with(file, verse(index + 1)).parts[0].words(), *words);
    }
    assert!(try_read(file, &verse(4)).unwrap_err().to_string().contains("the last is verse 3"));
}

#[test]
fn verses_on_one_tick_are_told_apart() {
    assert_has_the_three_verses(&midi(&[VERSES.iter().fold(soprano(), Track::lyrics)]));
}

#[test]
fn verses_on_one_tick_take_turns_in_a_written_out_repeat() {
    let once = |tune: Track| VERSES[..2].iter().fold(tune.notes(TUNE), Track::lyrics);
    let score = read(midi(&[once(once(track("Soprano")))]));
    assert_eq!(score.parts[0].words(), WORDS[..2].join(" "));
}

#[test]
fn verses_on_parallel_tracks_are_put_in_order() {
    let words = |name: &str, events: &str| track(name).rhythm(TUNE).lyrics(events);
    assert_has_the_three_verses(&midi(&[
        soprano(),
        words("", VERSES[0]),
        words("", VERSES[1]),
        words("", VERSES[2]),
    ]));
    let named =
        [words("altosIII:", VERSES[2]), words("altosII:", VERSES[1]), words("altos:", VERSES[0])];
    assert_has_the_three_verses(&midi(&[&[soprano()], &named[..]].concat()));
    let numbered = [2, 1, 0].map(|verse| words("", &format!("{}. {}", verse + 1, VERSES[verse])));
    assert_has_the_three_verses(&midi(&[&[soprano()], &numbered[..]].concat()));
}

#[test]
fn a_later_verse_keeps_the_refrain_of_the_first() {
    let first = track("").rhythm(TUNE).lyrics("La|lu-|na|va|A-|le-|lu-|ya");
    let second = track("").rhythm(TUNE).lyrics("El|vien-|to|no");
    assert_eq!(
        read_with(midi(&[soprano(), second, first]), verse(2)).parts[0].words(),
        "El viento no Aleluya"
    );
}

//! How often the music is sung for its verses.

use cantoria_score::{Error, Verses};

use crate::files::midi::{midi, track};
use crate::files::xml::*;
use crate::files::*;
use crate::{verses, words_of};

const LINES: [&str; 3] = ["La lu- na va", "El vien- to es", "Mi ca- sa ya"];

fn strophe() -> String {
    sung("G4 A4 B4 C5", &LINES)
}

fn sings(measures: &[String], which: &str) -> String {
    read_with(solo(measures), verses(which)).parts[0].words()
}

#[test]
fn verses_are_asked_for_by_number_list_or_range() {
    let parsed = ["2", "All", "1,3", "2-4, 1"].map(|text| text.parse::<Verses>().unwrap());
    let lists = [vec![1, 3], vec![2, 3, 4, 1]].map(Verses::Listed);
    assert_eq!((&parsed[..2], &parsed[2..]), (&[Verses::One(2), Verses::All][..], &lists[..]));
    assert!(
        ["", "0", "3-1", "1,", "x", "1-1000"].iter().all(|text| text.parse::<Verses>().is_err())
    );
    let missing = try_read(solo(&[strophe()]), &verses("1,4"));
    assert_eq!(missing, Err(Error::NoSuchVerse { wanted: 4, last: 3 }));
}

#[test]
fn each_verse_has_the_refrain() {
    let hymn = [strophe(), sung("G4 A4 B4 C5", &["A- le- lu- ya"])];
    assert_eq!(sings(&hymn, "3,1"), "Mi casa ya Aleluya La luna va Aleluya");
}

#[test]
fn further_verses_go_round_the_repeat_and_leave_its_last_ending_for_the_last() {
    let song = [
        sung("G4", &["Oh"]),
        FORWARD.to_owned() + &strophe(),
        ending("1", &(sung("G4", &["y"]) + BACKWARD)),
        ending("2", &sung("G4 G4", &["A- mén"])),
    ];
    assert_eq!(sings(&song, "all"), "Oh La luna va y El viento es y Mi casa ya Amén");
    assert_eq!(sings(&song, "1,3"), "Oh La luna va y Mi casa ya Amén");
    assert_warns(&read(solo(&song)), "not all of the 3 verses");
}

#[test]
fn a_refrain_that_comes_first_comes_between_the_verses_and_last() {
    let song = [sung("G4 A4", &["Can- ta"]) + &words("Fine"), strophe() + &words("D.C. al Fine")];
    assert_eq!(sings(&song, "all"), "Canta La luna va Canta El viento es Canta Mi casa ya Canta");
}

#[test]
fn a_repeat_inside_a_verse_keeps_to_that_verse() {
    let close = sung("G4 A4 B4", &["so- bre mí", "con a- mor", "pa- ra ti"]);
    let song = [strophe(), format!("{FORWARD}{close}{BACKWARD}")];
    assert_eq!(read(solo(&song)).parts[0].words(), "La luna va sobre mí sobre mí");
    assert_eq!(sings(&song, "2-3"), "El viento es con amor con amor Mi casa ya para ti para ti");
}

#[test]
fn endings_with_no_repeat_sign_belong_to_the_verses() {
    let hymn = [strophe(), ending("1, 2", &sung("G4", &["y"])), ending("3", &sung("G4", &["fin"]))];
    assert_eq!(sings(&hymn, "all"), "La luna va y El viento es y Mi casa ya fin");
}

#[test]
fn a_parts_own_words_are_not_taken_for_another_verse() {
    let soprano = [strophe() + BACKWARD];
    let bass = [sung("C3 C3 G3 C3", &["Don din dan don"]) + BACKWARD];
    let score = read(score(&[("Soprano", &soprano), ("Bass", &bass)]));
    assert_eq!(words_of(&score)[1], "Don din dan don Don din dan don");
}

#[test]
fn verses_under_different_staves_need_no_labels() {
    let notes = "G4 ".repeat(13);
    let lines = [
        "Praise the Lord of all things bright and sing his name through day light",
        "Come ye peo- ple raise your song to him who made ev- er",
    ];
    let [upper, lower] = lines.map(|line| [sung(&notes, &[line])]);
    let score = read_with(score(&[("Soprano", &upper), ("Alto", &lower)]), verses("all"));
    let words = words_of(&score);
    assert!(words[0] == words[1] && words[0].starts_with("Praise") && words[0].ends_with("ever"));
}

#[test]
fn a_midi_files_verses_follow_one_another_with_their_accompaniment() {
    let tune = track("Soprano").notes("G4 A4 B4 C5");
    let tune = tune.lyrics("La |lu|na |va ").lyrics("El |vien|to |es ");
    let piano = track("Piano").channel(1).notes("C3+E3+G3:4");
    let score = read_with(midi(&[tune, piano]), verses("all"));
    assert_eq!(words_of(&score), ["La luna va El viento es"]);
    let (notes, played) = (times(&score), score.accompaniment().remove(0).notes);
    assert_eq!((notes[3].1, notes[4].0, played.len(), played[3].start), (3.88, 5.0, 6, 5.0));
}

#[test]
fn numbered_verses_with_the_same_words_are_each_sung() {
    let file = solo(&[sung("G4 A4 B4", &["1.Sing to God", "2.Sing to God"])]);
    assert_warns(&read(&file), "not all of the 2 verses");
    assert_eq!(words_of(&read_with(&file, verses("all"))), ["Sing to God Sing to God"]);
}

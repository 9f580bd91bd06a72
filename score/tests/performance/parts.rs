//! Who sings what.

use cantoria_score::Options;

use crate::files::xml::*;
use crate::files::*;
use crate::{names, words_of};

fn line(notes: &str) -> [String; 1] {
    [sung(notes, &["La lu- na va so- bre el mar"])]
}

#[test]
fn basses_who_divide_both_have_all_the_words() {
    let score = read(score(&[("Bass", &line("C3 D3 E3 F3 G2+G3 D3 E3 C3"))]));
    assert_eq!(names(&score), ["Bass 1", "Bass 2"]);
    assert_eq!(words_of(&score), ["La luna va sobre el mar"; 2]);
    assert_eq!([keys(&score.parts[0])[4], keys(&score.parts[1])[4]], [55, 43]);
}

#[test]
fn a_songs_alternative_notes_make_no_second_singer() {
    let file = score(&[("Singstimme", &line("G4 A4 B4 C5 E5+G5 C5 B4 G4"))]);
    let score = read(&file);
    assert_eq!((names(&score), score.has_accompaniment()), (vec!["Singstimme"], false));
    assert_warns(&score, "bar 1: alternative notes");
    let parts = vec!["Singstimme divisi".into()];
    let lower = read_with(&file, Options { parts, ..Options::default() });
    assert_eq!(keys(&lower.parts[0]), [67, 69, 71, 72, 76, 72, 71, 67]);
}

#[test]
fn a_passage_marked_solo_has_one_singer_until_all_join() {
    let measures =
        [words("Solo") + &sung("G4 A4", &["La luz"]), words("Tutti") + &sung("B4 C5", &["A- mén"])];
    let score = read(solo(&measures));
    let found = |name: &str| score.parts.iter().find(|part| part.name == name).unwrap();
    assert_eq!(
        (found("Soprano solo").words(), found("Soprano solo").is_solo),
        ("La luz".into(), true)
    );
    assert_eq!((found("Soprano").words(), found("Soprano").is_solo), ("Amén".into(), false));
}

#[test]
fn a_baritone_solo_in_the_treble_clef_is_sung_by_a_man() {
    let score = read(score(&[("Baritone Solo", &line("G4 A4 B4 C5 D5 C5 B4 G4"))]));
    assert_eq!((voices(&score), keys(&score.parts[0])[0]), (vec!["bass"], 55));
}

#[test]
fn an_instrument_that_is_named_for_its_size_is_not_a_doubled_voice() {
    let (tune, low) = (line("G4 A4 B4 C5 D5 C5 B4 G4"), [sung(&"G3 ".repeat(8), &[])]);
    for name in ["Alto Sax", "Tenor Trombone", "Basso continuo"] {
        assert_eq!(read(score(&[("Soprano", &tune), (name, &low)])).unsung, [name]);
    }
    let doubled = read(score(&[("Soprano", &tune), ("Tenor, Trombone", &low)]));
    assert_eq!(voices(&doubled), ["soprano", "tenor"]);
}

#[test]
fn an_ossia_staff_is_not_a_part() {
    let tune = [sung(&"G4 ".repeat(18), &[&"la ".repeat(18)])];
    let score = read(score(&[("Voice", &[sung("r G5 r:16", &["la"])]), ("Voice", &tune)]));
    assert_eq!(score.parts.iter().map(|part| part.notes.len()).collect::<Vec<_>>(), [18]);
    assert_warns(&score, "alternative notes");
}

#[test]
fn neither_a_dash_nor_a_word_left_open_runs_into_the_next_word() {
    let score =
        read(solo(&[sung("G4 G4 G4 G4", &["Nacht– mir graut- Und"]).replace("end", "single")]));
    assert_eq!(words_of(&score), ["Nacht mir graut Und"]);
}

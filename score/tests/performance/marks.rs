//! A score's marks reach the engine, and a MIDI file, as what they are.

use cantoria_dsp::Delivery::{self, *};
use cantoria_dsp::{Articulation, Join, Note};
use cantoria_score::{BEAT, Score};

use crate::files::midi::{midi, track};
use crate::files::xml::*;
use crate::files::*;

fn articulations(score: &Score) -> Vec<Articulation> {
    score.song().lines[0].notes.iter().map(|note| note.articulation).collect()
}

fn deliveries(score: &Score, part: usize) -> Vec<Delivery> {
    score.parts[part].notes.iter().map(|note| note.articulation.delivery).collect()
}

#[test]
fn each_accent_has_its_own_attack_and_a_tenuto_its_weight() {
    let marked =
        ["tenuto", "accent", "strong-accent", "soft-accent"].map(|it| articulated("G4", it));
    let score =
        read(solo(&[note("G4", "") + &marked.concat() + &dynamic("sfz") + &sung("G4 G4", &[])]));
    let attacks: Vec<f32> = articulations(&score).iter().map(|it| it.attack).collect();
    assert_eq!(attacks, [0.0, 0.0, 0.5, 1.0, -0.8, 1.0, 0.0]);
    let notes = &score.parts[0].notes;
    assert!(notes[0].velocity < notes[1].velocity && notes[1].velocity < notes[2].velocity);
    assert_eq!((notes[1].end, notes[6].velocity), (2 * BEAT, notes[0].velocity));
}

#[test]
fn a_fortepiano_starts_loud_and_is_then_as_soft_as_the_next_note() {
    let line = read(solo(&[dynamic("fp") + &sung("G4:2 G4", &[])])).song().lines.remove(0);
    let [loud, soft] = [0, 1].map(|note| Note::level_db(line.notes[note].velocity));
    assert!(loud > soft + 5.0 && (loud + line.swell.at(1.0) - soft).abs() < 0.01);
}

#[test]
fn a_dot_is_staccato_alone_but_not_under_a_line_or_after_a_tie() {
    let tied = note("G4", r#"<tie type="start"/>"#) + &articulated("G4", "staccato");
    let notes = [articulated("G4", "staccato"), articulated("G4", "staccato tenuto"), tied];
    let score = read(solo(&[notes.concat()]));
    assert_eq!(times(&score), [(0.0, 1.0), (1.0, 1.75), (2.0, 3.5)]);
    let staccatos: Vec<bool> = articulations(&score).iter().map(|it| it.staccato).collect();
    assert_eq!(staccatos, [true, false, false]);
}

#[test]
fn slurs_breaths_and_glissandi_say_how_a_note_follows_the_last() {
    let [slur, end, glissando] =
        [r#"<slur type="start"/>"#, r#"<slur type="stop"/>"#, r#"<glissando type="start"/>"#];
    let notes = [
        marked("G4", slur),
        marked("A4", end),
        articulated("B4", "breath-mark"),
        marked("G4:2", glissando),
        marked("D5", glissando),
    ];
    let made = articulations(&read(solo(&[notes.concat()])));
    let joins: Vec<Join> = made.iter().map(|it| it.join).collect();
    assert_eq!(joins, [Join::Usual, Join::Slurred, Join::Usual, Join::AfterBreath, Join::Slurred]);
    assert_eq!((made[4].glide_seconds, made[3].falls, made[4].falls), (1.2, false, true));
}

#[test]
fn a_breath_keeps_a_fifth_of_a_second_at_a_quick_tempo() {
    let quick = r#"<sound tempo="200"/>"#.to_owned();
    let score =
        read(solo(&[note("r", ""), quick + &articulated("G4:2", "breath-mark") + &note("G4", "")]));
    assert_eq!(times(&score), [(1.0, 1.4), (1.6, 1.9)]);
}

#[test]
fn a_word_over_the_staff_sets_the_voice_until_another_ends_it() {
    for (remark, delivery) in [
        ("whispered", Whispered),
        ("(geflüstert)", Whispered),
        ("Spoken", Spoken),
        ("parlato", Spoken),
        ("shout!", Shouted),
        ("a bocca chiusa", Hummed),
        ("b.c.", Hummed),
        ("B.C.", Sung),
        ("Speak, Lord", Sung),
        ("parlando", Sung),
    ] {
        let [first, middle, last] =
            ["Now", "we are", "here"].map(|it| sung(&"G4 ".repeat(it.split(' ').count()), &[it]));
        let score = read(solo(&[first + &words(remark) + &middle, words("ord.") + &last]));
        assert_eq!(deliveries(&score, 0), [Sung, delivery, delivery, Sung], "{remark}");
    }
}

#[test]
fn humming_ends_where_the_words_come_back_and_borrows_none() {
    let tune = sung("G4 A4 B4 C5", &["Praise the Lord now"]);
    let lower = words("Hum") + &sung("G3 G3 G3 E3", &["_ _ _ now"]);
    let score = read(score(&[("Soprano", &[tune]), ("Bass", &[lower])]));
    assert_eq!(deliveries(&score, 1), [Hummed, Hummed, Hummed, Sung]);
    assert_eq!(score.parts[1].phonemes().collect::<Vec<_>>(), ["m", "m", "m", "naʊ"]);
    assert_eq!(deliveries(&score, 0), [Sung; 4]);
}

#[test]
fn a_lyric_may_ask_for_humming_but_the_word_hum_is_sung() {
    for (lyric, delivery) in [
        ("<humming/>", Hummed),
        ("<text>(hum)</text>", Hummed),
        ("<text>Hum</text><extend/>", Hummed),
        ("<text>b.c.</text>", Hummed),
        ("<text>mmm</text>", Hummed),
        ("<text>hum</text>", Sung),
    ] {
        let asked = note("G4", &format!("<lyric>{lyric}</lyric>")) + &note("A4", "");
        let score = read(solo(&[under(&note("G4", ""), "bees")
            + &asked
            + &under(&note("G4", ""), "here")]));
        assert_eq!(deliveries(&score, 0), [Sung, delivery, delivery, Sung], "{lyric}");
    }
}

#[test]
fn crossed_heads_are_spoken_or_shouted_and_the_next_plain_head_is_sung() {
    let crossed = under(&note("B4", "<notehead>x</notehead>"), "hey");
    let plain = under(&note("G4", ""), "now");
    let score = read(solo(&[crossed.clone() + &words("shout") + &crossed + &plain]));
    assert_eq!(deliveries(&score, 0), [Spoken, Shouted, Sung]);
    let lost: Vec<String> = score.lost_in_midi().iter().map(|it| score.explain(it)).collect();
    assert!(lost.len() == 2 && lost[1].starts_with("bar 1: MIDI cannot shout"), "{lost:?}");
}

#[test]
fn notes_before_any_word_are_wordless() {
    let score = read(solo(&[sung("G4 A4 B4 C5", &["_ _ now _"])]));
    assert_eq!(deliveries(&score, 0), [Wordless, Wordless, Sung, Sung]);
    assert_eq!(deliveries(&read(midi(&[track("Alto").notes("C4 D4")])), 0), [Wordless; 2]);
}

#[test]
fn a_converted_file_keeps_slides_trills_and_hairpins() {
    let wedge = |kind| direction(&format!(r#"<wedge type="{kind}"/>"#));
    let score = read(solo(&[
        marked("G4", r#"<slide type="start"/>"#) + &note("D5", "") + &articulated("G4", "scoop"),
        dynamic("p") + &wedge("crescendo") + &ornamented("G4:2", "<trill-mark/>") + &wedge("stop"),
        dynamic("f") + &note("G4", ""),
    ]));
    let [own, back] = [score.song(), read(score.to_midi()).song()].map(|mut it| it.lines.remove(0));
    let glides: Vec<f32> = back.notes.iter().map(|it| it.articulation.glide_seconds).collect();
    assert!((glides[1] - 0.6).abs() < 0.01 && glides[2] == 0.0, "{glides:?}");
    assert!(back.bend.at(2.0) < -3.0 && back.bend.at(2.5) == 0.0);
    for seconds in [3.03, 3.11, 3.51, 4.95] {
        let [own, back] = [&own, &back].map(|line| {
            (line.bend.at(seconds), Note::level_db(line.notes[3].velocity) + line.swell.at(seconds))
        });
        assert!((own.0 - back.0).abs() < 0.1 && (own.1 - back.1).abs() < 0.3, "{own:?} {back:?}");
    }
}

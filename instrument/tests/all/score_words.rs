//! A loaded score gives its words to the notes that a host plays.

use cantoria_dsp::Section;
use cantoria_instrument::{Correction, Document, Param, SavedScore};

use crate::harness::Harness;
use crate::takes::{Stroke, Take, stroke, words_of};

const SOPRANO: [u8; 4] = [67, 69, 71, 72];
const ALTO: [u8; 4] = [67, 65, 67, 64];

/// Two parts open in unison on different words, at 60 beats a minute.
fn duet(has_words: bool) -> SavedScore {
    let part = |id: &str, keys: [u8; 4], words: [&str; 4]| {
        let notes = keys.iter().zip(words).map(|(key, word)| {
            let step = &"C.D.EF.G.A.B"[usize::from(key % 12)..][..1];
            let lyric = format!("<lyric><text>{word}</text></lyric>");
            format!(
                "<note><pitch><step>{step}</step><octave>{}</octave></pitch>\
                 <duration>1</duration>{}</note>",
                key / 12 - 1,
                if has_words && !word.is_empty() { &lyric } else { "" }
            )
        });
        let notes: String = notes.collect();
        format!("<part id='{id}'><measure><sound tempo='60'/>{notes}</measure></part>")
    };
    let text = format!(
        "<score-partwise><part-list><score-part id='s'><part-name>Soprano</part-name></score-part>\
         <score-part id='a'><part-name>Alto</part-name></score-part></part-list>{}{}</score-partwise>",
        part("s", SOPRANO, ["la", "sol", "", "mi"]),
        part("a", ALTO, ["tu", "no", "se", "pan"])
    );
    SavedScore { bytes: text.as_bytes().into(), ..SavedScore::default() }
}

fn holding(score: SavedScore, words: &str) -> Harness {
    let choices = [("playback".into(), "words".into()), ("language".into(), "es".into())].into();
    let mut choir = Harness::open(Document {
        score: Some(score),
        words: words.into(),
        choices,
        ..Document::default()
    });
    choir.beat = Some(0.0);
    choir
}

fn line(keys: [u8; 4], channel: u8, start: f64, step: f64) -> Vec<Stroke> {
    let starts = (0..).map(|note| start + step * f64::from(note));
    keys.into_iter()
        .zip(starts)
        .map(|(key, at)| Stroke { channel, ..stroke(key, at, at + step) })
        .collect()
}

fn words(choir: &mut Harness, strokes: Vec<Stroke>) -> String {
    let moments: Vec<_> = strokes.iter().map(|note| note.down + 0.2).collect();
    words_of(&Take::of(strokes).play(choir, 0.0, &moments))
}

#[test]
fn each_note_takes_the_syllable_and_section_of_its_part_on_one_channel_or_two() {
    for alto_channel in [0, 1] {
        let take =
            Take::of([line(SOPRANO, 0, 0.0, 0.5), line(ALTO, alto_channel, 0.0, 0.5)].concat());
        let heard = take.play(&mut holding(duet(true), "fa fa"), 0.0, &[0.2, 0.7, 1.2, 1.7]);
        let of = |section: Section| {
            let own = heard.iter().flatten().filter(|note| note.0 == section);
            own.map(|note| note.2.as_str()).collect::<Vec<_>>().join(" ")
        };
        assert_eq!([Section::Soprano, Section::Alto].map(of), ["la so ol mi", "tu no se pan"]);
    }
}

#[test]
fn the_score_is_silent_while_it_only_gives_words() {
    assert_eq!(holding(duet(true), "").wait(1.0), [0.0; 4]);
}

#[test]
fn the_part_is_found_from_the_notes_or_the_tracks_name_or_is_chosen() {
    let alto = || line(ALTO, 0, 0.0, 0.5);
    let mut choir = holding(duet(true), "");
    assert_eq!(words(&mut choir, alto()), "la no se pan", "a unison tells nothing");
    choir.beat = Some(0.0);
    assert_eq!(words(&mut choir, alto()), "tu no se pan");
    let mut choir = holding(duet(true), "");
    choir.store.set_track_name("Altos (left)");
    assert_eq!(words(&mut choir, alto()), "tu no se pan");
    let mut choir = holding(SavedScore { words_part: Some("Alto".into()), ..duet(true) }, "");
    assert_eq!(words(&mut choir, line(SOPRANO, 0, 0.0, 0.5)), "tu no se pan");
}

#[test]
fn a_player_may_be_late_an_octave_off_or_on_a_wrong_key() {
    let mut choir = holding(duet(true), "");
    assert_eq!(words(&mut choir, line([55, 57, 70, 60], 0, 0.09, 0.5)), "la so ol mi");
}

#[test]
fn a_host_with_no_tempo_is_followed_at_the_scores_own() {
    let mut choir = holding(SavedScore { start_beat: 2.0, ..duet(true) }, "");
    choir.has_tempo = false;
    assert_eq!(words(&mut choir, line(SOPRANO, 0, 2.0, 1.0)), "la so ol mi");

    let mut choir = Harness::open(Document { score: Some(duet(true)), ..Document::default() });
    (choir.beat, choir.has_tempo) = (Some(0.0), false);
    choir.wait(3.0);
    assert!((choir.instrument.meters().playhead.unwrap() - 3.0).abs() < 0.01);
}

#[test]
fn notes_that_a_host_reports_early_by_the_latency_find_their_syllables() {
    let mut choir = holding(SavedScore { start_beat: 1.0, ..duet(true) }, "");
    choir.set(Param::LookAhead, "on");
    choir.store.set_track_name("Alto");
    assert_eq!(words(&mut choir, line(ALTO, 0, 0.3, 0.5)), "tu no se pan");
}

#[test]
fn notes_of_the_score_take_its_words_with_playback_off_unless_there_are_typed_ones() {
    for (typed, sung) in [("", "la so ol mi"), ("fa", "fa fa fa fa")] {
        let mut choir = holding(duet(true), typed);
        choir.set(Param::Playback, "off");
        assert_eq!(words(&mut choir, line(SOPRANO, 0, 0.0, 0.5)), sung);
    }
}

#[test]
fn a_corrected_syllable_is_sung_and_saved() {
    let correction =
        |beat, was: &str, text: &str| Correction { beat, was: was.into(), text: text.into() };
    let corrections =
        vec![correction(0.0, "la", "fe"), correction(2.0, "", "tu"), correction(3.0, "no", "x")];
    let mut choir = holding(SavedScore { corrections, ..duet(true) }, "").reopen();
    choir.beat = Some(0.0);
    assert_eq!(words(&mut choir, line(SOPRANO, 0, 0.0, 0.5)), "fe sol tu mi");
}

#[test]
fn a_wordless_score_takes_the_typed_words_as_they_change() {
    let mut choir = holding(duet(false), "luna mesa");
    assert_eq!(words(&mut choir, line(ALTO, 1, 0.0, 0.5)), "lu na me sa");
    let own = [(Section::Alto, "tu no se pan".into()), (Section::Bass, "fa".into())].into();
    choir.store.set_words("luna mesa".into(), &own, &choir.settings);
    choir.beat = Some(0.0);
    assert_eq!(words(&mut choir, line(ALTO, 1, 0.0, 0.5)), "tu no se pan");
}

//! The pitches, times, repeats and marks of MusicXML files.

mod files;

use cantoria_dsp::Note;
use cantoria_score::BEAT;
use files::xml::*;
use files::*;

/// The measures in the order sung. Each is one note of the scale, and `@` stands for it.
fn order(measures: &[&str]) -> String {
    let scale = ["C4", "D4", "E4", "F4", "G4", "A4"];
    let measures: Vec<_> =
        measures.iter().zip(scale).map(|(text, key)| text.replace('@', &note(key, ""))).collect();
    let letter = |key| char::from(b"C D EF G A"[usize::from(key) - 60]);
    keys(&read(solo(&measures)).parts[0]).into_iter().map(letter).collect()
}

#[test]
fn repeats_and_endings_are_unfolded() {
    let (open, close) = (&*format!("{FORWARD}@"), &*format!("@{BACKWARD}"));
    assert_eq!(order(&["@", close, "@"]), "CDCDE");
    assert_eq!(order(&["@", open, close, close]), "CDEDEFF");
    assert_eq!(order(&[&close.replace("/>", r#" times="3"/>"#), "@"]), "CCCD");
    assert_eq!(order(&["@", &ending("1", close), &ending("2", "@"), "@", close]), "CDCEFGFG");
    assert_eq!(order(&["@", &ending("1, 2", close), &ending("3", "@")]), "CDCDCE");
    assert_eq!(order(&["@", &ending("1,3", close), &ending("2,4", close)]), "CDCECDCE");
    assert_eq!(order(&["@", &ending("1", close), "@"]), "CDCE");
    assert_eq!(order(&["@", &ending("1", "@"), close, &ending("2", "@")]), "CDECF");
}

#[test]
fn jumps_are_followed_whether_sounds_or_words_give_them() {
    let sound = |attribute: &str| format!(r#"@<sound {attribute}="yes"/>"#);
    let target = |attribute: &str| format!(r#"<sound {attribute}="yes"/>@"#);
    let says = |text: &str| format!("@{}", words(text));
    let sign = |name: &str| format!("{}@", direction(&format!("<{name}/>")));
    assert_eq!(order(&["@", &sound("fine"), &sound("dacapo")]), "CDECD");
    assert_eq!(order(&["@", &says("Fine"), &says("D.C. al Fine")]), "CDECD");
    assert_eq!(
        order(&["@", &target("segno"), &sound("tocoda"), &sound("dalsegno"), &target("coda")]),
        "CDEFDEG"
    );
    assert_eq!(
        order(&["@", &sign("segno"), &says("To Coda"), &says("D.S. al Coda"), &sign("coda")]),
        "CDEFDEG"
    );
    assert_eq!(order(&["@", &sign("coda"), &says("Da capo"), &sign("coda")]), "CDECF");
    let first = ending("1", &format!("@{BACKWARD}"));
    assert_eq!(order(&["@", &first, &ending("2", &says("Fine")), &says("D.C.")]), "CDCEFCE");
}

#[test]
fn an_octave_clef_and_a_transposition_shift_once() {
    let clef = "<clef><sign>G</sign><clef-octave-change>-1</clef-octave-change></clef>";
    let octave = "<transpose><chromatic>0</chromatic><octave-change>-1</octave-change></transpose>";
    let tone = "<transpose><chromatic>-2</chromatic></transpose>";
    let both = &*format!("{clef}{octave}");
    for (attributes, written) in
        [(clef, "A3"), (octave, "A4"), (both, "A3"), (both, "A4"), (tone, "B3")]
    {
        let measure = format!("<attributes>{attributes}</attributes>{}", note(written, ""));
        assert_eq!(
            keys(&read(score(&[("Tenor", &[measure])])).parts[0]),
            [57],
            "{attributes} {written}"
        );
    }
}

#[test]
fn pickups_tuplets_cues_and_changing_divisions_keep_time() {
    let triplet = note("A4", "").replace(">12<", ">4<").repeat(3);
    let halved =
        format!("<attributes><divisions>24</divisions></attributes>{}", sung("B4 B4", &[]));
    let score = read(solo(&[note("G4", ""), triplet + &note("D5:3", "<cue/>"), halved]));
    assert_eq!(starts(&score), [0.0, 1.0, 1.33, 1.67, 5.0, 5.5]);
    assert_eq!([0, 1, 5].map(|beat| score.timeline.bar_at(beat * BEAT).number), [1, 2, 3]);
}

#[test]
fn a_grace_note_leaves_the_main_note_on_its_beat_unless_it_opens_a_phrase() {
    let grace = |words: &[&str]| sung("B4:0", words).replace("<note>", "<note><grace/>");
    let score =
        read(solo(&[grace(&["La"]) + &note("G4", "") + &grace(&[]) + &sung("A4", &["mar"])]));
    assert_eq!(times(&score), [(0.0, 0.13), (0.13, 0.75), (0.75, 1.0), (1.0, 2.0)]);
    assert_eq!(underlays(&score), ["La _ _ mar"]);
}

#[test]
fn staccato_and_breaths_shorten_and_a_fermata_holds_everyone() {
    let soprano = [articulated("G4", "staccato")
        + &articulated("G4", "breath-mark")
        + &marked("G4", "<fermata/>")
        + &note("G4", "")];
    let score = read(score(&[("Soprano", &soprano), ("Bass", &[sung("C3:3 C3", &[])])]));
    assert_eq!(score.parts[0].notes[0].end, BEAT / 2);
    assert_eq!(times(&score)[1..], [(1.0, 1.67), (2.0, 4.0), (4.0, 5.0)]);
    assert_eq!(score.song().lines[1].notes[1].start, 4.0);
    // The pause is in the tempo map, so a host that keeps the time passes over it.
    assert_eq!(score.parts[0].notes[3].start, 3 * BEAT);
}

#[test]
fn dynamics_accents_and_hairpins_set_the_level() {
    let wedge = |kind| direction(&format!(r#"<wedge type="{kind}"/>"#));
    let measures = [
        dynamic("p") + &note("G4", "") + &marked("G4", "<articulations><accent/></articulations>"),
        wedge("crescendo") + &sung("G4:2 G4:2", &[]) + &wedge("stop"),
        dynamic("f") + &note("G4", "") + &words("dim.") + &note("G4:8", ""),
    ];
    let line = read(solo(&measures)).song().lines.remove(0);
    let level = |seconds: f64| {
        Note::level_db(line.notes.iter().rfind(|note| note.start <= seconds).unwrap().velocity)
            + line.swell.at(seconds)
    };
    assert!(
        level(1.5) > level(0.5) + 1.5
            && level(6.5) > level(0.5) + 5.0
            && level(14.5) < level(6.5) - 1.5
    );
    let rising = [2.0, 3.0, 3.99, 4.0, 5.0, 5.99, 6.0].map(level);
    assert!(
        rising.is_sorted() && rising[3] - rising[2] < 0.1 && rising[6] - rising[5] < 0.1,
        "{rising:?}"
    );
}

#[test]
fn tempo_comes_from_figures_or_else_from_words() {
    let second_note = |mark: String| {
        starts(&read(solo(&[mark + &sung("G4 G4", &[])]).replace(r#"<sound tempo="60"/>"#, "")))[1]
    };
    let metronome = "<metronome><beat-unit>quarter</beat-unit><beat-unit-dot/><per-minute>c. 80</per-minute></metronome>";
    assert_eq!(second_note(direction(metronome)), 0.5);
    assert_eq!(second_note(words("Adagio") + &direction(metronome)), 0.5);
    assert_eq!(second_note(words("Lento (♩ = 50)")), 1.2);
    assert_eq!(second_note(r#"<sound tempo="37,5"/>"#.to_owned()), 1.6);
    assert!(second_note(words("Largo")) > 1.0 && second_note(words("Allegro con brio")) < 0.5);
}

#[test]
fn a_ritardando_slows_until_a_tempo() {
    let bar = sung("G4 G4 G4 G4", &[]);
    let notes = times(&read(solo(&[bar.clone(), words("rit.") + &bar, words("a tempo") + &bar])));
    let lengths: Vec<f64> =
        notes.iter().map(|(start, end)| ((end - start) * 20.0).round() / 20.0).collect();
    assert!(lengths[3..8].is_sorted_by(|a, b| a < b) && lengths[8..] == [1.0; 4], "{lengths:?}");
}

#[test]
fn a_repeat_goes_back_to_the_tempo_of_its_first_bar() {
    let faster = format!(r#"<sound tempo="120"/>{}{BACKWARD}"#, note("A4", ""));
    assert_eq!(starts(&read(solo(&[note("G4", ""), faster]))), [0.0, 1.0, 1.5, 2.5]);
}

#[test]
fn with_no_tempo_it_is_moderate_and_says_so() {
    let score = read(solo(&[sung("G4 G4", &[])]).replace(r#"<sound tempo="60"/>"#, ""));
    assert_eq!(starts(&score), [0.0, 0.6]);
    assert_warns(&score, "no tempo");
}

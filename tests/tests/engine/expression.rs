//! Each rule of performance, at an Expression of 100 and with all else held steady.

use super::*;

fn ah(start: f64, key: u8) -> Note {
    note(start, start + 0.5, key, &[Phoneme::A])
}

fn live() -> Rendering {
    Rendering { live: true, ..solo() }
}

/// How much louder than written each note is sung.
fn emphasis(section: Section, notes: &[Note], rendering: Rendering) -> Vec<f64> {
    let [plain, expressive] = [0.0, 100.0].map(|amount| {
        render(&song(section, notes), &with(rendering, EngineParam::Expression, amount))
    });
    let middle = |note: &Note| note.start + 0.2..note.start + 0.35;
    notes.iter().map(|note| expressive.db(middle(note)) - plain.db(middle(note))).collect()
}

/// Live, there is no arch to allow for. Gives what the last note gains on the one before.
fn last_gains(notes: &[Note]) -> f64 {
    let db = emphasis(Section::Alto, notes, live());
    db[db.len() - 1] - db[db.len() - 2]
}

fn assert_near(got: f64, expected: f64) {
    assert!((got - expected).abs() < 0.4, "{got:.1} dB, not {expected}");
}

#[test]
fn strong_beats_are_stressed() {
    let on = |quarters: f64, meter| {
        last_gains(&[
            ah(0.0, 60),
            ah(0.5, 62),
            Note { beat: Beat::in_bar(quarters, meter, 0.5), ..ah(1.0, 64) },
        ])
    };
    for (quarters, meter, db) in [
        (0.0, (4, 4), 4.0),
        (1.0, (4, 4), 0.0),
        (2.0, (4, 4), 2.0),
        (2.0, (3, 4), 0.0),
        (1.5, (6, 8), 2.0),
        (2.99, (3, 4), 4.0),
    ] {
        assert_near(on(quarters, meter), db);
    }
}

#[test]
fn an_entry_after_a_rest_of_a_beat_is_stressed() {
    assert_near(last_gains(&[ah(0.0, 60), ah(0.5, 62), ah(1.7, 64)]), 4.0);
    assert_near(last_gains(&[ah(0.0, 60), ah(0.5, 62), ah(1.3, 64)]), 0.0);
}

#[test]
fn an_upward_leap_of_a_fifth_is_stressed() {
    for (key, db) in [(69, 4.0), (67, 0.0), (54, 0.0)] {
        assert_near(last_gains(&[ah(0.0, 60), ah(0.5, 62), ah(1.0, key)]), db);
    }
}

#[test]
fn a_stressed_syllable_is_louder_and_all_reasons_together_give_six_decibels() {
    let mut syllable = Syllable::AH;
    syllable.stressed = true;
    let stressed = |key| Note { lyric: Lyric::Sing(syllable), ..ah(1.0, key) };
    assert_near(last_gains(&[ah(0.0, 60), ah(0.5, 62), stressed(64)]), 2.5);
    let beat = Beat::in_bar(0.0, (4, 4), 0.5);
    assert_near(last_gains(&[ah(0.0, 60), ah(0.5, 62), Note { beat, ..stressed(70) }]), 6.0);
}

#[test]
fn the_level_falls_from_soprano_to_bass() {
    let db = Section::ALL.map(|section| emphasis(section, &[ah(0.0, 60)], solo())[0]);
    assert!(db.is_sorted_by(|a, b| a > b));
    assert_near(db[0] - db[3], 4.0);
}

#[test]
fn a_phrase_has_an_arch() {
    let notes: Vec<_> = (0..9).map(|n| ah(0.5 * f64::from(n), 60 + n % 2)).collect();
    let db = emphasis(Section::Alto, &notes, solo());
    assert!(db[1..=4].is_sorted() && db[4..].is_sorted_by(|a, b| a > b), "{db:?}");
    assert_near(db[4] - db[8], 4.0);
}

#[test]
fn a_hairpin_swells_and_brightens_a_note() {
    let mut song = song(Section::Tenor, &[note(0.0, 3.0, 55, &[Phoneme::A])]);
    song.lines[0].swell = cantoria_dsp::Curve(vec![(0.8, -12.0), (2.0, 0.0)]);
    let sound = render(&song, &solo());
    // The change of tone moves the loudness a little too.
    let swell = sound.db(2.2..2.7) - sound.db(0.2..0.7);
    assert!((swell - 12.0).abs() < 1.0, "{swell:.1} dB");
    assert!(
        sound.band_db(2000.0..4000.0, 2.2..2.7) - sound.band_db(2000.0..4000.0, 0.2..0.7) > 14.0
    );
}

#[test]
fn a_singers_level_differs_from_note_to_note() {
    let notes: Vec<_> = (0..40).map(|n| ah(0.5 * f64::from(n), 60 + 2 * (n % 2))).collect();
    let gains = emphasis(Section::Alto, &notes, with(live(), EngineParam::Jitter, 55.0));
    let rms_db = cantoria_tests::spread(&gains[1..]);
    assert!((2.3..4.4).contains(&rms_db), "{rms_db:.1} dB");
}

#[test]
fn singers_begin_and_end_a_note_less_exactly_together() {
    use Phoneme::{A, P, S};
    let starts = (1..=12).map(f64::from);
    let notes: Vec<_> = starts.map(|start| note(start, start + 0.6, 60, &[S, A, P])).collect();
    let section = with(dry(), EngineParam::Singers, 32.0);
    // The voice that spills into the s and the p, against the vowel.
    let [little, much] = [35.0, 100.0].map(|amount| {
        let sound =
            render(&song(Section::Alto, &notes), &with(section, EngineParam::Expression, amount));
        [-0.035..-0.02, 0.505..0.52].map(|edge| {
            let voice_db = |from: f64, to: f64| sound.band_db(100.0..1200.0, from..to);
            let spill = |&Note { start, .. }: &Note| {
                voice_db(start + edge.start, start + edge.end) - voice_db(start + 0.1, start + 0.4)
            };
            notes.iter().map(spill).sum::<f64>() / notes.len() as f64
        })
    });
    assert!(much[0] > little[0] + 3.0 && much[1] > little[1] + 3.0, "{little:.1?} {much:.1?}");
}

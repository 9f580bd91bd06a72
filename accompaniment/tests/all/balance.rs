use cantoria_dsp::{EngineParam, Line, Lyric, Note, Performance, Rendering, Section, Syllable};

use super::*;

/// How far these instruments lie above one part that sings mezzo-forte, in decibels.
fn above_the_singers(instruments: &[Instrument]) -> f64 {
    let note = Note::new(0.0, 3.0, 64.0, MEZZO_FORTE, Lyric::Sing(Syllable::AH));
    let song = Song { lines: vec![Line::new(Section::Alto, vec![note])] };
    let mut rendering = Rendering::default();
    rendering.settings.set(EngineParam::Reverb, 0.0);
    let [mut left, mut right] = [(); 2].map(|()| vec![0.0; 3 * RATE as usize]);
    Performance::new(&song, &rendering).unwrap().render(&mut left, &mut right);
    let samples = left.iter().zip(right).map(|(left, right)| 0.5 * (left + right)).collect();
    let sung = Sound { rate: RATE.into(), samples };

    let arrangement = Arrangement::new(instruments, Registration::Auto, &song);
    let mut accompanist = Accompanist::new(RATE);
    accompanist.start(0, 0.0);
    record(&mut accompanist, &arrangement, &OwnTime, RATE, 0.0..3.0).db(0.0..3.0)
        - sung.db(0.0..3.0)
}

#[test]
fn a_loud_orchestra_or_piano_stays_under_one_part_and_a_soft_one_stays_soft() {
    let chords = |step: usize| -> Vec<_> {
        let beats = (0..6).map(|beat| 0.5 * f64::from(beat));
        beats.flat_map(|at| (45..82).step_by(step).map(move |key| (key, at..at + 0.5))).collect()
    };
    for program in [0, 48] {
        let [loud, soft] = [(2, 1.0), (11, 0.25)].map(|(step, velocity)| {
            above_the_singers(&[instrument(program, velocity, &chords(step))])
        });
        assert!((-8.0..0.0).contains(&loud) && soft < loud - 4.0, "{program}: {loud} {soft}");
    }
}

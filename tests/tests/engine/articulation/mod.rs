//! Dynamics, attack and release, slides, kinds of voice and tuning.

mod envelope;
mod pitch;
mod voices;

use cantoria_dsp::Phoneme::*;
use cantoria_dsp::{Engine, EngineSettings, MAX_PARTS};

use crate::*;

fn marked(note: Note, mark: impl FnOnce(&mut Articulation)) -> Note {
    let mut articulation = note.articulation;
    mark(&mut articulation);
    Note { articulation, ..note }
}

fn tenor(notes: &[Note], rendering: Rendering) -> Sound {
    render(&song(Section::Tenor, notes), &rendering)
}

/// Plays the notes from a keyboard for three seconds, with the settings of each instant.
fn automated(notes: &[Note], settings: impl Fn(f64) -> EngineSettings) -> Sound {
    let mut engine = Engine::new(48_000, 1).unwrap();
    engine.set(&settings(0.0));
    for (part, note) in (MAX_PARTS..).zip(notes) {
        engine.assign(part, Section::Tenor, false);
        engine.sing(part, note);
    }
    let mut samples = Vec::new();
    let conduct = |engine: &mut Engine| engine.set(&settings(engine.seconds()));
    engine.render(3 * 48_000, conduct, |_, output| samples.extend(output.mix[0]));
    Sound { rate: 48_000.0, samples }
}

#[test]
fn no_sweep_or_jump_of_an_articulation_clicks() {
    use EngineParam::*;
    let notes = [note(0.1, 3.0, 55, &[A]), note(0.1, 3.0, 59, &[A])];
    let still = solo().settings.with(Breath, 0.0);
    let ranges = [
        (Dynamics, -24.0, 8.0),
        (Attack, -100.0, 100.0),
        (Release, -100.0, 100.0),
        (Glide, 0.0, 1000.0),
        (Vowel, 0.0, 100.0),
        (Sing, 0.0, 3.0),
        (Speech, 0.0, 100.0),
        (Tuning, 0.0, 1.0),
        (PitchOfA, 390.0, 490.0),
        (Whisper, 0.0, 100.0),
    ];
    let sweep = |t: f64| (1.0 - (t - 1.5).abs()).max(0.0) as f32;
    let jump = |t: f64| f32::from(t % 1.0 > 0.5);
    for (param, low, high) in ranges {
        for course in [&sweep as &dyn Fn(f64) -> f32, &jump] {
            let at = |t| still.with(Sing, 1.0).with(param, low + course(t) * (high - low));
            // The singers make nothing this high, so all that is there comes from a sudden step.
            let db = automated(&notes, at).loudest_moment_db(15_000.0..24_000.0, 0.4..2.8);
            assert!(db < -85.0, "{param:?} clicks at {db:.0} dB");
        }
    }
}

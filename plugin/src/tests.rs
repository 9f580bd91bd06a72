//! Tests that must reach inside the plugin: they make it panic, and edit it as its window does.

use std::cell::Cell;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use cantoria_editor::{Backend, OpenVoice, TypedText};
use cantoria_host::{Input, Session};
use cantoria_instrument::{Address, Event, Key};
use clack_host::prelude::PluginEntry;
use nice_assert_no_alloc::{assert_no_alloc, permit_alloc};

use crate::processor::Processor;
use crate::shared::Shared;

thread_local!(static CALLS_BEFORE_PANIC: Cell<Option<usize>> = const { Cell::new(None) });

/// Every guarded call begins with this.
pub fn panic_if_due() {
    let left = CALLS_BEFORE_PANIC.get();
    CALLS_BEFORE_PANIC.set(left.and_then(|left| left.checked_sub(1)));
    if left == Some(0) {
        std::panic::resume_unwind(Box::new(()));
    }
}

fn open() -> anyhow::Result<Session> {
    // SAFETY: the entry is this program's own.
    #[allow(unsafe_code)]
    let entry = unsafe { PluginEntry::load_from_raw(&crate::formats::clap::clap_entry, c"") }?;
    Session::clap_entry(entry, 24_000)
}

/// Gives the loudest sample of a short note.
fn sing(session: &mut Session) -> f32 {
    (session.outputs, session.blocks) = (6, vec![2400]);
    let sound = session.play(&[(0.0, Input::Midi([0x90, 60, 90]))], 0.2).unwrap();
    let samples = || sound.outputs.iter().flatten().flatten();
    assert!(samples().all(|sample| sample.is_finite()), "an output was left as it came");
    samples().fold(0.0, |loudest, sample| sample.abs().max(loudest))
}

/// A panic that reached an entry point would end the whole test program.
#[test]
fn a_panic_in_any_call_fails_only_that_call() {
    let state = open().unwrap().save().unwrap();
    let mut failures = [0; 4];
    for calls in 0.. {
        CALLS_BEFORE_PANIC.set(Some(calls));
        // Unwinding allocates, even on the audio thread.
        permit_alloc(|| {
            let Ok(mut session) = open() else { return failures[0] += 1 };
            failures[1] += usize::from(!session.load(&state));
            failures[2] += usize::from(session.save().ok().as_ref() != Some(&state));
            failures[3] += usize::from(sing(&mut session) == 0.0);
            session.reset();
            let left = CALLS_BEFORE_PANIC.take();
            assert!(sing(&mut session) > 0.01 && session.save().unwrap() == state, "{calls}");
            CALLS_BEFORE_PANIC.set(left);
        });
        if CALLS_BEFORE_PANIC.take().is_some() {
            break;
        }
    }
    assert!(failures.iter().all(|&count| count > 0), "{failures:?}");
}

/// A debug build aborts if the audio thread allocates or frees.
#[test]
fn the_window_changes_words_voice_and_score_while_another_thread_sings() {
    const VOICE: &str = include_str!("../../tests/fixtures/fronted.voice");
    const SCORE: &[u8] = include_bytes!("../../tests/fixtures/accompanied.musicxml");
    let (shared, is_done) = (Shared::new(), AtomicBool::new(false));
    let mut processor = Box::new(Processor::new(24_000.0, &shared).unwrap());
    let mut note = |number: u8| {
        let mut loudest = 0.0f32;
        processor.instrument.take(Event::Lift(Address::default()));
        let key = Key { channel: 0, number, id: None };
        processor.instrument.take(Event::Press { key, velocity: 0.7 });
        for _ in 0..150 {
            processor.follow_host(&shared, None);
            processor.render(32, |_, output| {
                loudest = output.mix[0].iter().fold(loudest, |most, x| x.abs().max(most));
            });
        }
        assert!((0.005..=1.0).contains(&loudest), "{loudest}");
    };
    std::thread::scope(|scope| {
        scope.spawn(|| {
            for number in (55..70).cycle().take_while(|_| !is_done.load(Relaxed)) {
                assert_no_alloc(|| note(number));
            }
        });
        let edits = scope.spawn(|| {
            for round in 0..30 {
                let words = ["mamá", "sol tan"][round % 2].to_owned();
                shared.set_typed_text(&TypedText { shared: words, own: Default::default() });
                let bytes = VOICE.replace("Fronted", &round.to_string()).into_bytes().into();
                let voice = OpenVoice { name: "my.voice".to_owned(), bytes };
                shared.set_voice(Some(voice).filter(|_| round % 3 > 0)).unwrap();
                match round % 2 {
                    0 => shared.open_score("piece".to_owned(), SCORE.to_vec()).unwrap(),
                    _ => shared.close_score(),
                }
            }
        });
        let outcome = edits.join();
        is_done.store(true, Relaxed);
        outcome.unwrap();
    });
    assert_eq!(shared.typed_text().shared, "sol tan");
}

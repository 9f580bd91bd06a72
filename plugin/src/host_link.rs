//! What a format's layer and the audio thread tell each other, past the framework.

use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64};

use atomic_float::AtomicF32;
use cantoria_instrument::Param;

use crate::controllers::ControllerValues;

const _: () = assert!(Param::ALL.len() <= u64::BITS as usize);

pub struct HostLink {
    pub controllers: ControllerValues,
    pub sample_rate: AtomicF32,
    pub latency_samples: AtomicU32,
    is_flush: AtomicBool,
    /// Each parameter that a MIDI controller has moved has its bit set, until the host is told.
    moved: AtomicU64,
    pub state_gate: Arc<StateGate>,
}

/// The audio thread takes up parameters and content only while it has this closed, and a host's
/// state is applied only while the main thread has. So nobody hears half of a state.
#[derive(Default)]
pub struct StateGate {
    is_closed: AtomicBool,
}

impl StateGate {
    /// Says whether the caller has closed it, and must open it again.
    pub fn try_close(&self) -> bool {
        !self.is_closed.swap(true, Acquire)
    }

    /// Waits for the audio thread, which closes it only at the start of a block.
    pub fn close(&self) {
        while !self.try_close() {
            std::thread::yield_now();
        }
    }

    /// Opens it when the result is dropped, even by a panic.
    pub fn opener(&self) -> impl Drop {
        struct Opener<'a>(&'a StateGate);

        impl Drop for Opener<'_> {
            fn drop(&mut self) {
                self.0.is_closed.store(false, Release);
            }
        }

        Opener(self)
    }
}

impl HostLink {
    pub fn new() -> Self {
        Self {
            controllers: ControllerValues::new(),
            sample_rate: 48_000.0.into(),
            latency_samples: 0.into(),
            is_flush: false.into(),
            moved: 0.into(),
            state_gate: Arc::default(),
        }
    }

    /// The framework drops the events of a block that has no samples. So a layer runs `process` on
    /// one spare frame within this, and the plugin takes the events but lets no time pass.
    pub fn flush<T>(&self, process: impl FnOnce() -> T) -> T {
        self.is_flush.store(true, Relaxed);
        let result = process();
        self.is_flush.store(false, Relaxed);
        result
    }

    pub fn note_moved(&self, param: Param) {
        self.moved.fetch_or(1 << param as u8, Relaxed);
    }

    /// Gives the places, among the host's parameters, of those that have moved since the last call.
    pub fn take_moved(&self) -> impl Iterator<Item = usize> {
        let moved = self.moved.swap(0, Relaxed);
        (0..Param::ALL.len()).filter(move |index| moved >> index & 1 == 1)
    }

    pub fn is_flush(&self) -> bool {
        self.is_flush.load(Relaxed)
    }
}

//! A host's audio thread, which takes note of what comes out of the plugin and how long it takes.

use std::hash::{DefaultHasher, Hasher};
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use clack_host::events::event_types::MidiEvent;
use clack_host::events::spaces::CoreEventSpace;
use clack_host::prelude::*;
use clack_host::process::StoppedPluginAudioProcessor;

use super::daw::Handlers;

pub const SAMPLE_RATE: f64 = 48_000.0;
pub const BLOCK: usize = 512;
pub const BLOCK_SECONDS: f64 = BLOCK as f64 / SAMPLE_RATE;
pub const THREAD: &str = "audio";
const CHORDS: [[u8; 4]; 2] = [[48, 55, 64, 72], [53, 57, 65, 69]];
const CHORD_BLOCKS: usize = 50;

pub type Processor = StoppedPluginAudioProcessor<Handlers>;

#[derive(Default)]
pub struct Audio {
    pub should_stop: AtomicBool,
    pub is_sounding: AtomicBool,
    gestures: Mutex<Vec<char>>,
}

#[derive(Default)]
pub struct Take {
    pub blocks: usize,
    pub silent_blocks: usize,
    pub digest: u64,
    /// This counts time spent working or blocked. Waiting for a core is left out, since a host's
    /// audio thread has a priority that this one lacks.
    pub longest_seconds: f64,
}

impl Audio {
    /// `<` for a beginning, `=` for any run of values, and `>` for an end.
    pub fn gestures(&self) -> String {
        let mut signs = self.gestures.lock().unwrap().clone();
        signs.dedup_by(|a, b| (*a, *b) == ('=', '='));
        signs.into_iter().collect()
    }

    /// Plays in real time until it is stopped, or else so many blocks at once.
    pub fn run(
        &self,
        processor: Processor,
        plays_chords: bool,
        blocks: Option<usize>,
    ) -> Result<(Processor, Take)> {
        let mut processor = processor.start_processing().ok().context("it will not start")?;
        let (mut take, mut digest, start) = (Take::default(), DefaultHasher::new(), Instant::now());
        let (mut ports, mut sides) = (AudioPorts::with_capacity(2, 1), [[0.0f32; BLOCK]; 2]);
        let (mut inputs, mut outputs) = (EventBuffer::new(), EventBuffer::with_capacity(256));
        while !self.should_stop.load(SeqCst) && Some(take.blocks) != blocks {
            inputs.clear();
            outputs.clear();
            if plays_chords && take.blocks % CHORD_BLOCKS == 0 {
                for (status, chord) in [(0x80, 1), (0x90, 0)] {
                    for key in CHORDS[(take.blocks / CHORD_BLOCKS + chord) % 2] {
                        inputs.push(&MidiEvent::new(0, 0, [status, key, 90]));
                    }
                }
            }
            let channels =
                AudioPortBufferType::f32_output_only(sides.iter_mut().map(|side| &mut side[..]));
            let mut buffers = ports.with_output_buffers([AudioPortBuffer { latency: 0, channels }]);
            let (queued, began) = (queued_seconds()?, Instant::now());
            let (inputs, nothing) = (inputs.as_input(), InputAudioBuffers::empty());
            processor.process(
                &nothing,
                &mut buffers,
                &inputs,
                &mut outputs.as_output(),
                None,
                None,
            )?;
            let seconds = began.elapsed().as_secs_f64() - (queued_seconds()? - queued);
            take.longest_seconds = take.longest_seconds.max(seconds);

            let signs = outputs.iter().filter_map(|event| match event.as_core_event()? {
                CoreEventSpace::ParamGestureBegin(_) => Some('<'),
                CoreEventSpace::ParamValue(_) => Some('='),
                CoreEventSpace::ParamGestureEnd(_) => Some('>'),
                _ => None,
            });
            self.gestures.lock().unwrap().extend(signs);
            sides.as_flattened().iter().for_each(|sample| digest.write_u32(sample.to_bits()));
            let is_sounding = sides[0].iter().any(|sample| sample.abs() > 1e-3);
            self.is_sounding.store(is_sounding, SeqCst);
            take.silent_blocks += usize::from(!is_sounding);
            take.blocks += 1;
            if blocks.is_none() {
                let due = Duration::from_secs_f64(take.blocks as f64 * BLOCK_SECONDS);
                std::thread::sleep(due.saturating_sub(start.elapsed()));
            }
        }
        Ok((processor.stop_processing(), Take { digest: digest.finish(), ..take }))
    }
}

/// How long this thread has been ready to run, but without a core.
fn queued_seconds() -> Result<f64> {
    let figures = std::fs::read_to_string("/proc/thread-self/schedstat")?;
    Ok(figures.split(' ').nth(1).context("no schedstat")?.parse::<f64>()? * 1e-9)
}

//! Ends notes: keys that come up, the pedal, and the controllers that stop a channel.

use arrayvec::ArrayVec;
use cantoria_dsp::{Lyric, Note};

use super::voices::{Hold, VOICES, part};
use super::{Keyboard, Scene};
use crate::events::Address;

/// A key that comes up this soon after a moving voice has entered is the one that it replaces.
const OVERLAP_SECONDS: f64 = 0.25;

impl Keyboard {
    /// Ends the notes at `address`, pedal or no pedal: at once if `abruptly`, else as if released.
    pub fn stop(&mut self, address: Address, abruptly: bool, scene: &mut Scene<'_>) {
        self.presses.retain(|press| !address.matches(&press.key));
        self.channels
            .iter_mut()
            .for_each(|channel| channel.passed.retain(|key| !address.matches(key)));
        for index in (0..VOICES)
            .filter(|&index| address.matches(&self.voices.0[index].key))
            .collect::<ArrayVec<_, VOICES>>()
        {
            if self.voices.0[index].hold != Hold::Released {
                self.release(index, scene);
            }
            if abruptly {
                scene.engine.hush(part(index));
            }
        }
    }

    /// A key may be down twice, so a plain note-off lifts only the oldest.
    pub(super) fn lift(&mut self, address: Address, scene: &mut Scene<'_>) {
        let lifts_all = address.key.is_none() || address.channel.is_none();
        while self.lift_one(address, scene) && lifts_all {}
    }

    fn lift_one(&mut self, address: Address, scene: &mut Scene<'_>) -> bool {
        for channel in &mut self.channels {
            if let Some(index) = channel.passed.iter().position(|key| address.matches(key)) {
                channel.passed.remove(index);
                return true;
            }
        }
        let voices = &self.voices.0;
        let down = (0..VOICES)
            .filter(|&i| voices[i].hold == Hold::Down && address.matches(&voices[i].key));
        let Some(index) = down.min_by(|&a, &b| voices[a].since.total_cmp(&voices[b].since)) else {
            let press = self
                .presses
                .iter_mut()
                .find(|press| !press.is_lifted && address.matches(&press.key));
            return press.map(|press| press.is_lifted = true).is_some();
        };
        let voice = &mut self.voices.0[index];
        let channel = &mut self.channels[usize::from(voice.key.channel)];
        if !voice.in_harmony
            && let Some(key) = channel.passed.pop()
        {
            // As in a trill: back to the key that is still down, on the same syllable.
            voice.key = key;
            let (start, key) = (scene.engine.seconds() + scene.latency, key.number.into());
            let note = Note {
                start,
                end: f64::INFINITY,
                key,
                velocity: voice.velocity,
                lyric: Lyric::Hold,
                beat: scene.in_bar,
            };
            scene.engine.sing(part(index), &note);
        } else if channel.controllers.pedal {
            voice.hold = Hold::Pedalled;
            let channel = voice.key.channel;
            self.note_silence(channel, scene);
        } else {
            self.release(index, scene);
        }
        true
    }

    fn release(&mut self, index: usize, scene: &mut Scene<'_>) {
        let now = scene.engine.seconds();
        let voice = &mut self.voices.0[index];
        let channel = &self.channels[usize::from(voice.key.channel)];
        let is_replaced = channel.chord_keeps_syllable
            && voice.since < channel.chord_time
            && now - channel.chord_time < OVERLAP_SECONDS;
        (voice.hold, voice.since) = (Hold::Released, now);
        if is_replaced {
            scene.engine.hand_over(part(index), now + scene.latency);
        } else {
            scene.engine.release(part(index), now + scene.latency);
        }
        self.note_silence(self.voices.0[index].key.channel, scene);
    }

    /// Tells the bookmark if the channel's last key has come up.
    fn note_silence(&mut self, channel: u8, scene: &Scene<'_>) {
        if let (Some(beat), None) = (scene.beat, self.voices.of(channel, Hold::Down).next()) {
            self.channels[usize::from(channel)]
                .bookmark
                .lift(&scene.ledger.0[usize::from(channel)], beat);
        }
    }

    pub(super) fn control(&mut self, channel: u8, number: u8, value: f32, scene: &mut Scene<'_>) {
        self.channel(channel).controllers.set(number, value);
        if matches!(number, 120 | 123..=127) {
            self.stop(
                Address { channel: Some(channel), ..Address::default() },
                number == 120,
                scene,
            );
        }
        while !self.channel(channel).controllers.pedal {
            let Some((index, _)) = self.voices.of(channel, Hold::Pedalled).next() else { break };
            self.release(index, scene);
        }
    }
}

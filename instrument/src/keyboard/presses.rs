//! Takes a key as it goes down: a switch acts at once, and a note waits for the tick.

use cantoria_dsp::{Lyric, Section};

use super::controllers::NoteExpressions;
use super::doubling::Doubling;
use super::slots::KeyState;
use super::{Keyboard, KeyboardContext, switches};
use crate::events::{Address, Key, NoteExpression};

/// A key that has gone down since the last tick.
#[derive(Clone, Copy)]
pub struct Press {
    pub key: Key,
    pub group: u8,
    pub velocity: f32,
    pub time: f64,
    pub beat: Option<f64>,
    pub expressions: NoteExpressions,
    pub is_lifted: bool,
    /// The host, Routing, Doubling or a part of the score may give the key these.
    pub lyric: Option<Lyric>,
    pub section: Option<Section>,
    pub part: Option<usize>,
    pub doubling: Option<Doubling>,
}

impl Press {
    pub fn new(key: Key, group: u8, time: f64) -> Self {
        Self {
            key,
            group,
            velocity: 0.0,
            time,
            beat: None,
            expressions: NoteExpressions::default(),
            is_lifted: false,
            lyric: None,
            section: None,
            part: None,
            doubling: None,
        }
    }
}

impl Keyboard {
    pub(super) fn press(&mut self, key: Key, velocity: f32, cx: &mut KeyboardContext<'_>) {
        let (time, group) = (cx.now, self.group_of(key.channel, cx));
        if let Some(step) = switches::step_of_key(key.number) {
            return self.switch(group, step, cx);
        }
        if let Some(style) = cx.style_keys.and_then(|keys| keys.style(key.number)) {
            self.styled_group = group;
            return self.groups[usize::from(group)].style.press(style, time);
        }
        let lyric = self.host_lyrics.take(key.channel, time);
        let press = Press { velocity, beat: cx.beat, lyric, ..Press::new(key, group, time) };
        let _ = self.presses.try_push(press);
    }

    /// An expression reaches its key whether that is waiting, sounding or passed over.
    pub(super) fn express(&mut self, address: Address, kind: NoteExpression, value: f32) {
        let waiting = self.presses.iter_mut().map(|press| (press.key, &mut press.expressions));
        let sounding = self.slots.0.iter_mut().filter(|slot| slot.state != KeyState::Released);
        let passed = self.groups.iter_mut().flat_map(|group| &mut group.passed);
        waiting
            .chain(sounding.map(|slot| (slot.key, &mut slot.expressions)))
            .chain(passed.map(|passed| (passed.key, &mut passed.expressions)))
            .filter(|(key, _)| address.matches(key))
            .for_each(|(_, expressions)| expressions.set(kind, value));
    }
}

//! Takes what a channel sends beside its notes: controllers, pedals and switches.

use cantoria_dsp::Modulation;

use super::controllers::{BEND_RANGE, Controllers, MPE_ZONE, NORMAL_BEND_SEMITONES};
use super::slots::{KeyState, SLOTS, Slot, part};
use super::zones::{MEMBER_BEND_SEMITONES, Sign};
use super::{Keyboard, KeyboardContext, Routing, Switch};
use crate::events::{Address, CHANNELS, Key};
use crate::words::Step;

const DATA_ENTRY: u8 = 6;
const TIMBRE: u8 = 74;
const ALL_SOUND_OFF: u8 = 120;
const RESET_CONTROLLERS: u8 = 121;
/// Among a group's holds, the key has the bit of a controller that can be no pedal.
const HOLD_KEY: u8 = 127;

impl Keyboard {
    /// Takes over the settings that [`Self::reset`] keeps.
    pub fn inherit(&mut self, earlier: &Self) {
        (self.controllers, self.zones) = (earlier.controllers, earlier.zones);
        self.controllers.iter_mut().for_each(Controllers::reset);
    }

    pub(super) fn group_of(&self, channel: u8, cx: &KeyboardContext<'_>) -> u8 {
        if cx.routing == Routing::Channels { channel } else { self.zones.master_of(channel) }
    }

    /// Says whether a controller is the brightness of one note of an MPE zone.
    pub fn shapes_one_note(&self, channel: u8, number: u8, routing: Routing) -> bool {
        number == TIMBRE && routing != Routing::Channels && self.zones.master_of(channel) != channel
    }

    /// A controller that is given to a parameter must not leave the choir soft or a syllable held.
    pub fn forget_controller(&mut self, number: u8) {
        self.controllers.iter_mut().for_each(|controllers| controllers.forget(number));
        self.pedals_down.iter_mut().for_each(|pedals| *pedals &= !(1 << number));
        self.groups.iter_mut().for_each(|group| group.holds &= !(1 << number));
        self.shades_are_stale = true;
    }

    pub(super) fn control(
        &mut self,
        channel: u8,
        number: u8,
        value: f32,
        cx: &mut KeyboardContext<'_>,
    ) {
        let sign = if number == TIMBRE { Sign::Timbre } else { Sign::Other };
        self.zones.note_sign(channel, sign, cx.now);
        let controllers = &mut self.controllers[usize::from(channel)];
        controllers.set(number, value);
        let (registered, semitones) = (controllers.registered, controllers.bend_semitones);
        let group = self.group_of(channel, cx);
        match number {
            DATA_ENTRY if registered == MPE_ZONE => {
                self.zones.state(channel, (value * 127.0).round() as u8);
                self.set_bend_ranges(channel, MEMBER_BEND_SEMITONES);
            }
            DATA_ENTRY if registered == BEND_RANGE && group != channel => {
                self.set_bend_ranges(group, semitones)
            }
            RESET_CONTROLLERS => {
                self.groups[usize::from(group)].holds &= 1 << HOLD_KEY;
                self.pedals_down[usize::from(channel)] = 0;
            }
            ALL_SOUND_OFF | 123.. => {
                for other in 0..CHANNELS as u8 {
                    if other == channel || self.group_of(other, cx) == channel {
                        let address = Address { channel: Some(other), ..Address::default() };
                        self.stop(address, number == ALL_SOUND_OFF, cx);
                    }
                }
            }
            _ => self.pedal(channel, number, value >= 0.5, cx),
        }
        for index in 0..SLOTS {
            let slot = &self.slots.0[index];
            if slot.state == KeyState::Pedalled && !self.is_pedalled(slot) {
                self.release(index, cx);
            }
        }
    }

    /// This waits for the tick, since a host may put a note before the controllers sent with it.
    pub(super) fn guess_zone(&mut self, cx: &KeyboardContext<'_>) {
        let (now, mut presses) = (cx.now, self.presses.iter());
        if cx.routing != Routing::Channels
            && presses.any(|one| self.zones.guess(one.key.channel, now))
        {
            self.set_bend_ranges(0, MEMBER_BEND_SEMITONES);
            self.presses.iter_mut().for_each(|press| press.group = 0);
        }
    }

    /// Sets the range for the notes of a zone. A channel that has left it goes back to normal.
    fn set_bend_ranges(&mut self, master: u8, semitones: f32) {
        for (channel, controllers) in (0..).zip(&mut self.controllers) {
            let own = self.zones.master_of(channel);
            if own == master && channel != master {
                controllers.bend_semitones = semitones;
            } else if own == channel && controllers.bend_semitones == MEMBER_BEND_SEMITONES {
                controllers.bend_semitones = NORMAL_BEND_SEMITONES;
            }
        }
    }

    /// A pedal may send many values on its way down, and switches only once.
    fn pedal(&mut self, channel: u8, number: u8, is_down: bool, cx: &mut KeyboardContext<'_>) {
        let (bit, group) = (1u128 << number, self.group_of(channel, cx));
        let pedals = &mut self.pedals_down[usize::from(channel)];
        let was_down = *pedals & bit != 0;
        *pedals = if is_down { *pedals | bit } else { *pedals & !bit };
        match cx.pedals.get(&number) {
            _ if !is_down => self.groups[usize::from(group)].holds &= !bit,
            Some(Switch::Hold) => self.groups[usize::from(group)].holds |= bit,
            Some(switch) if !was_down => self.switch(group, switch.step(), cx),
            _ => {}
        }
    }

    pub(super) fn switch(&mut self, group: u8, step: Step, cx: &KeyboardContext<'_>) {
        let state = &mut self.groups[usize::from(group)];
        if step == Step::Keep {
            state.holds |= 1 << HOLD_KEY;
        } else {
            state.end_gesture();
            state.follower.switch(cx.track(group), step, cx.beat);
        }
    }

    pub(super) fn lift_switch(&mut self, address: Address, cx: &KeyboardContext<'_>) {
        for channel in 0..CHANNELS as u8 {
            if address.matches(&Key { channel, number: Switch::Hold.key(), id: None })
                && (address.key.is_some() || address.id.is_none())
            {
                let group = self.group_of(channel, cx);
                self.groups[usize::from(group)].holds &= !(1 << HOLD_KEY);
            }
        }
    }

    pub(super) fn is_pedalled(&self, slot: &Slot) -> bool {
        [slot.key.channel, slot.group].iter().any(|&one| self.controllers[usize::from(one)].pedal)
    }

    pub(super) fn modulation_of(&self, slot: &Slot) -> Modulation {
        let own = &self.controllers[usize::from(slot.key.channel)];
        let is_in_zone = slot.group != slot.key.channel;
        let mut note = if is_in_zone { own.added_to(&slot.expressions) } else { slot.expressions };
        note.tuning -= slot.tuning;
        self.controllers[usize::from(slot.group)].modulation(&note, self.has_wheel_dynamics)
    }

    /// Queues each slot's modulation, if it has changed, to wait out the latency.
    pub(super) fn modulate(&mut self, cx: &mut KeyboardContext<'_>) {
        let due = cx.now + cx.latency;
        for index in 0..SLOTS {
            let slot = &self.slots.0[index];
            if slot.state == KeyState::Released && cx.engine.is_idle(part(index)) {
                self.slots.0[index].modulation = None;
                continue;
            }
            let modulation = self.modulation_of(slot);
            if self.slots.0[index].modulation.replace(modulation) != Some(modulation) {
                if self.modulations.len() == self.modulations.capacity()
                    && let Some((_, slot, early)) = self.modulations.pop_front()
                {
                    cx.engine.modulate(part(slot), early);
                }
                self.modulations.push_back((due, index, modulation));
            }
        }
    }
}

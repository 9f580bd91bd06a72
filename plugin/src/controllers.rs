//! VST3 carries MIDI controllers as parameters. Each then has a value and a default, which a host
//! may send back, and those of one instant arrive in no order. This module makes MIDI of them again.

use std::sync::atomic::Ordering::Relaxed;

use atomic_float::AtomicF32;
use cantoria_instrument::Event;

const CHANNELS: usize = 16;
/// Channel pressure and pitch bend are numbered after MIDI's 128 controllers.
pub const PRESSURE: u8 = 128;
pub const BEND: u8 = 129;
const NUMBERS: usize = 130;
/// A controller's index is its number, plus [`NUMBERS`] for each channel before its own.
pub const COUNT: usize = CHANNELS * NUMBERS;

const DATA_ENTRY: u8 = 6;
const VOLUME: u8 = 7;
const RESET_ALL: u8 = 121;
/// These choose what data entry sets: a parameter of the maker's own, and then a registered one.
const SELECTORS: [u8; 4] = [99, 98, 101, 100];
/// The instrument puts these back when it is reset, and keeps the others.
const FORGOTTEN: [u8; 12] = [1, 11, 64, 66, 67, 74, 98, 99, 100, 101, PRESSURE, BEND];
/// No music moves this many controllers of a channel at once. A host that restores them does.
const RESTORED_AT_ONCE: usize = 120;
/// Release 0.1.0 gave this as every controller's value, and old projects hold it.
const OLD_VALUE: f32 = 0.5;

/// At this value the mod wheel, and a note's own expression, leave the level as it is.
pub const NEUTRAL_WHEEL: f32 = 6.0 / 7.0;

/// Gives the value with which a controller sounds as if it had never been moved.
pub fn default_value(index: usize) -> f32 {
    match (index % NUMBERS) as u8 {
        1 => NEUTRAL_WHEEL,
        // A new project maps these two to Breath and to Portamento.
        2 => 32.0 / 127.0,
        65 => 1.0,
        VOLUME => 100.0 / 127.0,
        8 | 10 | 70..=79 => 64.0 / 127.0,
        11 | 98..=101 => 1.0,
        BEND => 0.5,
        _ => 0.0,
    }
}

/// The values that a host is given when it asks.
pub struct ControllerValues(Box<[AtomicF32]>);

impl ControllerValues {
    pub fn new() -> Self {
        Self((0..COUNT).map(|index| default_value(index).into()).collect())
    }

    pub fn get(&self, index: usize) -> f32 {
        self.0[index].load(Relaxed)
    }

    pub fn set(&self, index: usize, value: f32) {
        self.0[index].store(value, Relaxed);
    }
}

#[derive(Clone, Copy)]
pub struct Change {
    pub channel: u8,
    pub number: u8,
    pub value: f32,
}

impl Change {
    pub fn event(self) -> Event<'static> {
        let Self { channel, number, value } = self;
        match number {
            PRESSURE => Event::Pressure { channel, value },
            BEND => Event::Bend { channel, value },
            _ => Event::Controller { channel, number, value },
        }
    }

    fn index(&self) -> usize {
        usize::from(self.channel) * NUMBERS + usize::from(self.number)
    }

    /// The null parameter makes data entry do nothing.
    fn is_null(&self) -> bool {
        matches!(self.number, 100 | 101) && self.value == 1.0
    }
}

/// Gathers the changes of one instant. It never allocates after it is made.
pub struct Instant {
    changes: Vec<Change>,
    /// The instrument last heard these values.
    heard: Box<[f32]>,
}

impl Instant {
    pub fn new() -> Self {
        Self {
            changes: Vec::with_capacity(2 * COUNT),
            heard: (0..COUNT).map(default_value).collect(),
        }
    }

    pub fn is_full(&self) -> bool {
        self.changes.len() == self.changes.capacity()
    }

    pub fn add(&mut self, change: Change) {
        self.changes.push(change);
    }

    /// Follows the instrument's reset.
    pub fn reset(&mut self, shown: &ControllerValues) {
        self.changes.clear();
        (0..CHANNELS as u8).for_each(|channel| forget(channel, &mut self.heard, shown));
    }

    /// Gives out the changes in the order that their sender must have meant.
    pub fn finish(&mut self, shown: &ControllerValues, mut take: impl FnMut(Event<'_>)) {
        let mut counts = [0; CHANNELS];
        self.changes.iter().for_each(|change| counts[usize::from(change.channel)] += 1);
        for (channel, count) in (0..).zip(counts).filter(|&(_, count)| count > 0) {
            if count >= RESTORED_AT_ONCE {
                self.drop_restored(channel);
            }
            let Self { changes, heard } = self;
            let registered = Change { channel, number: 100, value: 0.0 };
            let was_null = heard[registered.index()] == 1.0;
            let changes = changes.iter().copied().filter(|change| change.channel == channel);
            in_order(changes, was_null, |change| {
                if change.number == RESET_ALL {
                    forget(channel, heard, shown);
                }
                heard[change.index()] = change.value;
                shown.set(change.index(), change.value);
                take(change.event());
            });
        }
        self.changes.clear();
    }

    /// When a host restores a channel's controllers, only those that differ and that the
    /// instrument keeps a value for are changes. The others would end notes, or undo what was done
    /// to a parameter since its controller last moved it.
    fn drop_restored(&mut self, channel: u8) {
        let mut is_sent = [false; NUMBERS];
        let changes = self.changes.iter().filter(|change| change.channel == channel);
        changes.for_each(|change| is_sent[usize::from(change.number)] = true);
        if is_sent.iter().filter(|&&is_sent| is_sent).count() >= RESTORED_AT_ONCE {
            self.changes.retain(|change| {
                let is_same = (change.value - self.heard[change.index()]).abs() < 1e-4;
                let has_value = change.number == VOLUME || FORGOTTEN.contains(&change.number);
                change.channel != channel || has_value && !is_same && change.value != OLD_VALUE
            });
        }
    }
}

fn forget(channel: u8, heard: &mut [f32], shown: &ControllerValues) {
    for number in FORGOTTEN {
        let index = Change { channel, number, value: 0.0 }.index();
        heard[index] = default_value(index);
        shown.set(index, heard[index]);
    }
}

/// One channel's reset comes first, each data entry after its selectors, and the null parameter
/// after them. Only the changes of one controller are known to be in order already.
fn in_order(
    changes: impl Iterator<Item = Change> + Clone,
    was_null: bool,
    mut send: impl FnMut(Change),
) {
    let of = |number: u8| changes.clone().filter(move |change| change.number == number);
    of(RESET_ALL).for_each(&mut send);
    let mut selections = SELECTORS.map(|number| of(number).filter(|change| !change.is_null()));
    let nulls = SELECTORS.map(|number| of(number).last().filter(Change::is_null));
    // Some hosts keep only a controller's last value in a block, which leaves just the null.
    let is_selection_lost = was_null
        && nulls.iter().any(Option::is_some)
        && selections.iter().all(|selection| selection.clone().next().is_none());
    for entry in of(DATA_ENTRY) {
        if is_selection_lost && looks_like_bend_range(entry) {
            [101, 100].into_iter().for_each(|number| send(Change { number, value: 0.0, ..entry }));
        }
        selections.iter_mut().filter_map(Iterator::next).for_each(&mut send);
        send(entry);
    }
    selections.into_iter().flatten().chain(nulls.into_iter().flatten()).for_each(&mut send);
    let is_sent = |number| [RESET_ALL, DATA_ENTRY].contains(&number) || SELECTORS.contains(&number);
    changes.clone().filter(|change| !is_sent(change.number)).for_each(send);
}

/// A tuning lies around 64, and 15 on an outer channel is the size of an MPE zone.
fn looks_like_bend_range(entry: Change) -> bool {
    let whole = (entry.value * 127.0).round() as u8;
    (1..=48).contains(&whole) && !(whole == 15 && matches!(entry.channel, 0 | 15))
}

//! The system exclusive messages that tune a channel or give it drums: the universal ones, Roland's
//! GS and Yamaha's XG.

use super::events::{ALL_CHANNELS, Change};

/// Reports each change that the bytes after `F0` make, with a bit for each channel that it is for.
pub fn read(bytes: &[u8], mut report: impl FnMut(u16, Change)) {
    match *bytes.strip_suffix(&[0xf7]).unwrap_or(bytes) {
        [0x7e, _, 0x09, 1..=3] | [0x43, 0x10..=0x1f, 0x4c, 0, 0, 0x7e | 0x7f, _] => {
            report(ALL_CHANNELS, Change::Reset { is_gs: false });
        }
        [0x41, _, 0x42, 0x12, 0x00 | 0x40, 0, 0x7f, ..] => {
            report(ALL_CHANNELS, Change::Reset { is_gs: true });
        }
        [0x7f, _, 0x04, 0x03, low, high] => {
            report(ALL_CHANNELS, Change::MasterTuning(centred(high, low)));
        }
        [0x7f, _, 0x04, 0x04, _, shift]
        | [0x41, _, 0x42, 0x12, 0x40, 0, 0x05, shift, ..]
        | [0x43, 0x10..=0x1f, 0x4c, 0, 0, 0x06, shift] => {
            report(ALL_CHANNELS, Change::MasterShift(from_64(shift)));
        }
        [0x41, _, 0x42, 0x12, 0x40, 0, 0, a, b, c, d, ..]
        | [0x43, 0x10..=0x1f, 0x4c, 0, 0, 0, a, b, c, d, ..] => {
            // Four nibbles count tenths of a cent.
            let tenths = [a, b, c, d].iter().fold(0, |sum, &n| sum << 4 | u16::from(n & 15));
            let semitones = (f32::from(tenths) - 1024.0) / 1000.0;
            report(ALL_CHANNELS, Change::MasterTuning(semitones.clamp(-1.1, 1.1)));
        }
        [0x7e | 0x7f, _, 0x08, ref tuning @ ..] => read_tuning(tuning, report),
        [0x41, _, 0x42, 0x12, 0x40, block @ 0x10..=0x1f, first, ref values @ .., _checksum] => {
            // GS counts the drum part first.
            let channel = match block & 15 {
                0 => 9,
                part @ 1..=9 => part - 1,
                part => part,
            };
            read_part(first, values, [0x15, 0x16, 0x40], |change| report(1 << channel, change));
        }
        [0x43, 0x10..=0x1f, 0x4c, 0x08, channel @ 0..=15, first, ref values @ ..] => {
            read_part(first, values, [0x07, 0x08, 0x41], |change| report(1 << channel, change));
        }
        _ => {}
    }
}

/// A pair of data bytes, from -1 to 1.
pub fn centred(high: u8, low: u8) -> f32 {
    (f32::from(high & 127) * 128.0 + f32::from(low & 127)) / 8192.0 - 1.0
}

pub fn from_64(value: u8) -> f32 {
    f32::from(value & 127) - 64.0
}

/// GS and XG write a part's settings from the address `first` on, and differ only in the addresses
/// of its mode, its transposition and its scale.
fn read_part(first: u8, values: &[u8], addresses: [u8; 3], mut report: impl FnMut(Change)) {
    let [mode, shift, scale] = addresses;
    for (address, &value) in (first..=127).zip(values) {
        match address.checked_sub(scale) {
            Some(step @ 0..12) => report(Change::StepTuning(step, from_64(value) / 100.0)),
            _ if address == mode => report(Change::Drums(value > 0)),
            _ if address == shift => report(Change::Shift(from_64(value))),
            _ => {}
        }
    }
}

/// The MIDI Tuning Standard. A table of keys applies at once, whichever program it is stored as.
fn read_tuning(bytes: &[u8], mut report: impl FnMut(u16, Change)) {
    const NAME_BYTES: usize = 16;
    let mut tune_key = |key: u8, pitch: [u8; 3]| {
        if pitch != [127; 3] && key < 128 {
            let tuned = f32::from(pitch[0] & 127) + (centred(pitch[1], pitch[2]) + 1.0) / 2.0;
            report(ALL_CHANNELS, Change::KeyTuning(key, tuned - f32::from(key)));
        }
    };
    match *bytes {
        [1, _, ref table @ ..] | [4, _, _, ref table @ ..] => {
            let pitches = table.get(NAME_BYTES..).unwrap_or_default().as_chunks().0;
            (0..128).zip(pitches).for_each(|(key, &pitch)| tune_key(key, pitch));
        }
        [2, _, _, ref keys @ ..] | [7, _, _, _, ref keys @ ..] => {
            keys.as_chunks().0.iter().for_each(|&[key, a, b, c]| tune_key(key, [a, b, c]));
        }
        [form @ (8 | 9), a, b, c, ref steps @ ..] => {
            let channels = u16::from(a & 3) << 14 | u16::from(b & 127) << 7 | u16::from(c & 127);
            for (step, value) in (0..12).zip(steps.chunks_exact(usize::from(form - 7))) {
                let semitones = match *value {
                    [high, low] => centred(high, low),
                    _ => from_64(value[0]) / 100.0,
                };
                report(channels, Change::StepTuning(step, semitones));
            }
        }
        _ => {}
    }
}

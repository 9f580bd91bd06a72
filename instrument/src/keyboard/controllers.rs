//! What a channel's controllers and a note's expressions do to its sound.

use cantoria_dsp::Modulation;

use crate::events::NoteExpression;

/// The mod wheel's range of levels, from down to up. Untouched, it does nothing.
const WHEEL_DB: (f32, f32) = (-18.0, 3.0);
/// With Wheel Dynamics it goes from pianissimo to fortissimo.
const WHEEL_DYNAMICS_DB: (f32, f32) = (-24.0, 8.0);
/// Full pressure adds this much level and vibrato.
const PRESSURE_DB: f32 = 4.0;
const PRESSURE_VIBRATO_CENTS: f32 = 25.0;
/// General MIDI starts each channel with this volume and this range of bend.
const NORMAL_VOLUME: f32 = 100.0 / 127.0;
pub const NORMAL_BEND_SEMITONES: f32 = 2.0;
/// These are registered parameters, with the low byte first.
pub const BEND_RANGE: [u8; 2] = [0, 0];
pub const MPE_ZONE: [u8; 2] = [6, 0];

#[derive(Clone, Copy)]
pub struct Controllers {
    wheel: Option<f32>,
    expression_db: f32,
    volume_db: f32,
    /// The bend goes from -1 to 1.
    bend: f32,
    pub bend_semitones: f32,
    /// The registered parameter that data entry sets.
    pub registered: [u8; 2],
    pub pressure: f32,
    pub pedal: bool,
    /// Only a note of an MPE zone heeds this, which goes from -1 to 1.
    timbre: f32,
}

impl Controllers {
    pub const UNTOUCHED: Self = Self {
        wheel: None,
        expression_db: 0.0,
        volume_db: 0.0,
        bend: 0.0,
        bend_semitones: NORMAL_BEND_SEMITONES,
        registered: [127; 2],
        pressure: 0.0,
        pedal: false,
        timbre: 0.0,
    };

    pub fn set(&mut self, number: u8, value: f32) {
        let whole = (value * 127.0).round() as u8;
        match number {
            1 => self.wheel = Some(value),
            6 if self.registered == BEND_RANGE => self.bend_semitones = whole.min(96).into(),
            7 => self.volume_db = 2.0 * decibels(value / NORMAL_VOLUME),
            11 => self.expression_db = 2.0 * decibels(value),
            64 => self.pedal = whole >= 64,
            74 => self.timbre = (f32::from(whole) - 64.0) / 64.0,
            98 | 99 => self.registered = [127; 2],
            100 | 101 => self.registered[usize::from(number - 100)] = whole,
            121 => self.reset(),
            _ => {}
        }
    }

    /// As MIDI's Reset All Controllers does, this keeps the volume and the range of bend.
    pub fn reset(&mut self) {
        let Self { volume_db, bend_semitones, .. } = *self;
        *self = Self { volume_db, bend_semitones, ..Self::UNTOUCHED };
    }

    /// Undoes what a controller has done to the level, as if it had never been moved.
    pub fn forget(&mut self, number: u8) {
        match number {
            1 => self.wheel = None,
            7 => self.volume_db = 0.0,
            11 => self.expression_db = 0.0,
            _ => {}
        }
    }

    pub fn bend(&mut self, value: f32) {
        // MIDI's middle is half a step above one half.
        self.bend = if (value - 0.5).abs() < 1e-4 { 0.0 } else { 2.0 * value - 1.0 };
    }

    /// Gives the expressions of a note that has this channel of an MPE zone to itself.
    pub fn added_to(&self, note: &NoteExpressions) -> NoteExpressions {
        NoteExpressions {
            tuning: note.tuning + self.bend * self.bend_semitones,
            pressure: note.pressure.max(self.pressure),
            brightness: note.brightness + self.timbre,
            ..*note
        }
    }

    pub fn modulation(&self, note: &NoteExpressions, has_wheel_dynamics: bool) -> Modulation {
        let pressure = self.pressure.max(note.pressure);
        let (down, up) = if has_wheel_dynamics { WHEEL_DYNAMICS_DB } else { WHEEL_DB };
        let wheel_db = self.wheel.map_or(0.0, |wheel| down + wheel * (up - down));
        let channel_db = wheel_db + self.expression_db;
        Modulation {
            bend_semitones: self.bend * self.bend_semitones + note.tuning,
            volume_db: self.volume_db + note.volume_db,
            swell_db: channel_db + note.expression_db + pressure * PRESSURE_DB,
            vibrato_cents: note.vibrato_cents + pressure * PRESSURE_VIBRATO_CENTS,
            brightness: note.brightness,
            pan: note.pan,
            ..Modulation::default()
        }
    }
}

/// One note's expressions.
#[derive(Clone, Copy, Default)]
pub struct NoteExpressions {
    volume_db: f32,
    expression_db: f32,
    pan: f32,
    pub tuning: f32,
    vibrato_cents: f32,
    brightness: f32,
    pressure: f32,
}

impl NoteExpressions {
    pub fn set(&mut self, kind: NoteExpression, value: f32) {
        let share = value.clamp(0.0, 1.0);
        match kind {
            NoteExpression::Volume => self.volume_db = decibels(value.min(4.0)),
            NoteExpression::Pan => self.pan = value,
            NoteExpression::Tuning => self.tuning = value,
            NoteExpression::Vibrato => self.vibrato_cents = 100.0 * share,
            NoteExpression::Expression => {
                self.expression_db = WHEEL_DB.0 + share * (WHEEL_DB.1 - WHEEL_DB.0)
            }
            NoteExpression::Brightness => self.brightness = 2.0 * share - 1.0,
            NoteExpression::Pressure => self.pressure = share,
        }
    }
}

fn decibels(gain: f32) -> f32 {
    20.0 * gain.max(1e-6).log10()
}

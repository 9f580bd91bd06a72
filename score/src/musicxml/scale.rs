//! Written pitch: a staff's key signature, and the accidentals that hold in its bar.

use std::collections::HashMap;

use super::tree::{Element, number};

const LETTERS: [&str; 7] = ["C", "D", "E", "F", "G", "A", "B"];
const SEMITONES: [f64; 7] = [0.0, 2.0, 4.0, 5.0, 7.0, 9.0, 11.0];
/// Turkish music divides the octave into 53 commas.
const COMMA: f64 = 12.0 / 53.0;

#[derive(Clone, Default)]
pub struct Scale {
    /// The semitones by which the signature alters each letter.
    signature: [f64; 7],
    /// The last note on each line or space.
    last: HashMap<i32, Alteration>,
}

#[derive(Clone, Copy)]
struct Alteration {
    measure: usize,
    semitones: f64,
    is_guessed: bool,
}

#[derive(Clone, Copy)]
pub struct Pitch {
    /// Its line or space, counted from C0.
    degree: i32,
    /// A MIDI key, which may lie between two semitones.
    pub key: f64,
    /// Only its accidental says that it is a microtone.
    pub is_guessed: bool,
}

impl Scale {
    pub fn read_key(&mut self, key: &Element) {
        let fifths = key.number("fifths").unwrap_or(0.0).clamp(-21.0, 21.0) as i32;
        // The sharps come in the order F, C, G, D, A, E, B, and the flats in the reverse.
        self.signature = [1, 3, 5, 0, 2, 4, 6].map(|turn| (fifths + 6 - turn).div_euclid(7).into());
        for (step, alter) in key.children("key-step").zip(key.children("key-alter")) {
            if let Some((letter, semitones)) = letter(step.text()).zip(alteration(alter.text())) {
                self.signature[letter] = semitones;
            }
        }
    }

    /// `None` for a note that has no pitch. Some programs give a microtone only its accidental.
    pub fn pitch(&mut self, note: &Element, measure: usize, is_tied: bool) -> Option<Pitch> {
        let pitch = note.child("pitch")?;
        let octave = pitch.number("octave")?.clamp(-20.0, 20.0) as i32;
        let degree = 7 * octave + letter(pitch.text_of("step"))? as i32;
        let stated = alteration(pitch.text_of("alter")).unwrap_or(0.0);
        let guessed = match note.child("accidental") {
            _ if stated != 0.0 => None,
            Some(sign) => accidental(sign.text()).filter(|semitones| semitones.fract() != 0.0),
            None => (self.last.get(&degree))
                .filter(|last| last.is_guessed && (last.measure == measure || is_tied))
                .map(|last| last.semitones),
        };
        let (semitones, is_guessed) = (guessed.unwrap_or(stated), guessed.is_some());
        self.last.insert(degree, Alteration { measure, semitones, is_guessed });
        Some(Pitch { degree, key: natural(degree) + semitones, is_guessed })
    }

    /// The semitones from a pitch to the note so many steps away, which may have its own accidental.
    pub fn interval(&self, from: Pitch, steps: i32, measure: usize, sign: Option<&str>) -> f32 {
        let degree = from.degree + steps;
        let in_bar = self.last.get(&degree).filter(|last| last.measure == measure);
        let usual = in_bar.map_or(self.signature[degree.rem_euclid(7) as usize], |it| it.semitones);
        (natural(degree) + sign.and_then(accidental).unwrap_or(usual) - from.key) as f32
    }
}

fn letter(text: &str) -> Option<usize> {
    LETTERS.iter().position(|letter| letter.eq_ignore_ascii_case(text))
}

fn alteration(text: &str) -> Option<f64> {
    number(text).map(|semitones| semitones.clamp(-128.0, 128.0))
}

fn natural(degree: i32) -> f64 {
    12.0 * f64::from(degree.div_euclid(7) + 1) + SEMITONES[degree.rem_euclid(7) as usize]
}

/// The usual size of an accidental, in semitones.
fn accidental(name: &str) -> Option<f64> {
    Some(match name {
        "natural" => 0.0,
        "sharp" | "natural-sharp" => 1.0,
        "flat" | "natural-flat" => -1.0,
        "double-sharp" | "sharp-sharp" => 2.0,
        "flat-flat" => -2.0,
        "triple-sharp" => 3.0,
        "triple-flat" => -3.0,
        "quarter-sharp" | "sharp-down" | "natural-up" | "arrow-up" | "sori" => 0.5,
        "quarter-flat" | "flat-up" | "natural-down" | "arrow-down" | "koron" => -0.5,
        "three-quarters-sharp" | "sharp-up" | "double-sharp-down" => 1.5,
        "three-quarters-flat" | "flat-down" | "flat-flat-up" => -1.5,
        "double-sharp-up" => 2.5,
        "flat-flat-down" => -2.5,
        "slash-quarter-sharp" => 5.0 * COMMA,
        "slash-sharp" => 8.0 * COMMA,
        "slash-flat" => -4.0 * COMMA,
        "double-slash-flat" => -8.0 * COMMA,
        _ => match name.split_once('-')? {
            ("sharp", commas) => f64::from(commas.parse::<u8>().ok()?) * COMMA,
            ("flat", commas) => -f64::from(commas.parse::<u8>().ok()?) * COMMA,
            _ => return None,
        },
    })
}

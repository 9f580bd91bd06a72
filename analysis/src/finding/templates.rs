//! What each sound looks like before anything is known of the speaker but the size of the tract:
//! a few spectra, from phonetics and not from training. Levels are against a loud vowel.

use cantoria_dsp::{Manner, Phoneme, Place, Vowel};

use crate::signal::cleaning::{Bands, bands_of, power};
use crate::signal::formants::{self, Formant};
use crate::signal::{db, power_of};

/// What a stretch of frames can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sound {
    Pause,
    /// The shut part of a stop or an affricate.
    Closure {
        voiced: bool,
    },
    /// All of a phoneme, or what follows its closure.
    Open(Phoneme),
}

pub struct Template {
    pub db: Bands,
    /// It may be this much louder or softer at no cost.
    pub leeway_db: f32,
    /// It is made by the voice, and has the voice's colour.
    pub is_voice: bool,
}

impl Sound {
    pub fn all() -> impl Iterator<Item = Self> {
        let shut = [Self::Pause, Self::Closure { voiced: false }, Self::Closure { voiced: true }];
        shut.into_iter().chain(Phoneme::ALL.iter().copied().map(Self::Open))
    }

    /// Its place in [`Self::all`].
    pub fn index(self) -> usize {
        match self {
            Self::Pause => 0,
            Self::Closure { voiced } => 1 + usize::from(voiced),
            Self::Open(phoneme) => 3 + phoneme as usize,
        }
    }

    /// What it costs to find it without voice, and with.
    pub fn voicing_costs(self) -> [f32; 2] {
        match self {
            Self::Pause | Self::Closure { voiced: false } => [0.0, 0.2],
            Self::Closure { voiced: true } => [0.05, 0.0],
            Self::Open(phoneme) => {
                match phoneme.consonant().map(|sound| (sound.manner, sound.voiced)) {
                    None | Some((Manner::Nasal | Manner::Lateral | Manner::Glide, _)) => [0.5, 0.0],
                    Some((_, true)) => [0.05, 0.0],
                    Some((Manner::Breath, _)) => [0.0, 0.15],
                    Some((_, false)) => [0.0, 0.35],
                }
            }
        }
    }

    /// A frame is as near to the sound as to the nearest of these.
    pub fn templates(self, tract_scale: f32) -> Vec<Template> {
        let tract = Tract(tract_scale);
        let silence = || Template { db: [-100.0; _], leeway_db: 0.0, is_voice: false };
        let murmur = |level_db| tract.muffled([220.0, 1200.0, 2400.0], level_db, 8.0);
        let phoneme = match self {
            Self::Pause => return vec![silence()],
            Self::Closure { voiced: false } => return vec![silence(), murmur(-32.0)],
            Self::Closure { voiced: true } => {
                // Spanish only narrows for b, d and g between vowels.
                return vec![
                    murmur(-18.0),
                    murmur(-32.0),
                    tract.hiss(FLAT, -28.0).over(&murmur(-13.0)),
                ];
            }
            Self::Open(phoneme) => phoneme,
        };
        let Some(sound) = phoneme.consonant() else {
            let vowel = Vowel::built_in(phoneme).map(|vowel| vowel.formants_hz);
            return vowel.map(|hz| tract.open(hz, -3.0, 5.0)).into_iter().collect();
        };
        let each = |seconds_hz: &[f32], make: &dyn Fn(f32) -> Template| -> Vec<Template> {
            seconds_hz.iter().map(|&hz| make(hz)).collect()
        };
        let noises = match (sound.manner, sound.place) {
            (Manner::Nasal, place) => {
                let seconds_hz: &[f32] =
                    if place == Place::Lips { &[1000.0, 1400.0] } else { &[1400.0, 2000.0] };
                return each(seconds_hz, &|hz| tract.nasal(hz));
            }
            (Manner::Lateral, Place::Palate) => return vec![tract.narrow([290.0, 1900.0, 2700.0])],
            (Manner::Lateral, _) => {
                return each(&[900.0, 1250.0, 1600.0], &|hz| tract.narrow([340.0, hz, 2750.0]));
            }
            (Manner::Glide, Place::Lips) => return vec![tract.narrow([290.0, 620.0, 2300.0])],
            (Manner::Glide, Place::Ridge) => {
                return each(&[900.0, 1150.0], &|hz| tract.narrow([330.0, hz, 1550.0]));
            }
            (Manner::Glide, _) => {
                let glide = || tract.narrow([250.0, 2150.0, 3000.0]);
                return vec![glide(), tract.hiss(PALATE, -24.0).over(&glide())];
            }
            (Manner::Tap | Manner::Trill, _) => {
                return each(&[1200.0, 1700.0], &|hz| tract.open([380.0, hz, 2500.0], -14.0, 6.0));
            }
            (Manner::Breath | Manner::Catch, _) => {
                each(&[900.0, 1400.0, 2300.0], &|hz| tract.hiss(&breath(hz), -20.0))
            }
            (_, Place::Velum | Place::Glottis) => {
                each(&[900.0, 1500.0, 2600.0], &|hz| tract.hiss(&velar(hz), -19.0))
            }
            (Manner::Stop, Place::Lips) => {
                vec![tract.hiss(LIP_BURST, -19.0), tract.hiss(&breath(2000.0), -20.0)]
            }
            (Manner::Stop, _) => {
                vec![tract.hiss(RIDGE_BURST, -14.0), tract.hiss(&breath(1500.0), -18.0)]
            }
            (_, Place::Lips | Place::Teeth) => vec![tract.hiss(FLAT, -24.0)],
            (_, Place::Ridge) => vec![tract.hiss(RIDGE, -11.0)],
            (_, Place::BehindRidge) => vec![tract.hiss(BEHIND_RIDGE, -10.0)],
            (_, Place::Palate) => vec![tract.hiss(PALATE, -17.0)],
        };
        if !sound.voiced {
            return noises;
        }
        let voiced = noises.iter().flat_map(|noise| {
            let softer = |by_db: f32| Template { db: noise.db.map(|db| db - by_db), ..*noise };
            [softer(6.0).over(&murmur(-12.0)), softer(3.0).over(&murmur(-26.0))]
        });
        voiced.collect()
    }
}

/// Corners of (hertz, decibels).
type Corners<'a> = &'a [(f32, f32)];

const FLAT: Corners = &[(200.0, -3.0), (1500.0, 0.0), (8000.0, -1.0)];
const RIDGE: Corners = &[(500.0, -26.0), (2500.0, -20.0), (4500.0, -2.0), (7000.0, 0.0)];
const BEHIND_RIDGE: Corners =
    &[(900.0, -26.0), (1600.0, -14.0), (2600.0, 0.0), (4500.0, -1.0), (8000.0, -10.0)];
const PALATE: Corners = &[(1200.0, -24.0), (2200.0, -9.0), (3200.0, 0.0), (8000.0, -12.0)];
const LIP_BURST: Corners = &[(200.0, 0.0), (900.0, -1.0), (2500.0, -10.0), (8000.0, -20.0)];
const RIDGE_BURST: Corners = &[(300.0, -12.0), (1500.0, -10.0), (3800.0, 0.0), (8000.0, -5.0)];

fn velar(hz: f32) -> [(f32, f32); 5] {
    [(0.5 * hz, -12.0), (hz, 0.0), (1.5 * hz, -11.0), (4200.0, -10.0), (8000.0, -20.0)]
}

fn breath(hz: f32) -> [(f32, f32); 4] {
    [(200.0, -4.0), (hz, 0.0), (3500.0, -8.0), (8000.0, -20.0)]
}

/// Its scale.
#[derive(Clone, Copy)]
struct Tract(f32);

impl Tract {
    fn open(self, formants_hz: [f32; 3], level_db: f32, leeway_db: f32) -> Template {
        self.voice(formants_hz, [110.0, 130.0, 200.0], 3000.0, level_db, leeway_db)
    }

    fn narrow(self, formants_hz: [f32; 3]) -> Template {
        self.voice(formants_hz, [90.0, 170.0, 260.0], 1500.0, -8.0, 4.0)
    }

    fn nasal(self, second_hz: f32) -> Template {
        self.voice([250.0, second_hz, 2450.0], [90.0, 400.0, 350.0], 1200.0, -6.0, 5.0)
    }

    fn muffled(self, formants_hz: [f32; 3], level_db: f32, leeway_db: f32) -> Template {
        self.voice(formants_hz, [100.0, 600.0, 700.0], 600.0, level_db, leeway_db)
    }

    fn voice(
        self,
        hz: [f32; 3],
        widths_hz: [f32; 3],
        tilt_hz: f32,
        level_db: f32,
        leeway_db: f32,
    ) -> Template {
        let upper = [3500.0, 4500.0, 5500.0, 6500.0, 7500.0].map(|hz| (hz, 0.1 * hz));
        let all = hz.into_iter().zip(widths_hz).chain(upper);
        let all: Vec<_> = all.map(|(hz, width_hz)| Formant { hz, width_hz }).collect();
        let fall = |hz: f32, corner_hz: f32| (1.0 + (hz / corner_hz).powi(2)).recip();
        let density =
            |hz| formants::gain(&all, hz / self.0, 8000.0) * fall(hz, 200.0) * fall(hz, tilt_hz);
        Template { db: levelled(density, level_db), leeway_db, is_voice: true }
    }

    fn hiss(self, corners: Corners, level_db: f32) -> Template {
        let density = |hz: f32| {
            let hz = hz / self.0;
            let next = corners.partition_point(|corner| corner.0 <= hz);
            let [low, high] =
                [next.saturating_sub(1), next.min(corners.len() - 1)].map(|n| corners[n]);
            power_of(low.1 + (high.1 - low.1) * (hz - low.0) / (high.0 - low.0).max(1.0))
        };
        Template { db: levelled(density, level_db), leeway_db: 7.0, is_voice: false }
    }
}

impl Template {
    fn over(self, other: &Self) -> Self {
        let both = |band: usize| db(power_of(self.db[band]) + power_of(other.db[band]));
        Self { db: std::array::from_fn(both), leeway_db: 5.0, is_voice: false }
    }
}

fn levelled(density: impl Fn(f32) -> f32, level_db: f32) -> Bands {
    let bands = bands_of(density);
    bands.map(|band| db(band / power(&bands)) + level_db)
}

//! Draws the curves that a part's singers follow, from the segments around the present.

use arrayvec::ArrayVec;

use crate::articulation::{consonant, edge, murmur, voice_onset_seconds};
use crate::consonants::{Cue, Noise};
use crate::phoneme::{Consonant, Manner};
use crate::planner::Segment;
use crate::units::db_to_gain;
use crate::voice::{Shape, Voice};

/// From a closure to its vowel, between two open sounds, and into a closure.
const TRANSITION_SECONDS: f64 = 0.045;
const GLIDE_SECONDS: f64 = 0.070;
const SNAP_SECONDS: f64 = 0.006;
const SILENT_DB: f32 = -70.0;
/// Of h, and of a stop's aspiration, against a vowel.
const ASPIRATION_DB: f32 = -22.0;
/// The dip that separates two notes of one pitch and vowel.
const REPEAT_DIP_DB: f32 = -9.0;
/// How much of a jump in the formants is left after each frame, when a late note changes the plan.
const JUMP_DECAY: f32 = 0.8;

/// Where the singers of a part should be at one instant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub shape: Shape,
    /// 0 to 1.
    pub nasality: f32,
    /// The RMS of the voice, where 1 is a vowel at a middling velocity.
    pub voicing: f32,
    /// The same for breath through the tract.
    pub aspiration: f32,
}

impl Frame {
    pub const SILENT: Self =
        Self { shape: [500.0, 1400.0, 2450.0], nasality: 0.0, voicing: 0.0, aspiration: 0.0 };
}

/// Points joined by straight lines. Three segments have at most 36.
#[derive(Default)]
struct Track<const N: usize>(ArrayVec<(f64, [f32; N]), 40>);

impl<const N: usize> Track<N> {
    fn add(&mut self, time: f64, values: [f32; N]) {
        let index = self.0.partition_point(|point| point.0 <= time);
        self.0.insert(index, (time, values));
    }

    fn at(&self, time: f64) -> Option<[f32; N]> {
        let next = self.0.partition_point(|point| point.0 <= time);
        match (self.0[..next].last(), self.0.get(next)) {
            (Some((t0, from)), Some((t1, to))) => {
                let share = ((time - t0) / (t1 - t0)) as f32;
                Some(std::array::from_fn(|i| from[i] + share * (to[i] - from[i])))
            }
            (before, after) => before.or(after).map(|point| point.1),
        }
    }
}

#[derive(Default)]
pub(crate) struct Gestures {
    /// Three formants and nasality.
    tract: Track<4>,
    voicing_db: Track<1>,
    /// The start, end and level of the current segment's breath.
    aspiration: Option<(f64, f64, f32)>,
    /// The current segment's burst or hiss.
    pub cue: Option<Cue>,
    jump: [f32; 4],
}

impl Gestures {
    /// Draws the segment being sung at `now`, and its neighbours' ways into and out of it.
    pub fn draw(&mut self, line: &[Segment], current: usize, voice: &Voice, now: f64) {
        let was = self.tract.at(now).filter(|_| self.voicing_at(now) > SILENT_DB);
        *self = Self { jump: self.jump, ..Self::default() };
        for index in current.saturating_sub(1)..line.len().min(current + 2) {
            let Some(sound) = line[index].sound else { continue };
            let place = Context { line, index, voice, is_current: index == current };
            match (consonant(sound, line[index].diction), murmur(sound)) {
                (None, _) => self.open(&place, voice.vowel(sound).unwrap_or(voice.neutral()), 0.0),
                (Some(sound), Some((shape, db))) if sound.manner == Manner::Glide => {
                    self.open(&place, shape, db);
                }
                (Some(sound), Some((shape, db))) => self.hummed(&place, sound, shape, db),
                (Some(sound), None) => self.closed(&place, sound),
            }
        }
        if let (Some(was), Some(is)) = (was, self.tract.at(now)) {
            self.jump = std::array::from_fn(|i| self.jump[i] + was[i] - is[i]);
        }
    }

    pub fn frame(&mut self, now: f64) -> Frame {
        let Some(tract) = self.tract.at(now) else { return Frame::SILENT };
        self.jump = self.jump.map(|jump| if jump.abs() < 1e-3 { 0.0 } else { JUMP_DECAY * jump });
        let [f1, f2, f3, nasality] = std::array::from_fn(|i| tract[i] + self.jump[i]);
        let db = self.voicing_at(now);
        let breathing = self.aspiration.filter(|&(start, end, _)| (start..end).contains(&now));
        Frame {
            shape: [f1, f2, f3],
            nasality: nasality.clamp(0.0, 1.0),
            voicing: if db > SILENT_DB { db_to_gain(db) } else { 0.0 },
            aspiration: breathing.map_or(0.0, |(.., gain)| gain),
        }
    }

    fn voicing_at(&self, now: f64) -> f32 {
        self.voicing_db.at(now).map_or(SILENT_DB, |[db]| db)
    }

    fn shape(&mut self, time: f64, [f1, f2, f3]: Shape, nasality: f32) {
        self.tract.add(time, [f1, f2, f3, nasality]);
    }

    /// A vowel or glide: it moves in from the sound before and out to the sound after.
    fn open(&mut self, place: &Context<'_>, target: Shape, db: f32) {
        let segment = place.segment();
        let db = db + segment.db;
        for (side, at) in [(-1, segment.start), (1, segment.end)] {
            let inward = -(side as f64);
            let other = place.sound(side);
            let closure = other.and_then(|other| consonant(other.sound?, other.diction));
            let closure = closure.filter(|sound| sound.manner != Manner::Glide);
            if let Some(closure) = closure {
                self.shape(at + inward * 1e-4, edge(closure.place, target), 0.0);
            }
            let ramp = if closure.is_some() { TRANSITION_SECONDS } else { GLIDE_SECONDS };
            self.shape(at + inward * ramp.min(0.43 * segment.seconds()), target, 0.0);

            let later = if side < 0 { Some(segment) } else { other };
            let repeated = other.is_some_and(|other| other.sound == segment.sound)
                && later.is_some_and(|later| later.repeats_pitch);
            let rise: f64 = match other {
                None => 0.06,
                Some(_) if repeated => 0.04,
                Some(_) => 0.012,
            };
            self.voicing_db.add(at + inward * rise.min(0.4 * segment.seconds()), [db]);
            if other.is_none() {
                self.voicing_db.add(at, [db - 14.0]);
                self.voicing_db.add(place.time_in_rest(side, 0.03), [SILENT_DB]);
            } else if repeated && side < 0 {
                self.voicing_db.add(at, [db + REPEAT_DIP_DB]);
            }
        }
    }

    /// A nasal or lateral: a steady sound of its own.
    fn hummed(&mut self, place: &Context<'_>, sound: Consonant, shape: Shape, db: f32) {
        let segment = place.segment();
        let nasality = f32::from(sound.manner == Manner::Nasal);
        let inset = SNAP_SECONDS.min(0.3 * segment.seconds());
        self.shape(segment.start + inset, shape, nasality);
        self.shape(segment.end - inset, shape, nasality);
        self.hold(segment.start, segment.end, db + segment.db);
        self.fade_into_rests(place);
    }

    /// Every other consonant: the tract narrows or closes, and may make a noise.
    fn closed(&mut self, place: &Context<'_>, sound: Consonant) {
        let &Segment { start, end, db, .. } = place.segment();
        let release = edge(sound.place, place.vowel_near(1));
        let is_sealed = matches!(sound.manner, Manner::Stop | Manner::Affricate);
        let muffling = if sound.voiced && is_sealed { 0.8 } else { 0.0 };
        let entered = start + SNAP_SECONDS.min(0.3 * (end - start));
        self.shape(entered, edge(sound.place, place.vowel_near(-1)), muffling);
        self.shape(entered.max(end - 0.012), release, muffling);
        self.fade_into_rests(place);

        match sound.manner {
            Manner::Tap => self.hold(start, end, db - 17.0),
            Manner::Trill => {
                let fifth = (end - start) / 5.0;
                for (beat, beat_db) in [-18.0, -3.0, -18.0, -3.0, -18.0].into_iter().enumerate() {
                    let from = start + beat as f64 * fifth;
                    self.hold(from, from + fifth, db + beat_db);
                }
            }
            _ if !sound.voiced => self.hold(start, end, SILENT_DB),
            Manner::Fricative => self.hold(start, end, db - 12.0),
            _ => self.hold(start, end, db - 15.0),
        }
        if place.is_current {
            self.noises(place, sound, release[1]);
        }
    }

    fn noises(&mut self, place: &Context<'_>, sound: Consonant, f2_hz: f32) {
        let &Segment { start, end, db, diction, .. } = place.segment();
        let noise_db = db - if sound.voiced { 4.0 } else { 0.0 };
        let breath = db_to_gain(db + ASPIRATION_DB);
        let after_rest = place.sound(-1).is_none();
        match sound.manner {
            Manner::Breath => self.aspiration = Some((start, end, breath)),
            Manner::Stop => {
                let most = if after_rest && !sound.voiced { 1.0 } else { 0.55 };
                let lag = voice_onset_seconds(sound, diction).min(most * (end - start));
                let noise = Noise::burst(sound.place, f2_hz);
                let seconds = (lag + 0.004).min(0.03);
                self.cue = Some(Cue { noise, start: end - lag, seconds, db: noise_db });
                self.aspiration = (!sound.voiced).then_some((end - lag + 0.005, end, breath));
            }
            Manner::Fricative | Manner::Affricate => {
                let closes = sound.manner == Manner::Affricate && (sound.voiced || !after_rest);
                let begin = start + if closes { 0.42 * (end - start) } else { 0.0 };
                let noise = Noise::hiss(sound.place, f2_hz);
                self.cue = Some(Cue { noise, start: begin, seconds: end - begin, db: noise_db });
            }
            _ => {}
        }
    }

    fn hold(&mut self, start: f64, end: f64, db: f32) {
        let inset = SNAP_SECONDS.min(0.3 * (end - start));
        self.voicing_db.add(start + inset, [db]);
        self.voicing_db.add(end - inset, [db]);
    }

    fn fade_into_rests(&mut self, place: &Context<'_>) {
        for side in [-1, 1] {
            if place.sound(side).is_none() {
                self.voicing_db.add(place.time_in_rest(side, 0.02), [SILENT_DB]);
            }
        }
    }
}

/// One segment among its neighbours. A side is -1 for before and 1 for after.
struct Context<'a> {
    line: &'a [Segment],
    index: usize,
    voice: &'a Voice,
    is_current: bool,
}

impl Context<'_> {
    fn segment(&self) -> &Segment {
        &self.line[self.index]
    }

    fn neighbour(&self, steps: isize) -> Option<&Segment> {
        self.line.get(self.index.checked_add_signed(steps)?)
    }

    /// The neighbour, unless it is a rest.
    fn sound(&self, steps: isize) -> Option<&Segment> {
        self.neighbour(steps).filter(|other| other.sound.is_some())
    }

    /// The time that lies `seconds` into the rest on one side, or half way through a shorter one.
    fn time_in_rest(&self, side: isize, seconds: f64) -> f64 {
        let seconds =
            self.neighbour(side).map_or(seconds, |rest| seconds.min(0.5 * rest.seconds()));
        if side < 0 { self.segment().start - seconds } else { self.segment().end + seconds }
    }

    /// The nearest open sound on one side, or else on the other.
    fn vowel_near(&self, side: isize) -> Shape {
        let open_shape = |other: &Segment| {
            let sound = other.sound?;
            let is_glide = sound.consonant().is_some_and(|sound| sound.manner == Manner::Glide);
            if is_glide { Some(murmur(sound)?.0) } else { self.voice.vowel(sound) }
        };
        let search = |way: isize| (1..).map_while(|n| self.sound(way * n)).find_map(open_shape);
        search(side).or_else(|| search(-side)).unwrap_or(self.voice.neutral())
    }
}

//! One melody with its words: a planner, its gestures, and the singers and noises that follow them.

use arrayvec::ArrayVec;

use crate::base::clock::{SINGER_BLOCK, StereoBlock};
use crate::base::random::Seed;
use crate::consonants::{Air, NoiseEvent, Player};
use crate::controls::{Modulation, Moment, PartControls, RenderContext, Wordless};
use crate::gestures::{Frames, Gestures, Keyframe};
use crate::planner::expression::{Approach, Register, emphasis_db};
use crate::planner::melody::{Change, Melody};
use crate::planner::{Arrival, Conditions, PlannedNote, Planner};
use crate::singers::{Input, MOST_EARLY_SECONDS, RING_SECONDS, Singers};
use crate::{EngineParam, Note, Section};

/// Long enough for every frame to have been redrawn as silence.
const IDLE_AFTER_SECONDS: f64 = 0.3;

/// What a section is doing, for a display.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SectionStatus {
    pub singing: bool,
    /// The first three formants of its average singer.
    pub formants_hz: [f32; 3],
}

pub(crate) struct PartRenderer {
    pub section: Section,
    /// Whether its notes are given early enough for singers to be ahead of the beat.
    pub looks_ahead: bool,
    pub modulation: Modulation,
    /// The number of singers, if it is not the Singers parameter.
    pub own_count: Option<usize>,
    pub(super) controls: PartControls,
    wordless: Wordless,
    /// Whether its latest note has a pitch that others can tune to.
    is_pitched: bool,
    pub(super) planner: Planner,
    pub(super) melody: Melody,
    register: Register,
    pub(super) gestures: Gestures,
    pub(super) frames: Frames,
    /// The next tick to get a frame, or `None` when the part has nothing to do.
    undrawn: Option<i64>,
    replanned: bool,
    /// Whether the noise of the current segment has been started, and that of the next.
    noises_started: [bool; 2],
    /// The singers are rendered before this tick.
    ringing_until: i64,
    singers: Singers,
    player: Player,
    air: Air,
    seed: Seed,
}

impl PartRenderer {
    pub fn new(seed: Seed) -> Self {
        Self {
            section: Section::Soprano,
            looks_ahead: false,
            modulation: Modulation::default(),
            own_count: None,
            controls: PartControls::default(),
            wordless: Wordless::default(),
            is_pitched: true,
            planner: Planner::new(),
            melody: Melody::new(),
            register: Register::default(),
            gestures: Gestures::default(),
            frames: Frames::all(Keyframe::SILENT),
            undrawn: None,
            replanned: false,
            noises_started: [false; 2],
            ringing_until: i64::MIN,
            singers: Singers::new(seed),
            player: Player::default(),
            air: Air::default(),
            seed,
        }
    }

    pub fn is_idle(&self) -> bool {
        self.undrawn.is_none()
    }

    /// `None` while it is not voicing a note.
    pub fn status(&self, tick: i64) -> Option<SectionStatus> {
        let frame = self.frames.at(tick);
        let formants_hz = frame.shape.map(|hz| hz * self.controls.tract_scale);
        (frame.voicing * self.controls.gain > 1e-5)
            .then_some(SectionStatus { singing: true, formants_hz })
    }

    /// The key that it adds to the choir's chord.
    pub fn chord_key(&self, now: f64) -> Option<f32> {
        let (line, current) = self.planner.line();
        let is_singing = self.is_pitched && line[current].sound.is_some();
        is_singing.then(|| self.melody.change_at(now).key)
    }

    pub fn has_room(&self) -> bool {
        self.planner.has_room()
    }

    pub fn sing(&mut self, note: &Note, in_phrase: Option<f32>, context: &RenderContext) {
        self.undrawn.get_or_insert(context.clock.tick);
        let conditions = self.conditions(context);
        let (rest_seconds, leap) =
            (note.start - self.planner.silent_from(), note.key - self.melody.latest_key());
        let emphasis_db =
            emphasis_db(note, Approach { rest_seconds, leap, in_phrase }, self.section);
        let planned = PlannedNote {
            db: Note::level_db(note.velocity)
                + context.life() * self.register.rise_db(note)
                + emphasis_db * context.settings[EngineParam::Expression] / 100.0,
            repeats_pitch: leap == 0.0,
            ..PlannedNote::new(note, &context.settings)
        };
        match self.planner.add(&planned, conditions) {
            Arrival::Legato => {
                let glide_seconds = context.settings[EngineParam::Glide] / 1000.0;
                let glide_seconds = if planned.style.is_exact { 0.0 } else { glide_seconds };
                self.melody.slide_to(note, glide_seconds, context.clock.seconds());
            }
            Arrival::AfterRest { from, to } => {
                let time = from.midpoint(to).max(to - 0.1).min(to - 0.001);
                self.melody.add(Change::entry(time, note.start, note.key));
            }
        }
        self.is_pitched = note.articulation.delivery.is_pitched();
        self.replanned = true;
    }

    pub fn release(&mut self, at: f64, context: &RenderContext) {
        self.planner.end_at(at, self.conditions(context));
        self.replanned = true;
    }

    pub fn redraw(&mut self) {
        self.replanned = true;
    }

    pub fn drop_tail(&mut self) {
        self.planner.drop_tail();
    }

    pub fn retime(&mut self, moved: impl Fn(f64) -> f64, context: &RenderContext) {
        self.planner.retime(&moved, self.conditions(context));
        self.melody.retime(&moved);
        self.replanned = true;
    }

    pub fn stop(&mut self, context: &RenderContext) {
        let conditions = self.conditions(context);
        self.planner.stop(conditions);
        self.melody.stop(conditions.now);
        self.replanned = true;
    }

    fn conditions(&self, context: &RenderContext) -> Conditions {
        let now = context.clock.seconds_at(self.undrawn.unwrap_or(context.clock.tick));
        Conditions { now, stretch: context.stretch() }
    }

    /// Adds one tick of vowels at the singers' rate, and of noises at the output's. Says whether
    /// there was anything to add.
    pub fn render(
        &mut self,
        context: &RenderContext,
        vowels: &mut [[f32; SINGER_BLOCK]; 2],
        noises: &mut StereoBlock,
    ) -> bool {
        let Some(undrawn) = self.undrawn else { return false };
        let clock = &context.clock;
        let (timbre, prepared) = (context.timbre(self.section), context.prepared.as_deref());
        // Nothing need move smoothly while the part is silent.
        let smoothing = if clock.tick < self.ringing_until { context.smoothing } else { 1.0 };
        self.melody.advance(clock.seconds());
        self.replanned |= self.wordless.follow(context, &self.modulation, smoothing == 1.0);
        if self.replanned {
            self.planner.shape_mouths(|delivery| self.wordless.mouth(delivery));
        }

        let ahead = if self.looks_ahead { clock.ticks_in(MOST_EARLY_SECONDS) } else { 0 };
        let count = self.own_count.unwrap_or(context.settings[EngineParam::Singers] as usize);
        let mut due = ArrayVec::<NoiseEvent, 4>::new();
        for tick in undrawn..=clock.tick + ahead {
            let now = clock.seconds_at(tick);
            let moved = self.planner.advance(now);
            let (line, current) = self.planner.line();
            if (moved > 0) | std::mem::take(&mut self.replanned) {
                self.gestures.draw(line, current, context, self.section, now);
                let started = self.noises_started;
                self.noises_started = [0, 1].map(|ahead| started.get(moved + ahead) == Some(&true));
            }
            let plan = (line, self.melody.key_at(now), count);
            let frame = self.frames.draw(tick, &mut self.gestures, plan, (context, self.section));
            let mut is_heard = frame.voicing > 0.0 || frame.aspiration > 0.0;
            for (noise, started) in self.gestures.noises.iter().zip(&mut self.noises_started) {
                if let Some(noise) = noise.filter(|noise| noise.start < clock.seconds_at(tick + 1))
                    && !std::mem::replace(started, true)
                {
                    is_heard |= due.try_push(noise).is_ok();
                }
            }
            if is_heard {
                self.ringing_until = tick + clock.ticks_in(RING_SECONDS);
            }
        }
        self.undrawn = Some(undrawn.max(clock.tick + ahead + 1));

        let sounding = clock.tick < self.ringing_until;
        if sounding {
            let moment = Moment {
                key: self.melody.change_at(clock.seconds()).key,
                note_db: self.gestures.effort_db,
                shaping: self.gestures.shaping,
            };
            let wanted = PartControls::wanted(context, self.section, &self.modulation, &moment);
            self.controls.approach(&wanted, smoothing);
            let input = Input {
                clock,
                frames: &self.frames,
                can_be_early: self.looks_ahead,
                melody: &self.melody,
                timbre,
                prepared,
                cepstra: &context.cepstra,
                count,
                controls: &self.controls,
            };
            self.singers.render(context.simd, &input, vowels);
            let frame = self.frames.at(clock.tick);
            let gain = frame.voicing * (1.0 - frame.muffling).max(0.0);
            let gains = self.controls.air_gains().map(|side| side * gain);
            self.air.render(&context.bank, clock, self.seed.branch(u64::MAX - 1), gains, noises);
            for event in due {
                for source in self.singers.noise_sources(&input) {
                    self.player.start(&event, &source, clock);
                }
            }
        } else {
            self.singers.reset();
        }
        let hissing = !self.player.is_silent();
        self.player.render(&context.bank, prepared.map(|prepared| &prepared.takes), clock, noises);
        if !hissing && clock.seconds() > self.planner.silent_from() + IDLE_AFTER_SECONDS {
            self.undrawn = None;
        }
        sounding || hissing
    }
}

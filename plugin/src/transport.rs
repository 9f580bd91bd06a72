//! Follows the host's transport between its reports, and notices when it does not run straight on.

use cantoria_dsp::Beat;

/// What the host reports at the start of a block while it plays. Beats are quarter notes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub beat: f64,
    pub seconds: f64,
    pub seconds_per_beat: f64,
    /// The beat on which this bar began, and its time signature.
    bar_start: f64,
    meter: (u8, u8),
    /// The start and end of the loop, if the transport will come to its end.
    pub cycle: Option<(f64, f64)>,
}

impl Position {
    pub fn of(transport: &nice_plug::prelude::Transport) -> Option<Self> {
        let tempo = transport.tempo.filter(|tempo| (1.0..10_000.0).contains(tempo));
        let seconds_per_beat = 60.0 / tempo.unwrap_or(120.0);
        let seconds = transport.pos_seconds().filter(|seconds| seconds.abs() < 1e7);
        let beat = transport.pos_beats.or(seconds.map(|seconds| seconds / seconds_per_beat));
        let beat = beat.filter(|beat| transport.playing && beat.abs() < 1e6)?;
        let is_ahead = |&(start, end): &(f64, f64)| {
            beat < end && (0.05..1e7).contains(&((end - start) * seconds_per_beat))
        };
        let cycle = transport.loop_range_beats.filter(is_ahead);
        let number = |given: Option<i32>| given.map_or(4, |number| number.clamp(1, 128) as u8);
        Some(Self {
            beat,
            seconds: seconds.unwrap_or(beat * seconds_per_beat),
            seconds_per_beat,
            bar_start: transport
                .bar_start_pos_beats()
                .filter(|beat| beat.is_finite())
                .unwrap_or(0.0),
            meter: (number(transport.time_sig_numerator), number(transport.time_sig_denominator)),
            cycle,
        })
    }

    pub fn in_bar(&self) -> Beat {
        Beat::in_bar(self.beat - self.bar_start, self.meter, self.seconds_per_beat)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Start,
    Stop,
    /// From the end of the loop to its start.
    Wrap,
    Jump,
}

/// Hosts round their positions, so a loop's end counts as reached this many beats early.
const ROUNDING_BEATS: f64 = 1e-3;

#[derive(Default)]
pub struct Transport {
    /// The last report, and its time on the engine's clock.
    last: Option<(Position, f64)>,
}

impl Transport {
    /// `None` while the host is stopped.
    pub fn position(&self, now: f64) -> Option<Position> {
        let (position, then) = self.last?;
        let beat = position.beat + (now - then) / position.seconds_per_beat;
        Some(Position { beat, seconds: position.seconds + now - then, ..position })
    }

    pub fn beat(&self, now: f64) -> Option<f64> {
        Some(self.position(now)?.beat)
    }

    pub fn report(&mut self, reported: Option<Position>, now: f64) -> Option<Motion> {
        let (expected, last) = (self.position(now), self.last);
        self.last = reported.map(|position| (position, now));
        let (Some(expected), Some((last, _))) = (expected, last) else {
            return reported.map(|_| Motion::Start);
        };
        let Some(reported) = reported else { return Some(Motion::Stop) };
        // The tempo may have changed anywhere within the last block.
        let speed_up = (expected.seconds_per_beat / reported.seconds_per_beat - 1.0).abs();
        let leeway = 0.02 + (0.1 + speed_up) * (expected.beat - last.beat);
        let wrapped = expected.cycle.map(|(start, end)| expected.beat - (end - start));
        if (reported.beat - expected.beat).abs() < leeway {
            None
        } else if wrapped.is_some_and(|wrapped| (reported.beat - wrapped).abs() < leeway) {
            Some(Motion::Wrap)
        } else {
            Some(Motion::Jump)
        }
    }

    /// Whether the end of the loop has come by then.
    pub fn has_reached_end(&self, time: f64) -> bool {
        let cycle = self.last.and_then(|last| last.0.cycle);
        cycle.is_some_and(|(_, end)| self.beat(time) >= Some(end - ROUNDING_BEATS))
    }

    /// Goes round the loop if its end has come. Some hosts do that in the middle of a block.
    pub fn wrap(&mut self, now: f64) -> bool {
        let has_ended = self.has_reached_end(now);
        if has_ended
            && let Some(position @ Position { cycle: Some((start, end)), .. }) = self.position(now)
        {
            self.last = Some((Position { beat: position.beat - (end - start), ..position }, now));
        }
        has_ended
    }

    /// To be called when the engine's clock is set from `was` to `now`.
    pub fn rebase(&mut self, was: f64, now: f64) {
        self.last = self.position(was).map(|position| (position, now));
    }
}

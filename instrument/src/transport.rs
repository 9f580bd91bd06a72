//! Follows the host's transport between its reports, and notices when it does not run straight on.

use cantoria_dsp::Beat;

/// What the host reports at the start of a block while it plays. Beats are quarter notes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub beat: f64,
    pub seconds: f64,
    pub seconds_per_beat: f64,
    /// Without a tempo from the host, only the seconds are its own, and the beats are made up.
    pub has_tempo: bool,
    /// The beat on which this bar began, and its time signature.
    pub bar_start: f64,
    pub meter: (u8, u8),
    /// The start and end of the loop, if the transport will come to its end.
    pub cycle: Option<(f64, f64)>,
}

impl Position {
    pub fn in_bar(&self) -> Beat {
        Beat::in_bar(self.beat - self.bar_start, self.meter, self.seconds_per_beat)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TransportChange {
    Start,
    Stop,
    /// The host has gone from the end of the loop to its start.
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
    /// Gives `None` while the host is stopped.
    pub fn position(&self, now: f64) -> Option<Position> {
        let (position, then) = self.last?;
        let beat = position.beat + (now - then) / position.seconds_per_beat;
        Some(Position { beat, seconds: position.seconds + now - then, ..position })
    }

    pub fn beat(&self, now: f64) -> Option<f64> {
        Some(self.position(now)?.beat)
    }

    pub fn report(&mut self, reported: Option<Position>, now: f64) -> Option<TransportChange> {
        let (expected, last) = (self.position(now), self.last);
        self.last = reported.map(|position| (position, now));
        let (Some(expected), Some((last, _))) = (expected, last) else {
            return reported.map(|_| TransportChange::Start);
        };
        let Some(reported) = reported else { return Some(TransportChange::Stop) };
        // The tempo may have changed anywhere within the last block.
        let speed_up = (expected.seconds_per_beat / reported.seconds_per_beat - 1.0).abs();
        let leeway = 0.02 + (0.1 + speed_up) * (expected.beat - last.beat);
        let wrapped = expected.cycle.map(|(start, end)| expected.beat - (end - start));
        if (reported.beat - expected.beat).abs() < leeway {
            None
        } else if wrapped.is_some_and(|wrapped| (reported.beat - wrapped).abs() < leeway) {
            Some(TransportChange::Wrap)
        } else {
            Some(TransportChange::Jump)
        }
    }

    /// Says whether the end of the loop has come by then.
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

    /// Follows the engine's clock when it is set from `was` to `now`.
    pub fn rebase(&mut self, was: f64, now: f64) {
        self.last = self.position(was).map(|position| (position, now));
    }
}

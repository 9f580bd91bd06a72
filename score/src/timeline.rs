//! Beats, bars and the tempo map.

use std::ops::Range;

/// A time in the piece as performed, in 1/[`BEAT`] of a quarter note.
pub type Tick = i64;

/// A quarter note. It divides by every tuplet up to ten.
pub const BEAT: Tick = 80_640;

/// Later than any piece within the limits, and small enough that sums cannot overflow.
pub(crate) const NEVER: Tick = 1 << 50;

pub(crate) fn ticks(beats: f64) -> Tick {
    ((beats * BEAT as f64).round() as Tick).clamp(-NEVER, NEVER)
}

pub(crate) fn beats(tick: Tick) -> f64 {
    tick as f64 / BEAT as f64
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bar {
    pub start: Tick,
    /// Above zero, and shorter than the meter says for a pickup.
    pub length: Tick,
    /// The number is the printed one, so it recurs in a repeat.
    pub number: u32,
    /// The time signature's upper and lower numbers, both above zero.
    pub meter: (u8, u8),
}

impl Bar {
    pub(crate) fn new(start: Tick, number: u32, meter: (u8, u8)) -> Self {
        let length = 4 * BEAT * Tick::from(meter.0) / Tick::from(meter.1);
        Self { start, length, number, meter }
    }

    /// The length that the meter gives it.
    pub fn full_length(&self) -> Tick {
        Self::new(0, 0, self.meter).length
    }

    /// The beat that a conductor shows: dotted in a compound meter.
    pub fn pulse(&self) -> Tick {
        let compound = self.meter.0 > 3 && self.meter.0.is_multiple_of(3) && self.meter.1 >= 8;
        4 * BEAT / Tick::from(self.meter.1) * if compound { 3 } else { 1 }
    }

    /// The bar `count` later, if nothing changes on the way.
    fn later(&self, count: Tick) -> Self {
        let number = u32::try_from(Tick::from(self.number) + count).unwrap_or(u32::MAX);
        Self { start: self.start + count * self.length, number, ..*self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tempo {
    pub start: Tick,
    pub seconds_per_beat: f64,
    start_seconds: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Timeline {
    /// There is at least one tempo, and they are in order from time zero.
    tempos: Vec<Tempo>,
    /// There is at least one. Each goes on, with rising numbers, until the next.
    bars: Vec<Bar>,
    /// The seconds a beat at the start, where a fermata there hides them.
    opening: Option<f64>,
}

impl Timeline {
    /// Takes each change of tempo, in seconds a beat, and each change of bar, both in order.
    /// Before the first of each come 120 beats a minute and 4/4.
    pub(crate) fn new(
        changes: impl IntoIterator<Item = (Tick, f64)>,
        bars: impl IntoIterator<Item = Bar>,
    ) -> Self {
        let mut made = Self {
            tempos: vec![Tempo { start: 0, seconds_per_beat: 0.5, start_seconds: 0.0 }],
            bars: vec![Bar::new(0, 1, (4, 4))],
            opening: None,
        };
        for (start, seconds_per_beat) in changes {
            let start = start.max(0);
            let start_seconds = made.seconds(start);
            made.tempos.pop_if(|last| last.start == start);
            if made.tempos.last().is_none_or(|last| last.seconds_per_beat != seconds_per_beat) {
                made.tempos.push(Tempo { start, seconds_per_beat, start_seconds });
            }
        }
        for bar in bars {
            made.bars.pop_if(|last| last.start >= bar.start);
            let foreseen = |last: &Bar| last.later((bar.start - last.start) / last.length) == bar;
            if !made.bars.last().is_some_and(foreseen) {
                made.bars.push(bar);
            }
        }
        made
    }

    pub fn seconds(&self, tick: Tick) -> f64 {
        self.seconds_at_beat(beats(tick))
    }

    /// The time of a place in quarter notes, even before or after the piece. Real-time safe.
    pub fn seconds_at_beat(&self, beat: f64) -> f64 {
        let next = self.tempos.partition_point(|tempo| beats(tempo.start) <= beat);
        let tempo = &self.tempos[next.saturating_sub(1)];
        tempo.start_seconds + (beat - beats(tempo.start)) * tempo.seconds_per_beat
    }

    /// The inverse of [`Self::seconds_at_beat`]. Real-time safe.
    pub fn beat_at_seconds(&self, seconds: f64) -> f64 {
        let next = self.tempos.partition_point(|tempo| tempo.start_seconds <= seconds);
        let tempo = &self.tempos[next.saturating_sub(1)];
        beats(tempo.start) + (seconds - tempo.start_seconds) / tempo.seconds_per_beat
    }

    pub fn seconds_per_beat(&self, tick: Tick) -> f64 {
        self.tempo_at(tick).seconds_per_beat
    }

    /// How many ticks so many seconds take, at the tempo of a moment.
    pub(crate) fn ticks_in(&self, seconds: f64, at: Tick) -> Tick {
        ticks(seconds / self.seconds_per_beat(at))
    }

    /// Where a tick falls in its bar. A pickup is the end of a bar, not the start of one.
    pub(crate) fn beat_at(&self, tick: Tick) -> cantoria_dsp::Beat {
        let bar = self.bar_at(tick);
        let missing = if bar.start == 0 { (bar.full_length() - bar.length).max(0) } else { 0 };
        cantoria_dsp::Beat::in_bar(
            beats(tick - bar.start + missing),
            bar.meter,
            self.seconds_per_beat(tick),
        )
    }

    pub fn bar_at(&self, tick: Tick) -> Bar {
        let run = &self.bars[self.bars.partition_point(|bar| bar.start <= tick).saturating_sub(1)];
        run.later((tick - run.start).max(0) / run.length)
    }

    /// The first bar with this number that starts at or after `from`.
    pub(crate) fn find_bar(&self, number: u32, from: Tick) -> Option<Bar> {
        self.bars.iter().enumerate().find_map(|(index, run)| {
            let bar = run.later(number.checked_sub(run.number)?.into());
            let end = self.bars.get(index + 1).map_or(NEVER, |next| next.start);
            (from..end).contains(&bar.start).then_some(bar)
        })
    }

    pub(crate) fn tempos(&self) -> &[Tempo] {
        &self.tempos
    }

    /// The bars at which the meter, the length or the count changes.
    pub(crate) fn bar_changes(&self) -> &[Bar] {
        &self.bars
    }

    /// The timeline from the bar line at `from` onwards, `speed` times as fast.
    pub(crate) fn excerpt(&self, from: Tick, speed: f64) -> Self {
        let later = self.bars.iter().copied().filter(|bar| bar.start > from);
        let bars = std::iter::once(self.bar_at(from)).chain(later);
        Self::new(
            self.tempos.iter().map(|tempo| (tempo.start - from, tempo.seconds_per_beat / speed)),
            bars.map(|bar| Bar { start: bar.start - from, ..bar }),
        )
        .opening_at(self.opening.filter(|_| from == 0).map(|beat| beat / speed))
    }

    pub(crate) fn opening_at(self, seconds_per_beat: Option<f64>) -> Self {
        Self { opening: seconds_per_beat, ..self }
    }

    /// The seconds a beat with which a piece begins whose first note is at `first`.
    pub(crate) fn opening(&self, first: Tick) -> f64 {
        self.opening.unwrap_or_else(|| self.seconds_per_beat(first))
    }

    /// This timeline up to `seam`, and from there `next`, which is moved `delay` later.
    pub(crate) fn followed_by(&self, next: &Self, seam: Tick, delay: Tick) -> Self {
        let own = self.tempos.iter().filter(|tempo| tempo.start < seam);
        let more = next.tempos.iter().map(|t| ((t.start + delay).max(seam), t.seconds_per_beat));
        let first = next.bar_at(seam - delay);
        let later = next.bars.iter().copied().filter(|bar| bar.start > first.start);
        let moved = [first].into_iter().chain(later).map(|b| Bar { start: b.start + delay, ..b });
        let bars = self.bars.iter().copied().filter(|bar| bar.start < first.start + delay);
        Self::new(own.map(|t| (t.start, t.seconds_per_beat)).chain(more), bars.chain(moved))
            .opening_at(self.opening)
    }

    /// Adds so many seconds to each span. The spans are in order and do not overlap.
    pub(crate) fn stretched(&self, spans: &[(Range<Tick>, f64)]) -> Self {
        let edges = spans.iter().flat_map(|(span, _)| [span.start, span.end]);
        let mut ticks: Vec<Tick> = self.tempos.iter().map(|t| t.start).chain(edges).collect();
        ticks.sort_unstable();
        let change = |tick: Tick| {
            let next = spans.get(spans.partition_point(|(span, _)| span.end <= tick));
            let within = next.filter(|(span, _)| span.contains(&tick));
            let extra =
                within.map_or(0.0, |(span, seconds)| seconds / beats(span.end - span.start));
            (tick, self.seconds_per_beat(tick) + extra)
        };
        Self::new(ticks.into_iter().map(change), self.bars.iter().copied()).opening_at(self.opening)
    }

    fn tempo_at(&self, tick: Tick) -> &Tempo {
        &self.tempos[self.tempos.partition_point(|tempo| tempo.start <= tick).saturating_sub(1)]
    }
}

//! Translates the framework's transport into the instrument's position.

use cantoria_instrument::Position;
use nice_plug::prelude::Transport;

/// Gives `None` while the host is stopped, and replaces values that make no sense.
pub fn position(transport: &Transport) -> Option<Position> {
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
    Some(Position {
        beat,
        seconds: seconds.unwrap_or(beat * seconds_per_beat),
        seconds_per_beat,
        has_tempo: tempo.is_some() || seconds.is_none(),
        bar_start: transport.bar_start_pos_beats().filter(|beat| beat.is_finite()).unwrap_or(0.0),
        meter: (number(transport.time_sig_numerator), number(transport.time_sig_denominator)),
        cycle,
    })
}

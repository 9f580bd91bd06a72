//! The built plugins in real hosts, judged by their audio.

mod accompaniment;
mod controllers;
mod doubling;
mod formats;
mod host_words;
mod keyboard;
mod learn;
mod outputs;
mod parameters;
mod presets;
mod rates;
mod released;
mod score;
mod state;
mod sweeps;
mod touch;
mod track;
mod voice;
mod vst3;

use cantoria_host::{Input, Playhead, Session, Timed};
use cantoria_tests::notes::*;
use cantoria_tests::{Bounce, Host, Sound, Take, cents, play};

/// With Look-ahead on.
const LATENCY: f64 = 0.2;

/// Bounces the take in each of the hosts.
fn each(hosts: impl IntoIterator<Item = Host>, take: Take) -> impl Iterator<Item = Bounce> {
    hosts.into_iter().map(move |host| host.bounce(&take))
}

fn mixes(take: Take) -> impl Iterator<Item = Sound> {
    each(Host::all(), take).map(|bounce| bounce.mix)
}

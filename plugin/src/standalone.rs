//! Cantoria as an application of its own, with MIDI input and audio output.

use std::process::ExitCode;

fn main() -> ExitCode {
    let ran = nice_plug::nice_export_standalone::<cantoria_plugin::Cantoria>();
    if ran { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

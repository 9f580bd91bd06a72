//! `pitch FILE` prints the time and the pitch of each voiced frame of a WAV or FLAC file.

use std::error::Error;

use cantoria_analysis::Audio;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: pitch FILE")?;
    for (frame, hz) in Audio::read(path.as_ref())?.pitch_track().into_iter().enumerate() {
        if let Some(hz) = hz {
            println!("{:.3} {hz:.2}", 0.005 * frame as f64);
        }
    }
    Ok(())
}

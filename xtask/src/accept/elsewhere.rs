//! Shows that what is shipped needs nothing of the checkout. A clone of the last commit is zipped
//! and installed, and then moved away with all that it built. What is left must sing.

use std::env::consts::EXE_SUFFIX;
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use cantoria_bundler::{Bundles, cargo, dist_name, root, run as run_command, target_dir};
use cantoria_host::{Recording, Session, read_midi};

const SAMPLE_RATE: u32 = 48_000;
/// English needs the dictionary, which is the largest thing that could have been left behind.
const WORDS: &str = "Through the night, rough winds blow";
const LEAST_RMS: f32 = 0.01;

pub fn run() -> Result<()> {
    let [here, away] = ["elsewhere", "elsewhere-away"].map(|name| target_dir().join(name));
    let (checkout, builds) = (here.join("checkout"), here.join("builds"));
    // The builds are kept from run to run, so only the project's own crates are compiled again.
    if away.exists() && !here.exists() {
        fs::rename(&away, &here)?;
    }
    if checkout.exists() {
        fs::remove_dir_all(&checkout)?;
    }
    run_command(Command::new("git").args(["clone", "--quiet"]).arg(root()).arg(&checkout))?;

    let user_folder = tempfile::tempdir()?;
    let user_folder = user_folder.path();
    let cargo = |folder: &Path| {
        let mut cargo = cargo();
        cargo.current_dir(folder).env("CARGO_TARGET_DIR", &builds);
        cargo
    };
    run_command(cargo(&checkout).args(["xtask", "dist"]))?;
    let zip = File::open(builds.join("dist").join(dist_name() + ".zip"))?;
    zip::ZipArchive::new(zip)?.extract(user_folder)?;
    // Cargo trusts that a checkout of its own never changes, and would keep an earlier run's crates.
    run_command(cargo(&checkout).args(["clean", "--release", "--workspace"]))?;
    let path = checkout.to_string_lossy().replace('\\', "/");
    let url = format!("file:///{}", path.trim_start_matches('/'));
    let install = ["install", "--git", &url, "cantoria", "--locked", "--root"];
    run_command(cargo(user_folder).args(install).arg(user_folder))?;

    fs::rename(&here, &away)?;
    let sung = sing(user_folder);
    fs::rename(&away, &here)?;
    sung
}

fn sing(user_folder: &Path) -> Result<()> {
    let unpacked = user_folder.join(dist_name());
    fs::write(user_folder.join("words.txt"), WORDS)?;
    let call = |folder: &Path, verb: &str, output: &str| {
        let mut command = Command::new(folder.join(format!("cantoria{EXE_SUFFIX}")));
        command.current_dir(user_folder).arg(verb).arg(unpacked.join("assets/demo/demo.mid"));
        run_command(command.args(["--bars", "1-4", "--lyrics", "words.txt", "-o", output]))
    };
    let mut recordings = Vec::new();
    for (name, folder) in
        [("The zip's command", &unpacked), ("cargo install", &user_folder.join("bin"))]
    {
        call(folder, "render", "sung.wav")?;
        recordings.push((name, Recording::load(&user_folder.join("sung.wav"))?));
    }
    ensure!(recordings[0].1 == recordings[1].1, "the two commands sing differently");

    call(&unpacked, "convert", "piece.mid")?;
    let inputs = read_midi(&fs::read(user_folder.join("piece.mid"))?)?;
    let seconds = inputs.last().map_or(0.0, |input| input.0);
    let bundles = Bundles::within(&unpacked);
    for (name, mut session) in [
        ("The zip's CLAP", Session::clap(&bundles.clap, SAMPLE_RATE)?),
        ("The zip's VST3", Session::vst3(&bundles.vst3_library, SAMPLE_RATE)?),
    ] {
        recordings.push((name, session.play(&inputs, seconds)?));
    }
    for (name, recording) in recordings {
        let left = &recording.outputs[0][0];
        let rms = (left.iter().map(|x| x * x).sum::<f32>() / left.len() as f32).sqrt();
        ensure!(rms > LEAST_RMS, "{name} does not sing");
        println!("{name} sings, at {:.1} dB", 20.0 * rms.log10());
    }
    Ok(())
}

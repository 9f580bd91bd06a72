//! Has MuseScore turn one of its own files into MusicXML.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use crate::interruption::{Kind, unfinished};

/// This variable names the program, where it is not found by itself.
const VARIABLE: &str = "CANTORIA_MUSESCORE";
/// The newest come first, since a version cannot read the files of a later one.
const PROGRAMS: &[&str] = &[
    "mscore4portable",
    "mscore4",
    "musescore4",
    "MuseScore4",
    #[cfg(target_os = "macos")]
    "/Applications/MuseScore 4.app/Contents/MacOS/mscore",
    #[cfg(windows)]
    r"C:\Program Files\MuseScore 4\bin\MuseScore4.exe",
    "mscore",
    "musescore",
    "mscore3",
    "musescore3",
    "MuseScore3",
    #[cfg(target_os = "macos")]
    "/Applications/MuseScore 3.app/Contents/MacOS/mscore",
    #[cfg(windows)]
    r"C:\Program Files\MuseScore 3\bin\MuseScore3.exe",
];
/// A program that takes longer is waiting for an answer in a window that nobody sees.
const PATIENCE: Duration = Duration::from_secs(180);
const BY_HAND: &str = "in MuseScore choose File > Export > MusicXML";

/// The error says what to do.
pub fn to_musicxml(bytes: &[u8]) -> Result<Vec<u8>, String> {
    let no_room = |error| format!("cannot be copied for MuseScore: {error}");
    let folder = {
        let mut unfinished = unfinished();
        let folder = tempfile::Builder::new().prefix("cantoria-").tempdir().map_err(no_room)?;
        unfinished.add(folder.path(), Kind::TemporaryFolder);
        folder
    };
    // MuseScore goes by a file's name, and may write beside it, so it is given a copy.
    let copy = folder.path().join(if bytes.starts_with(b"PK") { "in.mscz" } else { "in.mscx" });
    let outcome = fs::write(&copy, bytes).map_err(no_room).and_then(|()| convert(&copy));
    let path = folder.path().to_owned();
    drop(folder);
    unfinished().forget(&path);
    outcome
}

fn convert(copy: &Path) -> Result<Vec<u8>, String> {
    let chosen = env::var_os(VARIABLE).filter(|program| !program.is_empty());
    let mut failure = match &chosen {
        Some(program) => format!("{VARIABLE} names {}, which is not there", program.display()),
        None => format!(
            "this is a MuseScore file, and MuseScore was not found; install it, name its program \
             in {VARIABLE}, or {BY_HAND}"
        ),
    };
    let usual = || PROGRAMS.iter().map(OsString::from).collect();
    for (index, program) in chosen.map_or_else(usual, |program| vec![program]).iter().enumerate() {
        let export = copy.with_file_name(format!("out-{index}.musicxml"));
        let mut command = Command::new(program);
        command.arg("-o").arg(&export).arg(copy);
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        if cfg!(target_os = "linux") {
            command.env("QT_QPA_PLATFORM", "offscreen");
        }
        let name = program.display();
        failure = match finishes(&mut command) {
            Err(error) if error.kind() == ErrorKind::NotFound => continue,
            Err(error) => format!("MuseScore ({name}) cannot be run: {error}; {BY_HAND}"),
            Ok(false) => return Err(format!("MuseScore ({name}) did not finish; {BY_HAND}")),
            // Some versions crash as they close, so the export counts and the exit status does not.
            Ok(true) => match fs::read(&export) {
                Ok(bytes) if is_whole(&bytes) => return Ok(bytes),
                _ => format!(
                    "MuseScore ({name}) could not convert it, so it may be damaged or from a \
                     later version; {BY_HAND}"
                ),
            },
        };
    }
    Err(failure)
}

/// Runs the command, and ends it if it takes too long.
fn finishes(command: &mut Command) -> std::io::Result<bool> {
    let (mut child, start) = (command.spawn()?, Instant::now());
    while child.try_wait()?.is_none() {
        if start.elapsed() > PATIENCE {
            child.kill()?;
            return child.wait().map(|_| false);
        }
        thread::sleep(Duration::from_millis(20));
    }
    Ok(true)
}

fn is_whole(musicxml: &[u8]) -> bool {
    musicxml.trim_ascii_end().ends_with(b"</score-partwise>")
}

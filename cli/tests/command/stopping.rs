//! Signals, a disk that takes no more, and MuseScore, all of which need a Unix shell to arrange.

use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command, Output, Stdio};

use crate::files::midi::{midi, track};
use crate::files::xml::{solo, sung, zipped};
use crate::{Folder, studio};

/// Runs the command from a shell, after a line that prepares it.
fn start(folder: &Folder, preparation: &str, call: &str) -> Child {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{preparation} \"$0\" {call}"), env!("CARGO_BIN_EXE_cantoria")]);
    shell.current_dir(folder.path("")).stdin(Stdio::null());
    shell.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Sends the signal once the command has begun to write.
fn signalled(folder: &Folder, preparation: &str, call: &str, signal: &str) -> Output {
    let before = folder.list("");
    let mut child = start(folder, preparation, call);
    while folder.list("") == before && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
    child.wait_with_output().unwrap()
}

#[track_caller]
fn assert_one_line(done: &Output, says: &str) {
    let said = String::from_utf8_lossy(&done.stderr);
    let lines: Vec<_> = said.lines().filter(|line| !line.contains("warning")).collect();
    assert!(done.status.code() == Some(1) && lines.len() == 1 && lines[0].contains(says), "{said}");
}

#[test]
fn an_interrupted_command_leaves_nothing_behind() {
    let folder = Folder::new();
    folder.put("long.mid", midi(&[track("Alto").notes("E4:14000")]));
    folder.put("out.wav", "precious");
    let script = folder.run("voice script --language es").out;
    let takes: Vec<_> = script.lines().map(|line| studio::say("es", 160, line)).collect();
    studio::write(&folder.path("me.wav"), &studio::joined(&takes, 0.5));
    let before = folder.list("");
    for call in [
        "render long.mid -o out.wav --stems new/stems",
        "rehearse long.mid -o new/tracks",
        "voice build me.wav --language es -o my.voice",
    ] {
        assert_one_line(&signalled(&folder, "exec", call, "TERM"), "interrupted");
        assert_eq!(
            (folder.list(""), folder.get("out.wav")),
            (before.clone(), b"precious".to_vec())
        );
    }
}

#[test]
fn under_nohup_a_closed_terminal_does_not_stop_it() {
    let folder = Folder::new();
    folder.put("long.mid", midi(&[track("Alto").notes("E4:20")]));
    let done = signalled(&folder, "exec nohup", "render long.mid -o out.wav", "HUP");
    assert!(done.status.success() && folder.get("out.wav").len() > 20 * 4 * 48_000);
}

#[test]
fn a_disk_that_takes_no_more_gets_one_line_and_keeps_nothing_half_written() {
    let folder = Folder::new();
    folder.put("other.mid", folder.get("duet.mid"));
    let before = folder.list("");
    for call in [
        "render duet.mid -o out.wav",
        "render duet.mid -o out.flac --stems stems",
        "render duet.mid -o out.mp3",
        "rehearse duet.mid other.mid -o new/tracks",
    ] {
        let done = start(&folder, "ulimit -f 20; exec", call).wait_with_output().unwrap();
        assert_one_line(&done, "cannot be written: File too large");
        assert_eq!(folder.list(""), before);
    }
}

#[test]
fn a_musescore_file_goes_through_musescore_or_is_told_how() {
    let folder = Folder::new();
    folder.put("song.mscz", zipped(&[("song.mscx", b"<museScore version=\"4.20\"/>")]));
    folder.put("export.xml", solo(&[sung("C4 D4", &["Glo- ria"])]));
    std::fs::create_dir(folder.path("temporary")).unwrap();
    let install = |name: &str, script: &str| {
        folder.put(name, format!("#!/bin/sh\n{script}\n"));
        std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(0o755)).unwrap();
    };
    let inspect = |variables: &str| {
        let preparation = format!("PATH=. TMPDIR=temporary {variables} exec");
        start(&folder, &preparation, "inspect song.mscz --json").wait_with_output().unwrap()
    };
    assert_one_line(&inspect("CANTORIA_MUSESCORE=absent"), "CANTORIA_MUSESCORE names absent");
    if cfg!(target_os = "linux") {
        assert_one_line(&inspect(""), "File > Export > MusicXML");
        install("mscore4", "echo noise; exit 1");
        assert_one_line(&inspect(""), "(mscore4) could not convert it");
    }
    install("mscore3", "[ \"$1\" = -o ] && [ -s \"$3\" ] && /bin/cat export.xml > \"$2\"");
    let chosen = if cfg!(target_os = "linux") { "" } else { "CANTORIA_MUSESCORE=mscore3" };
    assert!(String::from_utf8_lossy(&inspect(chosen).stdout).contains("Gloria"));
    assert!(folder.list("temporary").is_empty());
}

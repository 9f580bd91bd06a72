//! Bad input, wrong calls, and outputs that must not do harm.

use crate::Folder;
use crate::files::midi::{midi, track};

#[track_caller]
fn assert_fails(folder: &Folder, call: &str, code: i32, says: &str) {
    let before = folder.list("");
    let outcome = folder.call(call);
    assert_eq!(
        (outcome.code, outcome.err.lines().count(), &*outcome.out),
        (Some(code), 1, ""),
        "{}",
        outcome.err
    );
    assert!(outcome.err.contains(says), "{}", outcome.err);
    assert_eq!(folder.list(""), before);
}

#[test]
fn a_file_that_cannot_be_sung_gets_one_line_and_leaves_the_output_alone() {
    let folder = Folder::new();
    folder.put("out.wav", "precious");
    folder.put("empty.mid", "");
    folder.put("picture.mid", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    folder.put("header.mid", &folder.get("duet.mid")[..30]);
    for (file, cause) in [
        ("missing.mid", "there is no such file"),
        ("empty.mid", "the file is empty"),
        ("picture.mid", "not a MIDI"),
        ("header.mid", "the file is damaged: it is cut off"),
        (".", "this is a folder"),
    ] {
        for call in [
            format!("render {file} -o out.wav"),
            format!("inspect {file}"),
            format!("convert {file} -o out.mid"),
        ] {
            assert_fails(&folder, &call, 1, &format!("{file}: {cause}"));
        }
    }
    assert_fails(
        &folder,
        "render duet.mid -o out.wav --lyrics empty.mid",
        1,
        "empty.mid: the file has no words",
    );
    assert_fails(
        &folder,
        "render duet.mid -o out.wav --lyrics picture.mid",
        1,
        "picture.mid: not plain text",
    );
    assert_fails(
        &folder,
        "render duet.mid -o out.wav --part Tenor",
        1,
        "the parts are Soprano, Bass",
    );
    assert_fails(
        &folder,
        "render duet.mid -o out.wav --stems new/a --practice empty.mid",
        1,
        "empty.mid: cannot make",
    );
    assert_fails(
        &folder,
        "render duet.mid -o nowhere/out.wav",
        1,
        "nowhere/out.wav: cannot be written",
    );
    assert_eq!(folder.get("out.wav"), b"precious");
}

#[test]
fn a_cut_off_file_is_sung_with_a_warning() {
    let folder = Folder::new();
    let whole = folder.get("duet.mid");
    folder.put("cut.mid", &whole[..whole.len() - 15]);
    assert!(
        folder
            .run("render cut.mid -o out.wav")
            .err
            .contains("warning: cut.mid: bar 2: the file is cut off")
    );
    assert!(folder.get("out.wav").iter().skip(100).any(|&byte| byte != 0));
}

#[test]
fn a_wrong_call_gets_one_line_that_says_what_is_right() {
    let folder = Folder::new();
    for (flags, says) in [
        ("-o a.wav --singers 65", "1 to 64"),
        ("-o a.wav --reverb -1", "0 to 1"),
        ("-o a.wav --set vibrate=1", "vibrato"),
        ("-o a.wav --language klingon", "klingon"),
        ("-o a.wav --rate 8000", "22050 to 192000"),
        ("-o a.wav --tempo nan", "10 to 1000"),
        ("-o a.wav --bars 9-3", "9-16"),
        ("-o a.wav --verse 0", "--verse"),
        ("-o a.ogg", ".wav, .flac or .mp3"),
        ("-o a.mp3 --rate 96000", "44100 or 48000"),
        ("-o a.wav --accompaniment harp", "piano, organ or a .sf2"),
        ("-o a.flac --depth float", "16 or 24"),
        ("-o a.flac --rate 192000", "up to 96000"),
        ("--live", "--output"),
    ] {
        assert_fails(&folder, &format!("render duet.mid {flags}"), 2, says);
    }
    assert_fails(&folder, "convert duet.mid -o a.xml", 2, ".mid or .pho");
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = Folder::new();
    folder.put("words.pho", "la");
    let before = folder.get("duet.mid");
    assert_fails(&folder, "convert duet.mid -o ./duet.mid", 1, "this is an input");
    assert_fails(&folder, "render duet.mid -o duet.mid", 1, "this is an input");
    assert_fails(
        &folder,
        "convert duet.mid -o words.pho --lyrics Bass=words.pho",
        1,
        "this is an input",
    );
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("duet.mid", folder.path("link.wav")).unwrap();
        assert_fails(&folder, "render duet.mid -o link.wav", 1, "this is an input");
    }
    assert_eq!(folder.get("duet.mid"), before);
}

#[test]
fn names_in_a_file_steer_no_path_terminal_or_json() {
    let folder = Folder::new();
    let named = |name| track(name).notes("E4:.1").lyrics("\u{1b}]0;la\u{7}");
    folder.put(
        "odd.mid",
        midi(&[named("../../up"), named("..\\..\\up"), named("\u{1b}[2J\",\"x\":\"\n")]),
    );
    let said = folder.run("render odd.mid --stems stems --reverb 0").err
        + &folder.run("inspect odd.mid").out;
    assert!(!said.contains(|c: char| c.is_control() && c != '\n'), "{said:?}");
    assert_eq!(folder.list("stems"), ["1-up.wav", "2-up.wav", "3-2J-x.wav"]);
    let json: serde_json::Value =
        serde_json::from_str(&folder.run("inspect odd.mid --json").out).unwrap();
    assert_eq!(json["parts"][2]["name"], "[2J\",\"x\":\"");
}

#[test]
fn a_soundfont_that_cannot_be_used_gets_one_line_and_nothing_is_written() {
    let folder = Folder::new();
    let whole = crate::sf2::sine_soundfont();
    folder.put("cut.sf2", &whole[..whole.len() / 2]);
    // The first preset's zones then begin far beyond the last.
    let (mut odd, zone) = (whole.clone(), whole.windows(4).position(|id| id == b"phdr").unwrap());
    odd[zone + 8 + 38 + 24] = 0x7f;
    folder.put("odd.sf2", odd);
    for (file, cause) in [
        ("cut.sf2", "the SoundFont is damaged: it is cut off"),
        ("odd.sf2", "the SoundFont is damaged"),
        ("duet.mid", "not a SoundFont"),
        ("missing.sf2", "there is no such file"),
    ] {
        for call in ["render duet.mid -o out.wav", "rehearse duet.mid -o out"] {
            let says = format!("{file}: {cause}");
            assert_fails(&folder, &format!("{call} --accompaniment {file}"), 1, &says);
        }
    }
}

//! From the script to a choir with one's own voice.

use cantoria_dsp::Voice;

use crate::Folder;
use crate::studio::{self, Sound};

fn takes(folder: &Folder) -> Vec<Sound> {
    let script = folder.run("voice script --language es").out;
    script.lines().map(|line| studio::say("es", 160, line)).collect()
}

fn sung(folder: &Folder, options: &str) -> Vec<f32> {
    folder.run(&format!("render duet.mid -o sung.wav --depth float {options}"));
    let samples = hound::WavReader::open(folder.path("sung.wav")).unwrap().into_samples();
    samples.map(Result::unwrap).collect()
}

/// It sings as long and about as loud as the built-in voice, and not the same.
fn assert_sings(folder: &Folder, voice: &str) {
    let (own, built_in) = (sung(folder, &format!("--voice {voice}")), sung(folder, "--seed 1"));
    let energy = |sound: &[f32]| sound.iter().map(|x| x * x).sum::<f32>();
    assert!(own.len() == built_in.len() && own != built_in);
    assert!((0.5..2.0).contains(&(energy(&own) / energy(&built_in))));
}

#[test]
fn a_script_is_plain_lines_and_nothing_else() {
    let folder = Folder::new();
    for language in ["es", "es-419", "la", "it", "en", "de", "fr"] {
        let script = folder.run(&format!("voice script --language {language}"));
        assert!(script.err.is_empty() && script.out.lines().count() >= 19, "{language}");
        let is_spoken = |c: char| c.is_alphabetic() || " -'".contains(c);
        assert!(script.out.lines().all(|line| !line.is_empty() && line.chars().all(is_spoken)));
    }
    let refusal = folder.call("voice script --language klingon");
    assert!(refusal.code == Some(2) && refusal.out.is_empty() && refusal.err.contains("es-419"));
}

#[test]
fn the_examples_in_the_help_build_a_voice_that_sings() {
    let folder = Folder::new();
    let takes = takes(&folder);
    studio::write(&folder.path("me.wav"), &studio::joined(&takes, 0.5));
    std::fs::create_dir(folder.path("takes")).unwrap();
    for (number, take) in takes.iter().enumerate() {
        studio::write(&folder.path(&format!("takes/{number}.wav")), take);
    }
    folder.put("piece.mid", folder.get("duet.mid"));
    for page in ["voice --help", "voice script -h", "voice build --help"] {
        let help = folder.run(page).out;
        for example in help.split_once("Examples:\n").expect(page).1.lines() {
            let out = folder.run(example.trim().strip_prefix("cantoria ").unwrap()).out;
            assert_eq!(example.contains("build"), out.contains("Every prompt is in good order"));
        }
    }
    assert_eq!(Voice::from_bytes(&folder.get("my.voice")).unwrap().name, "my");
    assert_sings(&folder, "my.voice");

    for name in ["my-vowels.png", "vowels.png"] {
        let chart = tiny_skia::Pixmap::decode_png(&folder.get(name)).unwrap();
        let is_red = |pixel: &&tiny_skia::PremultipliedColorU8| pixel.red() / 2 > pixel.green();
        let dots = chart.pixels().iter().filter(is_red).count() / 130;
        assert_eq!(dots, 6, "five vowels and the key");
    }
}

/// `options` choose the encoder.
fn encode(folder: &Folder, from: &str, options: &str, to: &str) {
    let mut ffmpeg = std::process::Command::new("ffmpeg");
    ffmpeg.args(["-nostdin", "-v", "error", "-i"]).arg(folder.path(from));
    let done = ffmpeg.args(options.split_whitespace()).arg(folder.path(to)).status();
    assert!(done.expect("this test needs ffmpeg").success(), "{to}");
}

const PHONE_FORMATS: [(&str, &str); 5] = [
    ("-ar 44100 -c:a aac -b:a 96k", "m4a"),
    ("-c:a alac", "mp4"),
    ("-ac 2 -b:a 128k", "mp3"),
    ("-c:a libvorbis -q:a 6", "ogg"),
    ("-c:a libopus -b:a 64k", "opus"),
];

#[test]
fn what_phones_record_gives_the_same_vowels() {
    let folder = Folder::new();
    let takes = takes(&folder);
    studio::write(&folder.path("me.wav"), &studio::joined(&takes, 0.3));
    let vowels = |recording: &str| {
        let report = folder.run(&format!("voice build {recording} --language es -o my.voice")).out;
        assert!(report.contains("Every prompt is in good order"), "{recording}: {report}");
        Voice::from_bytes(&folder.get("my.voice")).unwrap().speaker.unwrap().vowels
    };
    let plain = vowels("me.wav");
    std::fs::create_dir(folder.path("takes")).unwrap();
    for (number, take) in takes.iter().enumerate() {
        let (options, ending) = PHONE_FORMATS[number % PHONE_FORMATS.len()];
        studio::write(&folder.path("take.wav"), &studio::joined(std::slice::from_ref(take), 0.1));
        encode(&folder, "take.wav", options, &format!("takes/{number}.{ending}"));
    }
    encode(&folder, "me.wav", PHONE_FORMATS[0].0, "me.m4a");
    for found in ["me.m4a", "takes"].map(vowels) {
        assert_eq!(found.len(), plain.len());
        for (found, plain) in found.iter().zip(&plain) {
            let is_near =
                |k: usize| (found.formants_hz[k] / plain.formants_hz[k] - 1.0).abs() < 0.1;
            assert!(is_near(0) && is_near(1), "{found:?} for {plain:?}");
        }
    }
}

#[test]
fn a_cut_or_foreign_recording_is_refused_in_one_line() {
    let folder = Folder::new();
    studio::write(&folder.path("a.wav"), &studio::say("es", 160, "a"));
    for (options, ending) in PHONE_FORMATS {
        let name = format!("a.{ending}");
        encode(&folder, "a.wav", options, &name);
        let whole = folder.get(&name);
        for bytes in [&whole[..whole.len() / 2], &whole[..20], b"words"] {
            folder.put(&name, bytes);
            let refusal = folder.call(&format!("voice build {name} --language es -o my.voice"));
            assert_eq!(
                (refusal.code, refusal.err.lines().count()),
                (Some(1), 1),
                "{}",
                refusal.err
            );
            assert!(refusal.err.contains(&name));
        }
    }
}

#[test]
fn the_report_says_which_prompts_to_record_again_and_why() {
    let folder = Folder::new();
    let mut takes = takes(&folder);
    takes[3] = studio::clipped(&takes[3], 4.0);
    takes[5].truncate(3000);
    takes.remove(10);
    studio::write(&folder.path("me.wav"), &studio::joined(&takes, 0.5));
    let report = folder.run("voice build me.wav --language es -o my.voice").out;
    let (found, again) = report.split_once("Record again").unwrap();
    for line in
        ["22 of 25 prompts", "amimuma     0:00.5  m: 6 diphones", "a: formants ", "s: 3 hisses"]
    {
        assert!(found.contains(line), "{line} in {found}");
    }
    let again = again.lines().skip(1).filter_map(|line| line.split_once(':'));
    let again: Vec<_> = again.map(|line| line.0).collect();
    assert_eq!(
        again,
        [" 4  ubabibu     clipped", " 6  ilaluli     too short", "11  ucaquicu    missing"]
    );
}

#[test]
fn a_build_that_fails_names_the_cause_and_touches_no_file() {
    let folder = Folder::new();
    folder.run("render duet.mid -o choir.wav --tempo 30");
    studio::write(&folder.path("quiet.wav"), &[0.0; 50_000]);
    folder.put("my.voice", "the old one");
    let (before, recording) = (folder.list(""), folder.get("choir.wav"));
    let cases = [
        ("choir.wav -o my.voice", "music"),
        ("quiet.wav -o my.voice", "quiet.wav: the recording is silent"),
        ("duet.mid -o my.voice", "duet.mid: it is not a WAV, FLAC, M4A, MP3 or Ogg file"),
        ("choir.wav -o choir.wav", "choir.wav"),
        ("choir.wav -o other.wav", "end its name in .voice"),
        ("choir.wav -o my.voice --chart chart.svg", "end its name in .png"),
    ];
    for (call, cause) in cases {
        let failure = folder.call(&format!("voice build --language es {call}"));
        assert!(
            matches!(failure.code, Some(1 | 2)) && failure.err.contains(cause),
            "{}",
            failure.err
        );
        assert_eq!((folder.list(""), failure.out), (before.clone(), String::new()));
    }
    assert!(folder.get("my.voice") == b"the old one" && folder.get("choir.wav") == recording);
}

#[test]
fn a_folder_of_consonants_sings() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("bank")).unwrap();
    studio::write(&folder.path("bank/s.wav"), &studio::say("en-us", 120, "[[s]]"));
    assert_sings(&folder, "bank");
}

#[test]
fn a_whole_voice_of_format_1_sings() {
    let folder = Folder::new();
    folder.put("spanish.voice", include_bytes!("../../../tests/fixtures/spanish-1.voice"));
    assert_sings(&folder, "spanish.voice");
}

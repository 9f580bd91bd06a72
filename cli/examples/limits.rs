//! Measures how the built command meets its limits, under a cap of 1 GiB. Needs GNU time.
//!
//! `cargo run --release --example limits -- target/release/cantoria`

#[path = "../../score/tests/files/mod.rs"]
mod files;

use std::path::Path;
use std::process::{Command, ExitCode, Stdio};

use files::midi::{Track, file_of, midi, track};
use files::xml::{BACKWARD, note, score, solo, sung, zipped};

const REFUSAL_SECONDS: f64 = 2.0;
const TUNE: &str = "G4 A4:.5 B4:.5 C5 B4";
const PARTS: [(&str, &str); 4] = [
    ("Soprano", TUNE),
    ("Alto", "E4 F4:.5 G4:.5 E4 D4"),
    ("Tenor", "C4 C4:.5 D4:.5 G3 G3"),
    ("Bass", "C3 F3:.5 G3:.5 C3 G2"),
];

struct Run {
    code: Option<i32>,
    message: String,
    seconds: f64,
    cpu_seconds: f64,
    mebibytes: f64,
}

fn run(program: &str, file: &[u8], call: &str) -> Run {
    let folder = tempfile::tempdir().expect("a scratch folder");
    std::fs::write(folder.path().join("in"), file).expect("room for the input");
    let program = Path::new(program).canonicalize().expect("the program exists");
    let script = format!("ulimit -v 1048576; exec /usr/bin/time -q -f '%e %U %S %M' \"$0\" {call}");
    let mut command = Command::new("sh");
    command.args(["-c", &script]).arg(program).current_dir(folder.path()).stdout(Stdio::null());
    let done = command.output().expect("sh runs");
    let said = String::from_utf8_lossy(&done.stderr);
    let figures = said
        .lines()
        .last()
        .unwrap_or("")
        .split(' ')
        .map(|figure| figure.parse().expect("GNU time's figures"));
    let [seconds, user, system, kibibytes]: [f64; 4] =
        figures.collect::<Vec<_>>().try_into().expect("four figures");
    let message = said.lines().next().unwrap_or("").to_owned();
    Run {
        code: done.status.code(),
        message,
        seconds,
        cpu_seconds: user + system,
        mebibytes: kibibytes / 1024.0,
    }
}

fn many_notes(count: usize) -> Vec<u8> {
    file_of(0, 480, &[[&b"\0\x90\x40\0"[..], &b"\0\x40\x40\x08\x40\0".repeat(count)].concat()])
}

fn mxl(text: &str) -> Vec<u8> {
    zipped(&[("score.xml", text.as_bytes())])
}

/// Each file, after what it is and what its refusal must say.
fn past_the_limits() -> Vec<(&'static str, &'static str, Vec<u8>)> {
    let bomb = mxl(&solo(&[" ".repeat(257 << 20)]));
    let mut liar = bomb.clone();
    let directory = liar.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").expect("a directory");
    for size in [22, directory + 24] {
        liar[size..][..4].copy_from_slice(&1000u32.to_le_bytes());
    }
    let laughs: String = (1..10)
        .map(|n| format!("<!ENTITY e{n} \"{}\">", format!("&e{};", n - 1).repeat(10)))
        .collect();
    let endless = note("G4", "") + &BACKWARD.replace("/>", r#" times="999999999999"/>"#);
    let bar = sung("G4 A4 B4 C5", &["la la la la"]);
    let crowd =
        vec![track("Alto").notes(&"E4:.5 ".repeat(15_000)).lyrics("la |".repeat(14_999)); 65];
    vec![
        ("64 MiB and a byte", "64 MiB", vec![0; (64 << 20) + 1]),
        ("a zip bomb", "256 MiB", bomb),
        ("a zip bomb that hides its size", "zip", liar),
        ("XML a million deep", "256", solo(&["<a>".repeat(1_000_000)]).into()),
        ("200 MiB of empty elements", "limit", mxl(&solo(&["<a/>".repeat(50 << 20)]))),
        (
            "nested entities",
            "entities",
            format!("<!DOCTYPE x [<!ENTITY e0 \"ha\">{laughs}]>{}", solo(&[sung("G4", &["&e9;"])]))
                .into(),
        ),
        ("65 long parts in MIDI", "64 parts", midi(&crowd)),
        (
            "65 parts in MusicXML",
            "64 parts",
            score(&vec![("Alto", &vec![bar.clone(); 100][..]); 65]).into(),
        ),
        ("1,000,001 notes in MIDI", "1,000,000", many_notes(1_000_001)),
        ("1,000,004 notes in MusicXML", "1,000,000", mxl(&solo(&vec![bar.clone(); 250_001]))),
        ("1,000,001 phonemes", "1,000,000", "a 1 0 110\n".repeat(1_000_001).into()),
        ("an endless repeat", "four hours", solo(&[endless]).into()),
        ("five hours of MIDI", "four hours", midi(&[track("Alto").notes("E4:18000")])),
        ("999,996 notes in 11 days of MusicXML", "four hours", mxl(&solo(&vec![bar; 249_999]))),
    ]
}

/// Four parts with words, at four seconds a bar.
fn as_midi(bars: usize) -> Vec<u8> {
    let part = |(name, bar): (&str, &str)| -> Track {
        (0..bars).fold(track(name), |part, _| part.notes(bar).lyrics("La |lu|na |bri|lla "))
    };
    midi(&PARTS.map(part))
}

fn as_musicxml(bars: usize) -> Vec<u8> {
    let measures = PARTS.map(|(_, bar)| vec![sung(bar, &["La lu- na bri- lla"]); bars]);
    score(&[0, 1, 2, 3].map(|part| (PARTS[part].0, &measures[part][..]))).into()
}

fn main() -> ExitCode {
    let program = std::env::args().nth(1).expect("the path of the built command");
    let mut passed = true;
    let mut report = |right: bool, line: String| {
        println!("{} {line}", if right { "ok  " } else { "FAIL" });
        passed &= right;
    };
    for (what, says, file) in past_the_limits() {
        let Run { code, message, seconds, mebibytes, .. } =
            run(&program, &file, "render in -o out.wav");
        let right = code == Some(1) && message.contains(says) && seconds <= REFUSAL_SECONDS;
        report(right, format!("{what}: {seconds:.2} s, {mebibytes:.0} MiB: {message}"));
    }
    let Run { code, seconds, mebibytes, .. } =
        run(&program, &many_notes(1_000_000), "inspect in --json");
    report(
        code == Some(0),
        format!("1,000,000 notes are read: {seconds:.2} s, {mebibytes:.0} MiB"),
    );
    for (what, piece, output) in [
        ("MIDI to WAV", as_midi as fn(usize) -> Vec<u8>, "wav"),
        ("MusicXML to FLAC", as_musicxml, "flac"),
    ] {
        let [short, long] = [30, 300]
            .map(|bars| run(&program, &piece(bars), &format!("render in -o out.{output}")));
        let (time, memory) =
            (long.cpu_seconds / short.cpu_seconds, long.mebibytes / short.mebibytes);
        report(
            [short.code, long.code] == [Some(0); 2] && time <= 12.0 && memory < 2.0,
            format!(
                "{what}, 20 minutes against 2: {time:.1} times the CPU time ({:.1} s), {memory:.2} times the memory ({:.0} MiB)",
                long.cpu_seconds, long.mebibytes
            ),
        );
    }
    ExitCode::from(u8::from(!passed))
}

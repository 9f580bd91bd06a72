//! These examples end each page of `--help`, and a test runs them.

pub const ALL: &str = "\
Examples:
  cantoria render piece.mid -o piece.wav
  cantoria rehearse piece.mid -o tracks
  cantoria inspect piece.mid
  cantoria render --help";

pub const RENDER: &str = "\
Examples:
  cantoria render piece.mid -o piece.flac --singers 16 --reverb 0.6
  cantoria render piece.mid -o piece.wav --lyrics words.txt --language la
  cantoria render piece.mid -o piece.mp3 --verse all --accompaniment auto
  cantoria render piece.mid --practice tracks --tempo 80
  cantoria render piece.mid -o bass.wav --part Bass --bars 1-8 --set vibrato=10";

pub const REHEARSE: &str = "\
Every verse is sung, and the instruments are played, unless --verse or --accompaniment says otherwise.

Examples:
  cantoria rehearse piece.mid -o tracks
  cantoria rehearse . -o tracks --without --slow 75
  cantoria rehearse piece.mid -o tracks --bars 1-8 --bpm 60 --accompaniment organ";

pub const INSPECT: &str = "\
Examples:
  cantoria inspect piece.mid
  cantoria inspect piece.mid --part Soprano --json";

pub const WORDS: &str = "\
Save the words in a file, mend them there, and give that file to --lyrics with the same --verse.

Examples:
  cantoria words piece.mid
  cantoria words piece.mid --verse all --part Soprano";

pub const PHONEMES: &str = r#"Examples:
  cantoria phonemes "Gloria in excelsis Deo"
  cantoria phonemes --language en --say "read=r E d" "I have read it""#;

pub const CONVERT: &str = "\
Examples:
  cantoria convert piece.mid -o for-the-plugin.mid
  cantoria convert piece.mid -o bass.pho --part Bass";

pub const VOICE: &str = "\
Examples:
  cantoria voice script --language es
  cantoria voice build me.wav --language es -o my.voice
  cantoria render piece.mid -o piece.wav --voice my.voice";

pub const VOICE_SCRIPT: &str = "\
Read the lines aloud in order, slowly and on a level pitch, with a second's pause after each.

Examples:
  cantoria voice script --language es
  cantoria voice script --language en";

pub const VOICE_BUILD: &str = "\
Examples:
  cantoria voice build me.wav --language es -o my.voice
  cantoria voice build takes --language es -o my.voice --chart vowels.png";

pub const COMPLETIONS: &str = "\
Examples:
  source <(cantoria completions bash)
  cantoria completions fish | source
  cantoria completions powershell | Out-String | Invoke-Expression";

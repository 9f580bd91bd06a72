//! Pronounces the languages that have no rules here through espeak-ng, a separate program.

use std::io::{ErrorKind, Seek, Write};
use std::process::{Command, Stdio};

use cantoria_lyrics::{Language, OutsideLanguage, ReadOptions};

const PROGRAM: &str = "espeak-ng";

/// Reads `--language`: one of our own, or else one that espeak-ng lists.
pub fn language(code: &str) -> Result<ReadOptions, String> {
    let unknown = match code.parse::<Language>() {
        Ok(language) => return Ok(language.into()),
        Err(error) => error,
    };
    let voices = run(&["--voices"], Stdio::null())
        .map_err(|cause| format!("{unknown}. Other languages need {cause}"))?;
    // A line has its language in the second column, and other codes for it in parentheses.
    let is_listed = |code: &&str| {
        voices.lines().skip(1).any(|line| {
            let others = line.split('(').skip(1).filter_map(|other| other.split(' ').next());
            line.split_whitespace().nth(1).into_iter().chain(others).any(|it| it == *code)
        })
    };
    let tag = code.trim().to_lowercase().replace('_', "-");
    let code = [&tag, tag.split('-').next().unwrap_or_default()].into_iter().find(is_listed);
    let code =
        code.ok_or(format!("{unknown}, or a code that `{PROGRAM} --voices` lists"))?.to_owned();
    Ok(ReadOptions {
        outside: Some(OutsideLanguage { code, transcribe }),
        ..ReadOptions::default()
    })
}

fn transcribe(code: &str, words: &[String]) -> Result<Vec<String>, String> {
    let failed = |cause: String| {
        format!("the words are read as {}, for want of {cause}", Language::default().name())
    };
    let lines = |words: &[String]| {
        // A file cannot fill up and block both programs, as a pipe can.
        let input = tempfile::tempfile().and_then(|mut file| {
            words.iter().try_for_each(|word| writeln!(file, "{word}"))?;
            file.rewind().map(|()| file)
        });
        let input = input.map_err(|error| format!("a temporary file: {error}"))?;
        // With -l, each line is a clause of its own.
        let ipa =
            run(&["-q", "-b", "1", "-l", "9999", "--ipa", "--sep=_", "-v", code], input.into())?;
        Ok(ipa.lines().map(without_switches).collect::<Vec<_>>())
    };
    let all = lines(words).map_err(failed)?;
    if all.len() == words.len() {
        return Ok(all);
    }
    // Some word has made no line or several, so only one at a time can be told apart.
    words.chunks(1).map(|word| Ok(lines(word).map_err(failed)?.join(" "))).collect()
}

/// espeak-ng notes a change of language in parentheses.
fn without_switches(line: &str) -> String {
    line.split(['(', ')']).step_by(2).collect()
}

/// The error says what is needed.
fn run(arguments: &[&str], input: Stdio) -> Result<String, String> {
    match Command::new(PROGRAM).args(arguments).stdin(input).output() {
        Ok(output) if output.status.success() => {
            Ok(String::from_utf8_lossy(&output.stdout).into_owned())
        }
        Ok(output) => {
            Err(format!("a working {PROGRAM}: {}", String::from_utf8_lossy(&output.stderr).trim()))
        }
        Err(error) if error.kind() == ErrorKind::NotFound => Err(format!(
            "the program {PROGRAM}; install it with `apt install {PROGRAM}`, `brew install {PROGRAM}` or its Windows installer"
        )),
        Err(error) => Err(format!("a working {PROGRAM}: {error}")),
    }
}

//! Reports what was found for each prompt, and which to record again.

use std::io::{self, Write};
use std::path::Path;

use cantoria_analysis::{Fault, Outcome, Place, Prompt, Report, Script};
use cantoria_dsp::{Manner, Voice};
use cantoria_score::is_unprintable;

/// An echo louder than this fills the quiet consonants.
const LOUD_ECHO_DB: f32 = -10.0;
const MOST_EXTRAS: usize = 8;

pub fn write(
    script: &Script,
    report: &Report,
    voice: &Voice,
    out: &mut dyn Write,
) -> io::Result<()> {
    let rows = || (1..).zip(script.prompts.iter().zip(&report.prompts));
    let good = report.prompts.iter().filter(|outcome| outcome.fault.is_none()).count();
    let (all, seconds) = (script.prompts.len(), report.seconds);
    writeln!(out, "Recording: {seconds:.0} s, with {good} of {all} prompts in good order")?;
    if let Some(speaker) = &voice.speaker {
        let (hz, scale) = (speaker.pitch_hz, speaker.tract_scale);
        writeln!(out, "Speaker: pitch {hz:.0} Hz, formants {scale:.2} times a baritone's")?;
    }
    if report.echo_db.is_some_and(|db| db > LOUD_ECHO_DB) {
        writeln!(out, "The room echoes. Nearer the microphone, more consonants would be kept.")?;
    }

    let at = |outcome: &Outcome| outcome.place.map(|at| place(report, at)).unwrap_or_default();
    let width = |texts: &mut dyn Iterator<Item = String>| {
        texts.map(|text| text.chars().count()).max().unwrap_or(0).max("Prompt".len())
    };
    let texts = width(&mut script.prompts.iter().map(|prompt| prompt.text.to_owned()));
    let places = width(&mut report.prompts.iter().map(at));
    writeln!(out, "\n    {:texts$}  {:places$}  Found", "Prompt", "At")?;
    for (number, (prompt, outcome)) in rows() {
        let (text, at, found) = (prompt.text, at(outcome), found(prompt, outcome));
        writeln!(out, "{number:2}  {text:texts$}  {at:places$}  {found}")?;
    }
    if !report.extras.is_empty() {
        let extras = report.extras.iter().take(MOST_EXTRAS).map(|&at| place(report, at));
        let more = if report.extras.len() > MOST_EXTRAS { " and more" } else { "" };
        writeln!(out, "\nOther speech, not used: {}{more}", extras.collect::<Vec<_>>().join(", "))?;
    }

    if good == all {
        return writeln!(out, "\nEvery prompt is in good order.");
    }
    writeln!(out, "\nRecord again, at the end of the recording or in place of the old take:")?;
    for (number, (prompt, outcome)) in rows() {
        if let Some(fault) = outcome.fault {
            writeln!(out, "{number:2}  {:texts$}  {fault}: {}", prompt.text, remedy(fault))?;
        }
    }
    Ok(())
}

pub fn shown(path: &Path) -> String {
    path.display().to_string().replace(is_unprintable, "\u{fffd}")
}

/// Gives a time in one file, or the name of one file among several.
fn place(report: &Report, place: Place) -> String {
    if report.files.len() > 1 {
        return shown(Path::new(report.files[place.file].file_name().unwrap_or_default()));
    }
    let tenths = (10.0 * place.seconds).round() as u32;
    format!("{}:{:02}.{}", tenths / 600, tenths / 10 % 60, tenths % 10)
}

fn found(prompt: &Prompt, outcome: &Outcome) -> String {
    let mut found: Vec<String> = Vec::from_iter(outcome.fault.map(|fault| fault.to_string()));
    found.extend(outcome.vowels.iter().map(|vowel| {
        let [first, second, third] = vowel.formants_hz;
        format!("{}: formants {first:.0}, {second:.0}, {third:.0} Hz", vowel.phoneme)
    }));
    let consonant = prompt.targets.iter().find_map(|sound| Some((sound, sound.consonant()?)));
    if let Some((phoneme, sound)) = consonant {
        let noise = if sound.manner == Manner::Stop { "burst" } else { "hiss" };
        let pieces = [(outcome.noises, noise), (outcome.diphones, "diphone")];
        let pieces = pieces.into_iter().filter(|piece| piece.0 > 0).map(|(count, name)| {
            let plural = if name.ends_with('s') { "es" } else { "s" };
            format!("{count} {name}{}", if count == 1 { "" } else { plural })
        });
        let pieces: Vec<String> = pieces.collect();
        found.extend((!pieces.is_empty()).then(|| format!("{phoneme}: {}", pieces.join(", "))));
    }
    let is_built_in = outcome.vowels.len() + outcome.noises + outcome.diphones == 0;
    let mut reasons = outcome.left_out.clone();
    reasons.sort_unstable();
    reasons.dedup();
    let reasons = reasons.join(", or ");
    match (is_built_in, outcome.left_out.len()) {
        (true, 0) => found.push("the built-in sound is used".to_owned()),
        (true, _) => found.push(format!("the built-in sound is used (yours is {reasons})")),
        (false, 0) => {}
        (false, count) => found.push(format!("{count} left out ({reasons})")),
    }
    found.join("; ")
}

fn remedy(fault: Fault) -> &'static str {
    match fault {
        Fault::Missing => "say it, with a pause before and after",
        Fault::Clipped => "turn the input down, or move back",
        Fault::Noisy { .. } | Fault::Drowned => "wait for quiet, or move nearer",
        Fault::TooShort => "say all of it, slowly",
        Fault::Misread => "say it clearly, and nothing else",
    }
}

//! The options that choose what is sung, which several commands share. Their comments are the help.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use cantoria_dsp::Section;
use cantoria_lyrics::{Correction, Language, ReadOptions};
use cantoria_score::Verses;
use clap::Args;

use super::espeak;

#[derive(Args)]
pub struct ScoreOptions {
    /// A MIDI, karaoke, MusicXML, MuseScore or .pho file
    #[arg(value_name = "IN", help_heading = None)]
    pub path: PathBuf,
    #[command(flatten)]
    pub choices: ScoreChoices,
}

#[derive(Args)]
#[command(next_help_heading = "What is sung")]
pub struct ScoreChoices {
    #[command(flatten)]
    pub pronunciation: PronunciationOptions,
    /// Sing the words in a text file, in every part or in one
    #[arg(long, value_name = "[PART=]FILE")]
    pub lyrics: Vec<PathBuf>,
    /// Sing only this part, track or voice type
    #[arg(long, value_name = "NAME")]
    pub part: Vec<String>,
    /// Have a part sung by soprano, alto, tenor or bass
    #[arg(long, value_name = "PART=TYPE", value_parser = voice_type)]
    pub voice_type: Vec<(String, Section)>,
    /// Have one singer sing this part
    #[arg(long, value_name = "PART")]
    pub soloist: Vec<String>,
    /// Sing these verses: 2, all, 1,3 or 2-4
    #[arg(long, value_name = "VERSES")]
    pub verse: Option<Verses>,
    /// The opening tempo, in the beats of the opening meter, 10 to 600
    #[arg(long, value_name = "N", value_parser = bpm)]
    pub bpm: Option<f64>,
    /// Percent of the written tempo, 10 to 1000
    #[arg(long, value_name = "PERCENT", value_parser = tempo)]
    pub tempo: Option<f64>,
    /// Up or down, by at most 48
    #[arg(long, value_name = "SEMITONES", allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(i32).range(-48..=48))]
    pub transpose: Option<i32>,
    /// Only these bars: 9-16, 9- or 9
    #[arg(long, value_name = "FIRST-LAST", value_parser = bars)]
    pub bars: Option<RangeInclusive<u32>>,
}

#[derive(Args)]
pub struct PronunciationOptions {
    #[arg(long, value_name = "CODE")]
    #[arg(help = format!("{}, or one of espeak-ng's [default: found from the words]", Language::choices()))]
    #[arg(value_parser = espeak::language)]
    language: Option<ReadOptions>,
    /// Correct a word throughout, in phonemes or respelled: "read=r E d"
    #[arg(long, value_name = "WORD=SOUNDS")]
    say: Vec<Correction>,
}

impl PronunciationOptions {
    pub fn reading(&self) -> ReadOptions {
        ReadOptions { corrections: self.say.clone(), ..self.language.clone().unwrap_or_default() }
    }
}

fn voice_type(text: &str) -> Result<(String, Section), &'static str> {
    let (part, name) = text.rsplit_once('=').ok_or("write PART=TYPE, as in Melody=tenor")?;
    let section = Section::ALL.into_iter().find(|s| s.name().eq_ignore_ascii_case(name.trim()));
    Ok((part.to_owned(), section.ok_or("the types are soprano, alto, tenor and bass")?))
}

fn tempo(text: &str) -> Result<f64, &'static str> {
    let percent = text.trim_end_matches('%').parse().ok();
    percent.filter(|percent| (10.0..=1000.0).contains(percent)).ok_or("it takes 10 to 1000 percent")
}

fn bpm(text: &str) -> Result<f64, &'static str> {
    let bpm = text.parse().ok();
    bpm.filter(|bpm| (10.0..=600.0).contains(bpm)).ok_or("it takes 10 to 600 beats a minute")
}

fn bars(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    let (first, last) = text.split_once(['-', '–']).unwrap_or((text, text));
    let last = if last.is_empty() { Some(u32::MAX) } else { last.trim().parse().ok() };
    let bars = first.trim().parse().ok().zip(last).map(|(first, last)| first..=last);
    bars.filter(|bars| !bars.is_empty()).ok_or("write the first bar and the last, as in 9-16")
}

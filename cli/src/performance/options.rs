//! The options that choose how a score sounds. Their comments are the help.

use std::path::PathBuf;

use cantoria_accompaniment::Registration;
use cantoria_dsp::SAMPLE_RATES;
use cantoria_instrument::{Param, ParamError, Settings};
use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, ValueHint};

use crate::input;
use crate::output::Depth;

#[derive(Args)]
#[command(next_help_heading = "How it sounds")]
pub struct SoundOptions {
    /// Play the instruments: none, auto, piano, organ or a .sf2 file [default: none in render, auto in rehearse]
    #[arg(long, value_name = "SOUND", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = PathBufValueParser::new().try_map(instruments))]
    accompaniment: Option<Instruments>,
    /// Sing with a .voice file, or with a folder of recorded consonants
    #[arg(long, value_name = "PATH")]
    pub voice: Option<PathBuf>,
    /// Singers a part, 1 to 64 [default: 8]
    #[arg(long, value_name = "N", value_parser = |text: &str| Param::Singers.parse(text))]
    singers: Option<f32>,
    /// 0 is dry, 1 is distant
    #[arg(long, value_name = "0..1", allow_negative_numbers = true, value_parser = |text: &str| Param::Reverb.parse(text))]
    reverb: Option<f32>,
    /// Set any plugin parameter, in the units that the plugin shows
    #[arg(long, value_name = "ID=VALUE", value_parser = setting)]
    set: Vec<(Param, f32)>,
    /// Another seed is another performance
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// Hide the future from the engine, as a keyboard does
    #[arg(long)]
    pub live: bool,
    /// Samples a second
    #[arg(long, value_name = "HZ", default_value_t = 48_000, value_parser = rate)]
    pub rate: u32,
    /// Bits a sample, for WAV and FLAC
    #[arg(long, default_value = "16")]
    pub depth: Depth,
}

/// What plays the accompaniment.
#[derive(Clone)]
pub enum Instruments {
    None,
    BuiltIn(Registration),
    SoundFont(PathBuf),
}

impl SoundOptions {
    /// Gives these options as parameters. `--set` outranks `--singers` and `--reverb`.
    pub fn settings(&self) -> Settings {
        let flags = [(Param::Singers, self.singers), (Param::Reverb, self.reverb)];
        let flags = flags.into_iter().filter_map(|(param, value)| Some((param, value?)));
        (flags.chain(self.set.iter().copied()))
            .fold(Settings::default(), |settings, (param, value)| settings.with(param, value))
    }

    /// `--accompaniment` outranks the parameter of that name. With neither, it is `usual`.
    pub(super) fn instruments(&self, usual: Instruments) -> Instruments {
        let is_set = self.set.iter().any(|&(param, _)| param == Param::Accompaniment);
        let set = self.settings().registration().map_or(Instruments::None, Instruments::BuiltIn);
        self.accompaniment.clone().unwrap_or(if is_set { set } else { usual })
    }

    /// Lists the files of the voice and the SoundFont.
    pub fn files(&self) -> Vec<PathBuf> {
        let mut files = self.voice.as_deref().map(input::voice_files).unwrap_or_default();
        if let Some(Instruments::SoundFont(path)) = &self.accompaniment {
            files.push(path.clone());
        }
        files
    }
}

fn instruments(text: PathBuf) -> Result<Instruments, &'static str> {
    Ok(match text.to_string_lossy().to_lowercase().as_str() {
        "none" | "off" => Instruments::None,
        "auto" => Instruments::BuiltIn(Registration::Auto),
        "piano" => Instruments::BuiltIn(Registration::Piano),
        "organ" => Instruments::BuiltIn(Registration::Organ),
        _ if text.extension().is_some() || text.exists() => Instruments::SoundFont(text),
        _ => return Err("it takes none, auto, piano, organ or a .sf2 file"),
    })
}

fn setting(text: &str) -> Result<(Param, f32), String> {
    let (id, value) = text.split_once('=').ok_or("write ID=VALUE, as in vibrato=20")?;
    let setting = Param::from_id(id.trim()).and_then(|param| Ok((param, param.parse(value)?)));
    setting.map_err(|error: ParamError| error.to_string())
}

fn rate(text: &str) -> Result<u32, String> {
    let rate = text.parse().ok().filter(|rate| SAMPLE_RATES.contains(rate));
    rate.ok_or_else(|| format!("it takes {} to {}", SAMPLE_RATES.start(), SAMPLE_RATES.end()))
}

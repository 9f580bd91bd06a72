//! The options of `render`. Their comments are its help.

use std::path::PathBuf;

use cantoria_dsp::{Rendering, SAMPLE_RATES};
use cantoria_instrument::{Param, ParamError, Settings};
use clap::{Args, ValueHint};

use crate::input::ScoreOptions;
use crate::output::Depth;

#[derive(Args)]
pub struct RenderOptions {
    /// A .wav or .flac file
    #[arg(short, long, value_name = "OUT", required_unless_present_any = ["stems", "practice"])]
    pub output: Option<PathBuf>,
    /// Write a file for each part alone
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub stems: Option<PathBuf>,
    /// Write a file for each part, with the others behind it, a starting note and a count-in
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub practice: Option<PathBuf>,
    /// Sing with a .voice file, or with a folder of recorded consonants
    #[arg(long, value_name = "PATH")]
    pub voice: Option<PathBuf>,
    /// Singers a part, 1 to 64 [default: 8]
    #[arg(long, value_name = "N", value_parser = |text: &str| Param::Singers.parse(text))]
    pub singers: Option<f32>,
    /// 0 is dry, 1 is distant
    #[arg(long, value_name = "0..1", allow_negative_numbers = true, value_parser = |text: &str| Param::Reverb.parse(text))]
    pub reverb: Option<f32>,
    /// Set any plugin parameter, in the units that the plugin shows
    #[arg(long, value_name = "ID=VALUE", value_parser = setting)]
    pub set: Vec<(Param, f32)>,
    /// Another seed is another performance
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// Hide the future from the engine, as a keyboard does
    #[arg(long)]
    pub live: bool,
    /// Samples a second
    #[arg(long, value_name = "HZ", default_value_t = 48_000, value_parser = rate)]
    pub rate: u32,
    /// Bits a sample
    #[arg(long, default_value = "16")]
    pub depth: Depth,
    #[command(flatten)]
    pub score: ScoreOptions,
}

impl RenderOptions {
    /// Gives what the engine needs of these options. `--set` outranks `--singers` and `--reverb`.
    pub fn settings(&self) -> Settings {
        let flags = [(Param::Singers, self.singers), (Param::Reverb, self.reverb)];
        let flags = flags.into_iter().filter_map(|(param, value)| Some((param, value?)));
        (flags.chain(self.set.iter().copied()))
            .fold(Settings::default(), |settings, (param, value)| settings.with(param, value))
    }

    pub fn rendering(&self) -> Rendering {
        Rendering {
            sample_rate: self.rate,
            seed: self.seed,
            live: self.live,
            settings: self.settings().engine(),
            ..Rendering::default()
        }
    }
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

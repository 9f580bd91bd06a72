//! A preset, and its file. `docs/editor.md` describes the format.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use cantoria_dsp::Values;
use cantoria_instrument::{Param, Settings};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::files;

const VERSION: u32 = 1;
const MAX_BYTES: usize = 1 << 20;
pub const EXTENSION: &str = "json";

macro_rules! built_in {
    ($($file:literal)*) => { &[$(include_str!(concat!("../../../assets/presets/", $file, ".json"))),*] };
}

const BUILT_IN: &[&str] = built_in! {
    "concert-choir" "chamber-choir" "cathedral" "opera-chorus" "epic-choir" "monks" "children"
    "solo-quartet" "barbershop-quartet" "early-music" "village-congregation" "distant-angels"
    "whispering-choir" "close-and-dry"
};

#[derive(Clone, Debug, PartialEq)]
pub struct Preset {
    pub name: String,
    pub description: String,
    pub settings: Settings,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    name: String,
    #[serde(default)]
    description: String,
    params: BTreeMap<String, Value>,
}

/// Gives the parameters that make the sound. A preset leaves alone what is sung or played, how
/// notes arrive and the master level.
pub fn params() -> impl Iterator<Item = Param> {
    use Param::{Gain, Language, Line, LookAhead, Playback, Routing, Sing};
    Param::ALL.iter().copied().filter(|param| {
        let is_of_session =
            matches!(param, Language | Sing | Routing | Playback | LookAhead | Gain | Line);
        let is_of_score = matches!(param, Param::Accompaniment | Param::AccompanimentLevel);
        !is_of_session
            && !is_of_score
            && !param.id().ends_with("_mute")
            && !param.id().ends_with("_solo")
    })
}

impl Preset {
    pub fn built_in() -> Vec<Self> {
        let parse = |json: &&str| Self::parse(json.as_bytes()).expect("a test reads each of them");
        BUILT_IN.iter().map(parse).collect()
    }

    /// The comparison allows for a host's rounding.
    pub fn matches(&self, settings: &Settings) -> bool {
        params().all(|param| (self.settings[param] - settings[param]).abs() < 1e-3)
    }

    /// The error names the file and the cause.
    pub fn read(path: &Path) -> Result<Self, String> {
        let preset = files::read(path, MAX_BYTES).and_then(|bytes| Self::parse(&bytes));
        preset.map_err(|cause| format!("Cannot use the preset {}: {cause}.", files::name_of(path)))
    }

    /// A parameter that it lacks has its default, and one that only a later version has is ignored.
    fn parse(json: &[u8]) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let json = &cantoria_score::decode_text(json);
        let damaged = |error| format!("it is damaged: {error}");
        let Versioned { version } = serde_json::from_str(json).map_err(damaged)?;
        if version != VERSION {
            return Err(format!(
                "it has format {version}, and this Cantoria reads format {VERSION}"
            ));
        }
        let stored: Stored = serde_json::from_str(json).map_err(damaged)?;
        let mut settings = Settings::default();
        for param in params() {
            if let Some(value) = stored.params.get(param.id()) {
                let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
                settings.set(param, param.parse(&text).map_err(|error| error.to_string())?);
            }
        }
        Ok(Self { name: stored.name, description: stored.description, settings })
    }

    /// Writes the file whole or not at all.
    pub fn write(&self, path: &Path) -> Result<(), String> {
        let value = |param: Param| match (param.values(), self.settings[param]) {
            (Values::Amount { .. }, value) => Value::from((f64::from(value) * 1e4).round() / 1e4),
            (Values::Count { .. }, value) => Value::from(value as i32),
            (Values::Switch, value) => Value::from(value > 0.0),
            (Values::Choice(_), _) => Value::from(self.settings.choice(param)),
        };
        let stored = Stored {
            version: VERSION,
            name: self.name.clone(),
            description: self.description.clone(),
            params: params().map(|param| (param.id().to_owned(), value(param))).collect(),
        };
        let draft = path.with_extension("part");
        let write = || {
            path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
            let mut file = std::fs::File::create(&draft)?;
            writeln!(file, "{}", serde_json::to_string_pretty(&stored)?)?;
            file.sync_all()?;
            std::fs::rename(&draft, path)
        };
        write().map_err(|error| {
            let _ = std::fs::remove_file(&draft);
            format!("Cannot save {}: {}.", path.display(), files::cause(&error))
        })
    }
}

/// A name can hold anything, but a file's cannot.
pub fn path_for(folder: &Path, name: &str) -> PathBuf {
    let safe =
        |sign: char| if sign.is_alphanumeric() || " -()'&+,".contains(sign) { sign } else { '_' };
    let stem: String = name.chars().take(60).map(safe).collect();
    let mark = if is_device(&stem) { "_" } else { "" };
    folder.join(format!("{stem}{mark}.{EXTENSION}"))
}

/// Windows keeps these names for itself, whatever their extension.
fn is_device(stem: &str) -> bool {
    let name = stem.trim_end().to_ascii_lowercase();
    let is_port = |kind| {
        name.strip_prefix(kind).is_some_and(|n| n.parse::<char>().is_ok_and(char::is_numeric))
    };
    matches!(&*name, "con" | "prn" | "aux" | "nul") || is_port("com") || is_port("lpt")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn built_in_presets_name_only_real_parameters_and_really_differ() {
        for json in BUILT_IN {
            let stored: Stored = serde_json::from_str(json).unwrap();
            assert!(
                stored.params.keys().all(|id| params().any(|param| param.id() == id)),
                "{json}"
            );
        }
        let presets = Preset::built_in();
        assert!(presets.len() >= 8 && presets[0].matches(&Settings::default()));
        for (index, a) in presets.iter().enumerate() {
            for b in &presets[..index] {
                let is_far = |&param: &Param| {
                    let (min, max) = crate::describe::bounds(param);
                    (a.settings[param] - b.settings[param]).abs() >= 0.1 * (max - min)
                };
                assert!(params().filter(is_far).count() >= 3, "{} and {}", a.name, b.name);
            }
        }
    }

    #[test]
    fn a_preset_of_format_1_still_opens() {
        let preset = Preset::parse(include_bytes!("../../fixtures/preset-1.json")).unwrap();
        let settings = preset.settings;
        assert_eq!((preset.name.as_str(), settings[Param::Vibrato]), ("Évensong", 12.5));
        assert_eq!(settings[Param::Singers], 5.0);
        assert_eq!(settings.choice(Param::AltoVoice), Some("countertenor"));
    }

    #[test]
    fn a_preset_that_was_saved_again_on_windows_reads_the_same() {
        let text = include_str!("../../fixtures/preset-1.json").replace("Évensong", "Vísperas");
        let marked = format!("\u{feff}{text}");
        let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let ansi = text.chars().map(|letter| letter as u8).collect();
        for bytes in [marked.into_bytes(), utf16, ansi] {
            assert_eq!(Preset::parse(&bytes), Preset::parse(text.as_bytes()));
        }
    }

    #[test]
    fn a_newer_or_damaged_preset_is_refused_with_the_cause() {
        let cause = |json: &str| Preset::parse(json.as_bytes()).unwrap_err();
        assert!(cause(r#"{"version": 2}"#).contains("format 2"));
        assert!(cause(r#"{"version": 1, "name""#).contains("damaged"));
        assert!(cause(r#"{"version": 1, "name": "", "params": {"reverb": 7}}"#).contains("0 to 1"));
    }

    #[test]
    fn no_name_leads_out_of_the_folder_or_to_a_device() {
        for (name, file) in
            [("Aux", "Aux_.json"), ("com1", "com1_.json"), ("Compline", "Compline.json")]
        {
            assert_eq!(path_for(Path::new(""), name), Path::new(file));
        }
        assert_eq!(path_for(Path::new("p"), "../a:b"), Path::new("p/___a_b.json"));
    }
}

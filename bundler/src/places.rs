//! Where each system keeps a user's own plugins and programs. None needs an administrator.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Places {
    pub clap: PathBuf,
    pub vst3: PathBuf,
    pub command: PathBuf,
    /// The shells that load completions from a folder of the user's, and the file for each.
    pub completions: Vec<(&'static str, PathBuf)>,
}

impl Places {
    pub fn of_user() -> Result<Self> {
        let home = std::env::home_dir().filter(|home| home.is_absolute());
        let home = home.context("cannot find your home folder")?;
        let variable = if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_DATA_HOME" };
        let data = std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
        Ok(Self::on(std::env::consts::OS, &home, data))
    }

    /// `data` is the folder for programs' data, if the environment names one.
    pub(crate) fn on(os: &str, home: &Path, data: Option<PathBuf>) -> Self {
        let at = |folder: &Path, rest: &str| {
            rest.split('/').fold(folder.to_owned(), |path, name| path.join(name))
        };
        if os == "windows" {
            let data = data.unwrap_or_else(|| at(home, "AppData/Local"));
            return Self {
                clap: at(&data, "Programs/Common/CLAP/Cantoria.clap"),
                vst3: at(&data, "Programs/Common/VST3/Cantoria.vst3"),
                command: at(&data, "Programs/Cantoria/cantoria.exe"),
                completions: Vec::new(),
            };
        }
        let (clap, vst3) = match os {
            "macos" => ("Library/Audio/Plug-Ins/CLAP", "Library/Audio/Plug-Ins/VST3"),
            _ => (".clap", ".vst3"),
        };
        let data = data.unwrap_or_else(|| at(home, ".local/share"));
        Self {
            clap: at(home, clap).join("Cantoria.clap"),
            vst3: at(home, vst3).join("Cantoria.vst3"),
            command: at(home, ".local/bin/cantoria"),
            completions: vec![
                ("bash", at(&data, "bash-completion/completions/cantoria")),
                ("fish", at(&data, "fish/vendor_completions.d/cantoria.fish")),
            ],
        }
    }

    pub fn all(&self) -> impl Iterator<Item = &PathBuf> {
        let completions = self.completions.iter().map(|(_, path)| path);
        [&self.clap, &self.vst3, &self.command].into_iter().chain(completions)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_names_each_systems_folders() {
        let manual = include_str!("../../docs/install.md").replace('\\', "/");
        for (os, data) in [("linux", None), ("macos", None), ("windows", Some("%LOCALAPPDATA%"))] {
            let places = Places::on(os, Path::new("~"), data.map(PathBuf::from));
            for path in places.all().take(3) {
                let folder = path.parent().unwrap().to_str().unwrap().replace('\\', "/");
                assert!(manual.contains(&format!("`{folder}/`")), "{folder}");
            }
        }
    }
}

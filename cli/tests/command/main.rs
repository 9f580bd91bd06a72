//! The built command, as a user calls it.

mod accompanied;
mod articulations;
mod failures;
#[path = "../../../score/tests/files/mod.rs"]
mod files;
mod help;
mod languages;
mod listen;
mod pasted;
mod rehearse;
mod released;
mod reports;
#[path = "../../../accompaniment/tests/all/sf2.rs"]
mod sf2;
mod sound;
#[cfg(unix)]
mod stopping;
#[path = "../../../analysis/tests/analysis/studio.rs"]
mod studio;
mod threads;
mod voice;
mod words;

use std::path::PathBuf;
use std::process::Command;

use files::midi::{midi, track};
use tempfile::TempDir;

/// A folder to work in, which holds `duet.mid`.
struct Folder(TempDir);

struct Outcome {
    code: Option<i32>,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        let soprano = track("Soprano").meter(0.0, 2, 4).notes("A4 A4 C5").lyrics("Al|ma |sol ");
        folder.put("duet.mid", midi(&[soprano, track("Bass").channel(3).notes("D3 D3 C3")]));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn put(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    fn get(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    fn list(&self, folder: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> =
            entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn command(&self, call: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cantoria"));
        command.args(call.split(' ')).current_dir(self.0.path());
        command
    }

    fn call(&self, call: &str) -> Outcome {
        let done = self.command(call).output().unwrap();
        let [out, err] = [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Outcome { code: done.status.code(), out, err }
    }

    #[track_caller]
    fn run(&self, call: &str) -> Outcome {
        let outcome = self.call(call);
        assert_eq!(outcome.code, Some(0), "{}", outcome.err);
        outcome
    }
}

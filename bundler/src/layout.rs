//! Where each format wants the library on each system.

use std::env::consts::{ARCH, OS};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::files::{put, read};
use crate::{Profile, build_plugin, run, target_dir};

const NAME: &str = "Cantoria";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bundles {
    /// What a user installs: a file or a folder.
    pub clap: PathBuf,
    pub vst3: PathBuf,
    /// The library within the VST3 bundle.
    pub vst3_library: PathBuf,
}

impl Bundles {
    /// The bundles in `folder`, as this system has them.
    pub fn within(folder: &Path) -> Self {
        Self::on(folder, OS, ARCH)
    }

    fn on(folder: &Path, os: &str, arch: &str) -> Self {
        let [clap, vst3] = ["clap", "vst3"].map(|format| folder.join(format!("{NAME}.{format}")));
        Self { vst3_library: vst3.join(library_in_bundle(os, arch)), clap, vst3 }
    }
}

/// Makes release builds of both plugins in `target/bundled`.
pub fn bundle() -> Result<Bundles> {
    let library = read(&build_plugin(Profile::Release)?)?;
    let bundles = lay_out(&library, &target_dir().join("bundled"), OS, ARCH)?;
    if cfg!(target_os = "macos") {
        // The linker signs only the library, and Apple silicon loads no bundle that is half signed.
        let bundles = [&bundles.clap, &bundles.vst3];
        run(Command::new("codesign").args(["--force", "--sign", "-"]).args(bundles))?;
    }
    Ok(bundles)
}

fn library_in_bundle(os: &str, arch: &str) -> String {
    match (os, arch) {
        ("macos", _) => format!("Contents/MacOS/{NAME}"),
        ("windows", "aarch64") => format!("Contents/arm64-win/{NAME}.vst3"),
        ("windows", _) => format!("Contents/{arch}-win/{NAME}.vst3"),
        (_, "x86") => format!("Contents/i386-linux/{NAME}.so"),
        _ => format!("Contents/{arch}-linux/{NAME}.so"),
    }
}

fn lay_out(library: &[u8], folder: &Path, os: &str, arch: &str) -> Result<Bundles> {
    let bundles = Bundles::on(folder, os, arch);
    put(&bundles.vst3_library, library, true)?;
    if os == "macos" {
        put(&bundles.clap.join(library_in_bundle(os, arch)), library, true)?;
        for (bundle, format) in [(&bundles.clap, "clap"), (&bundles.vst3, "vst3")] {
            put(&bundle.join("Contents/PkgInfo"), b"BNDL????", false)?;
            put(&bundle.join("Contents/Info.plist"), property_list(format).as_bytes(), false)?;
        }
    } else {
        put(&bundles.clap, library, true)?;
    }
    Ok(bundles)
}

fn property_list(format: &str) -> String {
    let version = env!("CARGO_PKG_VERSION");
    let entries = [
        ("CFBundleExecutable", NAME),
        ("CFBundleIdentifier", &format!("cantoria.choir.{format}")),
        ("CFBundleName", NAME),
        ("CFBundlePackageType", "BNDL"),
        ("CFBundleShortVersionString", version),
        ("CFBundleVersion", version),
    ];
    let entries =
        entries.map(|(key, value)| format!("<key>{key}</key><string>{value}</string>\n")).concat();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<plist version=\"1.0\"><dict>\n{entries}</dict></plist>\n"
    )
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn each_system_gets_the_folders_that_its_hosts_look_in() {
        let systems = [
            ("linux", "x86_64", "Cantoria.clap", "x86_64-linux/Cantoria.so"),
            ("windows", "x86_64", "Cantoria.clap", "x86_64-win/Cantoria.vst3"),
            ("macos", "aarch64", "Cantoria.clap/Contents/MacOS/Cantoria", "MacOS/Cantoria"),
        ];
        for (os, arch, clap, vst3) in systems {
            let folder = tempfile::tempdir().unwrap();
            let bundles = lay_out(b"code", folder.path(), os, arch).unwrap();
            assert_eq!(fs::read(folder.path().join(clap)).unwrap(), b"code");
            assert_eq!(fs::read(bundles.vst3.join("Contents").join(vst3)).unwrap(), b"code");
            assert_eq!(bundles.vst3.join("Contents/Info.plist").exists(), os == "macos");
        }
    }
}

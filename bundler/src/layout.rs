//! Where each format wants the library on each system.

use std::env::consts::{ARCH, OS};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::{Profile, build_plugin, root, target_dir};

const NAME: &str = "Cantoria";
/// Of the data and fonts that are compiled in.
const NOTICES: [&str; 2] = ["lyrics/data/NOTICES.md", "assets/fonts/NOTICES.md"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bundles {
    /// What a user installs: a file or a folder.
    pub clap: PathBuf,
    pub vst3: PathBuf,
    /// The library within the VST3 bundle.
    pub vst3_library: PathBuf,
}

/// Makes release builds of both plugins in `target/bundled`, beside their notices.
pub fn bundle() -> Result<Bundles> {
    let folder = target_dir().join("bundled");
    let bundles = lay_out(&build_plugin(Profile::Release)?, &folder, OS, ARCH)?;
    let notices = NOTICES
        .map(|path| fs::read(root().join(path)).with_context(|| format!("cannot read {path}")));
    put(
        &folder.join("NOTICES.md"),
        &notices.into_iter().collect::<Result<Vec<_>>>()?.join(&b'\n'),
    )?;
    Ok(bundles)
}

fn lay_out(library: &Path, folder: &Path, os: &str, arch: &str) -> Result<Bundles> {
    let bytes = fs::read(library).with_context(|| format!("cannot read {}", library.display()))?;
    let (clap, vst3) = (folder.join(format!("{NAME}.clap")), folder.join(format!("{NAME}.vst3")));
    let within = match (os, arch) {
        ("macos", _) => format!("Contents/MacOS/{NAME}"),
        ("windows", "aarch64") => format!("Contents/arm64-win/{NAME}.vst3"),
        ("windows", _) => format!("Contents/{arch}-win/{NAME}.vst3"),
        (_, "x86") => format!("Contents/i386-linux/{NAME}.so"),
        _ => format!("Contents/{arch}-linux/{NAME}.so"),
    };
    let vst3_library = vst3.join(&within);
    put(&vst3_library, &bytes)?;
    if os == "macos" {
        put(&clap.join(&within), &bytes)?;
        for (bundle, format) in [(&clap, "clap"), (&vst3, "vst3")] {
            put(&bundle.join("Contents/PkgInfo"), b"BNDL????")?;
            put(&bundle.join("Contents/Info.plist"), property_list(format).as_bytes())?;
        }
    } else {
        put(&clap, &bytes)?;
    }
    Ok(Bundles { clap, vst3, vst3_library })
}

/// Replaces the file rather than writing into it, which would crash a host that has it loaded.
fn put(path: &Path, bytes: &[u8]) -> Result<()> {
    if fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    let partial = path.with_extension(format!("{}.partial", std::process::id()));
    fs::create_dir_all(path.parent().unwrap_or(path))
        .and_then(|()| fs::write(&partial, bytes))
        .and_then(|()| fs::rename(&partial, path))
        .with_context(|| format!("cannot write {}", path.display()))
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
            let library = folder.path().join("library");
            fs::write(&library, "code").unwrap();
            let bundles = lay_out(&library, folder.path(), os, arch).unwrap();
            assert_eq!(fs::read(folder.path().join(clap)).unwrap(), b"code");
            assert_eq!(fs::read(bundles.vst3.join("Contents").join(vst3)).unwrap(), b"code");
            assert_eq!(bundles.vst3.join("Contents/Info.plist").exists(), os == "macos");
        }
    }
}

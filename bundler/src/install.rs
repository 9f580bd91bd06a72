//! Puts the products in their [`Places`], and takes them out again.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::cargo::completions;
use crate::files::{copies, is_program, put, read};
use crate::{Bundles, Places};

/// An older version is replaced file by file, so a host that has it open goes on undisturbed.
pub fn install(bundles: &Bundles, command: &Path, places: &Places) -> Result<()> {
    let products =
        [(&*bundles.clap, &places.clap), (&bundles.vst3, &places.vst3), (command, &places.command)];
    for (product, place) in products {
        for (from, to) in copies(product, place)? {
            let bytes = read(&from)?;
            put(&to, &bytes, is_program(&bytes))?;
        }
    }
    for (shell, place) in &places.completions {
        put(place, completions(command, shell)?.as_bytes(), false)?;
    }
    Ok(())
}

/// Gives what was there to remove. Of a link, only the link goes.
pub fn uninstall(places: &Places) -> Result<Vec<&PathBuf>> {
    let mut removed = Vec::new();
    for place in places.all() {
        match if place.is_dir() { fs::remove_dir_all(place) } else { fs::remove_file(place) } {
            Err(error) if error.kind() == ErrorKind::NotFound => continue,
            done => done.with_context(|| format!("cannot remove {}", place.display()))?,
        }
        removed.push(place);
    }
    Ok(removed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn installing_replaces_an_old_version_and_removal_leaves_all_else() {
        let (built, home) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
        let (bundles, command) = (Bundles::within(built.path()), built.path().join("command"));
        let places = Places { completions: Vec::new(), ..Places::on("linux", home.path(), None) };
        let neighbour = places.vst3.with_file_name("Other.vst3");
        put(&neighbour, b"other", false).unwrap();

        let library = places.vst3.join(bundles.vst3_library.strip_prefix(&bundles.vst3).unwrap());
        for version in [b"\x7fELF 1", b"\x7fELF 2"] {
            for product in [&bundles.clap, &bundles.vst3_library, &command] {
                put(product, version, false).unwrap();
            }
            install(&bundles, &command, &places).unwrap();
            for installed in [&places.clap, &library, &places.command] {
                assert_eq!(read(installed).unwrap(), version);
            }
        }
        #[cfg(unix)]
        assert_eq!(
            std::os::unix::fs::MetadataExt::mode(&places.command.metadata().unwrap()) & 0o777,
            0o755
        );

        assert_eq!(uninstall(&places).unwrap().len(), 3);
        assert!(uninstall(&places).unwrap().is_empty());
        let left = copies(home.path(), home.path()).unwrap();
        assert_eq!(left, [(neighbour.clone(), neighbour)]);
    }
}

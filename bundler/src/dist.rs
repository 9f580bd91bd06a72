//! Makes the zip that users download.

use std::env::consts::{ARCH, OS};
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use zip::write::SimpleFileOptions;
use zip::{DateTime, System, ZipWriter};

use crate::cargo::completions;
use crate::files::{copies, is_program, put, read};
use crate::notices::DATA_NOTICES;
use crate::{build_command, bundle, root, target_dir, write_notices};

/// These keep their paths, so that the manual's links and examples work in the unpacked zip.
const DOCUMENTS: [&str; 5] = ["README.md", "LICENSE-MIT", "LICENSE-APACHE", "docs", "assets/demo"];
const COMPLETIONS: [(&str, &str); 4] = [
    ("bash", "cantoria.bash"),
    ("fish", "cantoria.fish"),
    ("powershell", "cantoria.ps1"),
    ("zsh", "_cantoria"),
];

/// Gives the name of the zip, less its extension, which is also that of the one folder in it.
pub fn dist_name() -> String {
    format!("cantoria-{}-{OS}-{ARCH}", env!("CARGO_PKG_VERSION"))
}

/// Builds everything, and gives the path of the zip.
pub fn dist() -> Result<PathBuf> {
    let (bundles, command) = (bundle()?, build_command()?);
    let mut sources = Vec::new();
    for product in [&command, &bundles.clap, &bundles.vst3, &write_notices()?] {
        sources.extend(copies(product, Path::new(product.file_name().unwrap_or_default()))?);
    }
    for paper in DOCUMENTS.iter().chain(&DATA_NOTICES) {
        sources.extend(copies(&root().join(paper), Path::new(paper))?);
    }
    let mut files = Vec::new();
    for (source, name) in sources {
        files.push((name, read(&source)?));
    }
    for (shell, name) in COMPLETIONS {
        files.push((Path::new("completions").join(name), completions(&command, shell)?.into()));
    }
    let path = target_dir().join("dist").join(dist_name() + ".zip");
    put(&path, &zipped(Path::new(&dist_name()), &files)?, false)?;
    Ok(path)
}

/// The same files always give the same bytes.
fn zipped(folder: &Path, files: &[(PathBuf, Vec<u8>)]) -> Result<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let options =
        SimpleFileOptions::default().system(System::Unix).last_modified_time(DateTime::default());
    for (name, bytes) in files {
        let mode = if is_program(bytes) { 0o755 } else { 0o644 };
        zip.start_file_from_path(folder.join(name), options.unix_permissions(mode))?;
        zip.write_all(bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_programs_can_be_run_once_unpacked() {
        let files = [("run", "\x7fELF"), ("docs/read.md", "# Title")];
        let files = files.map(|(name, text)| (PathBuf::from(name), text.as_bytes().to_vec()));
        let bytes = zipped(Path::new("top"), &files).unwrap();
        let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
        let modes = ["top/run", "top/docs/read.md"]
            .map(|name| zip.by_name(name).unwrap().unix_mode().unwrap() & 0o777);
        assert_eq!(modes, [0o755, 0o644]);
    }
}

//! Gathers the licences of all that is compiled into the products on this system.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::Value;
use spdx::{Expression, Licensee, ParseMode};
use walkdir::WalkDir;

use crate::cargo::{PRODUCTS, printed_by};
use crate::files::{put, read};
use crate::{cargo, root, target_dir};

/// These files hold the notices of the dictionary and the fonts.
pub(crate) const DATA_NOTICES: [&str; 2] = ["lyrics/data/NOTICES.md", "assets/fonts/NOTICES.md"];

/// The licences that suit MIT OR Apache-2.0, the preferred first. Any other stops the build.
const ACCEPTED: [&str; 14] = [
    "MIT",
    "Apache-2.0",
    "ISC",
    "BSD-1-Clause",
    "BSD-2-Clause",
    "BSD-3-Clause",
    "0BSD",
    "Zlib",
    "BSL-1.0",
    "Unlicense",
    "CC0-1.0",
    "Unicode-3.0",
    "OFL-1.1",
    "MIT-0",
];

/// The command, but never a plugin, may also link crates under these licences, which ask that their
/// own source stay open and that a user can replace them.
const ACCEPTED_IN_THE_COMMAND: [&str; 3] = ["MPL-2.0", "LGPL-3.0", "LGPL-3.0-only"];

/// How the names of a crate's legal files and folders begin.
const LEGAL_NAMES: [&str; 7] =
    ["licen", "unlicen", "copying", "copyright", "notice", "ofl", "third"];

const PREFACE: &str = "\
# Notices

Cantoria is under the MIT or the Apache-2.0 licence, at your choice. Its command and plugins also
hold the work of others, whose notices follow and must go with any copy.

The command holds the LAME MP3 encoder (https://lame.sourceforge.io) and its bindings, which are
under the GNU Lesser General Public License, and crates under the Mozilla Public License. The table
of crates marks them, and the plugins hold none. All are unchanged, and `cargo vendor` in Cantoria's
source fetches theirs. To use another version of one, name it in that source's `Cargo.toml` and run
`cargo build --release`.

";

struct Crate {
    /// The name includes the version.
    name: String,
    /// The licence is an SPDX expression.
    licence: String,
    authors: String,
    /// `None` for one whose files are not at hand.
    folder: Option<PathBuf>,
    is_in_plugin: bool,
}

/// Writes the notices beside the bundles, and gives the file's path.
pub fn write_notices() -> Result<PathBuf> {
    let path = target_dir().join("bundled/NOTICES.md");
    put(&path, notices()?.as_bytes(), false)?;
    Ok(path)
}

fn notices() -> Result<String> {
    let mut notices = PREFACE.to_owned();
    for path in DATA_NOTICES {
        writeln!(notices, "{}", String::from_utf8_lossy(&read(&root().join(path))?))?;
    }
    notices += "# Crates\n\n| Crate | Licence | Authors |\n|---|---|---|\n";
    let crates = crates()?;
    // Many have the same text, but for its white space.
    let mut texts: BTreeMap<String, (String, BTreeSet<&str>)> = BTreeMap::new();
    for each in &crates {
        writeln!(notices, "| {} | {} | {} |", each.name, each.licence, each.authors)?;
        for text in each.texts()? {
            let entry = texts.entry(text.split_whitespace().collect());
            entry.or_insert((text, BTreeSet::new())).1.insert(&each.name);
        }
    }
    for (text, names) in texts.into_values() {
        let (names, text) = (Vec::from_iter(names).join(", "), text.trim_matches(['\r', '\n']));
        writeln!(notices, "\n## {names}\n\n~~~~text\n{text}\n~~~~")?;
    }
    Ok(notices)
}

/// `cargo tree` knows which crates the products link, and `cargo metadata` where they are.
fn crates() -> Result<Vec<Crate>> {
    let tree = ["tree", "--locked", "--edges", "normal,no-proc-macro", "--prefix", "none"];
    let linked_by = |packages: &[&str]| -> Result<BTreeSet<String>> {
        let tree = printed_by(cargo().args(tree).args(packages))?;
        Ok(tree.lines().filter_map(|line| line.split(" (").next()).map(str::to_owned).collect())
    };
    let (linked, in_plugin) = (linked_by(&PRODUCTS)?, linked_by(&["-p", "cantoria-plugin"])?);
    let metadata = ["metadata", "--locked", "--format-version=1", "--filter-platform=host-tuple"];
    let metadata: Value = serde_json::from_str(&printed_by(cargo().args(metadata))?)?;

    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let mut crates = vec![Crate {
        name: "Rust's standard library".to_owned(),
        licence: "MIT OR Apache-2.0".to_owned(),
        authors: "The Rust Project Developers".to_owned(),
        folder: None,
        is_in_plugin: true,
    }];
    for package in metadata["packages"].as_array().context("cargo lists no packages")? {
        let name = format!("{} v{}", text(&package["name"]), text(&package["version"]));
        if linked.contains(&*name) && !package["source"].is_null() {
            let authors = package["authors"].as_array().into_iter().flatten().map(text);
            let authors = authors.collect::<Vec<_>>().join(", ");
            crates.push(Crate {
                authors: if authors.is_empty() { text(&package["repository"]) } else { authors },
                licence: text(&package["license"]),
                folder: Path::new(&text(&package["manifest_path"])).parent().map(Path::to_owned),
                is_in_plugin: in_plugin.contains(&name),
                name,
            });
        }
    }
    Ok(crates)
}

impl Crate {
    /// Gives the crate's own legal files, or else the standard texts of the licences that we take.
    fn texts(&self) -> Result<Vec<String>> {
        let standard = standard_texts(&self.licence, self.is_in_plugin)
            .with_context(|| format!("cannot ship {} under {:?}", self.name, self.licence))?;
        let mut texts = Vec::new();
        if let Some(folder) = &self.folder {
            for entry in WalkDir::new(folder).sort_by_file_name() {
                let path = entry?.into_path();
                if is_legal(path.strip_prefix(folder)?) && path.is_file() {
                    texts.push(String::from_utf8_lossy(&read(&path)?).into_owned());
                }
            }
        }
        if texts.is_empty() {
            let credit = |text| format!("Copyright: {}\n\n{text}", self.authors);
            texts.extend(standard.into_iter().map(credit));
        }
        // The Lesser licence is a list of additions to the General one, and asks for a copy of it.
        if self.licence.contains("LGPL-3.0") {
            texts.extend(spdx::license_id("GPL-3.0-only").map(|id| id.text().to_owned()));
        }
        Ok(texts)
    }
}

fn is_legal(path: &Path) -> bool {
    let mut names = path.iter().map(|name| name.to_string_lossy().to_lowercase());
    path.extension().is_none_or(|extension| extension != "rs")
        && names.any(|name| LEGAL_NAMES.iter().any(|start| name.starts_with(start)))
}

fn standard_texts(licence: &str, is_in_plugin: bool) -> Result<Vec<&'static str>> {
    let ids = ACCEPTED.iter().chain(ACCEPTED_IN_THE_COMMAND.iter().filter(|_| !is_in_plugin));
    let parse = |id: &&str| Licensee::parse_mode(id, ParseMode::LAX);
    let accepted = ids.map(parse).collect::<Result<Vec<_>, _>>()?;
    let taken =
        Expression::parse_mode(licence, ParseMode::LAX)?.minimized_requirements(&accepted)?;
    Ok(taken.iter().filter_map(|each| each.license.id()).map(spdx::LicenseId::text).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_notices_cover_the_dictionary_the_fonts_and_the_crates_of_both_products() {
        let notices = notices().unwrap();
        let marks = ["Carnegie Mellon", "SIL OPEN FONT", "| flacenc v", "| vst3 v", "## nice-plug"];
        let lame = ["| mp3lame-sys v", "GNU LESSER GENERAL PUBLIC", "GNU GENERAL PUBLIC"];
        for mark in marks.iter().chain(&lame) {
            assert!(notices.contains(mark), "{mark}");
        }
        // Only the tests use this one.
        assert!(!notices.contains("| clack-host v"));
    }

    #[test]
    fn a_copyleft_crate_is_shipped_only_if_it_offers_another_licence() {
        assert!(
            standard_texts("Apache-2.0 OR GPL-2.0-only", true).unwrap()[0]
                .contains("Apache License")
        );
        assert_eq!(standard_texts("(MIT OR Apache-2.0) AND Unicode-3.0", true).unwrap().len(), 2);
        for licence in ["GPL-3.0-only", "MIT AND LGPL-2.1-or-later", ""] {
            assert!(standard_texts(licence, false).is_err(), "{licence}");
        }
    }

    #[test]
    fn only_the_command_may_link_a_crate_that_must_stay_open() {
        for licence in ["MPL-2.0", "LGPL-3.0"] {
            assert!(standard_texts(licence, false).is_ok(), "{licence}");
            assert!(standard_texts(licence, true).is_err(), "{licence}");
        }
    }
}

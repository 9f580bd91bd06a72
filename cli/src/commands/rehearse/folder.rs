//! Names a score's folder and its tracks, and writes their tags.

use std::collections::HashSet;
use std::fmt;
use std::path::{Path, PathBuf};

use cantoria_score::{Score, is_unprintable};
use id3::frame::ExtendedText;
use id3::{Tag, TagLike};

use super::tracks::Track;
use crate::input::ScoreChoices;
use crate::output::{extension, portable_name};

/// Each track carries a number that stands for its score's path, in a tag of this name. A later run
/// then replaces that score's tracks, and leaves those of another with the same title alone.
const SOURCE_TAG: &str = "Cantoria score";
/// With both at their longest, a file's name stays within the 255 bytes that disks allow.
const LONGEST_TITLE_BYTES: usize = 80;
const LONGEST_PART_BYTES: usize = 48;

pub struct Folder {
    pub path: PathBuf,
    /// The title as the tags have it, and as the names of the files have it.
    title: String,
    name: String,
    source: String,
    /// The names of the tracks so far, in lower case, since many disks ignore case.
    taken: HashSet<String>,
}

impl Folder {
    /// Takes the title for a name, and adds a number to it if another score has it.
    pub fn choose(within: &Path, score_path: &Path, score: &Score, choices: &ScoreChoices) -> Self {
        let stem = score_path.file_stem().unwrap_or_default().to_string_lossy();
        let stem = stem.replace(is_unprintable, " ");
        let named =
            |title: &str| Some((title.to_owned(), portable_name(title, LONGEST_TITLE_BYTES)?));
        let (title, name) = (named(&score.title).or_else(|| named(&stem)))
            .unwrap_or_else(|| ("Untitled".to_owned(), "Untitled".to_owned()));
        let extract = extract(choices);
        let source = source(score_path);
        let numbers = (2..).map(|number: u32| format!(" ({number})"));
        let mut endings = std::iter::once(String::new()).chain(numbers).map(|n| n + &extract);
        let ending = endings.find(|ending| is_free(within, &format!("{name}{ending}"), &source));
        let ending = ending.expect("a folder cannot hold every number");
        let (title, name) = (title + &ending, name + &ending);
        Self { path: within.join(&name), title, name, source, taken: HashSet::new() }
    }

    /// Gives the next track's path and tag.
    pub fn add(&mut self, track: &Track, slow_percent: Option<f64>) -> (PathBuf, Tag) {
        let variant = track.variant.map_or(String::new(), |variant| format!(" {variant}"));
        let speed = slow_percent.map_or(String::new(), |percent| format!(", slow {percent:.0}"));
        let part = portable_name(&track.part, LONGEST_PART_BYTES).unwrap_or("Part".to_owned());
        let numbers = (2..).map(|number: u32| format!(" ({number})"));
        let endings = std::iter::once(String::new()).chain(numbers);
        let ending = (endings.map(|number| format!("{number}{variant}{speed}")))
            .find(|ending| self.taken.insert(format!("{part}{ending}").to_lowercase()))
            .expect("a score has few parts");

        let mut tag = Tag::new();
        tag.set_title(format!("{} - {}{ending}", self.title, track.part));
        tag.set_album(&self.title);
        // A phone can then list one part's tracks for the whole season.
        tag.set_artist(&track.part);
        tag.set_album_artist("Cantoria");
        tag.set_track(self.taken.len() as u32);
        tag.add_frame(ExtendedText { description: SOURCE_TAG.into(), value: self.source.clone() });
        (self.path.join(format!("{} - {part}{ending}.mp3", self.name)), tag)
    }
}

impl fmt::Display for Folder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = self.path.to_string_lossy().replace(is_unprintable, "\u{fffd}");
        write!(f, "{path}: {} tracks", self.taken.len())
    }
}

/// Names the bars and the parts that were picked, so that they do not replace the whole piece.
fn extract(choices: &ScoreChoices) -> String {
    let bars = choices.bars.as_ref().map(|bars| match (bars.start(), bars.end()) {
        (first, &u32::MAX) => format!(", from bar {first}"),
        (first, last) if first == last => format!(", bar {first}"),
        (first, last) => format!(", bars {first}-{last}"),
    });
    let parts = portable_name(&choices.part.join(" and "), LONGEST_PART_BYTES);
    bars.into_iter().chain(parts.map(|parts| format!(", {parts} only"))).collect()
}

/// The FNV-1a hash of the path, which tells whoever gets a track nothing of the director's disk.
fn source(score_path: &Path) -> String {
    let path = score_path.canonicalize().unwrap_or_else(|_| score_path.to_owned());
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", path.as_os_str().as_encoded_bytes().iter().fold(0xcbf2_9ce4_8422_2325, step))
}

/// Whether nothing has this name in any case, but for a folder with no tracks of another score.
fn is_free(within: &Path, name: &str, source: &str) -> bool {
    let list = |folder: &Path| folder.read_dir().into_iter().flatten().flatten();
    let is_foreign = |path: PathBuf| {
        let is_named_alike = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .starts_with(&format!("{name} - "));
        let is_ours = |tag: Tag| {
            tag.extended_texts().any(|text| text.description == SOURCE_TAG && text.value == source)
        };
        is_named_alike
            && extension(&path) == "mp3"
            && !(path.is_file() && Tag::read_from_path(&path).is_ok_and(is_ours))
    };
    let lower_case = name.to_lowercase();
    list(within)
        .filter(|entry| entry.file_name().to_string_lossy().to_lowercase() == lower_case)
        .all(|entry| {
            entry.file_name() == name
                && entry.path().is_dir()
                && !list(&entry.path()).any(|inside| is_foreign(inside.path()))
        })
}

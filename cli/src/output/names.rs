//! Reads and makes the names of files.

use std::path::Path;

const LONGEST_NAME_CHARS: usize = 40;

/// Gives the extension in lower case, or an empty string if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Gives a name such as `2-Alto`, with no extension. Whatever a score calls the part, the name is
/// not a path, a device or another part's name.
pub fn part_file_name(index: usize, count: usize, name: &str) -> String {
    let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let name: String =
        words.collect::<Vec<_>>().join("-").chars().take(LONGEST_NAME_CHARS).collect();
    let digits = count.to_string().len();
    format!("{:0digits$}-{name}", index + 1).trim_end_matches('-').to_owned()
}

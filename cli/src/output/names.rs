//! Reads and makes the names of files.

use std::path::Path;

use cantoria_score::is_unprintable;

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

/// Gives a title as a name that every system takes, or `None` if no letter or digit is left. It
/// keeps the spaces, the accents and the harmless punctuation, and is never a path or a device.
pub fn portable_name(title: &str, most_bytes: usize) -> Option<String> {
    let is_barred = |c: char| c.is_whitespace() || is_unprintable(c) || "<>:/\\|?*".contains(c);
    let title = title.replace('"', "'");
    let words: Vec<_> = title.split(is_barred).filter(|word| !word.is_empty()).collect();
    let name = words.join(" ");
    let name = name[..name.floor_char_boundary(most_bytes)].trim_matches([' ', '.', '-', ',']);
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_uppercase();
    let is_port = |port| stem.strip_prefix(port).is_some_and(|n| n.parse::<u8>().is_ok());
    let is_device =
        ["CON", "PRN", "AUX", "NUL"].contains(&&*stem) || is_port("COM") || is_port("LPT");
    let mark = if is_device { "_" } else { "" };
    name.contains(char::is_alphanumeric).then(|| format!("{mark}{name}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_title_becomes_a_name_that_every_system_takes() {
        for (title, name) in [
            ("Jesu, meine Freude", Some("Jesu, meine Freude")),
            ("../../etc/passwd", Some("etc passwd")),
            ("Who is Sylvia? \"Song\"\n2", Some("Who is Sylvia 'Song'")),
            ("Богородице Дево, радуйся", Some("Богородице")),
            ("con", Some("_con")),
            ("Com1.x", Some("_Com1.x")),
            ("-- ? ..", None),
        ] {
            assert_eq!(portable_name(title, 21).as_deref(), name);
        }
    }
}

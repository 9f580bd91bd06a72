//! What the command says of itself is true.

use crate::Folder;

#[test]
fn the_version_is_the_packages() {
    let version = format!("cantoria {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(Folder::new().run("--version").out, version);
}

#[test]
fn every_example_in_the_help_runs_as_written() {
    let folder = Folder::new();
    folder.put("piece.mid", folder.get("duet.mid"));
    folder.put("words.txt", "Gloria");
    for page in [
        "help",
        "render -h",
        "rehearse -h",
        "inspect --help",
        "words -h",
        "phonemes --help",
        "help convert",
    ] {
        let help = folder.run(page).out;
        let examples = help.split_once("Examples:\n").expect(page).1;
        assert!(examples.lines().count() >= 2, "{page}");
        for example in examples.lines() {
            // What stands between quotes is one argument.
            let pieces = example.split('"').enumerate();
            let words: Vec<&str> = pieces
                .flat_map(|(n, piece)| match n % 2 {
                    0 => piece.split_whitespace().collect(),
                    _ => vec![piece],
                })
                .collect();
            let done = folder.command(words[1]).args(&words[2..]).output().unwrap();
            assert!(done.status.success(), "{example}: {}", String::from_utf8_lossy(&done.stderr));
        }
    }
}

#[test]
#[cfg(unix)]
fn bash_completes_a_subcommand_an_option_and_its_values() {
    let folder = Folder::new();
    folder.put("script", folder.run("completions bash").out);
    let offers = |line: &str| {
        let press_tab = "COMP_WORDS=(cantoria \"$@\"); COMP_CWORD=$#; source ./script; \
            _cantoria cantoria \"${COMP_WORDS[$#]}\" \"${COMP_WORDS[$#-1]}\"; echo ${COMPREPLY[@]}";
        let mut bash = std::process::Command::new("bash");
        bash.args(["-c", press_tab, "bash"]).args(line.split(' ')).current_dir(folder.path(""));
        String::from_utf8(bash.output().unwrap().stdout).unwrap()
    };
    assert_eq!(offers("ren"), "render\n");
    assert_eq!(offers("render --pra"), "--practice\n");
    assert_eq!(offers("render --depth f"), "float\n");
}

//! Draws the editor into a PNG file, with no display. `cargo xtask screenshot` runs it.

mod canvas;
#[path = "../../tests/editor/user.rs"]
mod user;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use cantoria_editor::{DEFAULT_SIZE, SMALLEST_SIZE};

use user::{User, demo_score, fronted_voice};

const USAGE: &str = "usage: cargo xtask screenshot FILE.png [--smallest] [--scale N] [--score FILE] \
                     [--scene singing|empty|no-track|track|mismatch|score|score-words|error|playing|learn|controls|palette|texts|cyrillic|french|open|presets|voices]";

/// Each chord lasts for so many beats.
const DIES_IRAE: [(&[u8], f32); 17] = [
    (&[65, 57, 50], 1.0),
    (&[64, 55, 48], 1.0),
    (&[65, 57, 53], 1.0),
    (&[62, 58, 46], 1.0),
    (&[64, 55, 48], 1.0),
    (&[60, 52, 45], 1.0),
    (&[62, 53, 46], 1.0),
    (&[62, 57, 50], 1.0),
    (&[65, 57, 50], 1.0),
    (&[67, 58, 46], 1.0),
    (&[65, 57, 53], 1.0),
    (&[64, 55, 48], 1.0),
    (&[62, 53, 46], 1.0),
    (&[60, 52, 45], 1.0),
    (&[64, 55, 48], 1.0),
    (&[62, 57, 50], 1.0),
    (&[], 1.0),
];

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let file = arguments.next().filter(|file| !file.starts_with('-')).context(USAGE)?;
    let (mut size, mut scale) = (DEFAULT_SIZE, 1.0);
    let (mut scene, mut score) = ("singing".to_owned(), demo_score());
    while let Some(flag) = arguments.next() {
        let mut value = || arguments.next().context(USAGE);
        match flag.as_str() {
            "--smallest" => size = SMALLEST_SIZE,
            "--scale" => {
                let number = value()?.parse().ok().filter(|scale| (0.5..=4.0).contains(scale));
                scale = number.context("the scale is a number from 0.5 to 4")?;
            }
            "--scene" => scene = value()?,
            "--score" => score = std::path::absolute(PathBuf::from(value()?))?,
            _ => bail!(USAGE),
        }
    }
    let mut user = User::with_window(size, scale);
    act(&mut user, &scene, &score)?;
    user.window.remove_cursor();
    user.listen(0.3);

    let context = &user.window.ctx;
    let meshes = context.tessellate(user.window.output().shapes.clone(), scale);
    let picture = canvas::draw(size * scale, scale, &meshes, &context.fonts(|fonts| fonts.image()));
    picture.save(Path::new(&file)).with_context(|| format!("cannot write {file}"))?;
    println!("Drew {file}");
    Ok(())
}

fn act(user: &mut User, scene: &str, score: &Path) -> Result<()> {
    let clicks: &[&str] = match scene {
        "empty" => &[],
        "singing" => {
            user.click("Texts");
            user.pick("Dies irae");
            for chord in [[50, 57, 65, 69]; 14].iter().chain(&[[45, 57, 64, 73]]) {
                user.plugin().play(&[]);
                user.plugin().sing(0.05);
                user.plugin().play(chord);
                user.plugin().sing(0.5);
            }
            &[]
        }
        "no-track" => &["Track"],
        "track" | "mismatch" => {
            user.write_words(
                "Dies irae, dies illa,\nsolvet saeclum in favilla,\nteste David cum Sibylla.",
            );
            let mut chords = DIES_IRAE.to_vec();
            user.play_track(&chords);
            if scene == "mismatch" {
                chords.splice(4..5, [(&[64, 55, 48][..], 0.5), (&[62, 55, 47][..], 0.5)]);
                chords[12].0 = &[];
                user.play_track(&chords);
                &["Track", "Zoom out", "Note 6: es"]
            } else {
                &["Track"]
            }
        }
        "score-words" => {
            user.open_score(score);
            &["Score Playback", "Words only"]
        }
        "score" => {
            user.open_score(score);
            if user.sees("Play") {
                user.click("Play");
                user.plugin().sing(12.3);
            }
            &[]
        }
        "error" => {
            user.write_words(
                "We 3 kings of Orient are,\nbearing[bering] gifts we traverse afar\nСлава",
            );
            user.click("Add a section");
            user.pick("Alto");
            user.click("Load…");
            user.choose_file(score);
            &[]
        }
        "playing" => {
            ["Preset", "Epic choir", "Playing", "Marcato style"]
                .iter()
                .for_each(|one| user.click(one));
            user.plugin().play(&[62]);
            &[]
        }
        "learn" => {
            user.click("Playing");
            user.right_click("Vowel");
            user.pick("Learn a MIDI controller");
            user.right_click("Attack");
            &[]
        }
        "controls" => &["Preset", "Cathedral", "Controls"],
        "palette" => &["Start with Amazing grace", "grace, /ɡɹeɪs/", "Correct…"],
        "texts" => &["Texts"],
        "cyrillic" | "french" => {
            user.click("Texts");
            user.pick(if scene == "french" {
                "Cantique de Jean Racine"
            } else {
                "Богородице Дево"
            });
            &[]
        }
        "open" => {
            std::fs::create_dir(user.home.path().join("Music"))?;
            std::fs::copy(score, user.home.path().join("Por una mirada.mid"))?;
            &["Score", "Open a score…", "Por una mirada.mid"]
        }
        "presets" => &["Start with Ode to Joy", "Preset", "Solo quartet", "Preset"],
        "voices" => {
            user.open_voice(&fronted_voice());
            user.plugin().play(&[48, 55, 64, 72]);
            &["Voice"]
        }
        _ => bail!(USAGE),
    };
    clicks.iter().for_each(|label| user.click(label));
    Ok(())
}

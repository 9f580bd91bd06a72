//! The two checks: a `daw` opens the window while its `audio` thread plays in real time.

mod audio;
mod daw;

use std::path::Path;
use std::process::Command;
use std::sync::atomic::Ordering::SeqCst;

use anyhow::{Context, Result, ensure};
use cantoria_editor::DEFAULT_SIZE;
use egui::{Pos2, vec2};

use crate::user::{User, demo_score};
use audio::{BLOCK_SECONDS, Take};
use daw::Daw;

const OPENINGS: usize = 50;
/// By then the libraries are loaded and the allocator has its arenas.
const WARM_OPENINGS: usize = 10;
/// A window takes many times this. `baseview` loses about 60 KB of keyboard map with each.
const MOST_GROWTH_KIB_EACH: usize = 100;

fn xdotool(daw: &mut Daw, arguments: &[&str]) -> Result<()> {
    let status = Command::new("xdotool").args(arguments).status().context("cannot run xdotool")?;
    ensure!(status.success(), "xdotool {arguments:?} failed");
    daw.idle(0.4);
    Ok(())
}

fn point(daw: &mut Daw, at: Pos2) -> Result<()> {
    xdotool(daw, &["mousemove", &at.x.round().to_string(), &at.y.round().to_string()])
}

fn click(daw: &mut Daw, at: Pos2) -> Result<()> {
    point(daw, at)?;
    xdotool(daw, &["click", "1"])
}

fn drag(daw: &mut Daw, from: Pos2, to: Pos2) -> Result<()> {
    point(daw, from)?;
    xdotool(daw, &["mousedown", "1"])?;
    point(daw, from.lerp(to, 0.5))?;
    point(daw, to)?;
    xdotool(daw, &["mouseup", "1"])
}

/// Uses the window as a person would. A copy of the editor says where its controls are.
pub fn drive(library: &Path, picture: Option<String>) -> Result<()> {
    let (mut daw, mut map) = (Daw::load(library)?, User::new());
    let audio = daw.play(false)?;
    daw.open()?;
    daw.until("the window is drawn", Daw::is_drawn)?;

    click(&mut daw, map.place_of("Words to sing"))?;
    xdotool(&mut daw, &["type", "Gloria in excelsis"])?;
    daw.until("typed words are saved", |daw| daw.state().contains("Gloria in excelsis"))?;
    daw.until("the project is marked as changed", Daw::is_marked_as_changed)?;
    for keys in ["ctrl+a", "ctrl+c", "BackSpace"] {
        xdotool(&mut daw, &["key", keys])?;
    }
    daw.until("the words are erased", |daw| !daw.state().contains("Gloria"))?;
    click(&mut daw, map.place_of("Paste"))?;
    daw.until("Paste brings them back", |daw| daw.state().contains("Gloria in excelsis"))?;

    let knob = map.place_of("Vibrato");
    drag(&mut daw, knob, knob - vec2(0.0, 60.0))?;
    daw.until("a drag reaches the host as one gesture", |_| audio.gestures() == "<=>")?;

    point(&mut daw, (DEFAULT_SIZE + vec2(40.0, 40.0)).to_pos2())?;
    daw.until("the window rests", |daw| daw.window_cpu_share(1.0) < 0.01)?;

    point(&mut daw, map.place_of("C4") + vec2(0.0, 20.0))?;
    xdotool(&mut daw, &["mousedown", "1"])?;
    daw.until("an on-screen key sings", |_| audio.is_sounding.load(SeqCst))?;
    if let Some(file) = picture {
        daw.idle(0.5);
        Command::new("xwd").args(["-root", "-silent", "-out", &file]).status()?;
    }
    daw.close()?;
    daw.until("closing the window lifts the key", |_| !audio.is_sounding.load(SeqCst))?;
    xdotool(&mut daw, &["mouseup", "1"])?;

    for _ in 0..3 {
        daw.open()?;
        daw.close()?;
    }
    daw.open()?;
    daw.until("it opens again after a flurry of openings", Daw::is_drawn)?;
    for button in ["Score", "Open a score…", "File name"] {
        click(&mut daw, map.place_of(button))?;
        map.click(button);
    }
    xdotool(&mut daw, &["type", &demo_score().display().to_string()])?;
    xdotool(&mut daw, &["key", "Return"])?;
    daw.until("a score opens from the dialog", |daw| daw.state().contains("demo.mid"))?;
    map.choose_file(&demo_score());
    click(&mut daw, map.place_of("Play"))?;
    daw.until("the score plays", |_| audio.is_sounding.load(SeqCst))?;

    let corner = (DEFAULT_SIZE - vec2(6.0, 6.0)).to_pos2();
    drag(&mut daw, corner, corner + vec2(100.0, 50.0))?;
    let larger = DEFAULT_SIZE + vec2(100.0, 50.0);
    daw.until("the corner resizes it", |daw| daw.size() == Some(larger))?;
    let take = daw.stop(audio)?;
    // The plugin is destroyed and unloaded the moment that its window has closed.
    daw.close()?;
    judge(&take)
}

/// The sound must be, sample for sample, that of an instance that has no window.
pub fn reopen(library: &Path) -> Result<()> {
    let mut daw = Daw::load(library)?;
    let audio = daw.play(true)?;
    let mut held = Vec::new();
    for _ in 0..OPENINGS {
        daw.open()?;
        daw.quietly_until("the window is drawn", Daw::is_drawn)?;
        daw.close()?;
        daw.quietly_until("the window is gone", |daw| daw.size().is_none())?;
        daw.idle(0.1);
        held.push(holdings()?);
    }
    let take = daw.stop(audio)?;
    // The allocator keeps a varying amount, so the least of several openings is compared.
    let least = |from: usize| {
        [0, 1, 2].map(|kind| held[from..from + 10].iter().map(|one| one[kind]).min().unwrap_or(0))
    };
    let (early, late) = (least(WARM_OPENINGS), least(OPENINGS - 10));
    println!("{OPENINGS} openings: [KiB resident, files, threads] went from {early:?} to {late:?}");
    let allowed = MOST_GROWTH_KIB_EACH * (OPENINGS - 10 - WARM_OPENINGS);
    ensure!(
        late[0] <= early[0] + allowed && late[1] <= early[1] && late[2] <= early[2],
        "it leaks"
    );

    let unwatched = Daw::load(library)?.render(take.blocks)?;
    ensure!(take.digest == unwatched.digest, "the window changed the sound");
    ensure!(take.silent_blocks < 10, "{} blocks were silent", take.silent_blocks);
    println!("The sound equals that of an instance with no window");
    judge(&take)
}

fn judge(take: &Take) -> Result<()> {
    let (longest, room) = (take.longest_seconds * 1e3, BLOCK_SECONDS * 1e3);
    println!("The longest of {} blocks took {longest:.1} ms of its {room:.1} ms", take.blocks);
    ensure!(longest < room, "the sound would have had a gap");
    Ok(())
}

fn holdings() -> Result<[usize; 3]> {
    let status = std::fs::read_to_string("/proc/self/status")?;
    let resident =
        status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.split_whitespace().next());
    let count = |folder: &str| std::fs::read_dir(folder).map(Iterator::count);
    Ok([resident.context("no VmRSS")?.parse()?, count("/proc/self/fd")?, count("/proc/self/task")?])
}

//! Choosing who sings: the built-in voice, or a recorded one.

use std::fmt::Display;
use std::path::PathBuf;

use cantoria_analysis::Loaded;
use egui::{Rect, Ui};

use crate::backend::{Backend, OpenVoice};
use crate::context::UiContext;
use crate::files::name_of;
use crate::loader::{Job, Loader};
use crate::theme::{GOLD, IVORY};
use crate::widgets::{Button, keep_moving, menu, menu_item};

pub const EXTENSION: &str = "voice";
const BUILT_IN: &str = "Built-in voice";
const MOST_RECENT: usize = 6;

#[derive(Clone)]
enum VoiceJob {
    Open(PathBuf),
    /// `None` stands for the built-in voice.
    Choose(Option<OpenVoice>),
}

impl VoiceJob {
    fn name(&self) -> String {
        match self {
            Self::Open(path) => name_of(path),
            Self::Choose(voice) => title(voice.as_ref()).to_owned(),
        }
    }
}

impl Job for VoiceJob {
    fn run(self, backend: &dyn Backend) -> Result<(), String> {
        let name = self.name();
        let refusal =
            |name: &str, cause: &dyn Display| format!("Cannot sing with {name}: {cause}.");
        let (voice, warnings) = match self {
            Self::Open(path) => {
                let Loaded { voice, warnings } = cantoria_analysis::load(&path)
                    .map_err(|error| refusal(&name_of(&error.path), &error.cause))?;
                (Some(OpenVoice { name: name.clone(), bytes: voice.to_bytes().into() }), warnings)
            }
            Self::Choose(voice) => (voice, Vec::new()),
        };
        backend.set_voice(voice).map_err(|cause| refusal(&name, &cause))?;
        let Some((first, rest)) = warnings.split_first() else { return Ok(()) };
        let more =
            if rest.is_empty() { String::new() } else { format!(" (and {} more)", rest.len()) };
        Err(format!("The choir sings with {name}, but note: {first}{more}."))
    }
}

#[derive(Default)]
pub struct VoiceMenu {
    loader: Loader<VoiceJob>,
    /// The voices that have sung are kept, so that they can be compared, and so that one whose
    /// file is gone is not lost by a click.
    recent: Vec<OpenVoice>,
}

impl VoiceMenu {
    pub fn open(&mut self, path: PathBuf, cx: &mut UiContext<'_>) {
        *cx.problem = None;
        self.loader.ask(VoiceJob::Open(path));
    }

    /// Draws the menu, and says whether the user has asked for a file.
    pub fn show(&mut self, ui: &Ui, rect: Rect, cx: &mut UiContext<'_>) -> bool {
        if let Some((_, Err(problem))) = self.loader.poll(cx.backend) {
            cx.show_problem(problem);
        }
        let singing = cx.backend.voice();
        singing.iter().for_each(|voice| self.remember(voice));
        let text = match self.loader.pending().next() {
            Some(job) => format!("Reading {}…", job.name()),
            None => title(singing.as_ref()).to_owned(),
        };
        let button = Button::new(&text)
            .named("Voice")
            .tip("The voice that the whole choir is made from")
            .ink(if singing.is_some() { GOLD } else { IVORY });

        let mut wants_file = false;
        menu(&button.menu().at(ui, rect), 170.0, |ui| {
            for voice in [None].into_iter().chain(self.recent.iter().map(Some)) {
                if menu_item(ui, title(voice), "", voice == singing.as_ref()).clicked() {
                    self.loader.ask(VoiceJob::Choose(voice.cloned()));
                }
            }
            ui.separator();
            wants_file = menu_item(ui, "Open a voice…", "", false).clicked();
        });
        if self.loader.is_busy() {
            keep_moving(ui);
        }
        wants_file
    }

    /// A voice that has been built again takes the place of its namesake.
    fn remember(&mut self, voice: &OpenVoice) {
        match self.recent.iter_mut().find(|known| known.name == voice.name) {
            Some(known) => known.clone_from(voice),
            None => self.recent.push(voice.clone()),
        }
        self.recent.drain(..self.recent.len().saturating_sub(MOST_RECENT));
    }
}

fn title(voice: Option<&OpenVoice>) -> &str {
    let Some(OpenVoice { name, .. }) = voice else { return BUILT_IN };
    match name.rsplit_once('.') {
        _ if name.is_empty() => "Recorded voice",
        Some((stem, EXTENSION)) => stem,
        _ => name,
    }
}

//! The file dialog. It is drawn in the window, so it is the same in every host, needs no desktop
//! service, and cannot hold up the host as a system's modal dialog does.

use std::path::{Path, PathBuf};

use egui::{Align, Key, Rect, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use crate::files::{self, cause, has_extension, name_of};
use crate::theme::{CORAL, CORNER, GAP, GOLD, HOVERED, IVORY, RAISED, ROW, SILVER, SLATE, Type};
use crate::widgets::{Button, Cut, Icon, dialog, field, label, sunken, within, write};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Words,
    Score,
    /// A voice is a file, or a folder of consonants.
    Voice,
}

impl Wanted {
    fn title(self) -> &'static str {
        match self {
            Self::Words => "Load words",
            Self::Score => "Open a score",
            Self::Voice => "Open a voice, or a folder of consonants",
        }
    }

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Words => &["txt", "text", "md"],
            Self::Score => &["mid", "midi", "kar", "rmi", "musicxml", "mxl", "xml", "pho"],
            Self::Voice => &[crate::voice_menu::EXTENSION, "wav"],
        }
    }
}

pub struct Browser {
    /// This is `None` while the dialog is closed.
    wanted: Option<Wanted>,
    home: PathBuf,
    places: Vec<(String, PathBuf)>,
    folder: PathBuf,
    /// Each entry says whether it is a file; folders come first.
    listing: Result<Vec<(bool, PathBuf)>, String>,
    shows_all: bool,
    /// The chosen file's name, or any path.
    typed: String,
}

impl Browser {
    pub fn new(home: PathBuf) -> Self {
        Self {
            wanted: None,
            places: Vec::new(),
            folder: home.clone(),
            home,
            listing: Ok(Vec::new()),
            shows_all: false,
            typed: String::new(),
        }
    }

    pub fn open(&mut self, wanted: Wanted) {
        let usual = ["Desktop", "Documents", "Downloads", "Music"];
        let usual = usual.map(|name| (name.to_owned(), self.home.join(name)));
        let disks: Vec<_> = if cfg!(windows) {
            ('C'..='Z').map(|disk| (format!("{disk}:"), format!("{disk}:\\").into())).collect()
        } else {
            vec![("Computer".to_owned(), "/".into()), ("Volumes".to_owned(), "/Volumes".into())]
        };
        let all = [("Home".to_owned(), self.home.clone())].into_iter().chain(usual).chain(disks);
        self.places = all.filter(|place| place.1.is_dir()).collect();
        self.wanted = Some(wanted);
        self.enter(self.folder.clone());
    }

    fn enter(&mut self, folder: PathBuf) {
        let extensions = self.wanted.map_or(&[][..], Wanted::extensions);
        let is_wanted = |path: &Path| self.shows_all || has_extension(path, extensions);
        let listing = files::list(&folder).map(|paths| {
            let mut listing: Vec<_> =
                paths.into_iter().map(|path| (!path.is_dir(), path)).collect();
            listing.retain(|(is_file, path)| !is_file || is_wanted(path));
            listing.sort_by_cached_key(|(is_file, path)| (*is_file, name_of(path).to_lowercase()));
            listing
        });
        self.listing = listing.map_err(|error| format!("Cannot list it: {}", cause(&error)));
        (self.folder, self.typed) = (folder, String::new());
    }

    /// Gives the file once one is chosen.
    pub fn show(&mut self, ui: &Ui) -> Option<(Wanted, PathBuf)> {
        let wanted = self.wanted?;
        let (mut chosen, mut cancelled, mut takes_folder) = (None, false, false);
        cancelled |= dialog(ui, wanted.title(), vec2(680.0, 460.0), |ui, mut rect| {
            let mut foot = rect.cut_bottom(ROW);
            rect.cut_bottom(GAP);
            chosen = self.places(ui, rect.cut_left(128.0));
            rect.cut_left(GAP);
            let mut head = rect.cut_top(ROW);
            rect.cut_top(GAP);
            let parent = self.folder.parent().map(Path::to_owned);
            let up = Button::sign(Icon::Up, "Enclosing folder").enabled(parent.is_some());
            if up.left(ui, &mut head).clicked() {
                chosen = parent;
            }
            let all = Button::new("All files").ink(SILVER).lit(self.shows_all, GOLD);
            if all.right(ui, &mut head).clicked() {
                self.shows_all ^= true;
                chosen = Some(self.folder.clone());
            }
            let place = self.folder.display().to_string();
            label(ui, head.shrink2(vec2(4.0, 0.0)), Align::Min, &place, Type::Body, SILVER);
            chosen = self.list(ui, rect).or(chosen.take());

            let open = Button::new("Open").primary().enabled(!self.typed.trim().is_empty());
            let mut opens = open.right(ui, &mut foot).clicked();
            cancelled = Button::new("Cancel").right(ui, &mut foot).clicked();
            if wanted == Wanted::Voice {
                let folder = Button::new("Use this folder").enabled(self.has_wavs());
                let tip = "Sing consonants from its WAV files, each named after its sound: s.wav";
                takes_folder = folder.tip(tip).right(ui, &mut foot).clicked();
            }
            write(ui, foot.cut_left(128.0), Align::Max, "Name or path", Type::Body, SLATE);
            foot.cut_left(GAP);
            opens |= field(ui, foot, "File name", &mut self.typed).lost_focus()
                && ui.input(|input| input.key_pressed(Key::Enter));
            if opens {
                let typed = self.typed.trim().trim_matches('"');
                let in_home =
                    Path::new(typed).strip_prefix("~").ok().map(|rest| self.home.join(rest));
                chosen = in_home.or_else(|| Some(self.folder.join(typed)));
            }
        });
        if let Some(folder) = chosen.take_if(|path| path.is_dir()) {
            self.enter(folder);
        }
        let chosen = chosen.or_else(|| takes_folder.then(|| self.folder.clone()));
        self.wanted.take_if(|_| cancelled || chosen.is_some());
        chosen.map(|path| (wanted, path))
    }

    fn has_wavs(&self) -> bool {
        self.listing.iter().flatten().any(|(_, path)| has_extension(path, &["wav"]))
    }

    fn places(&self, ui: &mut Ui, mut rect: Rect) -> Option<PathBuf> {
        let (ui, mut chosen) = (within(ui, rect, "places"), None);
        for (name, path) in &self.places {
            if row(&ui, rect.cut_top(ROW), Icon::Folder, name, *path == self.folder).clicked() {
                chosen = Some(path.clone());
            }
        }
        chosen
    }

    fn list(&mut self, ui: &mut Ui, rect: Rect) -> Option<PathBuf> {
        sunken(ui, rect);
        let listing = match &self.listing {
            Ok(listing) if !listing.is_empty() => listing,
            other => {
                let nothing = ("Nothing to open in this folder", SLATE);
                let (text, ink) = other.as_ref().err().map_or(nothing, |error| (error, CORAL));
                label(ui, rect, Align::Center, text, Type::Body, ink);
                return None;
            }
        };
        let (mut ui, mut chosen) = (within(ui, rect.shrink(4.0), &self.folder), None);
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().auto_shrink(false).show_rows(
            &mut ui,
            ROW,
            listing.len(),
            |ui, rows| {
                for (is_file, path) in &listing[rows] {
                    let (name, rect) =
                        (name_of(path), ui.allocate_space(vec2(ui.available_width(), ROW)).1);
                    let icon = if *is_file { Icon::File } else { Icon::Folder };
                    let response = row(ui, rect, icon, &name, name == self.typed);
                    if response.double_clicked() && name == self.typed
                        || response.clicked() && !is_file
                    {
                        chosen = Some(path.clone());
                    } else if response.clicked() {
                        self.typed = name;
                    }
                }
            },
        );
        chosen
    }
}

fn row(ui: &Ui, mut rect: Rect, icon: Icon, name: &str, is_chosen: bool) -> egui::Response {
    let response = ui.interact(rect, ui.scope_id().with(name), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_chosen, name));
    if is_chosen || response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect, CORNER, if is_chosen { HOVERED } else { RAISED });
    }
    let ink = if icon == Icon::File { GOLD } else { SLATE };
    icon.draw(ui.painter(), rect.cut_left(32.0).center(), ink);
    write(ui, rect, Align::Min, name, Type::Body, IVORY);
    response
}

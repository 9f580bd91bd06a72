//! MusicXML, plain or zipped.
//!
//! 1. `archive` finds the text, and `tree` parses it a measure at a time.
//! 2. `measure` gathers the `page`, which is the music as it is printed: its `notes`, each with
//!    its place in the `scale`, its `touch` and its `ornaments`, and the `marks` that `directions`,
//!    `signs`, `tempo_marks`, `remarks` and `deliveries` read. Any of them may hold only on some
//!    `times` through.
//! 3. `form` puts the music in the order of performance, and `verses` picks its words.
//! 4. `unfold` lays out the `staves` as they are `performed`, with their `graces`, `ties`,
//!    `tempo`, `swing` and `loudness`.

mod archive;
mod deliveries;
mod directions;
mod form;
mod graces;
mod loudness;
mod marks;
mod measure;
mod notes;
mod ornaments;
mod page;
mod performed;
mod remarks;
mod scale;
mod signs;
mod staves;
mod swing;
mod tempo;
mod tempo_marks;
mod ties;
mod times;
mod touch;
mod tree;
mod unfold;
mod verses;

pub use archive::recognises;

use std::collections::HashMap;

use crate::encoding::printable;
use crate::error::{Error, Limit, MAX_NOTES, MAX_STAVES};
use crate::options::Options;
use crate::parsed::names::{self, Role};
use crate::parsed::score::{ParsedScore, Staff};
use crate::score::Warning;
use page::{Page, PrintedPart};
use tree::{Element, Item};

pub fn read(bytes: &[u8], options: &Options) -> Result<ParsedScore, Error> {
    unfold::perform(read_page(bytes)?, options)
}

fn read_page(bytes: &[u8]) -> Result<Page, Error> {
    let bytes = archive::unpack(bytes)?;
    let text = archive::decode(&bytes)?;
    // Counting is many times quicker than parsing.
    if memchr::memmem::find_iter(text.as_bytes(), "<pitch>").nth(MAX_NOTES).is_some() {
        return Err(Limit::Notes.into());
    }
    let mut reader = Reader::default();
    match tree::walk(&text, |item| reader.take(item)) {
        Err(Error::Damaged(cause)) if reader.page.notes > 0 => {
            reader
                .page
                .warnings
                .push(Warning::new(format!("{cause}; it is sung as far as it goes")));
        }
        outcome => outcome?,
    }
    let [movement, work, credit] = reader.titles;
    reader.page.title =
        [movement, work, credit].into_iter().find(|title| !title.is_empty()).unwrap_or_default();
    Ok(reader.page)
}

#[derive(Default)]
struct Reader {
    page: Page,
    /// The titles of the movement, of the work, and at the head of the first page.
    titles: [String; 3],
    parts: HashMap<String, usize>,
}

impl Reader {
    fn take(&mut self, item: Item) -> Result<(), Error> {
        match item {
            Item::Header(element) => self.header(element),
            Item::Measure { part, measure, content } => {
                let part = self.part(&part.attribute("id").unwrap_or_default())?;
                measure::read(&mut self.page, part, measure, content)
            }
        }
    }

    fn header(&mut self, element: &Element) -> Result<(), Error> {
        match element.name() {
            "movement-title" => self.titles[0] = printable(element.text()),
            "work" => self.titles[1] = printable(element.text_of("work-title")),
            "credit" if element.text_of("credit-type") == "title" => {
                self.titles[2] = printable(element.text_of("credit-words"));
            }
            "part-list" => {
                for listed in element.children("score-part") {
                    let part = self.part(&listed.attribute("id").unwrap_or_default())?;
                    self.page.parts[part].staff = describe(listed);
                    self.page.parts[part].drum_keys = drum_keys(listed);
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// The part with this id, which is added if it is new.
    fn part(&mut self, id: &str) -> Result<usize, Limit> {
        if !self.parts.contains_key(id) {
            self.parts.insert(id.to_owned(), self.page.parts.len());
            self.page.parts.push(PrintedPart::default());
        }
        if self.parts.len() > MAX_STAVES { Err(Limit::Staves) } else { Ok(self.parts[id]) }
    }
}

/// Where the part's own name says nothing, its instrument may.
fn describe(listed: &Element) -> Staff {
    let instrument = |field| listed.child("score-instrument").map_or("", |i| i.text_of(field));
    let program = listed.child("midi-instrument").and_then(|midi| midi.number("midi-program"));
    let name = Some(printable(listed.text_of("part-name"))).filter(|name| name != "MusicXML Part");
    let mut staff =
        Staff::new(name.unwrap_or_default(), program.map(|number| (number - 1.0) as u8));
    if staff.role == Role::Unknown {
        let known_as = printable(instrument("instrument-name"));
        staff.role = names::role(&known_as);
        if staff.name.is_empty() && staff.role != Role::Unknown {
            staff.name = known_as;
        }
        // A keyboard's sound is the default of many programs, and says nothing.
        staff.role = match instrument("instrument-sound").split('.').next() {
            Some("voice") => Role::Sung,
            Some("brass" | "wind" | "strings" | "pluck") if staff.role == Role::Unknown => {
                Role::Instrument
            }
            _ => staff.role,
        };
    }
    let percent = listed.child("midi-instrument").and_then(|midi| midi.number("volume"));
    staff.volume = percent.map(|percent| (percent / 100.0).clamp(0.0, 1.0) as f32);
    staff
}

fn drum_keys(listed: &Element) -> Vec<(String, u8)> {
    let key = |midi: &Element| {
        let key = (midi.number("midi-unpitched")? - 1.0).clamp(0.0, 127.0) as u8;
        Some((midi.attribute("id").unwrap_or_default().into_owned(), key))
    };
    listed.children("midi-instrument").filter_map(key).take(128).collect()
}

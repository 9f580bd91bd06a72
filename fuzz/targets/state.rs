//! The document in a plugin's saved state. What opens must be saved, and open again as it was.
#![no_main]

use cantoria_instrument::{Document, Instrument, LoadedContent, Settings, StateStore};

fn open(json: &str) -> Option<StateStore> {
    let document = Document::from_json(json).ok()?;
    let content = LoadedContent::read(&document, &Settings::default()).ok()?;
    let store = StateStore::default();
    store.open(document, content);
    Some(store)
}

libfuzzer_sys::fuzz_target!(|json: &str| {
    let Some(store) = open(json) else { return };
    store.tracks(&Settings::default());
    let saved = store.document().to_json();
    assert_eq!(open(&saved).expect("what was saved opens").document().to_json(), saved);
    if json.len().is_multiple_of(8) {
        let mut instrument = Instrument::new(22_050, &store, &Settings::default()).unwrap();
        instrument.begin(None, []);
        instrument.render(64, |_, _| {});
    }
});

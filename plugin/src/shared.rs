//! What the host's threads, the window and the audio thread share.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering::Relaxed;

use cantoria_editor::ParamGesture;
use cantoria_instrument::{Instrument, Param, StateStore};
use nice_plug::prelude::{ParamPtr, Params};

use crate::changes::ChangeNotice;
use crate::guard::guarded;
use crate::host_link::HostLink;
use crate::params::CantoriaParams;
use crate::state;
use crate::ui_link::UiLink;

pub struct Shared {
    pub params: CantoriaParams,
    pub store: StateStore,
    pub ui_link: UiLink,
    pub changes: ChangeNotice,
    pub host: HostLink,
}

impl Shared {
    pub fn new() -> Self {
        Self {
            params: CantoriaParams::new(),
            store: StateStore::default(),
            ui_link: UiLink::new(),
            changes: ChangeNotice::default(),
            host: HostLink::new(),
        }
    }

    /// Gives the editor's gesture as the host is to hear of it. A choice that the host has no step
    /// for is stored by name.
    pub fn for_host(&self, param: Param, gesture: ParamGesture) -> ParamGesture {
        match gesture {
            ParamGesture::Set(value) => ParamGesture::Set(self.store.choose(param, value)),
            ParamGesture::Begin => gesture,
            ParamGesture::End => {
                // A choice that is stored by name may leave the host's own value as it was.
                self.changes.report();
                gesture
            }
        }
    }

    /// Gives `u32::MAX` for a tail that never ends, as both formats do. Any thread may ask.
    pub fn tail_samples(&self) -> u32 {
        let seconds = Instrument::tail_seconds(&self.store, &self.params.settings());
        (seconds * f64::from(self.host.sample_rate.load(Relaxed))) as u32
    }

    /// Reads the words and the score in the language that is set. It says whether the score is new.
    pub fn follow_language(&self) -> bool {
        self.store.follow_language(&self.params.settings())
    }
}

// The framework asks one object for both the parameters and the saved fields.
// SAFETY: the pointers must stay valid while `self` lives, and they point into a box that is
// never changed.
#[allow(unsafe_code)]
unsafe impl Params for Shared {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        self.params.map()
    }

    fn serialize_fields(&self) -> BTreeMap<String, String> {
        let json = state::or_fail(guarded(|| self.store.document().to_json()));
        json.map(|json| (state::FIELD.to_owned(), json)).into_iter().collect()
    }

    fn deserialize_fields(&self, _: &BTreeMap<String, String>) {
        // `state::validate` has read the fields already.
        if let Some((document, content)) = state::take_accepted() {
            state::or_fail(guarded(|| self.store.open(document, content)));
            self.ui_link.repaint.request_repaint();
        }
    }
}

//! A recorded voice, read and made ready for the audio thread.

use std::sync::{Arc, Weak};

use cantoria_dsp::{PreparedVoice, Voice, VoiceError};
use parking_lot::Mutex;

/// These are the voices that any instance holds.
static IN_USE: Mutex<Vec<Weak<LoadedVoice>>> = Mutex::new(Vec::new());

pub struct LoadedVoice {
    file: Arc<[u8]>,
    pub prepared: Arc<PreparedVoice>,
}

impl LoadedVoice {
    /// A voice that is in use is shared. So loading state with the same voice does not disturb
    /// the singing, and further instances with it need not prepare it again.
    pub fn read(file: &Arc<[u8]>) -> Result<Arc<Self>, VoiceError> {
        let same = IN_USE.lock().iter().filter_map(Weak::upgrade).find(|one| one.file == *file);
        if let Some(same) = same {
            return Ok(same);
        }
        let prepared = Arc::new(PreparedVoice::new(&Voice::from_bytes(file)?)?);
        let new = Arc::new(Self { file: file.clone(), prepared });
        let mut in_use = IN_USE.lock();
        in_use.retain(|one| one.strong_count() > 0);
        in_use.push(Arc::downgrade(&new));
        Ok(new)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_voice_is_made_ready_once_and_freed_with_its_last_user() {
        let read = |name: &str| {
            let voice = Voice { name: name.to_owned(), ..Voice::default() };
            LoadedVoice::read(&voice.to_bytes().into()).unwrap()
        };
        let (first, again, other) = (read("Ana"), read("Ana"), read("Bea"));
        assert!(Arc::ptr_eq(&first, &again) && !Arc::ptr_eq(&first, &other));
        let prepared = Arc::downgrade(&first.prepared);
        drop((first, again));
        assert!(prepared.upgrade().is_none());
    }
}

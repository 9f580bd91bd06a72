//! Tells the host that its project has changed, for which the framework has no call.

use std::sync::OnceLock;

use parking_lot::Mutex;

type Call = Box<dyn Fn() + Send + Sync>;

/// A format's layer knows how to tell its host, which it may do only on the main thread.
#[derive(Default)]
pub struct ChangeNotice {
    tell_host: Mutex<Option<Call>>,
    /// This has [`Self::deliver`] called on the main thread.
    schedule: OnceLock<Call>,
}

impl ChangeNotice {
    /// With `None`, the host is gone and is never called again.
    pub fn set_host(&self, tell_host: Option<Call>) {
        *self.tell_host.lock() = tell_host;
    }

    pub fn schedule_with(&self, schedule: impl Fn() + Send + Sync + 'static) {
        let _ = self.schedule.set(Box::new(schedule));
    }

    /// Any thread but the audio thread may call this.
    pub fn report(&self) {
        self.schedule.get().inspect(|schedule| schedule());
    }

    pub fn deliver(&self) {
        self.tell_host.lock().as_ref().inspect(|tell_host| tell_host());
    }
}

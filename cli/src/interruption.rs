//! Removes what is unfinished when the program is told to stop, whatever it is doing at the time.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use crate::console;

#[derive(Clone, Copy)]
pub enum Kind {
    File,
    /// It is removed only if it is empty.
    Folder,
    /// It is removed with all that it holds.
    TemporaryFolder,
}

/// The paths that must not outlast an interruption, oldest first.
pub struct Unfinished(Vec<(PathBuf, Kind)>);

static UNFINISHED: Mutex<Unfinished> = Mutex::new(Unfinished(Vec::new()));

/// While the list is held, an interruption waits. A path is made and listed under one hold.
pub fn unfinished() -> MutexGuard<'static, Unfinished> {
    static WATCH: Once = Once::new();
    WATCH.call_once(watch);
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Unfinished {
    pub fn add(&mut self, path: &Path, kind: Kind) {
        self.0.push((path.to_owned(), kind));
    }

    pub fn forget(&mut self, path: &Path) {
        self.0.retain(|(listed, _)| listed != path);
    }
}

fn stop() {
    let unfinished = UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner);
    for (path, kind) in unfinished.0.iter().rev() {
        // Nothing more can be done for what will not go.
        let _ = match kind {
            Kind::File => fs::remove_file(path),
            Kind::Folder => fs::remove_dir(path),
            Kind::TemporaryFolder => fs::remove_dir_all(path),
        };
    }
    console::clear_progress();
    console::say("interrupted, so nothing unfinished is kept");
    std::process::exit(1);
}

#[cfg(not(unix))]
fn watch() {
    // Without a handler, an interruption only leaves the drafts behind.
    let _ = ctrlc::set_handler(stop);
}

#[cfg(unix)]
fn watch() {
    use std::sync::Arc;
    use std::sync::atomic::AtomicBool;

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ};
    use signal_hook::iterator::Signals;

    // Once this signal is caught, a write beyond `ulimit -f` fails as one to a full disk does.
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::new(AtomicBool::new(false)));
    // The thread takes the signals itself, so that they keep their usual effect if it cannot start.
    let (ready, is_ready) = std::sync::mpsc::channel::<()>();
    let _ = std::thread::Builder::new().spawn(move || {
        let wanted = [SIGHUP, SIGINT, SIGTERM, SIGXCPU].into_iter().filter(|&s| !is_ignored(s));
        let signals = Signals::new(wanted);
        drop(ready);
        if signals.is_ok_and(|mut signals| signals.forever().next().is_some()) {
            stop();
        }
    });
    let _ = is_ready.recv();
}

/// Whether the program was started with the signal ignored, as `nohup` starts it.
#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: All zeros are a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

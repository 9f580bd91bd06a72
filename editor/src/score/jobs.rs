//! What the loader does for the score.

use std::path::PathBuf;

use cantoria_instrument::ScoreChoices;
use cantoria_score::MAX_FILE_BYTES;

use crate::backend::Backend;
use crate::files;
use crate::loader::{Job, Loader};

#[derive(Clone)]
pub enum ScoreJob {
    Open(PathBuf),
    Choose(ScoreChoices),
    Close,
}

impl Job for ScoreJob {
    fn run(self, backend: &dyn Backend) -> Result<(), String> {
        match self {
            Self::Open(path) => {
                let name = files::name_of(&path);
                files::read(&path, MAX_FILE_BYTES)
                    .and_then(|bytes| {
                        backend.open_score(name.clone(), bytes).map_err(|error| error.to_string())
                    })
                    .map_err(|cause| format!("Cannot open {name}: {cause}."))
            }
            Self::Choose(choices) => backend
                .set_score_choices(&choices)
                .map_err(|cause| format!("Cannot make that choice: {cause}.")),
            Self::Close => {
                backend.close_score();
                Ok(())
            }
        }
    }
}

impl Loader<ScoreJob> {
    /// Gives the name of the file that is being read.
    pub fn opening(&self) -> Option<String> {
        self.pending().find_map(|job| match job {
            ScoreJob::Open(path) => Some(files::name_of(path)),
            _ => None,
        })
    }

    /// Gives the choices that are still on their way.
    pub fn choices(&self) -> Option<&ScoreChoices> {
        match self.pending().next()? {
            ScoreJob::Choose(choices) => Some(choices),
            _ => None,
        }
    }
}

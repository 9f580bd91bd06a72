//! What the loader does for the score.

use std::path::PathBuf;

use cantoria_score::MAX_FILE_BYTES;

use crate::loader::{Job, Loader};
use crate::{Casting, Choir, files};

#[derive(Clone)]
pub enum ScoreJob {
    Open(PathBuf),
    Recast(Casting),
    Close,
}

impl Job for ScoreJob {
    fn run(self, choir: &dyn Choir) -> Result<(), String> {
        match self {
            Self::Open(path) => {
                let name = files::name_of(&path);
                files::read(&path, MAX_FILE_BYTES)
                    .and_then(|bytes| {
                        choir.open_score(name.clone(), bytes).map_err(|error| error.to_string())
                    })
                    .map_err(|cause| format!("Cannot open {name}: {cause}."))
            }
            Self::Recast(casting) => {
                choir.recast(&casting).map_err(|cause| format!("Cannot make that choice: {cause}."))
            }
            Self::Close => {
                choir.close_score();
                Ok(())
            }
        }
    }
}

impl Loader<ScoreJob> {
    /// The name of the file that is being read.
    pub fn opening(&self) -> Option<String> {
        self.pending().find_map(|job| match job {
            ScoreJob::Open(path) => Some(files::name_of(path)),
            _ => None,
        })
    }

    /// The choices that are still on their way.
    pub fn casting(&self) -> Option<&Casting> {
        match self.pending().next()? {
            ScoreJob::Recast(casting) => Some(casting),
            _ => None,
        }
    }
}

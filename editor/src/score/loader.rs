//! Reads scores on a thread of its own, one job at a time, so that the window never waits.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::thread::JoinHandle;

use cantoria_score::MAX_FILE_BYTES;

use crate::{Casting, Choir, files};

#[derive(Clone)]
pub enum Job {
    Open(PathBuf),
    Recast(Casting),
    Close,
}

#[derive(Default)]
pub struct Loader {
    /// The first is the thread's, if there is a thread.
    jobs: VecDeque<Job>,
    thread: Option<JoinHandle<Result<(), String>>>,
}

impl Loader {
    /// It takes the place of any job that has not begun.
    pub fn ask(&mut self, job: Job) {
        // Choices for one score mean nothing for the next.
        if !matches!(job, Job::Recast(_)) || self.opening().is_none() {
            self.jobs.truncate(self.thread.iter().len());
            self.jobs.push_back(job);
        }
    }

    /// Gives a job that has just ended, with what went wrong, and starts the next.
    pub fn poll(&mut self, choir: &Arc<dyn Choir>) -> Option<(Job, Result<(), String>)> {
        if let Some(thread) = self.thread.take_if(|thread| thread.is_finished()) {
            let result =
                thread.join().unwrap_or(Err("A fault in Cantoria stopped the reading.".into()));
            return Some((self.jobs.pop_front()?, result));
        }
        let job = self.jobs.front().filter(|_| self.thread.is_none())?.clone();
        let choir = choir.clone();
        match std::thread::Builder::new().stack_size(8 << 20).spawn(move || run(job, &*choir)) {
            Ok(thread) => self.thread = Some(thread),
            Err(error) => {
                return Some((self.jobs.pop_front()?, Err(format!("Cannot read now: {error}."))));
            }
        }
        None
    }

    pub fn is_busy(&self) -> bool {
        !self.jobs.is_empty()
    }

    /// The name of the file that is being read.
    pub fn opening(&self) -> Option<String> {
        self.jobs.iter().rev().find_map(|job| match job {
            Job::Open(path) => Some(files::name_of(path)),
            _ => None,
        })
    }

    /// The choices that are still on their way.
    pub fn casting(&self) -> Option<&Casting> {
        match self.jobs.back()? {
            Job::Recast(casting) => Some(casting),
            _ => None,
        }
    }
}

impl Drop for Loader {
    /// The host may unload the library next, and no thread may then be running its code.
    fn drop(&mut self) {
        self.thread.take().map(JoinHandle::join);
    }
}

fn run(job: Job, choir: &dyn Choir) -> Result<(), String> {
    match job {
        Job::Open(path) => {
            let name = files::name_of(&path);
            files::read(&path, MAX_FILE_BYTES)
                .and_then(|bytes| {
                    choir.open_score(name.clone(), bytes).map_err(|error| error.to_string())
                })
                .map_err(|cause| format!("Cannot open {name}: {cause}."))
        }
        Job::Recast(casting) => {
            choir.recast(&casting).map_err(|cause| format!("Cannot make that choice: {cause}."))
        }
        Job::Close => {
            choir.close_score();
            Ok(())
        }
    }
}

//! Does slow jobs on a thread of its own, one at a time, so that the window never waits.

use std::collections::VecDeque;
use std::sync::Arc;
use std::thread::JoinHandle;

use crate::backend::Backend;

pub trait Job: Clone + Send + 'static {
    /// The error is a sentence for the user, about what did not go well.
    fn run(self, backend: &dyn Backend) -> Result<(), String>;
}

pub struct Loader<J> {
    /// The first job is the running one, if there is a thread.
    jobs: VecDeque<J>,
    thread: Option<JoinHandle<Result<(), String>>>,
}

impl<J> Default for Loader<J> {
    fn default() -> Self {
        Self { jobs: VecDeque::new(), thread: None }
    }
}

impl<J: Job> Loader<J> {
    /// The job takes the place of any job that has not begun.
    pub fn ask(&mut self, job: J) {
        self.jobs.truncate(self.thread.iter().len());
        self.jobs.push_back(job);
    }

    /// Gives a job that has just ended, with what went wrong, and starts the next.
    pub fn poll(&mut self, backend: &Arc<dyn Backend>) -> Option<(J, Result<(), String>)> {
        if let Some(thread) = self.thread.take_if(|thread| thread.is_finished()) {
            let result =
                thread.join().unwrap_or(Err("A fault in Cantoria stopped the reading.".into()));
            return Some((self.jobs.pop_front()?, result));
        }
        let job = self.jobs.front().filter(|_| self.thread.is_none())?.clone();
        let backend = backend.clone();
        match std::thread::Builder::new().stack_size(8 << 20).spawn(move || job.run(&*backend)) {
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

    /// Gives the jobs that have yet to end, the latest first.
    pub fn pending(&self) -> impl Iterator<Item = &J> {
        self.jobs.iter().rev()
    }
}

impl<J> Drop for Loader<J> {
    /// The host may unload the library next, and no thread may then be running its code.
    fn drop(&mut self) {
        self.thread.take().map(JoinHandle::join);
    }
}

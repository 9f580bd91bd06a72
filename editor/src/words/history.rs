//! Undo and redo, over all the tabs at once.

use std::collections::VecDeque;
use std::mem::replace;

use crate::backend::TypedText;

const STEPS: usize = 200;
/// Typing is one step until it pauses for this long.
const PAUSE_SECONDS: f64 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    /// Typing carries the time at which it happened.
    Typing(f64),
    /// All of one visit to the palette is one step.
    Correction,
    Whole,
}

#[derive(Default)]
pub struct History {
    past: VecDeque<TypedText>,
    now: TypedText,
    future: Vec<TypedText>,
    /// The latest edit, while another may still join it.
    open: Option<Edit>,
}

impl History {
    pub fn now(&self) -> &TypedText {
        &self.now
    }

    /// Starts afresh if the words were changed from outside, as when the host opens a project. It
    /// says whether they were.
    pub fn follow(&mut self, typed_text: TypedText) -> bool {
        let is_other = typed_text != self.now;
        if is_other {
            *self = Self { now: typed_text, ..Self::default() };
        }
        is_other
    }

    pub fn record(&mut self, typed_text: TypedText, edit: Edit) {
        let joins = match (self.open.replace(edit), edit) {
            (Some(Edit::Typing(then)), Edit::Typing(now)) => {
                (0.0..PAUSE_SECONDS).contains(&(now - then))
            }
            (last, _) => last == Some(Edit::Correction) && edit == Edit::Correction,
        };
        let before = replace(&mut self.now, typed_text);
        self.future.clear();
        if !joins {
            self.past.drain(..(self.past.len() + 1).saturating_sub(STEPS));
            self.past.push_back(before);
        } else if self.past.pop_back_if(|last| *last == self.now).is_some() {
            self.seal();
        }
    }

    /// The next edit is a step of its own.
    pub fn seal(&mut self) {
        self.open = None;
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    /// Says whether there was anything to undo.
    pub fn undo(&mut self) -> bool {
        self.seal();
        self.past.pop_back().map(|last| self.future.push(replace(&mut self.now, last))).is_some()
    }

    pub fn redo(&mut self) -> bool {
        self.seal();
        self.future.pop().map(|next| self.past.push_back(replace(&mut self.now, next))).is_some()
    }
}

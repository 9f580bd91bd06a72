//! The editor in the framework's window. The `app` draws it, and the `wrapper` sees to its closing.

mod app;
mod wrapper;

pub use wrapper::EditorWrapper;

//! Keeps a panic from reaching the host, whose whole session it would end.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Gives `None` if the call panics. The framework logs the cause.
///
/// A panic cannot pass through the framework's own entry points, so every call that they make into
/// the plugin is guarded inside them.
pub fn guarded<T>(call: impl FnOnce() -> T) -> Option<T> {
    let call = || {
        #[cfg(test)]
        crate::tests::panic_if_due();
        call()
    };
    catch_unwind(AssertUnwindSafe(call)).ok()
}

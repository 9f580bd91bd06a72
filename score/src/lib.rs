//! Files to parts.

//! Keeps the library in memory once a host has loaded it.
//!
//! Rust's runtime leaves a destructor on each of the host's threads that calls the plugin. If the
//! host unloaded the library first, such a thread would crash as it ended.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "linux") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
    }
}

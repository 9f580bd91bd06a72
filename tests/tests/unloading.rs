//! Alone in its process, so that no other test keeps the library loaded.

use cantoria_tests::notes::note;
use cantoria_tests::{Host, Take};

#[test]
fn a_hosts_thread_may_end_after_it_has_unloaded_the_plugin() {
    for _ in 0..3 {
        let bounce = || Host::Clap.bounce(&Take::solo(0.5).play([note(0, 60, 0.0, 0.4)])).mix;
        assert!(std::thread::spawn(bounce).join().unwrap().db(0.1..0.3) > -40.0);
    }
}

//! Loads state on one thread while another plays the checked build, which aborts if the audio
//! thread allocates or frees.

use cantoria_host::Session;
use cantoria_tests::notes::*;
use cantoria_tests::{
    ACCOMPANIED, FRONTED, Sound, Take, built, document_of, params_of, score_document, set_up,
    voice_document, with_document, with_params,
};
use serde_json::json;

const NOTES: usize = 24;

/// One state silences the sopranos by the altos' solo, and the other by their own mute. Half of each
/// would let them be heard.
#[test]
fn state_words_and_voices_load_whole_while_another_thread_sings() {
    for open in [Session::clap, Session::vst3] {
        let take = Take { block: 32, ..Take::solo(0.0) }
            .with_sections()
            .set("Routing", "Channels as parts");
        let mut session = set_up(open(&built::CHECKED_LIBRARY, 24_000).unwrap(), &take);
        let fresh = session.save().unwrap();
        let mut documents = [voice_document(FRONTED), score_document(ACCOMPANIED)];
        let states = [0, 1].map(|index| {
            documents[index]["words"] = ["[i]", "[l i]"][index].into();
            let params =
                json!({"alto_solo": {"bool": index == 0}, "soprano_mute": {"bool": index == 1}});
            with_params(&with_document(&fresh, &documents[index]), &params)
        });
        assert!(session.load(&states[1]));
        session.activate(24_000).unwrap();

        let seconds = 0.5 * NOTES as f64;
        let inputs = [note(0, 72, 0.0, seconds), melody(1, &[60; NOTES], 0.0)].concat();
        let (recording, loads) = session.play_while_loading(&inputs, seconds, &states).unwrap();
        assert!(recording.outputs[1].iter().flatten().all(|&sample| sample == 0.0));
        let vowels = Sound::mono(24_000, &recording.outputs[2]).vowels(0.0, NOTES);
        // With no words, a note would be "ah".
        assert!(loads > 1 && vowels == "i".repeat(NOTES), "{vowels} in {loads} loads");

        let (saved, last) = (session.save().unwrap(), &states[(loads - 1) % 2]);
        assert_eq!(
            (params_of(&saved), document_of(&saved)["words"].take()),
            (params_of(last), document_of(last)["words"].take())
        );
    }
}

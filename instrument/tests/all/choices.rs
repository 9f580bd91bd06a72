//! A choice that is saved by name. Any choice can be, so these tests use released ones.

use cantoria_instrument::{Document, LoadedContent, Param, Settings};

use crate::harness::Harness;

fn naming(id: &str, choice: &str) -> Document {
    let choices = [(id.into(), choice.into())].into();
    Document { words: "ce".into(), choices, ..Document::default() }
}

#[test]
fn a_named_language_gives_way_to_automation_and_comes_back_with_the_default() {
    let mut choir = Harness::open(naming("language", "it")).reopen();
    for (automated, sung) in [("auto", "tʃe"), ("es", "θe"), ("auto", "tʃe")] {
        choir.set(Param::Language, automated);
        assert_eq!(choir.play(&[67]), format!("soprano 67 {sung}"));
    }
}

#[test]
fn picking_a_choice_that_the_host_has_ends_the_named_one() {
    let mut choir = Harness::open(naming("routing", "tenor"));
    assert!(choir.play(&[67]).starts_with("tenor"));
    assert_eq!(choir.store.choose(Param::Routing, 0.0), 0.0);
    choir.wait(2.5);
    assert!(choir.play(&[67]).starts_with("soprano"));
    assert!(!choir.store.document().to_json().contains("choices"));
}

#[test]
fn a_name_that_this_version_lacks_is_refused_with_the_cause() {
    for (id, choice, cause) in [
        ("language", "tlh", "language cannot be \"tlh\""),
        ("dialect", "it", "no parameter \"dialect\""),
        ("vibrato", "20", "vibrato is not a choice"),
    ] {
        let error = LoadedContent::read(&naming(id, choice), &Settings::default()).err().unwrap();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn no_value_from_a_host_reaches_a_later_choice() {
    let settings = Settings::from_host(|_| 1000.0);
    let params = [Param::Language, Param::Sing, Param::Routing, Param::Playback, Param::AltoVoice];
    let last = ["de", "hum", "bass", "off", "child"];
    assert_eq!(params.map(|param| settings.choice(param)), last.map(Some));
}

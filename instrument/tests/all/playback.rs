use cantoria_instrument::{Document, Param, SavedScore};

use crate::harness::Harness;

#[test]
fn a_score_sings_while_the_host_plays_unless_playback_is_off() {
    let bytes = include_bytes!("../../../assets/demo/demo.mid").as_slice().into();
    let score = Some(SavedScore { bytes, ..SavedScore::default() });
    let mut choir = Harness::open(Document { score, ..Document::default() });
    let sounds = |choir: &mut Harness| choir.wait(1.5).iter().any(|&peak| peak > 1e-3);
    assert!(!sounds(&mut choir));
    choir.beat = Some(8.0);
    assert!(sounds(&mut choir) && choir.instrument.meters().playhead.is_some());
    choir.set(Param::Playback, "off");
    choir.wait(1.0);
    assert!(!sounds(&mut choir) && choir.instrument.meters().playhead.is_none());
}

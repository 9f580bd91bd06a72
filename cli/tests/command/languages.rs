//! Languages that espeak-ng pronounces.

use crate::Folder;

#[test]
fn another_language_is_sung_through_espeak_and_carried_by_convert() {
    let folder = Folder::new();
    let said = folder.call("phonemes --language pl Lu-laj-że wszystko");
    assert_eq!((said.out.trim(), said.err.as_str()), ("lu.laj.ʒɛ fʃɨst.kɔ", ""));
    folder.put("words.txt", "wszy-stko że");
    assert_eq!(
        folder.call("convert duet.mid --lyrics words.txt --language pl -o out.mid").code,
        Some(0)
    );
    assert!(String::from_utf8_lossy(&folder.get("out.mid")).contains("f S 1"));
    let call = "inspect duet.mid --lyrics words.txt --language pl";
    assert!(folder.run(call).out.contains("3 notes, pl through espeak-ng"));
    assert!(folder.run(&format!("{call} --json")).out.contains(r#""language":"pl""#));
}

#[test]
fn without_espeak_the_error_says_what_to_install() {
    let folder = Folder::new();
    let done =
        folder.command("phonemes --language sv hus").env("PATH", folder.path("")).output().unwrap();
    assert!(!done.status.success());
    assert!(String::from_utf8_lossy(&done.stderr).contains("install espeak-ng"));
    assert!(folder.call("phonemes --language xx hus").err.contains("espeak-ng --voices"));
}

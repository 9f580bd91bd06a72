use cantoria_lyrics::{OutsideLanguage, ReadOptions, read};

fn transcribe(_: &str, words: &[String]) -> Result<Vec<String>, String> {
    let ipa = |word: &String| match word.as_str() {
        "husen" => Ok("h_ˈʉː_s_ə_n"),
        "noite" => Ok("n_ˈoɪ_tʃ_y"),
        "καλά" => Ok("k_a_l_ˈa"),
        _ => Err(format!("no {word}")),
    };
    words.iter().map(|word| ipa(word).map(str::to_owned)).collect()
}

#[test]
fn another_program_s_sounds_become_our_nearest() {
    let outside = Some(OutsideLanguage { code: "xx".to_owned(), transcribe });
    let reading = ReadOptions { outside, ..ReadOptions::default() };
    assert_eq!(read("Hu-sen, noite καλά κα-λά", &reading).ipa(), "hy.sən noɪ.tʃy ka.la ka.la");
    assert_eq!(read("sol", &reading).warnings[0].message, "no sol");
}

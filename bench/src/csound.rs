//! The peer: a choir in Csound. Each singer holds "a" with five formants, vibrato, drift and a
//! place on the stage. It has no words, no breath and no hall.

use std::fmt::Write;

#[derive(Clone, Copy, Debug)]
pub enum Method {
    /// A pulse train through filters, which is the cheapest.
    Reson,
    /// A train of grains for each formant.
    Fof,
}

/// For each section, a MIDI key and five formants as (hertz, decibels, bandwidth).
type Section = (u8, [(u32, f64, u32); 5]);

#[rustfmt::skip]
const SECTIONS: [Section; 4] = [
    (72, [(800, 0.0, 80), (1150, -6.0, 90), (2900, -32.0, 120), (3900, -20.0, 130), (4950, -50.0, 140)]),
    (64, [(800, 0.0, 80), (1150, -4.0, 90), (2800, -20.0, 120), (3500, -36.0, 130), (4950, -60.0, 140)]),
    (55, [(650, 0.0, 80), (1080, -6.0, 90), (2650, -7.0, 120), (2900, -8.0, 130), (3250, -22.0, 140)]),
    (48, [(600, 0.0, 60), (1040, -7.0, 70), (2250, -9.0, 110), (2450, -9.0, 120), (2750, -20.0, 130)]),
];

/// A `.csd` file that writes `choir.wav`.
pub fn choir(method: Method, singers: usize, seconds: f64) -> String {
    let mut text = String::from(
        "<CsoundSynthesizer>\n<CsOptions>\n-d -m0 -W -o choir.wav\n</CsOptions>\n<CsInstruments>\n\
         sr = 48000\nksmps = 32\nnchnls = 2\n0dbfs = 1\n\
         giSine ftgen 0, 0, 4096, 10, 1\ngiCos ftgen 0, 0, 8192, 11, 1\n\
         giRise ftgen 0, 0, 1024, 19, 0.5, 0.5, 270, 0.5\n",
    );
    for (number, (_, formants)) in (1..).zip(SECTIONS) {
        let filters = formants.map(|(hz, db, width)| {
            let gain = 10f64.powf(db / 20.0);
            match method {
                Method::Reson => format!("{gain:.4} * reson(asrc, {hz}, {width}, 1)"),
                Method::Fof => format!(
                    "fof({gain:.4}, kf, {hz}, 0, {width}, 0.003, 0.02, 0.007, 32, giSine, giRise, p3)"
                ),
            }
        });
        let source = match method {
            Method::Reson => "asrc gbuzz 8, kf, int(0.4 * sr / cpsmidinn(p4)), 1, 0.8, giCos",
            Method::Fof => "",
        };
        let _ = writeln!(
            text,
            "instr {number}\n\
             kf = cpsmidinn(p4) * (1 + oscili:k(0.015, 5 + p5, giSine, p5) + randi:k(0.008, 4, p5))\n\
             {source}\n\
             aout = p6 * ({})\nouts aout * p5, aout * (1 - p5)\nendin",
            filters.join(" + ")
        );
    }
    text.push_str("</CsInstruments>\n<CsScore>\n");
    for singer in 0..singers {
        let (section, place, gain) =
            (singer % 4, (singer as f64 + 0.5) / singers as f64, 0.5 / singers as f64);
        let _ =
            writeln!(text, "i {} 0 {seconds} {} {place} {gain}", section + 1, SECTIONS[section].0);
    }
    text + "</CsScore>\n</CsoundSynthesizer>\n"
}

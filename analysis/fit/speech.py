"""Has synthetic speakers read English words, for the sounds that the recorded singers lack."""

import random
from pathlib import Path

import numpy as np
import onnxruntime
import soundfile
from huggingface_hub import hf_hub_download
from piper import PiperVoice, SynthesisConfig

from corpus import REST, Recording

SPEAKERS = {"ljspeech": "alto", "john": "bass"}
FILES, LINES, WORDS = 4, 20, 7
SLOWNESS = 1.4
WEIGHT = 1.2
# The speakers' symbols that differ from ours, and those that only mark the sound before or after.
SYMBOLS = {"ɚ": "ɜ", "ᵻ": "ɪ", "ɐ": "ə", "ɒ": "ɑ", "r": "ɹ", "^": REST, "$": REST, ".": REST}
MARKS = "ˈˌːʲ ̩"


def labels(aligned: list[tuple[str, int]], start: int) -> list[tuple[str, int, int]]:
    """Each sound with its first and last sample, from each symbol and its number of samples."""
    made: list[tuple[str, int, int]] = []
    now = start
    for symbol, count in aligned:
        now += count
        if symbol in "ʃʒ" and made[-1][0] + symbol in ("tʃ", "dʒ"):
            made[-1] = (made[-1][0] + symbol, made[-1][1], now)
        elif symbol not in MARKS:
            made.append((SYMBOLS.get(symbol, symbol), made[-1][2] if made else start, now))
    return made


def recordings(word_list: Path, folder: Path) -> list[Recording]:
    """The speakers' files, each with its labels. Those that `folder` lacks are made."""
    lines = word_list.read_text(encoding="utf-8").splitlines()
    words = [word for line in lines if not line.startswith("#") for word in line.split()]
    made = []
    for name, section in SPEAKERS.items():
        for index in range(FILES):
            path = folder / f"{name}-{index}.wav"
            if not path.exists():
                read_aloud(name, random.Random(path.stem).choices(words, k=LINES * WORDS), path)
            made.append(
                Recording(path, name, section, "en", str(path.with_suffix(".lab")), (0, 0), WEIGHT)
            )
    return made


def read_aloud(name: str, words: list[str], path: Path) -> None:
    onnxruntime.set_seed(1)
    model = f"en/en_US/{name}/medium/en_US-{name}-medium.onnx"
    files = [hf_hub_download("rhasspy/piper-voices", model + end) for end in ("", ".json")]
    speaker = PiperVoice.load(*files, include_alignments=True)
    config = SynthesisConfig(length_scale=SLOWNESS, noise_scale=0.4, normalize_audio=False)
    rate = speaker.config.sample_rate
    pause = np.zeros(rate // 4)
    pieces, text = [pause], ""
    for first in range(0, len(words), WORDS):
        line = " ".join(words[first : first + WORDS]) + "."
        for chunk in speaker.synthesize(line, config, include_alignments=True):
            aligned = [
                (one.phoneme, int(one.num_samples)) for one in chunk.phoneme_alignments or []
            ]
            for symbol, *ends in labels(aligned, sum(map(len, pieces))):
                text += (
                    "{:.0f} {:.0f} ".format(*(1e7 * end / rate for end in ends)) + f"x-{symbol}+x\n"
                )
            pieces += [chunk.audio_float_array, pause]
    sound = np.concatenate(pieces)
    # The aligner takes the logarithm of silence, which must so be no deeper than a room's.
    sound += 1e-3 * sound.std() * np.random.default_rng(0).standard_normal(len(sound))
    path.parent.mkdir(parents=True, exist_ok=True)
    path.with_suffix(".lab").write_text(text, encoding="utf-8")
    soundfile.write(path, sound, rate, "FLOAT")

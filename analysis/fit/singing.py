"""Has the engine sing random words, and gives the sound with what the engine did to make it."""

import random
import subprocess
from dataclasses import dataclass
from pathlib import Path

import torch
from torch import Tensor
from wordfreq import top_n_list

# The columns of a row, as `dsp/src/engine/training.rs` lists them.
TOLD, TRACT, RATIOS, BANDS = slice(0, 117), slice(117, 139), slice(139, 154), slice(154, 182)
OF_LEVEL, VOICED, SOUND, IS_TAIL, NOISE, SPEED, COLUMNS = range(182, 189)
# The samples from one row to the next.
HOP = 128
# How often each language is sung, and how many of its commonest words.
LANGUAGES = {"es": 3, "en": 4, "en-GB": 1, "it": 3, "de": 3, "fr": 2, "ru": 5}
WORDS = 2500


@dataclass
class Take:
    language: str
    text: str
    is_choir: bool
    # Each part's voice, noise and rows.
    parts: list[tuple[Tensor, Tensor, Tensor]]


def sung(program: Path, weights: Path, seed: int) -> Take:
    chance = random.Random(seed)
    language = chance.choices(list(LANGUAGES), list(LANGUAGES.values()))[0]
    common = [w for w in top_n_list(language[:2], WORDS) if w.isalpha() and 2 <= len(w) <= 9]
    words = [common[int(len(common) * chance.random() ** 2)] for _ in range(24)]
    is_choir = chance.random() < 0.42
    sections, singers = ("0123", 8) if is_choir else (chance.choice("0123"), 1)
    live = "live" if chance.random() < 0.15 else "ahead"
    call = map(str, (program, weights, seed, sections, singers, live, language, " ".join(words)))
    head, _, body = subprocess.run(list(call), capture_output=True, check=True).stdout.partition(
        b"\n"
    )
    count, rows = map(int, head.split())
    parts = []
    for numbers in torch.frombuffer(bytearray(body), dtype=torch.float32).view(len(sections), -1):
        voice, noise, table = numbers.split([HOP * rows, HOP * rows, COLUMNS * rows])
        parts.append((voice, noise, table.view(rows, COLUMNS)))
    return Take(language, " ".join(words[:count]), is_choir, parts)

"""Divides the aligned vowels into notes, and gives every sound its note's level and key."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy import ndimage

from align import Found
from corpus import REST, VOWELS
from spectra import GRID_HZ, Floats, Spectra

# A new note is this many semitones from the last, and lasts at least this many frames.
LEAST_STEP = 0.7
SHORTEST_NOTE = 28


@dataclass(frozen=True)
class Sound:
    symbol: str
    first: int
    last: int
    # Against the singer's usual level.
    db: float = 0.0
    key: float = 0.0

    @property
    def is_held(self) -> bool:
        return self.symbol in VOWELS and self.last - self.first >= SHORTEST_NOTE


def keys_of(spectra: Spectra) -> Floats:
    keys: Floats = 69 + 12 * np.log2(spectra.pitch_hz / 440)
    return keys


def shares(spectra: Spectra) -> Floats:
    """How many harmonics each point of the grid stands for."""
    counts: Floats = np.gradient(GRID_HZ) / spectra.pitch_hz[:, None]
    return counts * (GRID_HZ > 0.5 * spectra.pitch_hz[:, None])


def levels_of(spectra: Spectra) -> Floats:
    levels: Floats = 10 * np.log10((spectra.power * shares(spectra)).sum(axis=1))
    return levels


def changes(keys: Floats, first: int, last: int) -> list[int]:
    """The frames within a vowel at which its pitch steps to another note."""
    span = SHORTEST_NOTE
    inner = np.arange(first + span, last - span)
    steps = np.abs(keys[inner + span // 2] - keys[inner - span // 2])
    steps = ndimage.uniform_filter1d(steps, span) if len(inner) else steps
    found = []
    while len(inner) and steps.max() > LEAST_STEP:
        found.append(int(inner[steps.argmax()]))
        steps[np.abs(inner - found[-1]) < 1.3 * span] = 0
    return sorted(found)


def sounds_of(found: list[Found], spectra: Spectra, is_speech: bool) -> tuple[list[Sound], float]:
    """The sounds, and the singer's usual level."""
    # The mean over a cycle of vibrato is taken after the median, which keeps a step sharp.
    keys = ndimage.uniform_filter1d(ndimage.median_filter(keys_of(spectra), 37), 9)
    levels = levels_of(spectra)
    sounds = []
    for sound in found:
        steps = (
            changes(keys, sound.first, sound.last)
            if sound.symbol in VOWELS and not is_speech
            else []
        )
        for first, last in pairwise([sound.first, *steps, sound.last]):
            db, key = np.percentile(levels[first:last], 65), np.median(keys[first:last])
            sounds.append(Sound(sound.symbol, first, last, float(db), float(key)))
    held = [
        index
        for index, sound in enumerate(sounds)
        if sound.is_held or (is_speech and sound.symbol in VOWELS and sound.last - sound.first > 10)
    ]
    usual = float(np.median([sounds[index].db for index in held]))

    def owner(index: int) -> Sound:
        """A short sound belongs to the next note if it leads straight to it, or follows a rest."""
        place = int(np.searchsorted(held, index))
        before, after = held[max(place - 1, 0)], held[min(place, len(held) - 1)]
        between = [sound.symbol for sound in sounds[index:after]]
        follows_rest = any(sound.symbol == REST for sound in sounds[before:index])
        leads = REST not in between and (len(between) < 2 or between[1] in "əɾjwl")
        return sounds[after if leads or follows_rest else before]

    owners = map(owner, range(len(sounds)))
    return [
        replace(s, db=o.db - usual, key=o.key) for s, o in zip(sounds, owners, strict=True)
    ], usual

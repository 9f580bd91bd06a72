"""Pairs what the engine would do at each instant of a recording with what the singer did."""

import subprocess
import tomllib
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, signal

from corpus import REST, VOWELS, Recording
from notes import Sound, keys_of, shares
from spectra import FRAME_SECONDS, Floats, Spectra

Flags = NDArray[np.bool_]

FEATURES = 117
NOISY = "p t k s ʃ ts tʃ ç f θ x h pf z ʒ dz dʒ v".split()
# The room's echo: its share of the power, and its time constant in frames. The other singers of the
# section are heard too, at about the same time.
ECHO, ECHO_FRAMES = 0.03, 6
NEIGHBOURS, NEIGHBOUR_FRAMES = 0.008, 14
VALLEYS = 0.05
# The engine's own scoop into a phrase, in semitones and seconds.
SCOOP, SCOOP_SECONDS = 0.45, 0.13


@dataclass
class Take:
    """A recording, with all that has been found in it."""

    recording: Recording
    spectra: Spectra
    sounds: list[Sound]
    usual_db: float
    # The frames of joins that are probably not where they were found.
    doubtful: list[int] = field(default_factory=list)

    def each_frame(self, values: list[float] | list[bool]) -> Floats:
        return np.repeat(values, [sound.last - sound.first for sound in self.sounds])

    def is_held_out(self) -> Flags:
        seconds = np.arange(len(self.spectra.pitch_hz)) * FRAME_SECONDS
        return (seconds >= self.recording.held_out[0]) & (seconds < self.recording.held_out[1])


def engine_rows(take: Take, program: Path) -> Floats:
    def seconds(frame: int) -> float:
        """A frame lies just inside the sound that begins on it."""
        return frame * FRAME_SECONDS - 1e-4

    lines = [f"{s.symbol} {seconds(s.first)} {seconds(s.last)} {s.db} {s.key}" for s in take.sounds]
    diction = "_h" if take.recording.language in ("en", "de") else "_d"
    call = [str(program), take.recording.section, diction]
    done = subprocess.run(call, input="\n".join(lines).encode(), capture_output=True, check=True)
    return np.frombuffer(done.stdout, "<f4").reshape(-1, FEATURES + 7)


def not_the_voice(take: Take) -> Floats:
    """The power at each harmonic that the singer's folds did not make at that instant."""
    spectra = take.spectra
    kept = np.exp(-1 / ECHO_FRAMES)
    echo = signal.lfilter([0, 0, ECHO * (1 - kept)], [1, -kept], spectra.power, axis=0)
    others = NEIGHBOURS * ndimage.gaussian_filter1d(spectra.power, NEIGHBOUR_FRAMES, axis=0)
    # Their formants lie elsewhere than this singer's, and so fill the valleys between.
    peaks = np.log(ndimage.maximum_filter1d(spectra.power, 5, axis=1))
    below = np.clip((4500 - spectra.harmonic_hz) / 1000, 0, 1)
    valleys = VALLEYS * below * np.exp(ndimage.gaussian_filter1d(peaks, 3, axis=1))
    hiss = np.percentile(spectra.power, 3, axis=0)
    is_noisy = take.each_frame([sound.symbol in NOISY for sound in take.sounds])
    near = ndimage.uniform_filter1d(ndimage.maximum_filter1d(is_noisy * 1.0, 9), 7)[:, None]
    treble = np.clip((spectra.harmonic_hz - 1500) / 2000, 0, 1)
    is_unvoiced = (spectra.periodicity < 0.3)[:, None]
    noise = spectra.power * np.maximum(spectra.noise * near * treble, 0.7 * is_unvoiced)
    total: Floats = (
        hiss + noise + (0.1 if take.recording.is_speech else 1) * (echo + others + valleys)
    )
    return total


def bends(take: Take) -> tuple[Floats, Flags]:
    """How far the pitch lies from its note, and whether that is not a change of note."""
    keys = take.each_frame([sound.key for sound in take.sounds])
    bend = keys_of(take.spectra) - keys
    is_rest = take.each_frame([sound.symbol == REST for sound in take.sounds])
    steps = (np.abs(np.diff(keys, prepend=keys[0])) > 0.6) & ~ndimage.maximum_filter1d(is_rest, 3)
    begins = False
    for sound in take.sounds:
        if begins and sound.symbol in VOWELS:
            first = max(sound.first - 30, 0)
            age = (np.arange(first, sound.last) - sound.first) * FRAME_SECONDS
            bend[first : sound.last] += SCOOP * np.clip(1 - age / SCOOP_SECONDS, 0, 1) ** 2
        begins = sound.symbol == REST or (begins and sound.symbol not in VOWELS)
    is_sure = (take.spectra.periodicity > 0.6) & (np.abs(bend) < 3)
    return bend, is_sure & ~ndimage.maximum_filter1d(steps, 61)


def examples(take: Take, program: Path, types: Path) -> dict[str, Floats]:
    """One row for each frame. Most of a held vowel's have no weight, and so teach nothing."""
    spectra, rows = take.spectra, engine_rows(take, program)
    timbre = tomllib.loads(types.read_text(encoding="utf-8"))[take.recording.section]
    own = [timbre["tract_scale"], *timbre["upper_formants_hz"], *timbre["widths_hz"]]
    frames = np.arange(len(rows))
    joins = np.isin(frames, [sound.first for sound in take.sounds])
    is_near_join = ndimage.maximum_filter1d(joins, 29)
    is_rest = take.each_frame([sound.symbol == REST for sound in take.sounds])
    is_sung = ~ndimage.minimum_filter1d(is_rest, 5) & (rows[:, FEATURES] > 0)
    is_sure = np.abs(keys_of(spectra) - take.each_frame([s.key for s in take.sounds])) < 8
    is_sure &= ~ndimage.maximum_filter1d(np.isin(frames, take.doubtful), 17)
    chosen = is_sung & is_sure & (is_near_join | (frames % 5 == 0))
    bend, has_bend = bends(take)
    columns = {
        "features": rows[:, :FEATURES],
        "rows": np.column_stack([rows[:, FEATURES:], spectra.pitch_hz / 1000, [own] * len(rows)]),
        "khz": spectra.harmonic_hz / 1000,
        "shares": shares(spectra),
        "is_recorded": spectra.harmonic_hz < spectra.top_hz,
        "db": 10 * np.log10(spectra.power) - take.usual_db,
        "other_db": 10 * np.log10(not_the_voice(take)) - take.usual_db,
        "bend": bend,
        "has_bend": has_bend & (not take.recording.is_speech),
        "is_speech": np.full(len(rows), take.recording.is_speech),
        "weight": chosen * np.where(is_near_join, 1.0, 2.0),
        "is_held_out": take.is_held_out(),
    }
    return {name: column.astype(np.float32) for name, column in columns.items()}

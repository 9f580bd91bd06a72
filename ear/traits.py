"""Measures how one singer behaves on the notes of a known score."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import mido
import numpy as np
import parselmouth
from scipy import signal
from scipy.fft import dct
from scipy.ndimage import gaussian_filter1d

from audio import MODEL_RATE, Array

FRAMES_A_SECOND = 200
LONG_SECONDS = 0.6
BAND_EDGES_HZ = (60, 700, 1150, 1700, 2400, 3200, 4200, 5600, 7600)


@dataclass(frozen=True)
class Note:
    start: float
    end: float
    key: int
    text: str


def notes_of(midi: Path, channel: int) -> list[Note]:
    file = mido.MidiFile(midi, charset="utf-8")
    texts = iter(message.text for message in file.tracks[channel + 1] if message.type == "lyrics")
    notes, now, start = [], 0.0, 0.0
    for message in file:
        now += message.time
        if message.type == "note_on" and message.channel == channel:
            start = now
        elif message.type == "note_off" and message.channel == channel:
            notes.append(Note(start, now, message.note, next(texts)))
    return notes


def frames(note: Note, first: float, last: float) -> slice:
    """The frames between two shares of the note's length."""
    length = note.end - note.start
    return slice(*(int((note.start + share * length) * FRAMES_A_SECOND) for share in (first, last)))


def rms(values: Array) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


def periodicity(band: Array, centre: int, hz: float) -> float:
    """How alike two neighbouring stretches of 20 ms are, one period apart."""
    period, size = MODEL_RATE / hz, MODEL_RATE // 50
    here = band[centre : centre + size]
    others = (
        band[centre + lag : centre + lag + size] for lag in range(int(period) - 1, int(period) + 3)
    )
    return float(
        max(
            abs(np.vdot(here, other)) / (np.linalg.norm(here) * np.linalg.norm(other))
            for other in others
        )
    )


def traits(samples: Array, notes: list[Note]) -> dict[str, float]:
    hop = MODEL_RATE // FRAMES_A_SECOND
    hz, _, spectra = signal.stft(samples, MODEL_RATE, "hann", 400, 400 - hop, 512)
    power = np.abs(spectra.T) ** 2
    level = 10 * np.log10(power[:, hz > 60].sum(axis=1))
    edges = pairwise(BAND_EDGES_HZ)
    bands = 10 * np.log10(
        np.stack([power[:, (hz >= a) & (hz < b)].sum(axis=1) for a, b in edges], axis=1)
    )
    tone = dct(bands, axis=1, norm="ortho")[:, 1:] / np.sqrt(len(bands[0]))
    slow_tone, slow_level = gaussian_filter1d(tone, 8, axis=0), gaussian_filter1d(level, 8)

    keys = np.array([note.key for note in notes])
    low, high = 440 * 2 ** ((np.array([keys.min() - 3, keys.max() + 3]) - 69) / 12)
    track = parselmouth.Sound(samples, MODEL_RATE).to_pitch_ac(
        1 / FRAMES_A_SECOND, low, pitch_ceiling=high
    )
    voiced = track.selected_array["frequency"] > 0
    pitch = np.interp(
        np.arange(len(level)) / FRAMES_A_SECOND,
        track.xs()[voiced],
        track.selected_array["frequency"][voiced],
    )
    cents = 1200 * np.log2(pitch / 440) + 6900
    top = signal.hilbert(
        signal.sosfiltfilt(
            signal.butter(6, (4800, 7500), "band", fs=MODEL_RATE, output="sos"), samples
        )
    )

    held = [
        n
        for n in notes
        if n.end - n.start >= LONG_SECONDS
        and np.abs(cents[frames(n, 0.2, 0.7)] - 100 * n.key).max() < 150
    ]
    cores = [frames(note, 0.2, 0.7) for note in held]
    repeats = defaultdict(list)
    for note, core in zip(held, cores, strict=True):
        repeats[note.key, note.text].append(tone[core].mean(axis=0))
    quick = cents - gaussian_filter1d(cents, 20)
    wobble = [quick[core] - quick[core].mean() for core in cores]
    lags = range(FRAMES_A_SECOND // 8, FRAMES_A_SECOND // 4)
    regularity = max(
        np.median([np.corrcoef(w[:-lag], w[lag:])[0, 1] for w in wobble]) for lag in lags
    )
    levels = np.array([level[core].mean() for core in cores])
    slope, offset = np.polyfit([note.key / 12 for note in held], levels, 1)
    sung = slice(frames(notes[0], 0, 1).start, frames(notes[-1], 0, 1).stop)
    return {
        "level's movement in a note, dB": np.median([slow_level[core].std() for core in cores]),
        "level from note to note, dB": rms(
            levels - offset - slope * np.array([n.key / 12 for n in held])
        ),
        "level's rise with pitch, dB an octave": slope,
        "tone's movement in a note, dB": np.median(
            [np.linalg.norm(slow_tone[core].std(axis=0)) for core in cores]
        ),
        "tone when a note comes again, dB": np.median(
            [
                np.linalg.norm(np.std(takes, axis=0, ddof=1))
                for takes in repeats.values()
                if len(takes) > 1
            ]
        ),
        "tone's sharpest changes, dB in 10 ms": np.percentile(
            np.linalg.norm(tone[sung][2:] - tone[sung][:-2], axis=1), 99
        ),
        "vibrato's regularity, 0 to 1": regularity,
        "pitch's wobble in a note, cents": np.median([rms(w) for w in wobble]),
        "level's steepest falls, dB in 10 ms": np.percentile(
            level[sung][:-2] - level[sung][2:], 99
        ),
        "periodicity above 4.8 kHz, 0 to 1": np.median(
            [
                periodicity(top, frame * hop, pitch[frame])
                for core in cores
                for frame in range(core.start, core.stop, 20)
            ]
        ),
    }

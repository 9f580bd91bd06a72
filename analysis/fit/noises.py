"""Fits the spectrum, level and swell of the bursts, the hiss and the breath."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from scipy import ndimage

import spectra
from corpus import REST, VOWELS
from examples import Take
from spectra import Floats

GRID_HZ = np.concatenate([np.arange(250, 5000, 250), np.arange(5000, 16_001, 500)])
# The sound that each table is fitted to. The first two have one for women and one for men.
BY_SEX = {"s": "ridge_hiss", REST: "breath"}
SHARED = {"f": "lip_hiss", "ʃ": "behind_ridge_hiss", "p": "lip_burst"}
# Under this, a hiss is hidden by the voice on either side of it, and is taken to fall away.
LOWEST_HISS_HZ = 1500
# The air of a vowel is what it has above the harmonics that the singers make.
AIR_HZ = 9500
# The swell of a hiss is read at these shares of the consonant's length.
SWELL_AT = np.linspace(-0.2, 1.1, 14)


def table_of(symbol: str, take: Take) -> str | None:
    sex = "women" if take.recording.section in ("soprano", "alto") else "men"
    return f"{BY_SEX[symbol]}.{sex}" if symbol in BY_SEX else SHARED.get(symbol)


def tokens(take: Take) -> Iterator[tuple[str, Floats, Floats | None]]:
    """Each noise's table, its decibels a hertz against its note, and for an s its swell."""
    samples, top_hz = spectra.read(take.recording.path)
    hz, power = spectra.short_spectra(samples, 0.008)
    treble = power[:, (hz > 4500) & (hz < 7500)].sum(axis=1)
    middle = np.log(power[:, (hz > 1000) & (hz < 7500)].sum(axis=1) + 1e-12)
    for before, sound, after in zip(take.sounds, take.sounds[1:], take.sounds[2:], strict=False):
        table, first, last = table_of(sound.symbol, take), sound.first, sound.last
        if sound.is_held and top_hz > GRID_HZ[-1]:
            db = 10 * np.log10(np.interp(GRID_HZ, hz, power[first:last].mean(axis=0) / hz[1]))
            under = np.maximum(AIR_HZ - GRID_HZ, 0)
            yield (
                "air",
                np.interp(GRID_HZ + under, GRID_HZ, db) - under / 50 - take.usual_db - sound.db,
                None,
            )
        if table is None or take.is_held_out()[first] or after.symbol == REST:
            continue
        third, swell = (last - first) // 3, None
        heard = power[first + third : last - third].mean(axis=0)
        if "burst" in table:
            if after.symbol not in VOWELS or last - first < 12:
                continue
            burst = (
                last
                - 8
                + int(np.argmax(middle[last - 8 : last - 2] - middle[last - 10 : last - 4]))
            )
            heard = power[burst : min(burst + 3, last - 1)].mean(axis=0)
            heard = np.maximum(heard - power[burst - 4 : burst - 2].mean(axis=0), 0.1 * heard)
        elif sound.symbol == REST and not 50 < last - first < 110:
            continue
        elif sound.symbol == "s" and before.symbol in VOWELS and after.symbol in VOWELS:
            course = np.interp(first + SWELL_AT * (last - first), np.arange(len(treble)), treble)
            swell = np.sqrt(
                np.maximum(course - np.linspace(course[0], course[-1], 14), 0) / course.max()
            )
        smooth = ndimage.uniform_filter1d(heard, 3) / hz[1]
        note_db = take.usual_db + (after.db if sound.symbol == REST else sound.db)
        db = np.interp(GRID_HZ, hz, 10 * np.log10(smooth + 1e-20)) - note_db
        yield table, np.where(GRID_HZ < top_hz, db, np.nan), swell


def mean_spectrum(levels: Floats) -> Floats:
    """Most recordings end at 8 kHz. Above that the others give the shape, joined on to the mean."""
    shared = ~np.isnan(levels).any(axis=0)
    wide = levels[~np.isnan(levels).any(axis=1)]
    low, high = np.median(levels[:, shared], axis=0), np.median(wide, axis=0)
    joined: Floats = np.concatenate([low, high[~shared] + (low - high[shared])[-3:].mean()])
    return joined


def listed(values: Floats, digits: int = 1) -> str:
    return "[" + ", ".join(f"{value:.{digits}f}" for value in values) + "]"


def fit(takes: list[Take]) -> str:
    """The text of `assets/voice/noises.toml`."""
    levels, swells = defaultdict(list), []
    for take in takes:
        for table, db, swell in tokens(take):
            levels[table].append(db)
            swells += [] if swell is None else [swell]
    swell = np.median(swells, axis=0)
    text = "# Written by analysis/fit; docs/fitting.md explains the fields.\n\n"
    text += f"hz = {listed(GRID_HZ * 1.0, 0)}\nswell = {listed(swell / swell.max(), 2)}\n"
    for table, each in sorted(levels.items()):
        mean = ndimage.gaussian_filter1d(
            mean_spectrum(np.array(each)), 1.5 if len(each) < 60 else 0.5
        )
        if "hiss" in table:
            edge = np.interp(LOWEST_HISS_HZ, GRID_HZ, mean)
            slope = np.minimum(mean, edge + 10 * np.log10(GRID_HZ / LOWEST_HISS_HZ))
            mean = np.where(GRID_HZ < LOWEST_HISS_HZ, slope, mean)
        total = 10 * np.log10((10 ** (mean / 10) * np.gradient(GRID_HZ)).sum())
        text += f'\n[noises."{table}"]\nheard = {len(each)}\ndb = {total:.1f}\n'
        text += f"spectrum_db = {listed(mean - mean.max(), 0)}\n"
    return text

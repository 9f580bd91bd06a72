"""Finds where each expected sound lies in its recording.

Each stage of each sound has a Gaussian over a frame's cepstrum, level and
periodicity. The best division of each recording and the Gaussians are found in turn.
"""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, ndimage

from corpus import REST, VOWELS, Expected, Recording
from spectra import FRAME_SECONDS, Floats, Spectra, short_spectra

# Consonants that start from one Gaussian, and their usual length in seconds.
KINDS = {
    "p t k": 0.11,
    "b d ɡ v ð": 0.07,
    "s ʃ ts tʃ ç": 0.12,
    "z ʒ dz dʒ": 0.09,
    "f θ x h pf ʔ": 0.11,
    "m n ɲ ŋ": 0.1,
    "l ʎ j ʝ w ɹ": 0.08,
    "ɾ": 0.035,
    "r": 0.08,
}
KIND = {symbol: kind for kind in KINDS for symbol in kind.split()}
KIND |= {vowel: kind for kind in "iɪyʏ eɛøœ æaɑʌɐ ɔo ʊu əɜ".split() for vowel in kind} | {
    REST: REST
}
GLIDES = "j w ɹ ʎ ʝ".split()
VOICELESS = "p t k s ʃ ts tʃ ç f θ x h pf ʔ _".split()
# How far a sound may lie from its note, and how much a rest costs where the score has none.
SLACK_SECONDS, LABEL_SLACK_SECONDS = 0.45, 0.12
REST_COST = 6.0
# Neighbouring frames are not independent, so each counts for less against the lengths.
FRAME_WEIGHT = 0.2
# A rare sound's Gaussian leans on its kind's as if it had this many of their frames.
SHARED_FRAMES = 150
ROUNDS = 6
# The stages of a sound. A consonant has no held stage, and a rest has only that, in silence or
# breath.
OPENING, HELD, CLOSING, BREATH = range(4)
# The usual length of a vowel's first and last stage.
EDGE_SECONDS = 0.045
# The columns of the observations that hold the level, its change in the low and the middle bands,
# and the periodicity.
LEVEL, LOW_SLOPE, MIDDLE_SLOPE, PERIODICITY = 11, 13, 14, 15


@dataclass(frozen=True)
class Found:
    symbol: str
    first: int
    last: int


@dataclass(frozen=True)
class State:
    sound: Expected
    stage: int

    @property
    def key(self) -> tuple[str, int]:
        return self.sound.symbol, self.stage


Gaussians = dict[tuple[str, int], tuple[Floats, Floats]]


def observations(samples: Floats, spectra: Spectra) -> Floats:
    hz, power = short_spectra(samples, 0.02)
    power = power[: len(spectra.pitch_hz)]
    centres = 700 * (np.geomspace(1.1, 11.5, 20) - 1)
    weights = np.stack([np.interp(hz, centres, row, right=0) for row in np.eye(20)], axis=1)
    bands = 10 * np.log10(power @ weights + 1e-7)
    level = 10 * np.log10(power.sum(axis=1) + 1e-6)
    near = level - ndimage.maximum_filter1d(level, 80)
    far = level - np.percentile(level, 85)
    is_sung = (far > -20) & (spectra.periodicity > 0.6)
    cepstrum = fft.dct(bands - bands[is_sung].mean(axis=0), norm="ortho")[:, 1:11]
    middle = bands[:, 6:16].mean(axis=1)
    dip = middle - ndimage.median_filter(middle, 31)
    low = 10 * np.log10(power[:, hz < 1300].sum(axis=1) + 1e-6)
    slopes = ndimage.gaussian_filter1d([low, middle], 1.5, order=1)
    key = np.log2(spectra.pitch_hz / np.median(spectra.pitch_hz[is_sung]))
    return np.column_stack([cepstrum, near, far, dip, *slopes, 20 * spectra.periodicity, 10 * key])


def states_of(sounds: list[Expected]) -> list[State]:
    def stages(sound: Expected) -> tuple[int, ...]:
        if sound.symbol not in VOWELS + REST:
            return (OPENING, CLOSING)
        is_short = sound.is_labelled and (sound.end or 0) - (sound.start or 0) < 3 * EDGE_SECONDS
        is_plain = sound.symbol in (REST, "ə") or sound.is_optional or is_short
        return (HELD,) if is_plain else (OPENING, HELD, CLOSING)

    return [State(sound, stage) for sound in sounds for stage in stages(sound)]


def first_guess(states: list[State]) -> list[Found]:
    """Each note's consonants lie just before its start or its end, and its first vowel between."""
    found: list[Found] = []
    for index, state in enumerate(states):
        sound = state.sound
        if sound.start is None or sound.end is None:
            found.append(Found(sound.symbol, 0, 0))
            continue
        start, end = sound.start, sound.end
        before = [other.sound for other in states[max(index - 6, 0) : index]]
        is_closing = any(o.end == end and o.symbol in VOWELS and o is not sound for o in before)
        if sound.is_labelled:
            middle = (start + end) / 2
            start, end = {OPENING: (start, middle), CLOSING: (middle, end)}.get(
                state.stage, (start, end)
            )
        elif sound.symbol in VOWELS and not is_closing:
            stages = {OPENING: (start, start + 0.1), CLOSING: (end - 0.16, end - 0.06)}
            start, end = stages.get(state.stage, (start + 0.08, start + 0.7 * (end - start)))
        elif is_closing:
            start, end = end - 0.18, end - 0.05
        else:
            start, end = start - 0.1, start + 0.02
        found.append(Found(sound.symbol, int(start / FRAME_SECONDS), int(end / FRAME_SECONDS)))
    return found


def gaussian(frames: Floats, prior: tuple[Floats, Floats] | None) -> tuple[Floats, Floats]:
    if prior is None:
        return frames.mean(axis=0), np.cov(frames.T) + 0.3 * np.eye(frames.shape[1])
    count = len(frames) + SHARED_FRAMES
    mean = (frames.sum(axis=0) + SHARED_FRAMES * prior[0]) / count
    return mean, ((frames - mean).T @ (frames - mean) + SHARED_FRAMES * prior[1]) / count


def gather(takes: list[tuple[Floats, list[State], list[Found]]]) -> dict[tuple[str, int], Floats]:
    pieces = defaultdict(list)
    for frames, states, found in takes:
        for state, place in zip(states, found, strict=True):
            if state.sound.symbol != REST:
                pieces[state.key].append(frames[place.first : place.last])
        pieces[REST, HELD].append(frames[frames[:, LEVEL] < -38])
        is_unvoiced = (frames[:, LEVEL] < -18) & (frames[:, PERIODICITY] == 0)
        is_long = ndimage.binary_erosion(is_unvoiced, np.ones(36))
        pieces[REST, BREATH].append(frames[is_long & (frames[:, LEVEL] > -38)])
    return {key: np.concatenate(each) for key, each in pieces.items()}


def likelihoods(frames: Floats, gaussians: Gaussians) -> dict[tuple[str, int], Floats]:
    """For each Gaussian, the running sum of its log-likelihood. Odd frames count for little."""
    logs = {}
    for key, (mean, covariance) in gaussians.items():
        root = np.linalg.cholesky(np.linalg.inv(covariance))
        distance = (((frames - mean) @ root) ** 2).sum(axis=1)
        logs[key] = np.log(np.diag(root)).sum() - 25 * np.log1p(distance / 32)
    logs[REST, HELD] = np.maximum(logs[REST, HELD], logs[REST, BREATH])
    return {key: np.concatenate([[0], np.cumsum(FRAME_WEIGHT * log)]) for key, log in logs.items()}


def divide(frames: Floats, states: list[State], gaussians: Gaussians) -> list[Found]:
    """The likeliest end of each state, by dynamic programming over the ends of the one before."""
    keys = {state.key for state in states} | {(REST, BREATH)}
    sums = likelihoods(frames, {key: gaussians[key] for key in keys})
    count = len(frames) + 1
    times = np.arange(count)
    best = np.where(times == 0, 0.0, -np.inf)
    starts = []
    for state in states:
        sound, total = state.sound, sums[state.key]
        low, high = 0, count
        if sound.start is not None and sound.end is not None:
            slack = LABEL_SLACK_SECONDS if sound.is_labelled else SLACK_SECONDS
            low = max(int((sound.start - slack) / FRAME_SECONDS), 0)
            high = min(int((sound.end + slack) / FRAME_SECONDS), count)
        gain = (best - total)[low:high]
        usual = KINDS.get(KIND[sound.symbol], 2 * EDGE_SECONDS) / 2
        if state.stage != HELD or (sound.symbol == "ə" and not sound.is_labelled):
            lengths = np.arange(int(3 * usual / FRAME_SECONDS), 0, -1)
            padded = np.concatenate([np.full(len(lengths), -np.inf), gain[:-1]])
            cost = 0.5 * (np.log(lengths * FRAME_SECONDS / usual) / 0.25) ** 2
            ways = sliding_window_view(padded, len(lengths)) - cost
            chosen = ways.argmax(axis=1)
            reached, start = ways[times[: high - low], chosen], times[low:high] - lengths[chosen]
        else:
            shortest = (
                16
                if sound.symbol == REST and sound.is_optional
                else 9
                if sound.is_optional
                else 4
                if sound.is_labelled
                else 1
            )
            padded = np.concatenate([np.full(shortest, -np.inf), gain[:-shortest]])
            reached = np.maximum.accumulate(padded)
            start = (
                np.maximum.accumulate(np.where(padded == reached, times[low:high], 0)) - shortest
            )
            reached = reached - (REST_COST if sound.symbol == REST else 0)
        new, came = np.full(count, -np.inf), times.astype(np.int32)
        new[low:high], came[low:high] = reached + total[low:high], start
        if sound.is_optional:
            came, new = np.where(best > new, times, came).astype(np.int32), np.maximum(best, new)
        best = new
        starts.append(came)
    found, end = [], count - 1
    for state, came in zip(states[::-1], starts[::-1], strict=True):
        found.append(Found(state.sound.symbol, int(came[end]), end))
        end = int(came[end])
    return found[::-1]


def align(
    recordings: list[Recording], frames: list[Floats], sounds: list[list[Expected]]
) -> list[list[Found]]:
    states = [states_of(each) for each in sounds]
    found = [first_guess(each) for each in states]
    keys = {state.key for each in states for state in each} | {(REST, BREATH)}
    keys |= {(symbol, HELD) for symbol, _ in keys if symbol in VOWELS}
    is_high = [recording.section in ("soprano", "alto") for recording in recordings]
    for turn in range(ROUNDS):
        takes = list(zip(frames, states, found, strict=True))
        everyone = gather(takes)
        everything = gaussian(np.concatenate(list(everyone.values())), None)
        shared: Gaussians = {}
        for symbol, stage in keys:
            kin = [v for (s, h), v in everyone.items() if KIND[s] == KIND[symbol] and h == stage]
            kind = gaussian(np.concatenate([frames[0][:0], *kin]), everything)
            shared[symbol, stage] = (
                kind if turn < 2 else gaussian(everyone.get((symbol, stage), frames[0][:0]), kind)
            )
        for high in set(is_high):
            own = gather([take for take, h in zip(takes, is_high, strict=True) if h == high])
            gaussians = shared | {k: gaussian(v, shared[k]) for k, v in own.items() if turn >= 2}
            for vowel, stage in [key for key in keys if key[0] in VOWELS and key[1] != HELD]:
                # With a spread of its own, a vowel's edge would take in the consonant beside it.
                spread = 1.5 * gaussians[vowel, HELD][1]
                spread[[LOW_SLOPE, MIDDLE_SLOPE], [LOW_SLOPE, MIDDLE_SLOPE]] += 1.0
                gaussians[vowel, stage] = (gaussians[vowel, stage][0], spread)
            for index in np.flatnonzero(np.array(is_high) == high):
                # A recording without times waits for the others to have taught the Gaussians.
                if turn >= 3 or any(sound.start is not None for sound in sounds[index]):
                    found[index] = divide(frames[index], states[index], gaussians)
    return [sharpened(whole_sounds(one), own) for one, own in zip(found, frames, strict=True)]


def whole_sounds(stages: list[Found]) -> list[Found]:
    made: list[Found] = []
    for stage in stages:
        if made and made[-1].symbol == stage.symbol:
            made.append(Found(stage.symbol, made.pop().first, stage.last))
        elif stage.last > stage.first:
            made.append(stage)
    return made


def sharpened(sounds: list[Found], frames: Floats) -> list[Found]:
    """Moves each join of a vowel with a closure or rest to the steepest change of level by it."""
    edges = [sound.first for sound in sounds] + [sounds[-1].last]
    for index, (before, after) in enumerate(pairwise(sounds), 1):
        other, sign = (after, -1) if before.symbol in VOWELS else (before, 1)
        if (before.symbol in VOWELS) != (after.symbol in VOWELS) and other.symbol not in GLIDES:
            column = LOW_SLOPE if other.symbol in VOICELESS else MIDDLE_SLOPE
            near = np.arange(
                max(after.first - 10, edges[index - 1] + 3), min(after.first + 11, after.last - 2)
            )
            if len(near):
                steepness = sign * frames[near, column] - 0.08 * np.abs(near - after.first)
                edges[index] = int(near[steepness.argmax()])
    return [Found(sound.symbol, *ends) for sound, ends in zip(sounds, pairwise(edges), strict=True)]

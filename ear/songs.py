"""Sets plain sentences to four-part hymn music and writes them as MIDI files with lyric events."""

import random
from dataclasses import dataclass
from pathlib import Path

import mido

PARTS = ("Soprano", "Alto", "Tenor", "Bass")
# MIDI notes, soprano to bass, of chords in G major; neighbours in the list join by small steps.
CHORDS = (
    (64, 60, 55, 48),
    (66, 62, 57, 50),
    (67, 62, 59, 43),
    (67, 64, 59, 52),
    (69, 64, 60, 45),
    (69, 66, 62, 50),
    (71, 67, 62, 55),
    (72, 67, 64, 48),
    (74, 67, 59, 55),
)
BEATS_PER_MINUTE = 108
TICKS_PER_BEAT = 480
SENTENCES_PER_SONG = 4


@dataclass(frozen=True)
class Note:
    start: float  # beats
    length: float  # beats
    chord: tuple[int, ...]
    lyric: str  # ends in "-" inside a word and in " " at a word's end


@dataclass(frozen=True)
class Song:
    text: str
    notes: tuple[Note, ...]


def syllables(sentence: str) -> list[str]:
    found = []
    for word in sentence.split():
        *inner, last = word.split("-")
        found += [syllable + "-" for syllable in inner] + [last + " "]
    return found


def compose(sentences: list[str], seed: str) -> Song:
    rng = random.Random(seed)
    notes, beat, degree = [], 1.0, 3
    for sentence in sentences:
        lyrics = syllables(sentence)
        for index, lyric in enumerate(lyrics):
            length = 1.5 if index == len(lyrics) - 1 else rng.choice((0.5, 1.0, 1.0))
            degree = min(max(degree + rng.choice((-2, -1, -1, 0, 1, 1, 2)), 0), len(CHORDS) - 1)
            notes.append(Note(beat, length, CHORDS[degree], lyric))
            beat += length
        beat += 1.0
    return Song(" ".join(sentences).replace("-", ""), tuple(notes))


def scrambled(sentences: list[str]) -> list[str]:
    """The same words dealt out at random, so that no word can be guessed from its neighbours."""
    words = " ".join(sentences).split()
    random.Random(len(words)).shuffle(words)
    return [" ".join(words[i :: len(sentences)]) for i in range(len(sentences))]


def songs_from(sentence_file: Path, scramble: bool = False) -> list[Song]:
    lines = [line for line in sentence_file.read_text(encoding="utf-8").splitlines() if line]
    if scramble:
        lines = scrambled(lines)
    groups = [lines[i : i + SENTENCES_PER_SONG] for i in range(0, len(lines), SENTENCES_PER_SONG)]
    return [compose(group, group[0]) for group in groups]


def write_midi(song: Song, parts: tuple[str, ...], path: Path) -> None:
    """One track a part, named after it, each with its own UTF-8 lyric events."""
    midi = mido.MidiFile(type=1, ticks_per_beat=TICKS_PER_BEAT, charset="utf-8")
    midi.add_track().extend(
        [
            mido.MetaMessage("set_tempo", tempo=mido.bpm2tempo(BEATS_PER_MINUTE)),
            mido.MetaMessage("time_signature", numerator=4, denominator=4),
        ]
    )
    for part in parts:
        channel, track, now = PARTS.index(part), midi.add_track(part), 0
        for note in song.notes:
            start, length = round(note.start * TICKS_PER_BEAT), round(note.length * TICKS_PER_BEAT)
            key = note.chord[channel]
            track.extend(
                [
                    mido.MetaMessage("lyrics", text=note.lyric, time=start - now),
                    mido.Message("note_on", channel=channel, note=key, velocity=90),
                    mido.Message("note_off", channel=channel, note=key, time=length),
                ]
            )
            now = start + length
    midi.save(path)

"""The list of recordings, and the sounds that each of them sings."""

import csv
import json
import subprocess
from dataclasses import dataclass, replace
from pathlib import Path

REST = "_"
VOWELS = "iɪeɛæaɑɔoʊuʌəɜɐyʏøœ"
AFFRICATES = ("tʃ", "dʒ", "ts", "dz", "pf")
SECTIONS = ("soprano", "alto", "tenor", "bass")
# The labels of the NIT data set that differ from IPA.
LABELS = {"pau": REST, "sil": REST, "br": REST, "g": "ɡ", "sh": "ʃ", "ch": "tʃ", "y": "j"}
LABELS |= {"r": "ɾ", "N": "n", "z": "dz"}


@dataclass(frozen=True)
class Recording:
    """One row of the list; its header names these fields."""

    path: Path
    singer: str
    section: str
    language: str
    # A score's file and part as "file#part", a file of labels, or the words themselves.
    words: str
    # Seconds that no fit may see, as "40-62".
    held_out: tuple[float, float]
    # How often its frames are shown to the network, against those of the others.
    weight: float

    @property
    def is_speech(self) -> bool:
        return self.language == "en" and self.is_labelled

    @property
    def is_labelled(self) -> bool:
        return self.words.endswith(".lab")


@dataclass(frozen=True)
class Expected:
    """A sound that should be in a recording, and about when, if that is known."""

    symbol: str
    start: float | None = None
    end: float | None = None
    # A singer may leave out a rest, or a vowel that shares a note with another.
    is_optional: bool = False
    # Whether the times are the sound's own, and not its note's.
    is_labelled: bool = False


def read_list(path: Path, folder: Path) -> list[Recording]:
    def recording(row: dict[str, str]) -> Recording:
        first, last = (float(x) for x in (row["held_out"] or "0-0").split("-"))
        fields = (row["singer"], row["section"], row["language"], row["words"])
        return Recording(folder / row["file"], *fields, (first, last), float(row["weight"]))

    with path.open(encoding="utf-8") as file:
        return [recording(row) for row in csv.DictReader(file, delimiter="\t")]


def symbols(ipa: str) -> list[str]:
    found = []
    while ipa:
        size = 2 if ipa.startswith(AFFRICATES) else 1
        found.append(ipa[:size])
        ipa = ipa[size:]
    return [symbol for symbol in found if symbol not in ".ˈː‿"]


def expected_sounds(recording: Recording, folder: Path, command: Path) -> list[Expected]:
    def run(*arguments: str) -> str:
        call = [str(command), *arguments, "--language", recording.language]
        return subprocess.run(call, capture_output=True, text=True, check=True).stdout

    rest = Expected(REST, is_optional=True)
    sounds = [Expected(REST)]
    if recording.is_labelled:
        for line in (folder / recording.words).read_text().splitlines():
            start, end, label = line.split()
            name = label.split("-")[1].split("+")[0]
            if name != "cl":
                times = (int(start) / 1e7, int(end) / 1e7)
                symbol = name if recording.is_speech else LABELS.get(name, name)
                sounds.append(Expected(symbol, *times, is_labelled=True))
    elif "#" in recording.words:
        score, part = recording.words.split("#")
        parts = json.loads(run("inspect", str(folder / score), "--json", "--part", part))["parts"]
        for note in next(one for one in parts if one["name"].lower() == part)["notes"]:
            sung = symbols(note["phonemes"])
            for symbol, after in zip(sung, [*sung[1:], REST], strict=True):
                is_elided = symbol == "e" and after == "a"
                sounds.append(Expected(symbol, note["start"], note["end"], is_elided))
            sounds.append(rest)
    else:
        for word in run("phonemes", recording.words).split():
            sounds += [*map(Expected, symbols(word)), rest]
    return with_scraps(joined([*sounds, Expected(REST)]))


def joined(sounds: list[Expected]) -> list[Expected]:
    """A sound that comes twice running, as in a melisma or a double consonant, is one."""
    made: list[Expected] = []
    for sound in sounds:
        if len(made) > 1 and made[-1].is_optional and made[-2].symbol == sound.symbol:
            if made[-1].symbol == REST and (sound.start or 0) - (made[-2].end or 0) < 0.1:
                made.pop()
        if made and made[-1].symbol == sound.symbol:
            last = made.pop()
            is_optional = last.is_optional and sound.is_optional
            sound = replace(sound, start=last.start, is_optional=is_optional)
        made.append(sound)
    return made


def with_scraps(sounds: list[Expected]) -> list[Expected]:
    """Puts a scrap of vowel between a tap and another consonant, as the planner does."""
    made = sounds[:1]
    for sound in sounds[1:]:
        pair = (made[-1].symbol, sound.symbol)
        if "ɾ" in pair and not any(symbol in VOWELS + REST for symbol in pair):
            made.append(replace(sound, symbol="ə"))
        made.append(sound)
    return made

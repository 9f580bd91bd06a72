"""Makes English's dictionary.txt and rules.txt from CMUdict, SCOWL and sung.dict.

Both files are sorted lines of `key space value`. A pronunciation has one sign for each letter: a
sound from CODES, or - for none. A ' before a vowel stresses it, and + gives the letter a second
sound. A dictionary value starts with a digit for how rare the word is.
"""

import argparse
import math
import re
from collections import Counter, defaultdict
from pathlib import Path

DATA = Path(__file__).parent.parent / "src" / "language" / "english"
VOWELS = {
    "AA": "A", "AE": "a", "AH": "V", "AO": "O", "AW": "W", "AY": "Y", "EH": "E", "ER": "R",
    "EY": "e", "IH": "I", "IY": "i", "OW": "o", "OY": "Q", "UH": "U", "UW": "u",
}  # fmt: skip
DIGRAPHS = {"CH": "C", "DH": "D", "HH": "h", "JH": "J", "NG": "N", "SH": "S", "TH": "T", "ZH": "Z"}
CODES = VOWELS | DIGRAPHS
VOWEL_CODES = "".join(VOWELS.values()) + "@"
# The sounds that each letter may have. Learning from the dictionary finds how likely each is.
SPELLS = {
    "b": "b", "c": "ksSCz", "d": "dtJ", "f": "fv", "g": "gJZfk", "h": "h", "j": "JyhZ", "k": "k",
    "l": "ly", "m": "m", "n": "nN", "p": "pfv", "q": "k", "r": "rR", "s": "szSZ", "t": "tTDSCZ",
    "v": "vf", "w": "wvfu", "x": "z", "z": "zsZ", "a": VOWEL_CODES, "e": VOWEL_CODES + "y",
    "i": VOWEL_CODES + "y", "o": VOWEL_CODES + "w", "u": VOWEL_CODES + "wy",
    "y": VOWEL_CODES + "y", "'": "@I",
}  # fmt: skip
PAIRS = {
    "x": "ks gz kS gZ", "u": "yu yU y@ yR @w uw", "e": "yu yU y@", "o": "wV wA", "l": "@l",
    "m": "@m", "n": "ny @n", "z": "ts", "s": "Iz @z", "r": "Rr", "i": "Y@ y@", "t": "tT",
}  # fmt: skip
SCOWL_SIZES = {10: 3, 20: 4, 35: 5, 40: 6, 50: 6, 55: 7, 60: 7, 70: 8}
SCOWL_LIST = re.compile(r"(english|american|british)-(words|upper|proper-names|contractions).(\d+)")
NAME_RARITY = 8
SUNG_RARITY = 4
# Sung in English pieces, but no sign that a text is English.
LATIN = re.compile("adoramus|ave|christe|de[io]|domin(e|o|um|us)|eleison|excelsis|gloria|kyrie")
# A rule looks at the letters at these distances, in this order, for as long as it needs to.
CONTEXT = (0, 1, -1, 2, -2, 3, -3, 4, -4, 5)
HELD_OUT = 10

Sounds = tuple[str, ...]
Costs = dict[tuple[str, str], float]


def read_dictionary(path: Path) -> dict[str, list[Sounds]]:
    words: dict[str, list[Sounds]] = defaultdict(list)
    for line in path.read_text(encoding="utf-8").splitlines():
        if fields := line.split("#")[0].split():
            words[fields[0].split("(")[0]].append(tuple(code(sound) for sound in fields[1:]))
    return words


def code(arpabet: str) -> str:
    name = arpabet.rstrip("012")
    sign = "@" if arpabet == "AH0" else CODES.get(name, name.lower())
    return "'" + sign if arpabet.endswith("1") else sign


def read_rarities(scowl: Path) -> dict[str, int]:
    rarities: dict[str, int] = {}
    for path in sorted(scowl.iterdir()):
        kind = SCOWL_LIST.fullmatch(path.name)
        if kind and int(kind[3]) in SCOWL_SIZES:
            rarity = max(
                SCOWL_SIZES[int(kind[3])], NAME_RARITY * (kind[2] in ("upper", "proper-names"))
            )
            for word in path.read_text(encoding="utf-8", errors="replace").lower().split():
                rarities[word] = min(rarity, rarities.get(word, rarity))
    paragraphs = (DATA / "words.txt").read_text(encoding="utf-8").split("\n\n")[1:]
    for rarity, paragraph in reversed(list(enumerate(paragraphs))):
        rarities |= dict.fromkeys(paragraph.split(), min(rarity, 2))
    return rarities


def plain(sounds: str) -> str:
    return sounds.replace("'", "").replace("+", "")


def align(word: str, sounds: Sounds, costs: Costs) -> list[str] | None:
    """The likeliest sounds for each letter. Of two letters that share a sound, the first has it."""
    best: dict[int, tuple[float, list[str]]] = {0: (0.0, [])}
    for index, letter in enumerate(word):
        reached: dict[int, tuple[float, list[str]]] = {}
        for used, (cost, path) in best.items():
            for count in range(min(2, len(sounds) - used) + 1):
                unit = "+".join(sounds[used : used + count]) or "-"
                step = costs.get((letter, plain(unit)), math.inf) + 0.001 * index * count
                if cost + step < reached.get(used + count, (math.inf, []))[0]:
                    reached[used + count] = (cost + step, [*path, unit])
        best = reached
    return best[len(sounds)][1] if len(sounds) in best else None


def learn_costs(words: dict[str, list[Sounds]]) -> Costs:
    costs = {(letter, sound): 1.0 for letter, sounds in SPELLS.items() for sound in sounds + "-"}
    costs |= {(letter, pair): 3.0 for letter, pairs in PAIRS.items() for pair in pairs.split()}
    for _ in range(2):
        counts = Counter(costs.keys())
        for word in list(words)[::5]:
            units = align(word, words[word][0], costs) or []
            counts.update(zip(word, map(plain, units), strict=False))
        costs = {pair: -math.log(count / counts.total()) for pair, count in counts.items()}
    return costs


def learn_rules(examples: list[tuple[str, str]], depth: int, usual: str) -> list[str]:
    """A rule for each context whose commonest sound differs from that of the shorter context."""
    groups: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for context, unit in examples:
        groups[context[:depth]].append((context, unit))
    rules = []
    for context, group in groups.items():
        counts = Counter(unit for _, unit in group)
        unit, count = counts.most_common(1)[0]
        if count <= counts[usual] or count == 1 and depth > 6:
            unit = usual
        if unit != usual:
            rules.append(f"{context} {unit}")
        if len(counts) > 1 and depth < len(CONTEXT):
            rules += learn_rules(group, depth + 1, unit)
    return rules


def contexts(word: str) -> list[str]:
    padded = "#" * 5 + word + "#" * 5
    return ["".join(padded[5 + at + step] for step in CONTEXT) for at in range(len(word))]


def syllables(sounds: Sounds) -> int:
    return sum(sound[-1] in VOWEL_CODES for sound in sounds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "cmudict", type=Path, help="resources/cmudict.dict in the cmudict-fast crate"
    )
    parser.add_argument("scowl", type=Path, help="the folder of SCOWL's lists, as Debian has them")
    args = parser.parse_args()

    rarities, sung = read_rarities(args.scowl), read_dictionary(DATA / "sung.dict")
    words = {
        word: variants
        for word, variants in read_dictionary(args.cmudict).items()
        if word in rarities and re.fullmatch("[a-z']+", word)
        if not word.endswith("'s") or rarities[word] < NAME_RARITY and len(word) < 6
    }
    costs = learn_costs(words)
    lines: list[str] = []
    examples: list[tuple[str, str]] = []
    for key, variants in sorted((words | sung).items()):
        word = key.rstrip("*")
        rarity = min(
            rarities.get(word, 9), SUNG_RARITY if key in sung and not LATIN.fullmatch(key) else 9
        )
        by_length = {syllables(sounds): sounds for sounds in reversed(variants)}
        kept = [sounds for sounds in dict.fromkeys(variants) if sounds in by_length.values()]
        aligned = [units for sounds in kept if (units := align(word, sounds, costs))]
        if not aligned and (key in sung or rarity < 5):
            print(f"cannot align {key}")
        if aligned:
            lines.append(f"{key} {rarity}" + " ".join("".join(units) for units in aligned))
            if word.isalpha() and sum(word.encode()) % HELD_OUT:
                examples += zip(contexts(word), aligned[0], strict=True)
    for name, rows in ("dictionary.txt", lines), ("rules.txt", learn_rules(examples, 1, "")):
        (DATA / name).write_bytes("".join(f"{row}\n" for row in sorted(rows)).encode())


if __name__ == "__main__":
    main()

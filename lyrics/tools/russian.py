"""Makes Russian's stress.txt from festvox-ru's dictionary and eyo-kernel's words with ё.

The file is sorted lines of `key space value`. A key is a stem, or a whole word and a full stop,
with A to Z and a to f for the letters а to я. A stem stands for the words that add up to four
letters to it, and the longest key wins. A value is the number of the stressed vowel, from 0, and
then + if that vowel is ё.
"""

import argparse
import re
from pathlib import Path

OUT = Path(__file__).parent.parent / "src" / "language" / "russian" / "stress.txt"
CODES = str.maketrans("абвгдежзийклмнопрстуфхцчшщъыьэюя", "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdef")
VOWELS = "аеёиоуыэюя"
LONGEST_ENDING = 4
ENDING = re.compile(
    "(ами|ями|ого|его|ому|ему|ыми|ими|ешь|ишь|ете|ите|[аяоеыиую][йяеюмхв]|[еиую]т|[аяоеыиуюьй])?$"
)
ENTRY = re.compile(r'\("([а-яё]+)" (\S+) \((\d)\)( fix_yo)?')


def spelt_with_yo(path: Path) -> dict[str, str]:
    """A line is a word, or a stem with its endings in parentheses."""
    found = {}
    for line in path.read_text().splitlines():
        match = re.match(r"([а-яё]+)(?:\((.*?)\))?(?=\s|#|$)", line)
        for ending in (match[2] or "").split("|") if match else []:
            word = match[1] + ending if match else ""
            if "ё" in word:
                vowel = sum(sign in VOWELS for sign in word[: word.rindex("ё")])
                found[word.replace("ё", "е")] = f"{vowel}+"
    return found


def stresses(dictionary: Path, yo: dict[str, str]) -> dict[str, str]:
    found: dict[str, str] = {}
    # A name counts only where no common word has its letters.
    entries = sorted(ENTRY.findall(dictionary.read_text()), key=lambda entry: "name" in entry[1])
    for word, kind, number, has_yo in entries:
        if number != "0" and "ё" not in word and kind != "surname":
            found.setdefault(word, f"{int(number) - 1}{'+' if has_yo else ''}")
    stems = {ENDING.sub("", word, count=1) for word in found}
    return found | {word: it for word, it in yo.items() if ENDING.sub("", word, count=1) in stems}


def look_up(table: dict[str, str], word: str) -> str | None:
    keys = ((word + ".")[:end] for end in range(len(word) + 1, len(word) - LONGEST_ENDING - 1, -1))
    return next((table[key] for key in keys if len(key) > 1 and key in table), None)


def shortened(words: dict[str, str]) -> dict[str, str]:
    table: dict[str, str] = {}
    for word in sorted(words, key=lambda word: (len(word), word)):
        stem = ENDING.sub("", word, count=1)
        if look_up(table, word) != words[word] and len(stem) > 2:
            table.setdefault(stem, words[word])
    return table | {f"{word}.": it for word, it in words.items() if look_up(table, word) != it}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dictionary", type=Path, help="msu_ru_nsh_dict.scm")
    parser.add_argument("yo", type=Path, help="eyo-kernel's safe.txt")
    args = parser.parse_args()
    table = shortened(stresses(args.dictionary, spelt_with_yo(args.yo)))
    OUT.write_text("".join(sorted(f"{key.translate(CODES)} {it}\n" for key, it in table.items())))


if __name__ == "__main__":
    main()

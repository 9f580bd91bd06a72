"""Compares `cantoria phonemes` with espeak-ng on each language's commonest words.

It needs espeak-ng on the path and the Python package wordfreq. Length and stress marks are
ignored. Each difference is put down to a choice of sung diction if it can be, and counted.
"""

import argparse
import re
import subprocess
from collections import Counter, defaultdict
from itertools import islice

import wordfreq

Choice = tuple[str, dict[str, str]]

# Other signs for the same sounds.
SIGNS = {
    "es": {},
    "it": {"ɪ": "i", "ʊ": "u", "([td])([szʃʒ])ː": r"\1\1\2",
           "([^aeiouɛɔ])ː": r"\1\1"},
    "de": {r"\?\?": "ʊɾ", "ɑ": "a", "ɜ": "ɐ", "ɔø": "ɔʏ", "y(?!ː)": "ʏ"},
    "fr": {"-": ""},
    "ru": {'["^]': "", "ɭ": "l", "ɑ": "a", "y": "ɨ", "tʃʲ": "tɕ", "ɵ": "o", "ʌ": "a",
           "ʑ": "zʲ", "ʲ?jj": "ʲj"},
}  # fmt: skip
# Each choice is a set of replacements, made in both readings, that hides it.
CHOICES: dict[str, list[Choice]] = {
    "es": [
        ("b, d and g are always stops", {"β": "b", "ð": "d", "ɣ": "ɡ"}),
        ("five vowels, in diphthongs too", {"ɛ": "e", "ɔ": "o", "ɪ": "i", "ʊ": "u"}),
        ("n keeps its place before a consonant", {"ŋ": "n", "[mɱ](?=[bf])": "n"}),
        ("i and u before a vowel are glides", {"[jʝ]+": "i", "w": "u"}),
    ],
    "it": [
        ("r is a tap or a trill by its place", {"ɾ": "r"}),
        ("n is ŋ before k as it is before ɡ", {"ŋ": "n"}),
        ("ʎ, ɲ, ʃ, ts and dz are long", {r"([ʎɲʃ])\1": r"\1", "tts": "ts", "ddz": "dz"}),
        ("i and u before a vowel are glides", {"j": "i", "w": "u", "(?<=[ʃʒʎ])i(?=[aeouɛɔ])": ""}),
        ("open and close e and o follow our list and endings", {"ɛ": "e", "ɔ": "o"}),
    ],
    "de": [
        ("a stem's first vowel has a glottal onset", {"ʔ": ""}),
        ("r is a tap or a vowel", {"[rʁ]": "ɾ", "əɾ": "ɐ", "ɐɾ?": "ɾ", "ɾ+": "ɾ"}),
        (
            "b, d and g lose their voice at the end of every stem",
            {f"{old}(?![aeiouyɛɪɔʊʏøœə])": new for old, new in ("bp", "dt", "ɡk")},
        ),
        (
            "vowel length follows our list of stems",
            {"ɛ": "e", "ɔ": "o", "ɪ": "i", "ʊ": "u", "ʏ": "y", "œ": "ø"},
        ),
    ],
    "fr": [
        ("r is flipped", {"[ʁɾ]": "r"}),
        ("a mute e is sung", {"ə": ""}),
        ("ɥ is a glide, and â a back vowel", {"ɥ": "y", "ɑ(?!\u0303)": "a"}),
        ("gn is ɲ, and b is voiceless before s and t", {"ɲ": "nj", "b(?=[st])": "p"}),
        ("i and ou before a vowel are glides", {"i?j": "i", "w": "u"}),
        ("open and close e, o and eu follow the spelling",
         {"ɛ(?!\u0303)": "e", "ɔ(?!\u0303)": "o", "œ(?!\u0303)": "ø"}),
    ],
    "ru": [
        ("r is a tap or a trill, and stressed e and o are open", {"ɾ": "r", "ɛ": "e", "ɔ": "o"}),
        ("е and я are reduced only lightly", {"[ɪe]": "i", "ə": "a", "(?<=[ʲjɕ])a": "i"}),
        ("е after ж, ш and ц is not reduced", {"(?<=[ʒʃs])ɨ": "i"}),
        ("dentals soften before soft dentals, and softness needs no j",
         {"(?<=[szn])ʲ(?=[tdnɕ])": "", "ʲj": "ʲ", "(?<=[ʒʃɕ])[ʲj]": ""}),
        ("ь always softens, and other clusters stay hard", {"ʲ(?![aeiouɨ])": ""}),
        ("тся has a long ts, and д is voiceless before it", {"[td]t(?=s)": "t", "d(?=[st])": "t"}),
        ("стн, здн, рдц and вств lose a consonant",
         {"(?<=[sz])[td](?=n)": "", "(?<=u)v(?=stv)": "", "(?<=r)t(?=ts)": ""}),
        ("ться is sung as тся", {"ts+ʲ?[ai]$": "tsa"}),
        ("a consonant is voiceless before a voiceless one",
         {"d(?=[ptkfsʃx])": "t", "b(?=[ptkfsʃx])": "p"}),
        ("х is soft before е and и, and ъ leaves a consonant hard", {"xʲ": "x", "bʲ": "bj"}),
        ("рь is a soft r, with no vowel", {"ri(?![aeiouɨ])": "r", "rʲ?j?": "r"}),
        ("е is ё where our list says so", {"(?<=[ʲjɕʃʒr])o": "i"}),
    ],
}  # fmt: skip
LETTERS = {
    "es": "[a-záéíóúüñ]", "it": "[a-zàèéìòù]", "de": "[a-zäöüß]", "fr": "[a-zàâçéèêëîïôùûœ]",
    "ru": "[а-яё]",
}  # fmt: skip


def replaced(ipa: str, replacements: dict[str, str]) -> str:
    for pattern, replacement in replacements.items():
        ipa = re.sub(pattern, replacement, ipa)
    return ipa


def run(command: list[str], text: str = "") -> str:
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout


def difference(ours: str, theirs: str) -> str:
    while ours and theirs and ours[0] == theirs[0]:
        ours, theirs = ours[1:], theirs[1:]
    while ours and theirs and ours[-1] == theirs[-1]:
        ours, theirs = ours[:-1], theirs[:-1]
    return f"{ours or '-'} for {theirs or '-'}"


def compare(program: str, language: str, skip: int, count: int, show: bool) -> float:
    vowels = "aeiouäöüáéíóúàèìòùêаеёиоуыэюя"
    is_word = re.compile(f"(?=.*[{vowels}]){LETTERS[language]}{{2,}}").fullmatch
    words = list(islice(filter(is_word, wordfreq.iter_wordlist(language)), skip, skip + count))
    # A line end keeps each word from being linked to the next, and a ! from being a label.
    text = "!\n".join(words) + "!\n"
    readings = run([program, "phonemes", "--language", language, text]).split()
    spoken = run(["espeak-ng", "-q", "--ipa", "-v", language], text)
    choices: Counter[str] = Counter()
    others: dict[str, list[str]] = defaultdict(list)
    same = compared = 0
    for word, ours, theirs in zip(words, readings, spoken.strip().splitlines(), strict=True):
        if "(" in theirs:  # espeak-ng has switched to English
            continue
        ours = ours.replace(".", "")
        theirs = re.sub("ː", "", replaced(re.sub("[ˈˌ _]", "", theirs), SIGNS[language]))
        compared, same = compared + 1, same + (ours == theirs)
        example = f"{word} {ours}/{theirs}"
        for name, replacements in CHOICES[language]:
            if ours != theirs:
                ours, theirs = replaced(ours, replacements), replaced(theirs, replacements)
                choices[name] += ours == theirs
        if ours != theirs:
            others[difference(ours, theirs)].append(example)
    agreed = 100 * (same + choices.total()) / compared
    alike = 100 * same / compared
    print(f"{language}: {compared} words, {alike:.1f}% the same, {agreed:.1f}% with the choices")
    for name, times in choices.items():
        print(f"  {times:4} choice: {name}")
    for kind, examples in sorted(others.items(), key=lambda item: -len(item[1])):
        if show or len(examples) >= 5:
            print(f"  {len(examples):4} {kind}: {', '.join(examples if show else examples[:3])}")
    return agreed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the cantoria binary")
    parser.add_argument("--languages", default="es,it,de,fr,ru")
    parser.add_argument("--words", type=int, default=2000)
    parser.add_argument("--skip", type=int, default=0, help="leave out so many commoner words")
    parser.add_argument("--show", action="store_true", help="list every word that differs")
    parser.add_argument("--least", type=float, default=0, help="exit 1 under this percent")
    args = parser.parse_args()
    languages = args.languages.split(",")
    scores = [compare(args.program, one, args.skip, args.words, args.show) for one in languages]
    raise SystemExit(int(min(scores) < args.least))


if __name__ == "__main__":
    main()

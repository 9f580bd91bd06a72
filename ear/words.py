"""How much of the text a speech recogniser (Whisper small) gets from the singing."""

import argparse
import re
import shlex
import tempfile
import unicodedata
from collections import defaultdict
from pathlib import Path

import jiwer
import numpy as np
from faster_whisper import WhisperModel
from faster_whisper.audio import pad_or_trim
from faster_whisper.tokenizer import Tokenizer

import audio
import songs
import whisper_model
from audio import Array

SOLO_FLAGS = ["--singers", "1", "--reverb", "0"]


class Listener:
    def __init__(self) -> None:
        self.whisper = WhisperModel(str(whisper_model.folder()), device="cpu", compute_type="int8")

    def hear(self, samples: Array, language: str, text: str) -> tuple[str, float]:
        """The transcript, made without the text, and the text's mean surprise in nats a token."""
        tokenizer = Tokenizer(self.whisper.hf_tokenizer, True, "transcribe", language[:2])
        features = pad_or_trim(self.whisper.feature_extractor(samples))
        encoded = self.whisper.encode(features)
        tokens = tokenizer.encode(" " + text)
        prompt = [*tokenizer.sot_sequence, tokenizer.no_timestamps]
        result = self.whisper.model.generate(
            encoded,
            [prompt],
            beam_size=1,
            max_length=4 * len(tokens),
            no_repeat_ngram_size=6,
            suppress_tokens=[-1, *tokenizer.non_speech_tokens],
        )[0]
        aligned = self.whisper.model.align(encoded, tokenizer.sot_sequence, [tokens], 3000)[0]
        surprise = -np.log(np.maximum(aligned.text_token_probs, 1e-9)).mean()
        return tokenizer.decode(result.sequences_ids[0]).strip(), float(surprise)


def letters(text: str) -> str:
    """Lower-case letters alone: accents, spaces and punctuation cannot be heard."""
    return re.sub("[^a-zа-я]", "", unicodedata.normalize("NFKD", text.casefold()))


def error_rate(text: str, heard: str) -> float:
    return min(jiwer.cer(letters(text), letters(heard)), 1.0)


def main() -> None:
    parser = argparse.ArgumentParser(prog="ear words", description=__doc__)
    parser.add_argument("program", help="the cantoria binary")
    parser.add_argument("--languages", default="es,en,it,de")
    parser.add_argument(
        "--settings",
        default="solo,choir",
        help="solo (the four parts in turn), choir, or a part such as Bass",
    )
    parser.add_argument("--flags", default="", help="more flags for render, as --flags='--live'")
    parser.add_argument("--sentences", type=Path, default=Path(__file__).parent / "sentences")
    parser.add_argument("--scramble", action="store_true", help="sing the words in random order")
    parser.add_argument("--keep", type=Path, help="folder that keeps the MIDI and WAV files")
    parser.add_argument("--show", action="store_true", help="print each transcript")
    parser.add_argument("--most", type=float, help="exit 1 if the mean error is over this percent")
    args = parser.parse_args()

    listener, scores = Listener(), defaultdict(list)
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for language in args.languages.split(","):
            for setting in args.settings.split(","):
                exercises = songs.songs_from(args.sentences / f"{language[:2]}.txt", args.scramble)
                for index, song in enumerate(exercises):
                    in_turn = songs.PARTS[-1 - index % len(songs.PARTS)]
                    parts = {"choir": songs.PARTS, "solo": (in_turn,)}.get(setting, (setting,))
                    midi = folder / f"{language}-{setting}-{index}.mid"
                    songs.write_midi(song, parts, midi)
                    flags = ["--language", language, *([] if setting == "choir" else SOLO_FLAGS)]
                    wav = audio.render(args.program, midi, flags + shlex.split(args.flags))
                    heard, surprise = listener.hear(audio.load(wav), language, song.text)
                    error = 100 * error_rate(song.text, heard)
                    scores[language, setting].append((error, surprise))
                    if args.show:
                        print(
                            f"{midi.stem} {'+'.join(parts)} {error:.0f}%\n"
                            f"  sung:  {song.text}\n  heard: {heard}",
                            flush=True,
                        )

    print("language  setting  letters wrong  surprise")
    for (language, setting), rows in scores.items():
        error, surprise = np.mean(rows, axis=0)
        print(f"{language:9} {setting:8} {error:12.1f}% {surprise:9.2f}")
    mean = np.mean([error for rows in scores.values() for error, _ in rows])
    print(f"letters wrong, mean: {mean:.1f}%")
    raise SystemExit(int(args.most is not None and mean > args.most))


if __name__ == "__main__":
    main()

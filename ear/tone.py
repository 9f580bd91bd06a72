"""Whether a music tagger (musicnn, trained on real recordings) hears a choir or a machine."""

import argparse
import os
import shlex
import tempfile
from pathlib import Path

os.environ["TF_CPP_MIN_LOG_LEVEL"] = "3"

import librosa
import numpy as np
import tensorflow.compat.v1 as tf
from musicnn import configuration

import audio
import songs
from audio import Array

MODELS = ("MTT_musicnn", "MTT_vgg")
TAGS = ("choir", "choral", "vocal", "synth", "electronic", "strings")
PATCH_FRAMES = 187  # three seconds, the length the models were trained on


class Tagger:
    def __init__(self, model: str) -> None:
        folder = Path(configuration.__file__).parent / model
        meta = tf.MetaGraphDef.FromString((folder / ".meta").read_bytes())
        for node in meta.graph_def.node:  # TensorFlow 2 rejects these shape hints of version 1
            node.attr.pop("_output_shapes", None)
        self.session = tf.Session(graph=tf.Graph())
        with self.session.graph.as_default():
            tf.train.import_meta_graph(meta, clear_devices=True).restore(self.session, f"{folder}/")

    def tags(self, patches: Array) -> Array:
        inputs = {"model/Placeholder:0": patches, "model/Placeholder_2:0": False}
        return np.asarray(self.session.run("model/Sigmoid:0", inputs).mean(axis=0))


def patches_of(wav: Path) -> Array:
    mel = librosa.feature.melspectrogram(
        y=audio.load(wav), sr=audio.MODEL_RATE, hop_length=256, n_fft=512, n_mels=96
    ).T
    count = len(mel) // PATCH_FRAMES
    patches = mel[: count * PATCH_FRAMES].reshape(count, PATCH_FRAMES, -1)
    power = patches.mean(axis=(1, 2))
    return np.asarray(np.log10(10_000 * patches[power > 0.1 * power.max()] + 1))


def main() -> None:
    parser = argparse.ArgumentParser(prog="ear tone", description=__doc__)
    parser.add_argument("inputs", nargs="+", help="the cantoria binary, or WAV files")
    parser.add_argument("--flags", default="", help="more flags for render")
    parser.add_argument("--sentences", type=Path, default=Path(__file__).parent / "sentences")
    parser.add_argument("--least", type=float, help="exit 1 if the mean 'choir' is under this")
    args = parser.parse_args()

    taggers = [Tagger(model) for model in MODELS]
    with tempfile.TemporaryDirectory() as scratch:
        wavs = [Path(name) for name in args.inputs if name.endswith(".wav")]
        for index, song in enumerate([] if wavs else songs.songs_from(args.sentences / "es.txt")):
            midi = Path(scratch) / f"es-choir-{index}.mid"
            songs.write_midi(song, songs.PARTS, midi)
            flags = ["--language", "es", *shlex.split(args.flags)]
            wavs.append(audio.render(args.inputs[0], midi, flags))
        rows = [np.mean([t.tags(patches_of(wav)) for t in taggers], axis=0) for wav in wavs]

    labels = configuration.MTT_LABELS
    for wav, row in zip(wavs, rows, strict=True):
        print(
            wav.name,
            *(f"{tag} {row[labels.index(tag)]:.2f}" for tag in TAGS),
            "| top:",
            ", ".join(labels[i] for i in np.argsort(-row)[:4]),
        )
    mean = np.mean(rows, axis=0)[labels.index("choir")]
    print(f"choir, mean: {mean:.2f}")
    raise SystemExit(int(args.least is not None and mean < args.least))


if __name__ == "__main__":
    main()

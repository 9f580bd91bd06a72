"""Plays the VST3 in pedalboard or DawDreamer for the tests, which judge the audio themselves.

usage: bounce.py pedalboard|dawdreamer BUNDLE

Each line of standard input is the path of a job. For each, it writes the channels one after
another as 32-bit floats beside the job, and prints "done CHANNELS LATENCY".
"""

import json
import re
import struct
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import mido
import numpy as np
from numpy.typing import NDArray

Audio = NDArray[np.float32]
CLASS_ID = b"CantoriaSATBvoce".hex().upper().encode()


@dataclass(frozen=True)
class Job:
    state: str  # the plugin's own JSON
    midi: list[tuple[float, list[int]]]  # seconds, bytes
    params: list[tuple[float, str, float]]  # seconds (below 0 is beforehand), name, 0 to 1
    seconds: float
    rate: int
    block: int
    outputs: int
    tempo: float


def preset(state: str) -> bytes:
    """A .vstpreset file: a header, the component's state, and a list of that one chunk."""
    data = state.encode()
    header = b"VST3" + struct.pack("<i32sq", 1, CLASS_ID, 48 + len(data))
    return header + data + b"List" + struct.pack("<i4sqq", 1, b"Comp", 48, len(data))


def in_pedalboard(bundle: str, job: Job, _scratch: Path) -> tuple[Audio, int]:
    import pedalboard._pedalboard as pedalboard

    # Listing the 2,080 controller parameters would take over a minute.
    pedalboard.PARAMETER_NAME_REGEXES_TO_IGNORE.add(re.compile(r"MIDI Ch\. "))
    plugin: Any = pedalboard.load_plugin(bundle)
    plugin.preset_data = preset(job.state)

    # It takes no automation, so the piece is played in stretches with changes in between.
    starts = sorted({0.0, *(max(time, 0.0) for time, _, _ in job.params)})
    stretches = []
    for start, end in zip(starts, [*starts[1:], job.seconds], strict=True):
        for time, name, value in job.params:
            if max(time, 0.0) == start:
                # A reset loads the plugin anew, so a parameter must not be kept.
                next(p for p in plugin._parameters if p.name == name).raw_value = value
        midi = [(bytes(data), time - start) for time, data in job.midi if start <= time < end]
        frames = round(end * job.rate) - round(start * job.rate)
        seconds = (frames + 0.5) / job.rate
        stretches.append(plugin(midi, seconds, job.rate, 2, job.block, reset=start == 0))
    return np.concatenate(stretches, axis=1), plugin.reported_latency_samples


def write_midi(job: Job, path: Path) -> None:
    ticks_a_second = 48_000
    file = mido.MidiFile(ticks_per_beat=ticks_a_second // 2)
    track, now = file.add_track(), 0
    for time, data in job.midi:
        tick = round(time * ticks_a_second)
        track.append(mido.Message.from_bytes(data, time=tick - now))
        now = tick
    file.save(path)


def in_dawdreamer(bundle: str, job: Job, scratch: Path) -> tuple[Audio, int]:
    import dawdreamer

    engine = dawdreamer.RenderEngine(job.rate, job.block)
    engine.set_bpm(job.tempo)
    plugin = engine.make_plugin_processor("choir", bundle)
    scratch.with_suffix(".vstpreset").write_bytes(preset(job.state))
    plugin.load_vst3_preset(str(scratch.with_suffix(".vstpreset")))
    write_midi(job, scratch.with_suffix(".mid"))
    plugin.load_midi(str(scratch.with_suffix(".mid")), all_events=True)

    indices = {plugin.get_parameter_name(index): index for index in range(64)}
    curves: dict[int, Audio] = {}
    for time, name, value in job.params:
        index = indices[name]
        if time < 0:
            plugin.set_parameter(index, value)
            continue
        steady = np.full(round(job.seconds * job.rate), plugin.get_parameter(index), np.float32)
        curves.setdefault(index, steady)[round(time * job.rate) :] = value
    for index, curve in curves.items():
        plugin.set_automation(index, curve)
    engine.load_graph([(plugin, [])])
    engine.render(job.seconds)
    return engine.get_audio()[: 2 * job.outputs], plugin.get_latency_samples()


def main() -> None:
    host = {"pedalboard": in_pedalboard, "dawdreamer": in_dawdreamer}[sys.argv[1]]
    for line in sys.stdin:
        path = Path(line.rstrip("\n"))
        audio, latency = host(sys.argv[2], Job(**json.loads(path.read_text("utf-8"))), path)
        audio.astype("<f4").tofile(path.with_suffix(".f32"))
        print("done", len(audio), latency, flush=True)


if __name__ == "__main__":
    main()

"""Runs the models' own extractors for bench/peers/extractors.ts, as scipy_peer.py runs SciPy."""

import json
import sys
import time
from importlib.metadata import version

import numpy as np


def job_of(model, x):
    # These take seconds to import, so only a run that has their rows waits for them.
    import torch
    import transformers
    from torchaudio.compliance import kaldi

    torch.set_num_threads(1)
    if model == "kaldi":
        return lambda: kaldi.fbank(torch.from_numpy(x)[None], num_mel_bins=80)
    if model == "ast":
        extractor = transformers.ASTFeatureExtractor()
        return lambda: extractor(x, sampling_rate=16000)["input_values"][0]
    if model == "nemo":
        extractor = transformers.ParakeetFeatureExtractor()
        return lambda: extractor(x, sampling_rate=16000)["input_features"][0][:-1]
    extractor = transformers.WhisperFeatureExtractor()
    return lambda: extractor(x, sampling_rate=16000)["input_features"][0]


with open(sys.argv[1]) as requests, open(sys.argv[2], "w", buffering=1) as answers:
    print(version("torch"), file=answers)
    for request in map(json.loads, requests):
        if "model" in request:
            job = job_of(request["model"], np.fromfile(request["file"], "f4"))
            np.ascontiguousarray(job()).tofile(request["file"])
        start = time.perf_counter()
        for _ in range(request.get("count", 0)):
            job()
        print(1000 * (time.perf_counter() - start), file=answers)

"""Runs SciPy for bench/peers/scipy.ts: one request on each line of one pipe, one answer on another."""

import json
import sys
import time

import numpy as np
import scipy
from scipy import fft, ndimage, signal

try:
    import librosa
    import soxr
except ImportError:
    librosa = soxr = None

MODULES = {"fft": fft, "ndimage": ndimage, "signal": signal, "librosa": librosa, "soxr": soxr}

with open(sys.argv[1]) as requests, open(sys.argv[2], "w", buffering=1) as answers:
    print(*(peer.__version__ for peer in (scipy, librosa, soxr) if peer), file=answers)
    for request in map(json.loads, requests):
        if "expression" in request:
            x = np.fromfile(request["file"], request["dtype"]).reshape(request["shape"])
            job = eval("lambda: " + request["expression"], {**MODULES, "x": x})
            np.ascontiguousarray(job()).tofile(request["file"])
        start = time.perf_counter()
        for _ in range(request.get("count", 0)):
            job()
        print(1000 * (time.perf_counter() - start), file=answers)

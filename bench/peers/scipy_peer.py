"""Runs SciPy for bench/peers/scipy.ts: one request on each line of one pipe, one answer on another."""

import json
import sys
import time

import numpy as np
import scipy
from scipy import fft, signal

with open(sys.argv[1]) as requests, open(sys.argv[2], "w", buffering=1) as answers:
    print(scipy.__version__, file=answers)
    for request in map(json.loads, requests):
        if "expression" in request:
            x = np.fromfile(request["file"], request["dtype"]).reshape(request["shape"])
            job = eval("lambda: " + request["expression"], {"fft": fft, "signal": signal, "x": x})
            np.ascontiguousarray(job()).tofile(request["file"])
        start = time.perf_counter()
        for _ in range(request.get("count", 0)):
            job()
        print(1000 * (time.perf_counter() - start), file=answers)

"""Runs in the peer's environment: `python modal_peer.py RECORD.npy RATE PRESET` prints JSON."""

import json
import sys
import time

import numpy as np
from pyoma2.algorithms import SSI
from pyoma2.algorithms.data.run_params import Clustering
from pyoma2.setup import SingleSetup

record, rate_hz, preset = np.load(sys.argv[1]), float(sys.argv[2]), sys.argv[3]
start = time.perf_counter()
setup = SingleSetup(record, fs=rate_hz)
# Told to look below 20 Hz, as a user would who knows the structure.
if (factor := int(rate_hz // 50)) > 1:
    setup.decimate_data(q=factor)
ssi = SSI(name="ssi", method="cov", br=50, ordmax=80, step=2)
setup.add_algorithms(ssi)
setup.run_by_name("ssi")
ssi.add_clustering(Clustering(name=preset, quick=preset))
ssi.run_clustering(preset)
found = np.ravel(ssi.result.clustering_results[preset].Fn).tolist()
print(json.dumps({"frequencies_hz": found, "seconds": time.perf_counter() - start}))

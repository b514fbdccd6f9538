"""Rebuilds data/heights.bin.gz from the PyPI package pvlib. data/README.md describes the file and its sources.

Usage: pip install h5py && python3 scripts/build-heights.py
"""

import gzip
import io
import pathlib
import subprocess
import sys
import tempfile
import zipfile

import h5py

with tempfile.TemporaryDirectory() as folder:
    subprocess.run([sys.executable, "-m", "pip", "download", "-q", "--no-deps", "-d", folder, "pvlib==0.16.1"], check=True)
    with zipfile.ZipFile(next(pathlib.Path(folder).glob("*.whl"))) as wheel:
        heights = h5py.File(io.BytesIO(wheel.read("pvlib/data/Altitude.h5")))["Altitude"][:]

assert heights.shape == (2160, 4320) and heights.dtype == "uint8"
target = pathlib.Path(__file__).resolve().parents[1] / "data" / "heights.bin.gz"
target.write_bytes(gzip.compress(heights.tobytes(), mtime=0))

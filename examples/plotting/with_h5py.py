"""Draws the raw samples of a diagram along h: with_h5py.py diagram.h5 diagram.png"""

import sys

import h5py
import matplotlib.pyplot as plt

with h5py.File(sys.argv[1]) as diagram:
    plt.plot(diagram["h"][:], diagram["x"][:], ",k")
plt.savefig(sys.argv[2], dpi=200)

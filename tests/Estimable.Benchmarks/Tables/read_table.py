"""Prints the processor's seconds and the rise in peak memory for NumPy's reader of tables with empty cells."""

import sys
import time

import numpy


def peak_bytes():
    with open("/proc/self/status") as status:
        return next(1024 * int(line.split()[1]) for line in status if line.startswith("VmHWM"))


memory, start = peak_bytes(), time.process_time()
numpy.genfromtxt(sys.argv[1], delimiter=",", names=True)
print(time.process_time() - start, peak_bytes() - memory)

"""A child in a fresh interpreter. The argument is the descriptor of its connection."""

import os
import sys

from pitstop.isolation.child import serve

if __name__ == "__main__":
    descriptor = int(sys.argv[1])
    # Whatever the caller's program left open for its children is not ours to hold.
    os.closerange(descriptor + 1, min(os.sysconf("SC_OPEN_MAX"), 2**16))
    serve(descriptor)

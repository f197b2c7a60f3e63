"""A child in a fresh interpreter. The argument is the descriptor of its connection."""

import sys

from pitstop.isolation.child import serve

if __name__ == "__main__":
    serve(int(sys.argv[1]))

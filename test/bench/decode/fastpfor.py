"""Times FastPFor on request: reads a codec's name from each line, and answers with a line of JSON.

The arguments are a .docs file, and the least length of the lists to take from it.
"""

import functools
import json
import sys
import time
from collections.abc import Iterator

import numpy
import pyfastpfor

# FastPFor's codecs may write past the end of a list.
SPARE_WORDS = 1024


def read_gaps(path: str, least_length: int) -> Iterator[numpy.ndarray]:
    """Each gap less one, which is what a container stores."""
    words = numpy.fromfile(path, dtype=numpy.uint32)
    at = 2
    while at < len(words):
        end = at + 1 + int(words[at])
        if words[at] >= least_length:
            gaps = numpy.diff(words[at + 1 : end].astype(numpy.int64), prepend=-1)
            yield (gaps - 1).astype(numpy.uint32)
        at = end


LISTS = list(read_gaps(sys.argv[1], int(sys.argv[2])))
OUTPUT = numpy.zeros(max(map(len, LISTS)) + SPARE_WORDS, dtype=numpy.uint32)


@functools.cache
def encode_lists(name: str) -> list[numpy.ndarray]:
    codec = pyfastpfor.getCodec(name)
    encoded = []
    for gaps in LISTS:
        words = numpy.zeros(2 * len(gaps) + SPARE_WORDS, dtype=numpy.uint32)
        encoded.append(words[: codec.encodeArray(gaps, len(gaps), words, len(words))])
    return encoded


def time_decoding(name: str) -> dict[str, int]:
    decode = pyfastpfor.getCodec(name).decodeArray
    encoded = encode_lists(name)
    nanoseconds = 0
    for gaps, words in zip(LISTS, encoded):
        arguments = (words, len(words), OUTPUT, len(OUTPUT))
        started = time.perf_counter_ns()
        count = decode(*arguments)
        nanoseconds += time.perf_counter_ns() - started
        if not numpy.array_equal(OUTPUT[:count], gaps):
            sys.exit(f"FastPFor's {name} did not give a list back.")
    return {"bits": 32 * sum(map(len, encoded)), "nanoseconds": nanoseconds}


for line in sys.stdin:
    print(json.dumps(time_decoding(line.strip())), flush=True)

#!/usr/bin/env python3
"""Usage: unpack_minizinc_library.py PACKAGE FOLDER

Writes the library that MiniZinc's npm package carries to FOLDER. It is packed in LZ4 blocks, which the worker's
script lists.
"""

import re
import sys
from pathlib import Path

import lz4.block

BLOCK_SIZE = 2048

package, folder = map(Path, sys.argv[1:])
script = (package / "dist/minizinc-worker.js").read_text()
packed = (package / "dist/minizinc.data").read_bytes()


def number(text: str) -> int:
    """The script is minified, and writes 1000 as 1e3."""
    return int(float(text))


def numbers(key: str) -> list[int]:
    listed: str = re.findall(key + r":\[(\d[^\]]*)\]", script)[0]
    return [number(text) for text in listed.split(",")]


content = bytearray()
for start, size, is_compressed in zip(numbers("offsets"), numbers("sizes"), numbers("successes")):
    block = packed[start : start + size]
    content += lz4.block.decompress(block, BLOCK_SIZE) if is_compressed else block
for name, start, end in re.findall(r'filename:"/usr/share/minizinc/([^"]*)",start:(\w+),end:(\w+)', script):
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(content[number(start) : number(end)])

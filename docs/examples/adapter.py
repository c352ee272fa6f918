"""Lets kmpcheck call a Python search. Put your own in place of `search`.

    kmpcheck verify --exec 'python3 adapter.py'
    kmpcheck verify --exec 'python3 adapter.py rfind' --shape rindex
"""

import sys


def search(text: bytes, pattern: bytes) -> int:
    return text.rfind(pattern) if sys.argv[1:] == ["rfind"] else text.find(pattern)


for line in sys.stdin:
    pattern, text = (bytes.fromhex(field.strip("-")) for field in line.split())
    print(search(text, pattern), flush=True)

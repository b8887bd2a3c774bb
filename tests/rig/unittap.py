# SPDX-License-Identifier: GPL-2.0
"""Runs the Python tests of one directory, and prints TAP."""

import sys
import time
import unittest
from collections.abc import Iterator


def cases(suite: unittest.TestSuite) -> Iterator[unittest.TestCase]:
    for member in suite:
        if isinstance(member, unittest.TestSuite):
            yield from cases(member)
        else:
            yield member


def main() -> None:
    tests = list(cases(unittest.defaultTestLoader.discover(sys.argv[1])))
    print(f"1..{len(tests)}")
    for number, test in enumerate(tests, 1):
        start = time.monotonic()
        result = unittest.TestResult()
        unittest.TestSuite([test]).run(result)
        problems = [text for _, text in result.errors + result.failures + result.skipped]
        for line in "".join(problems).splitlines():
            print(f"# {line}")
        print(f"# {time.monotonic() - start:.1f} s")
        print(f"{'not ' if problems else ''}ok {number} {test.id()}", flush=True)


if __name__ == "__main__":
    main()

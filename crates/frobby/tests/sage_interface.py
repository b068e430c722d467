"""Runs Sage's Frobby interface on its own executable and on ours, and compares the answers.

pip install passagemath-frobby passagemath-singular
python sage_interface.py PATH/TO/frobby
"""

import random
import sys
from pathlib import Path
from unittest.mock import patch

import passagemath_singular  # type: ignore[import-not-found]
from sage.features.frobby import Frobby  # type: ignore[import-not-found]
from sage.interfaces.frobby import frobby  # type: ignore[import-not-found]


def answers(ideal):
    def unordered(ideals):
        return sorted(sorted(map(str, each.gens())) for each in ideals)

    return (
        unordered([frobby.alexander_dual(ideal)]),
        unordered(frobby.irreducible_decomposition(ideal)),
        unordered(frobby.associated_primes(ideal)),
        frobby.dimension(ideal),
        frobby.hilbert(ideal),
    )


def ideals():
    rng = random.Random(1)
    for variables in (1, 2, 3, 5, 12):
        ring = passagemath_singular.PolynomialRing(passagemath_singular.QQ, variables, "x")
        yield ring.ideal(0)
        yield ring.ideal(1)
        for count in range(1, 9):
            rows = [[rng.choice((0, 0, 1, 2, 7)) for _ in ring.gens()] for _ in range(count)]
            yield ring.ideal([ring.monomial(*row) for row in rows])


if __name__ == "__main__":
    assert b"monoslice" not in Path(Frobby().absolute_filename()).read_bytes()
    cases = list(ideals())
    expected = [answers(ideal) for ideal in cases]
    with patch.object(Frobby, "absolute_filename", return_value=sys.argv[1]) as chosen:
        for ideal, theirs in zip(cases, expected, strict=True):
            assert answers(ideal) == theirs, ideal
    assert chosen.call_count == 5 * len(cases)
    print(f"{len(cases)} ideals have the same answers")

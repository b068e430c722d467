"""Answers, against brute force and against the installed command."""

import itertools
import math
import os
import random
import subprocess
import sysconfig
from fractions import Fraction
from pathlib import Path

import numpy
import pytest
import sympy

import monoslice
from monoslice import MonomialIdeal, generate

SEEDS = range(40 * int(os.environ.get("MONOSLICE_TEST_MULTIPLIER", "1")))
TOP = 3


def command(*arguments, input=""):
    program = Path(sysconfig.get_path("scripts"), "monoslice")
    words = [program, *map(str, arguments)]
    return subprocess.run(words, input=input, capture_output=True, text=True, timeout=60)


def random_rows(rng, variables):
    return [[rng.randint(0, TOP) for _ in range(variables)] for _ in range(rng.randint(0, 5))]


def has(rows, monomial):
    return any(all(a <= b for a, b in zip(row, monomial, strict=True)) for row in rows)


def box(variables, side):
    return list(itertools.product(range(side, -1, -1), repeat=variables))


@pytest.mark.parametrize("seed", SEEDS)
def test_enumerations(seed):
    rng = random.Random(seed)
    n = rng.randint(1, 4)
    rows = random_rows(rng, n)
    ideal = MonomialIdeal(rows, [f"v{i}" for i in range(n)])

    def is_maximal(m):
        above = [(*m[:i], m[i] + 1, *m[i + 1 :]) for i in range(n) if m[i] < TOP]
        return not has(rows, m) and all(has(rows, a) for a in above)

    maximal = list(filter(is_maximal, box(n, TOP)))
    components = sorted((tuple((e + 1) % (TOP + 1) for e in m) for m in maximal), reverse=True)
    found = ideal.components(sort=True, strategy=rng.choice(["auto", "median", "minlabel"]))
    assert list(found) == components == list(map(tuple, numpy.asarray(found).tolist()))
    assert found.count() == len(components)
    assert list(ideal.socle(sort=True)) == [m for m in maximal if TOP not in m]
    assert ideal.dual((4,) * n).dual((4,) * n) == ideal
    assert [c for c, _ in ideal.labelled_components(sort=True)] == components
    assert len(list(ideal.standard_pairs())) == ideal.arithmetic_degree()
    ideal.verify(components)
    ideal.verify(ideal.irreducible_decomposition())
    if components:
        weights = [Fraction(rng.randint(-3, 3), 2) for _ in range(n)]
        values = {c: sum(w * e for w, e in zip(weights, c, strict=True)) for c in components}
        for best, pick in [(found.maximize, max), (found.minimize, min)]:
            value = pick(values.values())
            solutions = [c for c in components if values[c] == value]
            assert best(weights, all=True) == monoslice.Optimum(value, solutions)
        with pytest.raises(ValueError, match="missing"):
            ideal.verify(components[1:])
    meet = MonomialIdeal("1")
    for primary in ideal.primary_decomposition():
        meet &= primary
    assert meet == ideal


@pytest.mark.parametrize("seed", SEEDS)
def test_operators(seed):
    rng = random.Random(seed)
    a, b = random_rows(rng, 2), random_rows(rng, 2)
    i, j = MonomialIdeal(a, "x,y"), MonomialIdeal(b, "x,y")
    products = [(p[0] + q[0], p[1] + q[1]) for p in a for q in b]
    total, meet, product, colon, saturation = i + j, i & j, i * j, i.colon(j), i.saturation(j)
    for m in box(2, 2 * TOP):
        assert (m in total) == (has(a, m) or has(b, m))
        assert (m in meet) == (has(a, m) and has(b, m))
        assert (m in product) == has(products, m)
        assert (m in colon) == all(has(a, (m[0] + p, m[1] + q)) for p, q in b)
        assert (m in saturation) == all(has(a, (m[0] + TOP * p, m[1] + TOP * q)) for p, q in b)
        assert (m in i.radical()) == has(a, (TOP * m[0], TOP * m[1]))
    assert (i <= j) == all(has(b, row) for row in a)
    assert i**3 == i * i * i and i**0 == MonomialIdeal("1")


@pytest.mark.parametrize("seed", SEEDS)
def test_hitting_sets_of_any_vertices(seed):
    rng = random.Random(seed)
    vertices = [1, "1", (2, 3), None, frozenset("a"), 2.5]
    sets = [rng.choices(vertices, k=rng.randint(1, 4)) for _ in range(rng.randint(1, 5))]
    subsets = (frozenset(c) for k in range(7) for c in itertools.combinations(vertices, k))
    hitting = [h for h in subsets if all(h.intersection(s) for s in sets)]
    minimal = {h for h in hitting if not any(other < h for other in hitting)}
    found = monoslice.hitting_sets(map(iter, sets))
    assert set(found) == minimal and found.count() == len(minimal)
    rows = found.to_numpy(bool)
    assert {frozenset(itertools.compress(found.variables, row)) for row in rows} == minimal
    assert set(monoslice.hitting_sets(sets, max_size=2)) == {h for h in minimal if len(h) <= 2}


def test_forms_agree_on_work_for_several_threads():
    ideal = generate("generic", 7, 120)
    ordered = ideal.components(sort=True).to_numpy()
    rows = list(map(tuple, ordered.tolist()))
    assert len(rows) == ideal.components().count() > 10_000
    assert sorted(ideal.components(threads=3), reverse=True) == rows
    assert sorted(ideal.components().to_numpy("int16").tolist(), reverse=True) == ordered.tolist()
    assert len(set(ideal.components(limit=5000)).intersection(rows)) == 5000
    ideal.verify(ordered)


def test_an_array_that_grows_while_threads_fill_it():
    covers = generate("path", 44).components(threads=4).to_numpy()
    assert covers.nbytes > 50e6 and (covers[:, 1:] | covers[:, :-1] == 1).all()
    codes = covers @ (1 << numpy.arange(44, dtype="int64"))
    assert len(numpy.unique(codes)) == generate("path", 44).components().count()


def test_invariants():
    # Two skew lines in space.
    ideal = MonomialIdeal("a*c, a*d, b*c, b*d")
    assert (ideal.dimension(), ideal.codimension(), ideal.degree()) == (2, 2, 2)
    assert ideal.hilbert_numerator() == {0: 1, 2: -4, 3: 4, 4: -1}
    assert ideal.hilbert_numerator([2] * 4) == {0: 1, 4: -4, 6: 4, 8: -1}
    assert ideal.reduced_hilbert_numerator() == {0: 1, 1: 2, 2: -1}
    assert ideal.hilbert_polynomial() == [2, 2]
    assert ideal.euler_characteristic() == ideal.multigraded_hilbert_numerator()[1, 1, 1, 1] == -1
    assert ideal.minimal_primes() == [MonomialIdeal("a, b"), MonomialIdeal("c, d")]
    assert ideal.smallest_prime() in ideal.associated_primes()
    facts = [
        (i.is_squarefree(), i.is_artinian(), i.is_strongly_generic())
        for i in (ideal, MonomialIdeal("x^2, x*y, y^3, x^2*y"))
    ]
    assert facts == [(True, False, False), (False, True, True)]


def test_frobenius():
    assert monoslice.frobenius([6, 9, 20]) == monoslice.frobenius({20, 9, 6}) == 43
    assert monoslice.frobenius(numpy.array([6, 9, 20]), basis=[[3, -2, 0]]) == 43
    assert monoslice.frobenius([1]) == -1
    a = 10**40
    assert monoslice.frobenius([a, a + 1, a + 2]) == a * a // 2 - 1
    for numbers, error in [([4, 6], ValueError), ([3, -5], ValueError), ([3, 5.0], TypeError)]:
        with pytest.raises(error):
            monoslice.frobenius(numbers)
    with pytest.raises(ValueError, match="kernel"):
        monoslice.frobenius([6, 9, 20], basis=[[1, 1, 1]])


def test_gap():
    coins = numpy.array([[1, 1, 1, 1], [1, 5, 10, 25]])
    gap = monoslice.gap(coins, [0, "0.5", 0, Fraction(1, 2)])
    assert type(gap) is Fraction and gap == Fraction(38, 15)
    assert monoslice.gap(sympy.Matrix(coins), [0, sympy.Rational(1, 2), 0, "1/2"]) == gap
    with pytest.raises(TypeError, match=r"matrix\[0\]\[0\]"):
        monoslice.gap(coins * 1.0, [0, 1, 0, 1])
    with pytest.raises(ValueError, match="unbounded"):
        monoslice.gap([[1, -1]], [-1, 0])


@pytest.mark.parametrize(
    "line",
    [
        "random 3 4 9",
        "generic 3 4",
        "nongeneric 3 4",
        "squarefree 8 4",
        "small-dual 3 4",
        "sphere 3 4",
        "sets 8 4 50",
        "graph 6 4",
        "tropical-cyclic 2 4",
        "max-power 3 2",
        "path 4",
        "matching 4",
        "dual-matching 4",
        "threshold 6",
        "self-dual-fano 1",
        "frobenius 6 9 20",
        "graph-model 4",
    ],
)
def test_families_are_those_of_the_command(line):
    family, *parameters = line.split()
    printed = command("generate", family, *parameters, "--seed", 7).stdout
    assert generate(family, *map(int, parameters), seed=7) == MonomialIdeal(printed)


def test_the_command():
    ideal = generate("max-power", 3, 4)
    text = ideal.to_string("m2")
    assert command("socle", "--sort", input=text).stdout == ideal.socle(sort=True).to_string("m2")
    assert command("decompose", "--count", input=text).stdout == f"{math.comb(5, 2)}\n"
    assert command("plot", input=text).stdout == ideal.plot().svg
    assert command("--version").stdout == f"monoslice {monoslice.__version__}\n"
    assert [command(word).returncode for word in ("decompose", "nonsense")] == [1, 2]

"""Making, converting, comparing and showing ideals."""

import copy
import gzip
import pickle
from fractions import Fraction
from pathlib import Path

import numpy
import pytest
import sympy

from monoslice import MonomialIdeal, generate, hitting_sets, read_ideals

ROWS = [(2, 0), (1, 1), (0, 3)]
IDEAL = MonomialIdeal(ROWS, "x,y")
HUGE = 10**5000 + 7
x, y = sympy.symbols("x y")


class Table:
    """What a data frame looks like from outside."""

    columns = ("y", "x")

    def __array__(self, dtype=None, copy=None):
        return numpy.array(ROWS)[:, ::-1]

    def __iter__(self):
        return iter(self.columns)


@pytest.mark.parametrize(
    "source",
    [
        "x^2, x*y, y^3",
        b"x**2, x*y, y**3",
        "R = QQ[x,y]; I = monomialIdeal(x^2, x*y, y^3, x^5);",
        ["x^2", "x*y", "y^3"],
        ROWS,
        [list(map(numpy.int8, row)) for row in ROWS],
        list(numpy.array(ROWS)),
        set(ROWS),
        numpy.array(ROWS),
        numpy.array(ROWS, dtype=">u2"),
        numpy.array(ROWS, dtype=object),
        numpy.asfortranarray(ROWS),
        numpy.array(ROWS).repeat(2, axis=1)[:, ::2],
        [x**2, -3 * x * y, 0, y**3],
        [sympy.Poly(x**2, x, y), x * y, y**3],
        numpy.array(["x^2", "x*y", "y^3"]),
        sympy.groebner([x**2, x * y, y**3], x, y),
        sympy.ImmutableMatrix(ROWS),
        IDEAL.dual().dual_generators(),
        IDEAL,
        Table(),
    ],
)
def test_sources(source):
    ideal = MonomialIdeal(source, "x,y")
    assert (ideal.generators, ideal.variables) == (ROWS, ("x", "y"))


def test_variables():
    assert MonomialIdeal(iter(ROWS)).variables == ("x1", "x2")
    assert MonomialIdeal(sympy.symbols("a10 a2")).variables == ("a2", "a10")
    assert MonomialIdeal("x^2", [y, x]).generators == [(0, 2)]
    assert MonomialIdeal(IDEAL, "z,y,x").generators == [(0, 3, 0), (0, 1, 1), (0, 0, 2)]
    assert MonomialIdeal(sympy.Poly(x, y, x)).variables == ("y", "x")
    assert MonomialIdeal(x * y).generators == [(1, 1)]


def test_files(tmp_path):
    path = tmp_path / "ideal.csv.gz"
    path.write_bytes(gzip.compress(IDEAL.to_string("csv").encode()))
    assert MonomialIdeal(path) == IDEAL
    assert MonomialIdeal("ж^2".encode("cp1251"), encoding="windows-1251").variables == ("ж",)
    assert read_ideals(IDEAL.components().to_string("m2")) == IDEAL.irreducible_decomposition()
    with pytest.raises(FileNotFoundError):
        MonomialIdeal(tmp_path / "missing")


@pytest.mark.parametrize(
    "format", ["plain", "m2", "singular", "cocoa4", "4ti2", "monos", "newmonos", "csv", "json"]
)
def test_formats_round_trip(format):
    assert MonomialIdeal(IDEAL.to_string(format), "x,y", format=format) == IDEAL


def test_notices_are_warnings_at_the_call():
    with pytest.warns(UserWarning, match="no header") as caught:
        MonomialIdeal("1,2\n2,1\n", format="csv")
    assert caught[0].filename == __file__


def test_conversions():
    assert IDEAL.to_numpy().tolist() == list(map(list, ROWS))
    assert IDEAL.to_sympy() == [x**2, x * y, y**3]
    assert IDEAL.to_sympy([y, x]) == [y**2, x * y, x**3]
    assert MonomialIdeal(numpy.eye(2, dtype=bool)).generators == [(1, 0), (0, 1)]


@pytest.mark.parametrize("exponent", [255, 256, 2**32, 2**63 - 1, 2**63, 2**64 - 1])
def test_arrays_hold_every_word(exponent):
    array = numpy.array([[exponent, 1]], dtype="uint64")
    assert MonomialIdeal(array).generators == [(exponent, 1)]
    assert MonomialIdeal(array).to_numpy("uint64").tolist() == [[exponent, 1]]


def test_integers_of_any_size():
    ideal = MonomialIdeal([(HUGE, 0), (0, 2**64)])
    assert list(ideal.socle()) == [(HUGE - 1, 2**64 - 1)]
    assert ideal.components().to_numpy(object).tolist() == [[HUGE, 2**64]]
    assert ideal.components().minimize([-1, Fraction(1, 2**64)]).value == 1 - HUGE
    assert (HUGE, 0) in ideal and (HUGE - 1, 0) not in ideal
    assert ideal.degree() == HUGE * 2**64
    assert MonomialIdeal(ideal.to_string()) == ideal
    with pytest.raises(OverflowError, match="dtype=object"):
        ideal.components().to_numpy()


def test_an_array_overflows_only_by_what_it_holds():
    assert MonomialIdeal([(127,), (HUGE,)]).components().to_numpy("int8").tolist() == [[127]]
    for exponent, dtype in [(128, "int8"), (2**63, "int64"), (2, bool)]:
        with pytest.raises(OverflowError):
            MonomialIdeal([(exponent,)]).components().to_numpy(dtype)


def test_zero_and_unit_ideals():
    zero, unit = MonomialIdeal([], "x,y"), MonomialIdeal("1", "x,y")
    assert zero == MonomialIdeal(numpy.empty((0, 2))) == MonomialIdeal([sympy.S.Zero])
    assert (list(zero.components()), list(unit.components())) == ([(0, 0)], [])
    assert zero.components() and not unit.components()
    assert (zero.to_numpy().shape, unit.socle().to_numpy(object).shape) == ((0, 2), (0, 2))
    assert (zero.dimension(), unit.dimension(), unit.smallest_prime()) == (2, -1, None)
    assert unit.components().maximize() is None
    assert MonomialIdeal([]).components().to_numpy().shape == (1, 0)
    assert (list(hitting_sets([])), list(hitting_sets([[]]))) == ([frozenset()], [])


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: MonomialIdeal([[1, 2.0]]), TypeError, r"\[0\]\[1\] must be an integer, not float"),
        (lambda: MonomialIdeal([[Fraction(1, 2)]]), TypeError, "not Fraction"),
        (lambda: MonomialIdeal([[sympy.Float(2)]]), TypeError, "not Float"),
        (lambda: MonomialIdeal([[1], [-1]]), ValueError, r"\[1\]\[0\] must not be negative"),
        (lambda: MonomialIdeal([[-HUGE]]), ValueError, "negative"),
        (lambda: MonomialIdeal([[1, 2], [1]]), ValueError, "row 1 has 1 exponents"),
        (lambda: MonomialIdeal([{1, 2}]), TypeError, "row 0 must be a sequence, not set"),
        (lambda: MonomialIdeal([1, 2]), TypeError, "row 0 must be a sequence, not int"),
        (lambda: MonomialIdeal(None), TypeError, "NoneType"),
        (lambda: MonomialIdeal(numpy.ones((1, 2))), TypeError, "float64"),
        (lambda: MonomialIdeal(numpy.array([[0, -1]])), ValueError, r"\[0\]\[1\]"),
        (lambda: MonomialIdeal(numpy.array([[1.5]], object)), TypeError, "float"),
        (lambda: MonomialIdeal(numpy.array([1, 2])), ValueError, "shape"),
        (lambda: MonomialIdeal(numpy.ma.array([[1]], mask=True)), ValueError, "masked"),
        (lambda: MonomialIdeal(numpy.array(ROWS), "x"), ValueError, "2 columns"),
        (lambda: MonomialIdeal([x + y]), ValueError, "not a monomial"),
        (lambda: MonomialIdeal([x / y]), ValueError, "not a monomial"),
        (lambda: MonomialIdeal([x**2.0]), ValueError, "not a monomial"),
        (lambda: MonomialIdeal([x * sympy.Symbol("x", real=True)]), ValueError, "two different"),
        (lambda: MonomialIdeal([x * y], "x"), ValueError, "y is not one of the variables"),
        (lambda: MonomialIdeal("x^2, x^-1"), ValueError, "line 1, column"),
        (lambda: MonomialIdeal("(x)\n(y)"), ValueError, "read_ideals"),
        (lambda: MonomialIdeal("x", format="tex"), ValueError, "unknown format"),
        (lambda: MonomialIdeal(ROWS, ["x", "x"]), ValueError, "repeated"),
        (lambda: MonomialIdeal(ROWS, {"x", "y"}), TypeError, "not set"),
        (lambda: IDEAL.components(limit=-1), ValueError, "limit"),
        (lambda: IDEAL.components(limit=1.0), TypeError, "limit"),
        (lambda: IDEAL.components(threads=0), ValueError, "threads"),
        (lambda: IDEAL.components(strategy="best"), ValueError, "median"),
        (lambda: IDEAL.components().to_numpy(float), TypeError, "dtype"),
        (lambda: IDEAL.components().maximize([0.1, 1]), TypeError, "must be exact"),
        (lambda: IDEAL.components().maximize(["1/0", 1]), ValueError, "not a rational"),
        (lambda: IDEAL.components().maximize([1]), ValueError, "expected 2 entries"),
        (lambda: IDEAL.components(limit=1).maximize(), ValueError, "limit"),
        (lambda: IDEAL.dual((1, 3)), ValueError, "too small"),
        (lambda: IDEAL.dual(0), ValueError, "not 0"),
        (lambda: IDEAL.hilbert_numerator([1, 0]), ValueError, "positive"),
        (lambda: IDEAL.euler_characteristic(), ValueError, "not squarefree"),
        (lambda: IDEAL.to_string("sets"), ValueError, "exponent above 1"),
        (lambda: (1.5, 1) in IDEAL, TypeError, "float"),
        (lambda: (1,) in IDEAL, ValueError, "expected 2 entries"),
        (lambda: IDEAL + 1, TypeError, "unsupported operand"),
        (lambda: IDEAL.colon("x"), TypeError, "not str"),
        (lambda: IDEAL**-1, ValueError, "negative"),
        (lambda: IDEAL.verify([IDEAL]), ValueError, "not irreducible"),
        (lambda: MonomialIdeal(__file__), ValueError, "pathlib.Path"),
        (lambda: MonomialIdeal("xy"), ValueError, "variables='x,y,z'"),
        (lambda: hitting_sets(numpy.eye(3, dtype=int)), TypeError, "incidence"),
        (lambda: hitting_sets(["a b"]), TypeError, "set 0"),
        (lambda: hitting_sets([[[1]]]), TypeError, "unhashable"),
        (lambda: generate("path"), TypeError, "vertices"),
        (lambda: generate("path", -1), ValueError, "negative"),
        (lambda: generate("tree", 3), ValueError, "matching"),
    ],
)
def test_bad_input(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_membership():
    assert all(m in IDEAL for m in ["x^2*y", (0, 3), x * y, numpy.array([2, 0]), 0, "0"])
    assert not any(m in IDEAL for m in ["y^2", [1, 0], y, 1, "1", sympy.S.One])
    assert "1" not in MonomialIdeal("x")


def test_variables_are_matched_by_name():
    a, b = MonomialIdeal("y^2"), MonomialIdeal("x")
    assert a & b == b & a == MonomialIdeal("x*y^2")
    assert (a + b).variables == ("y", "x")
    assert len({IDEAL, MonomialIdeal(IDEAL, "z,y,x"), MonomialIdeal(ROWS)}) == 2
    assert a * b < a <= a < a + b and a + b > b >= b and not a <= b
    assert IDEAL != "x^2, x*y, y^3"


def test_immutable():
    with pytest.raises(AttributeError):
        IDEAL.variables = ("a", "b")
    IDEAL.generators.clear()
    IDEAL.to_numpy()[:] = 0
    assert IDEAL.generators == ROWS


def test_pickle():
    for ideal in [IDEAL, MonomialIdeal([(HUGE, 0)], ["a b", "\n"]), MonomialIdeal([], "x")]:
        for twin in [pickle.loads(pickle.dumps(ideal)), copy.deepcopy(ideal)]:
            assert (twin.generators, twin.variables) == (ideal.generators, ideal.variables)
    for results in [IDEAL.dual_generators((4, 4), limit=1), hitting_sets([[1, 2], [3]])]:
        assert list(pickle.loads(pickle.dumps(results))) == list(results)


def test_pickles_of_the_first_release_open():
    stored = b"cmonoslice._ideal\n_restore\n((((I1\nI2\ntll(Vx\nVy\nttR."
    assert pickle.loads(stored).generators == [(0, 2)]


def test_pickled_results_of_the_first_release_open():
    stored = pickle.loads((Path(__file__).parent / "fixtures/results-1.pickle").read_bytes())
    *listings, optimum, witness, picture = stored
    assert list(map(list, listings)) == [
        [(2, 1), (1, 3)],
        [(1, 0), (0, 2)],
        [(4, 2), (3, 4)],
        [frozenset({2})],
    ]
    assert (optimum.value, optimum.solutions) == (Fraction(9, 4), [(2, 1)])
    assert (witness.gap, witness.right_hand_side) == (Fraction(76, 15), (10, 114))
    assert picture.svg == "<svg/>"


def test_repr_is_short():
    rings = [["x10", "x2"], ["x2", "x10"], ["ab", "cd"], ["x_1", "x_(1,2)"], ["x", "x2"]]
    named = [MonomialIdeal(ROWS, names) for names in rings]
    assert repr(MonomialIdeal([[1, 2]], ["a*b", "1"])).endswith(" 'a*b'*'1'^2>")
    for ideal in [*named, MonomialIdeal("y", "y,x"), MonomialIdeal([], "x"), MonomialIdeal("1")]:
        twin = eval(repr(ideal))
        assert (twin.generators, twin.variables) == (ideal.generators, ideal.variables)
    long = [
        generate("path", 5000),
        MonomialIdeal([[1] * 5000]),
        MonomialIdeal([[HUGE]]),
        MonomialIdeal([[1]], ["n" * 5000]),
    ]
    assert all(len(repr(i)) < 250 and len(i._repr_latex_()) < 900 for i in long)
    assert "4999 generators in 5000 variables" in repr(long[0])
    assert "10000...00007" in repr(long[2])


def test_latex():
    ideal = MonomialIdeal([[2, 1, 0, 0], [0, 0, 1, 10]], ["x_(1,2)", "alpha", "y10", "$a_b\\"])
    assert ideal._repr_latex_() == (
        r"$\left\langle x_{1,2}^{2}\,\alpha, y_{10}\,\mathit{\$a\_b\backslash{}}^{10}"
        r" \right\rangle$"
    )

"""Short forms of an ideal, for the prompt and for notebooks."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable

from . import _native, _sympy

_GREEK = re.compile(
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau"
    "|upsilon|phi|chi|psi|omega"
)
_INDEXED = re.compile(r"([A-Za-z]+)_?(?:([0-9]+)|[(\[]([0-9]+(?:,[0-9]+)*)[)\]])")
_NAME = re.compile(r"[^\W\d_]\w*([(\[][0-9,]+[)\]])?")
_LETTER = re.compile("[A-Za-z](_?[0-9]{1,9})?")
_ESCAPES = {c: "\\" + c for c in "#$%&_{} "} | {
    "\\": r"\backslash{}",
    "^": r"{\wedge}",
    "~": r"{\sim}",
    "<": "{<}",
    ">": "{>}",
}


def _number(number: int, dots: str) -> str:
    if number < 10**30:
        return str(number)
    # Python refuses to print thousands of digits. The logarithm may be out by one.
    head = str(number // 10 ** (int(math.log10(number)) - 8))[:5]
    return f"{head}{dots}{number % 10**5:05}"


def _short(name: str) -> str:
    return name if len(name) <= 24 else name[:21] + "..."


def _fitted(parts: Iterable[str], total: int, between: str, dots: str, room: int) -> str:
    """The first parts, and dots for the rest."""
    shown: list[str] = []
    for part in parts:
        room -= len(part) + len(between)
        if room < 0 and shown:
            break
        shown.append(part)
    return between.join(shown + [dots] * (len(shown) < total))


def _generators(
    ideal: _native.Ideal, power: Callable[[int, int], str], times: str, dots: str, room: int
) -> str:
    def monomial(row: list[tuple[int, int]]) -> str:
        return _fitted((power(i, e) for i, e in row), len(row), times, dots, room) or "1"

    return _fitted(map(monomial, ideal.sparse(room // 3)), ideal.size(), ", ", dots, room) or "0"


def plain(ideal: _native.Ideal, names: tuple[str, ...]) -> str:
    def power(i: int, e: int) -> str:
        name = _short(names[i]) if _NAME.fullmatch(names[i]) else repr(_short(names[i]))
        return name + (f"^{_number(e, '...')}" if e > 1 else "")

    text = _generators(ideal, power, "*", "...", 100)
    if "..." not in text and len(names) <= 12 and all(map(_NAME.fullmatch, names)):
        letters = all(map(_LETTER.fullmatch, names))
        if letters and all(ideal.lcm()) and list(names) == sorted(names, key=_sympy.natural_order):
            return f"MonomialIdeal({text!r})"
        if len(ring := repr(list(names))) <= 80:
            return f"MonomialIdeal({text!r}, variables={ring})"
    counts = f"{ideal.size()} generator{'s' * (ideal.size() != 1)}"
    counts += f" in {len(names)} variable{'s' * (len(names) != 1)}"
    return f"<MonomialIdeal with {counts}: {text}>"


def _symbol(word: str) -> str:
    if _GREEK.fullmatch(word):
        return "\\" + word
    if len(word) == 1 and word.isalpha():
        return word
    escaped = (_ESCAPES.get(c, c if c.isprintable() else "?") for c in _short(word))
    return r"\mathit{" + "".join(escaped) + "}"


def _latex_name(name: str) -> str:
    if len(name) <= 24 and (indexed := _INDEXED.fullmatch(name)):
        return f"{_symbol(indexed[1])}_{{{indexed[2] or indexed[3]}}}"
    return _symbol(name)


def latex(ideal: _native.Ideal, names: tuple[str, ...]) -> str:
    # x1 and x_1 must not look the same.
    distinct = len(names) > 1000 or len(set(map(_latex_name, names))) == len(names)
    show = _latex_name if distinct else _symbol

    def power(i: int, e: int) -> str:
        return show(names[i]) + ("^{" + _number(e, r"\ldots ") + "}" if e > 1 else "")

    generators = _generators(ideal, power, r"\,", r"\ldots", 400)
    return rf"$\left\langle {generators} \right\rangle$"

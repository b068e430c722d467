"""Pictures, as an XML parser reads them."""

from xml.etree import ElementTree

import pytest

from monoslice import MonomialIdeal, generate

SVG = "{http://www.w3.org/2000/svg}"


def texts(ideal, tag):
    root = ElementTree.fromstring(ideal.plot()._repr_svg_())
    tags = {element.tag.removeprefix(SVG) for element in root.iter()}
    assert tags <= {"svg", "rect", "path", "circle", "title", "text", "tspan"}
    return ["".join(element.itertext()) for element in root.iter(SVG + tag)]


@pytest.mark.parametrize("variables", [2, 3])
def test_names_stay_text(variables):
    names = ["</text><script>&amp;\"'", "]]>\x00\uffff\u202e", "速度"][:variables]
    shown = texts(MonomialIdeal([[1] * variables], names), "text")
    assert {names[0], "]]>\ufffd\ufffd\ufffd", *names[2:]} <= set(shown)


@pytest.mark.parametrize("variables", [2, 3])
@pytest.mark.parametrize("seed", range(10))
def test_every_corner_has_a_dot(variables, seed):
    ideal = generate("sphere", variables, 1 + seed**2, seed=seed)
    kinds = [title.split()[0] for title in texts(ideal, "title") if " " in title]
    assert kinds.count("generator") == len(ideal.generators)
    assert kinds.count("component") == ideal.components().count()


def test_large_exponents_have_true_labels():
    ideal = MonomialIdeal([[3**60, 0, 0], [999, 1, 1], [0, 10**5000 + 1, 0]])
    assert {str(3**60), "999", "100000…000001 (5001 digits)"} <= set(texts(ideal, "text"))


def test_zero_and_unit_ideals():
    for variables in ["x,y", "x,y,z"]:
        assert "component (0)" in texts(MonomialIdeal("0", variables), "title")
        assert "generator 1" in texts(MonomialIdeal("1", variables), "title")


def test_save(tmp_path):
    picture = MonomialIdeal("x*y").plot()
    picture.save(tmp_path / "a.svg")
    assert (tmp_path / "a.svg").read_text("utf-8") == picture.svg
    assert len(repr(picture)) < 60


def test_other_numbers_of_variables():
    with pytest.raises(ValueError, match="2 or 3 variables, but the ring has 4"):
        MonomialIdeal("a*b, c*d").plot()

"""Which true masses a printed one can stand for. The true masses are Unimod's."""

from decimal import Decimal

import pytest

from modchem import ModchemError, assign
from modchem.chemistry.printed_mass import (
    NUMBER,
    check_tolerance,
    decimals_of,
    printed,
    printed_like,
    read_mass,
    same_mass,
)

CARBAMIDOMETHYL, OXIDATION, AMMONIA_LOSS = 57.021464, 15.994915, -17.026549
ITRAQ8PLEX, TMTPRO = 304.205360, 304.207146


@pytest.mark.parametrize(
    ("text", "low", "high"),
    [
        ("15.99", 15.985, 16.0),  # rounded, or cut short
        ("-17.02", -17.03, -17.015),  # cutting goes towards zero
        ("0.98", 0.975, 0.99),
        ("0.00", -0.005, 0.01),
        ("42.0", 41.95, 42.1),
        ("42", 41.5, 42.9),  # nobody cuts 42.95 to 42
        ("-18", -18.9, -17.5),
        ("4.2010e1", 42.0095, 42.011),
    ],
)
def test_the_digits_set_the_window_and_element_tables_widen_it(text, low, high):
    assert read_mass(text).window(0) == pytest.approx((low, high), abs=1e-9)
    assert read_mass(text).window() == pytest.approx((low - 0.0004, high + 0.0004), abs=1e-9)


def test_a_tolerance_replaces_the_digits_and_the_drift():
    mass = read_mass("16", 0.25)
    assert mass.window() == (15.75, 16.25)
    assert [mass.fits(true) for true in (15.74, 15.75, 16.25, 16.26)] == [False, True, True, False]


def test_carbamidomethyl_is_not_57_03():
    fitting = [t for t in ("57.01", "57.02", "57.03") if read_mass(t).fits(CARBAMIDOMETHYL)]
    assert fitting == ["57.02"]
    assert read_mass("57.03").fits(CARBAMIDOMETHYL, drift=0.004)


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("57.02", CARBAMIDOMETHYL, True),
        ("57.03", CARBAMIDOMETHYL, False),
        ("57.02", "57.0305", True),  # cut short, and half a millidalton off
        ("16", OXIDATION, True),
        ("15", OXIDATION, False),
        ("9.01", "9.0", True),
        ("15.99", "15.990", True),
        ("-17.02", AMMONIA_LOSS, True),
        ("-17.04", AMMONIA_LOSS, False),
        ("304.2", TMTPRO, True),
        ("304.204500", ITRAQ8PLEX, True),
        (ITRAQ8PLEX, TMTPRO, False),
    ],
)
def test_two_masses_are_compared_by_the_rougher(one, other, same):
    assert same_mass(one, other) is same_mass(other, one) is same


@pytest.mark.parametrize(
    ("label", "mass", "name"),
    [
        ("iTRAQ8plex", "304.207146", None),  # TMTpro's mass
        ("TMTpro", "304.205360", None),  # and the reverse
        ("iTRAQ8plex", "304.206310", "iTRAQ8plex"),  # 0.00095 off
        ("iTRAQ8plex", "304.206410", None),  # 0.00105 off
        (None, "304.205740", "iTRAQ8plex"),  # 0.00038 off
        (None, "304.205780", None),  # 0.00042 off
    ],
)
def test_the_tolerance_parts_itraq8plex_from_tmtpro(label, mass, name):
    assert assign(label, mass=mass, residues="K").name == name


@pytest.mark.parametrize(("mass", "status"), [("57.0542", "assigned"), ("57.0546", "conflict")])
def test_an_average_mass_may_be_three_thousandths_off(mass, status):
    """Unimod's average mass of Carbamidomethyl is 57.0513."""
    assert assign("Carbamidomethyl", mass=mass).status == status


@pytest.mark.parametrize(
    ("text", "tolerance", "rough", "precise"),
    [
        ("42", None, True, False),
        ("42.0", None, True, False),
        ("42.01", None, False, False),
        ("42.011", None, False, True),
        ("42", 0.026, True, False),
        ("42", 0.024, False, False),
        ("42", 0.0026, False, False),
        ("42", 0.0024, False, True),
    ],
)
def test_two_decimals_are_not_rough_and_three_are_precise(text, tolerance, rough, precise):
    mass = read_mass(text, tolerance)
    assert (mass.rough, mass.precise) == (rough, precise)


@pytest.mark.parametrize(
    ("text", "unit"),
    [("16.0000", 1), ("16.0", 1), ("-17.0300", 0.01), ("+42.0470", None), ("160", None)],
)
def test_zeros_at_the_end_may_be_padding(text, unit):
    unpadded = read_mass(text).unpadded()
    assert (unpadded and unpadded.unit) == unit
    assert read_mass(text, 0.01).unpadded() is None


@pytest.mark.parametrize(
    ("given", "text", "value", "unit"),
    [
        (" +15.9949 ", "+15.9949", 15.9949, 1e-4),
        (15.99, "15.99", 15.99, 0.01),
        (Decimal("42.000"), "42.000", 42, 0.001),
        ("15,9949", "15.9949", 15.9949, 1e-4),
        ("15.99 Da", "15.99", 15.99, 0.01),
        ("\N{FULLWIDTH DIGIT FOUR}2", "42", 42, 1),
        ("9999999", "9999999", 9999999, 1),
    ],
)
def test_a_mass_keeps_its_digits(given, text, value, unit):
    mass = read_mass(given)
    assert (mass.text, mass.value, mass.unit) == (text, value, pytest.approx(unit))


@pytest.mark.parametrize("given", [None, "", "NA", float("nan")])
def test_a_missing_mass_is_none(given):
    assert read_mass(given) is None


@pytest.mark.parametrize("given", ["heavy", "1e7", "-1e7", "inf", "0." + "1" * 98])
def test_what_is_no_mass_is_refused_and_quoted(given):
    with pytest.raises(ModchemError) as refusal:
        read_mass(given)
    assert str(refusal.value) == f"{given[:40]!r} is not a mass; write it in daltons, as in 15.9949"


@pytest.mark.parametrize(
    ("number", "decimals"),
    [("16", 0), ("15.9949", 4), ("1.59949e1", 4), ("1.59949E+01", 4), ("5e-3", 3), ("1.6e3", 0)],
)
def test_decimals(number, decimals):
    assert decimals_of(number) == decimals


def test_a_derived_mass_has_no_more_digits_than_engines_share():
    shown = [printed_like(OXIDATION, total) for total in ("147", "147.04", "147.035400")]
    assert shown == ["16", "15.99", "15.9949"]


def test_a_number_in_a_peptide_has_no_exponent_and_no_bare_point():
    texts = ["+15.99", "-17", ".98", "16.", "1e3", "+"]
    assert [text for text in texts if NUMBER.fullmatch(text)] == ["+15.99", "-17", ".98"]


@pytest.mark.parametrize("tolerance", [-0.001, float("nan"), float("inf"), "0.01"])
def test_a_tolerance_is_a_number_that_is_not_negative(tolerance):
    for good in (None, 0, 0.5):
        check_tolerance(good)
    with pytest.raises(ModchemError, match=f"0 or more, not {tolerance!r}"):
        check_tolerance(tolerance)


def window_of(mass):
    return pytest.approx(mass.window(0)), mass.value, mass.unit


def test_what_is_worked_out_keeps_the_doubt_of_the_printed_digits():
    total = printed("147.03")  # rounded, or cut short from up to 147.04
    assert total.less(131.04).text == "+15.990000"
    assert window_of(total.less(131.04)) == ((15.985, 16.0), pytest.approx(15.99), 0.01)
    assert window_of(total.rounded().less(131.04))[0] == (15.985, 15.995)
    assert window_of(total.halved()) == ((73.5125, 73.52), 73.515, 0.01)
    both = printed("+229.163").plus(printed("-187.152"))
    assert window_of(both) == ((42.0095, 42.0125), pytest.approx(42.011), 0.001)
    assert total.less(131.04).window(0.001) == pytest.approx((15.984, 16.001))


@pytest.mark.parametrize("number", ["57.02", "-57.02"])
def test_the_reach_is_the_wider_side(number):
    assert printed(number).reach == pytest.approx(0.011)

import pytest

from parityforge import CheckError, CyclicCode, InputError, hamming, kappa1, kappa2
from parityforge.db.catalog import store_checked
from parityforge.db.entries import Checked


@pytest.fixture
def filled(catalog):
    for code in (kappa1(11), kappa1(5), kappa2(13), kappa1(13)):
        catalog.add(code)
    return catalog


def lengths(entries):
    return [entry.parameters["length"] for entry in entries]


def store_as(catalog, code, **parameters):
    return store_checked(catalog, [Checked(code, code.check().require() | parameters, {})])[0]


def test_a_code_is_kept_once_and_comes_back_whole(catalog):
    code = kappa1(7)
    catalog.add(code, name="first")
    entry = catalog.add(code, note="second")
    assert (catalog.count(), entry.name, entry.note) == (1, "first", "second")
    assert (catalog.get(code.id[:5].upper()).code.matrix("H") == code.matrix("H")).all()


def test_nothing_enters_without_passing_the_checkers(catalog, catalog_path):
    with pytest.raises(CheckError) as refusal:
        catalog.add(CyclicCode(6, [[[0], [1, 2], [3, 4]]]))
    assert refusal.value.witness["columns"]
    assert not catalog_path.exists()


def test_filters_sorting_and_paging(filled):
    assert lengths(filled.codes()) == [10, 4, 12, 12]
    assert lengths(filled.codes(sort="-length", limit=2, offset=1)) == [12, 10]
    assert lengths(filled.codes(where=["length >= 10", "redundancy=2"])) == [10, 12]
    assert filled.count(where="length<10") == 1
    assert filled.codes(family="linear") == filled.codes(limit=0) == []


def test_a_bound_meets_only_the_conditions_that_it_proves(catalog):
    code = kappa1(7)
    store_as(catalog, code, distance={"lower": 2, "upper": 4})
    met = [
        c for c in (">=2", ">=3", "=2", "=3", "<=3", "<=4") if catalog.count(where="distance" + c)
    ]
    assert met == [">=2", "<=4"]
    store_as(catalog, code, distance=3)
    store_as(catalog, code, distance={"lower": 1, "upper": 6})
    assert catalog.get(code.id).parameters["distance"] == 3


def test_huge_integers_stay_exact(catalog):
    assert store_as(catalog, kappa1(7), messages=3**700).parameters["messages"] == 3**700
    assert catalog.count(where="messages>1e300") == 1


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"family": "cyclical"}, "cyclical"),
        ({"where": "lenght=4"}, "lenght"),
        ({"where": "length~4"}, "length~4"),
        ({"sort": "beauty"}, "beauty"),
        ({"run": 7}, "no run 7"),
        ({"run": 10**30}, "no run 1000"),
        ({"limit": -1}, "negative"),
    ],
)
def test_a_bad_query_names_its_cause(filled, options, named):
    with pytest.raises(InputError, match=named):
        filled.codes(**options)


def test_a_prefix_must_name_one_code(catalog):
    ids = [catalog.add(kappa1(p)).id for p in (5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43)]
    shared = next(one[0] for one in ids if sum(other[0] == one[0] for other in ids) > 1)
    with pytest.raises(InputError, match="Several codes"):
        catalog.get(shared)
    for unknown in ("", "%", "0" * 32):
        with pytest.raises(InputError, match="No code"):
            catalog.get(unknown)


@pytest.mark.parametrize("sort", ["added", "-added", "id", "-family", "length", "-rows", "rows"])
@pytest.mark.parametrize("where", [[], ["length>4"], ["length>4", "distance=3"]])
@pytest.mark.slow
def test_every_page_is_a_slice_of_the_sorted_whole(catalog, sort, where):
    made = [hamming(3), kappa1(11), hamming(2), kappa1(5), hamming(4), kappa2(13), kappa1(13)]
    entries = [catalog.add(code) for code in made]
    name = sort.removeprefix("-")
    rows = [
        entry.parameters | {"id": entry.id, "family": entry.family, "added": place}
        for place, entry in enumerate(entries)
    ]
    rows = [row for row in rows if not where or row["length"] > 4]
    rows = [row for row in rows if len(where) < 2 or row["distance"] == 3]
    keyed = sorted((r for r in rows if name in r), key=lambda r: r[name], reverse=name != sort)
    expected = [row["id"] for row in keyed + [row for row in rows if name not in row]]
    assert catalog.count(where=where) == len(expected)
    for offset in range(9):
        for limit in (1, 3, 9):
            page = catalog.codes(where=where, sort=sort, limit=limit, offset=offset)
            assert [entry.id for entry in page] == expected[offset : offset + limit]

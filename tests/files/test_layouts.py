"""Tables as other programs export them: each is read rightly, or flagged with its mend."""

import io
import random
import warnings
from fractions import Fraction

import numpy as np
import openpyxl
import pandas as pd
import pytest

import fairrounds
from fairrounds import InputError, InputWarning

ROWS = [[-2, -7, -4], [-5, -1, -8]]
NAMED = {
    "Ida": {"oven": -2, "lawn": -7, "car": -4},
    "Jon": {"oven": -5, "lawn": -1, "car": -8},
}
LINES = [(agent, item, value) for agent, row in NAMED.items() for item, value in row.items()]


def long(header, pattern):
    lines = (pattern.format(*line, n=n) for n, line in enumerate(LINES))
    return "\n".join([header, *lines])


def wide(header, pattern):
    rows = ((agent, ",".join(map(str, row.values()))) for agent, row in NAMED.items())
    return "\n".join([header, *(pattern.format(*row, n=n + 1) for n, row in enumerate(rows))])


def sheet(rows, change):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def values(table):
    return [list(row.values()) for row in table.values()]


CLEAN_WITH_NAMES = {
    "long": long("person,task,score", "{},{},{}"),
    "long-other-words": long("wer,was,wieviel", "{},{},{}"),
    "long-items-first": long("chore,cost,worker", "{1},{2},{0}"),
    "long-index": long(",who,variable,value", "{n},{},{},{}"),
    "long-no-header": long("", "{},{},{}"),
    "long-stacked": long(",,0", "{},{},{}"),
    "long-dated": long("when,user,item,rating", "2026-01-0{n} 10:00,{},{},{}"),
    "long-merged": sheet(
        [["agent", "item", "value"], *LINES],
        lambda cells: [cells.merge_cells(area) for area in ("A2:A4", "A5:A7")],
    ),
    "names-last": wide("oven,lawn,car,wer", "{1},{0}"),
    "index": wide("Unnamed: 0,name,oven,lawn,car", "{n},{},{}"),
    "id-and-name": wide("ID,Name,oven,lawn,car", "70{n},{},{}"),
    "r-table": wide("oven lawn car", "{} {}").replace(",", " "),
    "form": wide(
        "Zeitstempel,E-Mail,Wer?,Wie gern? [oven],Wie gern? [lawn],Wie gern? [car]",
        "0{n}.03.2026 9:15:00,u{n}@example.org,{},{}",
    ),
    "merged-title": sheet(
        [["Chores"], ["", *NAMED["Ida"]], *([a, *row.values()] for a, row in NAMED.items())],
        lambda cells: cells.merge_cells("A1:D1"),
    ),
}
CLEAN_VALUES = {
    "series-header": ("good one,good two\n4,9\n6,2\n", [[4, 9], [6, 2]]),
    "series-names": ("Player A,4,9\nPlayer B,6,2\n", [[4, 9], [6, 2]]),
    "no-names-column": ("oven,lawn\n-4,-9\n-6,-2\n", [[-4, -9], [-6, -2]]),
    "no-header": ("Ida,-4,-9\nJon,-6,-2\n", [[-4, -9], [-6, -2]]),
    "shape": ("2,3\n-2,-7,-4\n-5,-1,-8\n", ROWS),
    "spliddit": ("2 2\n\n 400\t 600\n 900\t 100\n\n1 2", [[400, 600, 600], [900, 100, 100]]),
    "long-ids": ("user_id,item_id,bid\n7,1,3\n7,2,5\n9,1,8\n9,2,2\n", [[3, 5], [8, 2]]),
    "small-numbers": ("1,2\n1,2\n1,1\n", [[1, 2], [1, 2], [1, 1]]),
    "rankings": ("1,2,3,4,5\n5,3,1,2,4\n", [[1, 2, 3, 4, 5], [5, 3, 1, 2, 4]]),
    "chance-sum": (",o1,o2,o3\nIda,3,5,8\nJon,4,2,6\n", [[3, 5, 8], [4, 2, 6]]),
    "house": (",house,car\nIda,250000,900\nJon,310000,700\n", [[250000, 900], [310000, 700]]),
    "corner-like-names": ("agent/item,1,2\nagent1,4,9\nagent2,6,2\n", [[4, 9], [6, 2]]),
    "a-name-like-a-gap": ("agent,a\nNA,1\nNone,2\n", [[1], [2]]),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", CLEAN_WITH_NAMES)
def test_a_layout_is_read_without_a_warning(read, name):
    assert read(CLEAN_WITH_NAMES[name]) == NAMED


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", CLEAN_VALUES)
def test_plain_values_are_read_without_a_warning(read, name):
    content, rows = CLEAN_VALUES[name]
    assert values(read(content)) == rows


GRID = "1,1,-2\n1,2,-7\n1,3,-4\n2,1,-5\n2,2,-1\n2,3,-8\n"
SHEET = [["", "oven", "lawn", "car", "old"], ["Ida", -2, -7, -4, 3], ["Jon", -5, -1, -8, 6]]
# The content; whether it is refused; the mend that the message names; that mend.
FLAGGED = {
    "sum-row": (wide(",oven,lawn,car", "{},{}") + "\nYhteensä,-7,-8,-12", 0, "--skip", "Yhteensä"),
    "mean-row": (wide(",oven,lawn,car", "{},{}") + "\nMedia,-3.5,-4,-6", 0, "--skip", "Media"),
    "sum-column": (",oven,lawn,car,Yht\nIda,-2,-7,-4,-13\nJon,-5,-1,-8,-14", 0, "--skip", "Yht"),
    "margins": (
        ",oven,lawn,car,Kaikki\nIda,-2,-7,-4,-13\nJon,-5,-1,-8,-14\nKaikki,-7,-8,-12,-27",
        *(1, "--skip", "Kaikki"),
    ),
    "identifiers": (wide("name,Matrikel,oven,lawn,car", "{},88{n}3,{}"), 0, "--skip", "Matrikel"),
    "parts": (wide("name,oven,lawn,car,Pensum", "{},{},0.{n}"), 0, "--skip", "Pensum"),
    "attribute": (wide("name,Age,oven,lawn,car", "{},3{n},{}"), 0, "--skip", "Age"),
    "remarks": (wide("name,oven,lawn,car,notes", "{},{},none {n}"), 0, "--skip", "notes"),
    "words-among-values": ("name,a,b,c,d\nIda,-2,no,-7,-4\nJon,-5,no,-1,-8", 1, "--skip", "b"),
    "hidden": (
        sheet(SHEET, lambda cells: setattr(cells.column_dimensions["E"], "hidden", True)),
        *(0, "--skip", "old"),
    ),
    "counting-header": ("0,1,2\n-2,-7,-4\n-5,-1,-8", 0, "--header", True),
    "counting-from-1": ("1,2,3\n-2,-7,-4\n-5,-1,-8", 0, "--header", True),
    "counting-column": ("0,-2,-7,-4\n1,-5,-1,-8", 0, "--names", "1"),
    "numbered-names": ("Nr,oven,lawn,car\n4,-2,-7,-4\n9,-5,-1,-8", 1, "--names", "Nr"),
    "values-as-names": ("name tags,lawn,car\n-2,-7,-4\n-5,-1,-8", 0, "--names", ""),
    "values-as-header": ("Student,-2,-7,-4\nTutor,-5,-1,-8", 0, "--no-header", False),
    "bare-long": (GRID, 0, "--names", "1"),
    "long-or-wide": ("u,i,r\n" + GRID, 1, "--names", "u"),
    "items-as-rows": ("Shift,Ida,Jon\na,-2,-5\nb,-7,-1\nc,-4,-8", 0, "--transpose", True),
    "named-the-other-way": (
        ",agent1,agent2\nitem1,-2,-5\nitem2,-7,-1\nitem3,-4,-8",
        *(0, "--transpose", True),
    ),
}


@pytest.mark.parametrize("name", FLAGGED)
def test_a_doubt_names_the_option_that_mends_it(read, name):
    content, refused, flag, value = FLAGGED[name]
    with pytest.raises(InputError, match=flag) if refused else pytest.warns(match=flag):
        read(content)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert values(read(content, **{flag.split("-")[-1]: value})) == ROWS


def test_a_shape_that_may_be_an_agent_is_read_as_one_with_a_warning(read):
    with pytest.warns(InputWarning, match="shape.*--header"):
        assert values(read("2 2\n7 1\n4 6\n")) == [[2, 2], [7, 1], [4, 6]]
    assert values(read("2 2\n7 1\n4 6\n", header=True)) == [[7, 1], [4, 6]]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (long("agent,item,value", "{},{},{}") + "\nIda,car,3", {}, "'Ida' values 'car' twice"),
        (long("agent,item,value", "{},{},{}") + "\nKim,car,3", {}, "no line.*'oven' to 'Kim'"),
        (long("agent,item,min,max", "{},{},{},9"), {}, "any of.*--skip"),
        ("agent,a,b\nIda,NA,2\n", {"costs": True}, "0 makes a chore free, and is no ban"),
        ("agent,a,b\nIda,1,5 min\nJon,2,9 min\n", {}, "C2.*finite"),
        ("agent,a,b\nIda,1,#N/A\n", {"missing": 0}, "C2.*finite"),
        ("agent,a,b\nIda,1,03-Jan\n", {}, "C2.*date"),
        ("agent,a\nIda,1\n", {"skip": "b"}, "--skip.*'b'"),
        ("agent,a\nIda,1\n", {"names": "b"}, "--names.*'b'"),
        ("agent,a\nIda,1\n", {"scores": "borda"}, "PrefLib"),
        (sheet(SHEET, lambda cells: cells.merge_cells("B3:C3")), {"missing": 0}, "C3.*merged"),
    ],
    ids=range(11),
)
def test_refusals(read, content, options, cause):
    with pytest.raises(InputError, match=cause):
        read(content, **options)


def test_two_spellings_of_a_name_in_a_long_table_are_pointed_out(read):
    with pytest.warns(InputWarning, match="'IDA' is not 'Ida'"):
        read(long("agent,item,value", "{},{},{}").replace("Ida,car", "IDA,car"), missing=0)


def test_gaps_in_objects():
    frame = pd.DataFrame({"a": [1, np.nan], "b": pd.array([pd.NA, 2**60 + 1], dtype="Int64")})
    assert values(fairrounds.read_utilities(frame, missing=7)) == [[1, 7], [7, 2**60 + 1]]
    with pytest.raises(InputError, match="missing"):
        fairrounds.read_utilities(frame)


def test_every_call_takes_the_reading_options():
    table, options = {"oven": {"Ida": 3, "Jon": None}}, {"transpose": True, "costs": True}
    options |= {"missing": 0}
    answer = fairrounds.solve(table, 2, **options)
    assert answer.counts == {"Ida": {"oven": 0}, "Jon": {"oven": 2}}
    assert fairrounds.audit(table, answer.schedule, **options)
    assert fairrounds.spectrum(table, 2, **options).exists == [1, 2]


def random_frame(chance):
    agents = chance.sample(["Ida", "Jon", "Kim", "Lou", "Max"], chance.randint(2, 4))
    items = chance.sample(["oven", "lawn", "car", "attic", "pool"], chance.randint(2, 4))
    low, high, scale = chance.choice([(0, 5, 1), (-9, -1, 1), (1, 999, 1), (-999, 999, 100)])
    rows = [[chance.randint(low, high) for _ in items] for _ in agents]
    frame = pd.DataFrame(rows, index=agents, columns=items)
    return frame if scale == 1 else frame / scale


def layouts(frame):
    """The frame in each shape, with whether its index holds labels."""
    numbered = pd.DataFrame(frame.to_numpy())
    named = frame.rename_axis(index="agent", columns="item")
    melted = named.reset_index().melt("agent")
    by_number = numbered.rename_axis(index="agent_id", columns="item_id").stack().rename("value")
    yield from ((shape, True) for shape in (frame, named, numbered, named.stack().to_frame("x")))
    yield frame.stack().to_frame(), True
    for shape in (frame.reset_index(), named.reset_index(), melted, by_number.reset_index()):
        yield shape, False
    yield frame.reset_index(drop=True), False


def saved(shape, chance):
    """The saved bytes, with whether a file of that kind can tell rows from columns."""
    for index in (True, False):
        for header in (True, False):
            yield shape.to_csv(index=index, header=header, sep=chance.choice(",;\t")), index, True
    index = chance.random() < 0.5
    shape.to_excel(stream := io.BytesIO(), index=index)
    yield stream.getvalue(), index, True
    flat = shape if shape.index.nlevels == 1 else shape.reset_index()
    for orient in ("columns", "index", "records", "split", "values"):
        indexed = orient in ("columns", "index", "split") or flat is not shape
        yield flat.to_json(orient=orient), indexed, orient not in ("columns", "values")
    yield flat.to_json(orient="records", lines=True), flat is not shape, True
    with_text = shape.rename(columns=lambda name: "who" if name == "index" else str(name))
    yield with_text.to_json(orient="table"), True, True


@pytest.mark.parametrize("seed", range(12))
def test_a_data_frame_in_any_layout_is_read_back_or_flagged(read, cli, tmp_path, seed):
    chance = random.Random(seed)
    frame = random_frame(chance)
    rows = [[Fraction(str(value)) for value in row] for row in frame.to_numpy().tolist()]
    equal = tried = 0
    for shape, labelled in layouts(frame):
        for content, indexed, can_tell in [(shape, True, True), *saved(shape, chance)]:
            if labelled and not indexed and shape.shape[1] == 1:
                continue  # the file has lost whose values these are
            tried += 1
            with warnings.catch_warnings(record=True) as flags:
                warnings.simplefilter("always", InputWarning)
                try:
                    table = (fairrounds.read_utilities if content is shape else read)(content)
                except InputError:
                    continue
            equal += values(table) == rows
            if values(table) != rows and not flags:
                assert not can_tell, content
                shown = cli("solve", tmp_path / "file", "-k", 1, "--overall", "").out
                assert shown.startswith(f"Read {len(table)} agents ({next(iter(table))}, ")
    assert equal > 0.7 * tried

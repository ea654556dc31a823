import datetime
import io
import json
import zipfile
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest

import fairrounds

CLEAN = "agent,dishes,café\nZoë,-1.5,1200\nBo,0.25,1/3\n"
MEANT = {
    "Zoë": {"dishes": Fraction(-3, 2), "café": 1200},
    "Bo": {"dishes": Fraction(1, 4), "café": Fraction(1, 3)},
}
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
AS_JSON = '{"Zoë": {"dishes": -1.5, "café": 1.2e3}, "Bo": {"café": "1/3", "dishes": "25%"}}'


def workbook(*sheets, formats=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    for cell, number_format in formats:
        sheet[cell].number_format = number_format
    book.save(stream := io.BytesIO())
    return stream.getvalue()


SHEET = [["agent", "dishes", "café"], ["Zoë", -1.5, 1200], ["Bo", 0.25, "1/3"]]
SAME = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16-unmarked": CLEAN.encode("utf-16-be"),
    "decomposed": CLEAN.replace("ë", "e\u0308"),
    "old-mac": CLEAN.replace("\n", "\r"),
    "semicolons": SEMICOLONS,
    "stated-separator": "sep=;\r\n" + SEMICOLONS,
    "quoted-commas": CLEAN.replace("-1.5", '"-1,5"').replace("1200", '"1,200.0"'),
    "grouped": SEMICOLONS.replace("1200", "1\u00a0200"),
    "title": "Chores, week 3\n\n" + CLEAN.replace("agent", ""),
    "padded-title": "Chores;;\n;;\n" + SEMICOLONS,
    "empty-rows-and-columns": "".join(f",{line},,\n,,,,,\n" for line in CLEAN.split()),
    "spaces": CLEAN.replace(",", " , "),
    "minus-and-percent": CLEAN.replace("-", "\u2212").replace("0.25", "25 %"),
    "json": AS_JSON,
    "json-utf-16": f'{{"valuations": {AS_JSON}}}'.encode("utf-16"),
    "xlsx": workbook(SHEET),
    "xlsx-title": workbook([], [["Chores"], [], *([None, *row] for row in SHEET)]),
    "xlsx-formats": workbook(
        [*SHEET[:2], ["Bo", 0.25, 1 / 3]], formats=[("B3", "0%"), ("C3", "# ?/?")]
    ),
}
REFUSED = [
    ('agent,a\nAnn,"1,000"\n', r"cell B2 \(line 2, column 2\).*ambiguous"),
    ("agent;a;b\nAnn;1.000;2\n", "B2.*ambiguous"),
    ("agent,a\nAnn,03-Jan\n", "B2.*date"),
    ("agent;a\nAnn;01.03.2026\n", "B2.*date"),
    (workbook([["agent", "a"], ["Ann", datetime.datetime(2026, 1, 3)]]), "B2.*date"),
    (workbook([["agent", "a"], ["Ann", "=1+1"]]), "B2.*formula"),
    (workbook(SHEET, SHEET), "--sheet"),
    (workbook(SHEET)[:-30], "not a readable xlsx"),
    ("agent,a,b\nAnn,,2\n", "B2.*empty.*--missing"),
    ("agent,a,b\nAnn,1\n", "line 2.*ragged"),
    ("agent,a,b\nAnn,1,2\nBo,1,2,3\n", "line 3.*ragged"),
    ("agent,a,a\nAnn,1,2\n", "C1.*duplicate"),
    ("agent,a\nAnn,1\n Ann,2\n", "A3.*duplicate"),
    ("agent,a,\nAnn,1,2\n", "C1.*no name"),
    ("agent,a\nAnn,NaN\n", "B2.*NaN.*--missing"),
    ("agent,a\nAnn,-inf\n", "B2.*finite"),
    ("agent,a\nAnn,--1\n", "B2.*finite"),
    ("agent,a\nAnn,1\nBo,2\nTotal,3\n", "A4.*is a total"),
    ("Ann,1,2\nBo,2,1\n", "first row holds numbers"),
    ("oven,bins\n1,2\n3,4\n", "first column holds numbers"),
    ("агент,посуда\nАня,1\n".encode("cp1251"), "--encoding"),  # noqa: RUF001
    ("", "empty"),
    ("agent,a\n", "at least one agent"),
    ('{"Ann": {"a": 1}, "Ann": {"a": 2}}', "twice"),
    ('{"Ann": {"a": Infinity}}', "agent 'Ann', item 'a'.*finite"),
    ("[[1, 2],]", "line 1, column"),
    ("[[1e999999999]]", "digits"),
    ("agent,a\nAnn,1e999999999\n", "B2.*digits"),
    ("[" * 100_000, "nested"),
    (json.dumps([[1]] * 1_001), "1,001 agents"),
    (json.dumps([[f"1/{10**300 + d}" for d in range(5)]]), "common denominator"),
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", SAME)
def test_each_form_gives_the_clean_result(read, name):
    assert read(SAME[name]) == MEANT


@pytest.mark.parametrize(("content", "cause"), REFUSED, ids=[cause for _, cause in REFUSED])
def test_the_message_names_the_place_and_the_cause(read, content, cause):
    with pytest.raises(fairrounds.InputError, match=f"file: .*{cause}"):
        read(content)


def test_a_guessed_code_page_and_unused_keys_or_sheets_are_named(read):
    with pytest.warns(fairrounds.InputWarning, match="Windows-1252"):
        assert read(CLEAN.encode("cp1252")) == MEANT
    with pytest.warns(fairrounds.InputWarning, match="agent_capacities"):
        assert read(f'{{"agent_capacities": {{"Bo": 2}}, "valuations": {AS_JSON}}}') == MEANT
    with pytest.warns(fairrounds.InputWarning, match="only the sheet"):
        assert read(workbook([["notes"]], SHEET)) == MEANT


@pytest.mark.parametrize(
    ("content", "options", "rows"),
    [
        ("1,2\n3,4\n", {}, [[1, 2], [3, 4]]),
        ("1 2\n3  4\n", {}, [[1, 2], [3, 4]]),
        ("1,5;2\n3;4\n", {"transpose": True}, [[1.5, 3], [2, 4]]),
        ("[[1, 2, 3], [4, 5, 6]]", {"transpose": True}, [[1, 4], [2, 5], [3, 6]]),
        ('[[1.000, "1.000"]]', {"decimal": "comma"}, [[1, 1000]]),
        (",0,1\n0,5,6\n", {}, [[5, 6]]),
        (",a\nAnn,5\n", {"costs": True}, [[-5]]),
        ("[draft],a,b\nAnn,,2\n", {"missing": 0}, [[0, 2]]),
        ('agent,a\nAnn,"1,000"\n', {"decimal": "point"}, [[1000]]),
        ("agent;a;b\nAnn;1,000;1.000\n", {"decimal": "comma"}, [[1, 1000]]),
        ("agent;a;b\nAnn;1,125;2,5\n", {}, [[1.125, 2.5]]),
        ("agent,a\nАня,1\n".encode("cp1251"), {"encoding": "cp1251"}, [[1]]),  # noqa: RUF001
        (workbook([[1]], [[2]]), {"sheet": "Sheet1"}, [[2]]),
    ],
    ids=range(13),
)
def test_layouts_and_options(read, content, options, rows):
    assert [list(row.values()) for row in read(content, **options).values()] == rows


def test_a_workbook_that_unpacks_to_too_much_is_refused(read):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(129 * 2**20))
    with pytest.raises(fairrounds.InputError, match="unpacked"):
        read(stream.getvalue())


def test_standard_input_options_and_warnings_on_the_command_line(cli):
    run = cli(
        "solve",
        "-",
        "-k",
        2,
        "--costs",
        "--transpose",
        "--missing",
        0,
        "--json",
        stdin="chore,Ann,Bo\ndishes,,3\n",
    )
    assert run.json["counts"] == {"Ann": {"dishes": 2}, "Bo": {"dishes": 0}}
    Path("u.json").write_text('{"item_capacities": {"a": 2}, "valuations": {"Ann": {"a": 1}}}')
    run = cli("solve", "u.json", "-k", 1, "--json")
    assert (run.json["status"], run.err[:35]) == ("exists", "warning: ignoring 'item_capacities'")


def _outcome(rows):
    try:
        return fairrounds.read_utilities(rows)
    except fairrounds.InputError as error:
        return str(error)


@pytest.mark.parametrize(
    "rows",
    [
        [[3, -1, 0], [2, 2, 10**30]],
        [[1, 2], [3]],
        [[], []],
        [[1], []],
        [[1, True], [2, 3]],
        [[1, None], [2, 3]],
        [[1, 2], [3, 10**1_000]],
        [[1]] * 1_001,
        [[1] * 10_001] * 2,
    ],
)
def test_lists_of_ints_are_read_as_tuples_of_them_are(rows):
    assert _outcome(rows) == _outcome(tuple(map(tuple, rows)))

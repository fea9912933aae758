"""Table and scan files, as people type and save them."""

import pytest

from support import assert_fails, encode, opened, photo, pnm, run, tool, write

PICTURE = pnm(photo(24, 16))
ROWS = [[str(8 * v + u + 1) for u in range(8)] for v in range(8)]
SCRIPT = "# DC, puis détails\n0,1,2: 0-0, 0, 0;\n0: 1-63, 0, 0;\n1: 1-63, 0, 0;\n2: 1-63, 0, 0;\n"
ENCODINGS = ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32",
             "utf-32-be"]


def table(between=" ", after="\n"):
    return "".join(between.join(row) + after for row in ROWS)


def divisors(file):
    jpeg = encode(PICTURE, "-qtables", write("table", file))
    return list(opened(jpeg).quantization[0])


@pytest.mark.parametrize("text", [
    table(), table().strip(), table(",", ",\n"), table(", "), table("\t", "\r\n"), table(";"),
    table(" ", " # 99 each\r"), table(", ", ", // 99\n"), table("\xa0"), "{" + table(", ") + "};",
    '"' + table('","', '"\n"')[:-1], table(".0,", ".00\n"), table("00e-2 ", ".0000E+00\n"),
], ids=repr)
def test_layouts_of_a_table(text):
    assert divisors(text) == list(range(1, 65))


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, line_end):
    def as_saved(text):
        return text.replace("\n", line_end).encode(encoding)

    assert divisors(as_saved("# qualité 50\n" + table())) == list(range(1, 65))
    expected = tool("cjpeg", "-scans", write("clean", SCRIPT), data=PICTURE)
    assert encode(PICTURE, "-dct", "int", "-scans", write("script", as_saved(SCRIPT))) == expected


@pytest.mark.parametrize("text, words", [
    ("", ["empty"]), ("# nothing\n", ["0 numbers"]), (table() + "7", ["65 numbers", "64"]),
    (table() * 5, ["line 33", "4 tables"]), ("Luma\n" + table(), ["line 1", '"Luma"']),
    (table().replace("17", "17.5"), ["line 3", "17.5"]),
    (table().replace("17", "1.000"), ["line 3", "1.000"]),
    (table(after="\r\n").replace("17", "-17"), ["line 3", '"-17"']),
    ("１６ " * 64, ["line 1", "not ASCII"]),
], ids=lambda value: repr(value)[:30])
def test_bad_tables(text, words):
    assert_fails(run("-qtables", write("bad.txt", text), data=PICTURE), "bad.txt", *words)


@pytest.mark.parametrize("text, words", [
    ("# nothing", ["no scans"]), ("0: 0 0 0;", ["line 1", "four numbers"]),
    ("0: 0 0", ["ends", "four numbers"]), ("0 1 2: 0 0 0 0\n0: 1 63 0 0", ["line 2", "';'"]),
    ("0 1 2 3 4;", ["line 1", '"4;"']), ("Y;", ['"Y;"']), ("0;" * 101, ["100 scans"]),
    ("0; 1;", ["does not transmit all"]), ("0 1 2: 0 0 0 0; 0: 1 64 0 0", ["entry 2"]),
    ("99999999999999999999;", ["entry 1"]),
], ids=lambda value: repr(value)[:30])
def test_bad_scripts(text, words):
    assert_fails(run("-scans", write("bad.txt", text), data=PICTURE), "bad.txt", *words)


def test_an_endless_file_is_refused():
    assert_fails(run("-qtables", "/dev/zero", data=PICTURE), "/dev/zero", "limit")

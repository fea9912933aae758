"""-outdir and -inplace. A single run for each file is the judge."""

import os
import pty
import re
import signal
import subprocess
from pathlib import Path

import pytest

from support import (EXACTJPEG, assert_fails, drain, encode, noise, noise_frame, photo, pnm, read,
                     run, saved, tool, wait_until, with_markers, y4m)

PPM = pnm(photo())
JPEG = tool("cjpeg", "-quality", 95, data=PPM)
PNG = saved(photo(), "PNG")
BMP = saved(photo(), "BMP")
GIF = saved(photo(), "GIF")


def make(files, folder="in"):
    for name, data in files.items():
        path = Path(folder, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)


def tree(folder):
    return {os.path.relpath(os.path.join(parent, name), folder): read(os.path.join(parent, name))
            for parent, _, names in os.walk(folder) for name in names}


def run_many(*switches, counts):
    """`counts` are of files encoded, skipped and failed. Returns the lines before the summary."""
    result = run(*switches)
    *lines, summary = result.stderr.decode(errors="replace").splitlines()
    found = re.fullmatch(r"exactjpeg: (\d+) files?, \d+ bytes before and \d+ after, "
                         r"(\d+) skipped, (\d+) failed", summary)
    assert found and tuple(map(int, found.groups())) == counts, result.stderr
    assert (result.returncode, result.stdout) == (min(counts[2], 1), b"")
    return lines


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("switches", ["", "-web -strip", "-size 1500", "-arithmetic -quality 50"])
def test_a_tree_has_the_bytes_of_single_runs(switches, threads):
    names = {"a.JPEG": ("a.JPEG", JPEG), "no ending": ("no ending", JPEG), "b.png": ("b.jpg", PNG),
             "x/y/c.d.BMP": ("x/y/c.d.jpg", BMP), "x/scan.001": ("x/scan.001.jpg", PPM),
             "x/scan.002": ("x/scan.002.jpg", PPM), "really a png.jpeg": ("really a png.jpg", PNG),
             ".hidden/e.png": (".hidden/e.png", JPEG),
             "clip.y4m": ("clip.mjpeg", y4m([noise_frame(16, 16)] * 2))}
    make({name: data for name, (_, data) in names.items()})
    before = tree("in")
    result = run("-outdir", "new/out", "-threads", threads, *switches.split(), "in/")
    after = tree("new/out")
    assert after == {name: encode(data, *switches.split()) for name, data in names.values()}
    sizes = [sum(map(len, files.values())) for files in [before, after]]
    assert result.stderr.decode() == (
        "exactjpeg: 9 files, {} bytes before and {} after, 0 skipped, 0 failed\n".format(*sizes))
    assert (result.returncode, tree("in")) == (0, before)


NAMES = ["my%20dog.jpg", "100%.jpg", "%d.jpg", "%%s%n.jpg", "-quality", "-", " two  spaces .jpg",
         "line\nbreak.jpg", "caf\u00e9.jpg", "cafe\u0301 2.jpg", "\u72ac.jpg", "caf\udce9 3.jpg",
         "it's (1) [a]*.jpg", "back\\slash.jpg", "x" * 251 + ".jpg", "50%d off/a.jpg"]


@pytest.mark.parametrize("data", [JPEG, JPEG * 2], ids=["still", "video"])
def test_names_as_people_have_them(data):
    make(dict.fromkeys(NAMES, data))
    run_many("-outdir", "100%d", "in", counts=(len(NAMES), 0, 0))
    run_many("-inplace", "in", counts=(len(NAMES), 0, 0))
    assert tree("100%d") == tree("in") == dict.fromkeys(NAMES, encode(data))


def test_named_files_go_to_the_top():
    make({"a.png": PNG, "x/b.jpg": JPEG, "y/c.ppm": PPM})
    run_many("in/a.png", "-outd", "out", "in/x/b.jpg", "in/y", "./in/a.png", counts=(3, 1, 0))
    assert sorted(tree("out")) == ["a.jpg", "b.jpg", "c.jpg"]


def test_what_is_no_picture_is_skipped():
    others = {"notes.txt": b"notes", "BMW.txt": b"BMW for sale" * 9, "todo": b"P1 is urgent",
              "empty": b"", "._a.jpg": b"\0\5\x16\7", ".DS_Store": b"\0\0\0\1Bud1",
              "clip.mp4": b"\0\0\0\x18ftypmp42", ".exactjpeg-1-0": JPEG[:99], "moving.gif": GIF}
    make({"a.jpg": JPEG, ".git/lfs/object": JPEG, **others})
    os.mkfifo("in/pipe")
    lines = run_many("-outdir", "out", "in", counts=(1, len(others) + 1, 0))
    assert len(lines) == 1 and "skipped in/moving.gif: is GIF" in lines[0]
    assert list(tree("out")) == ["a.jpg"]


def test_in_place_touches_only_jpegs():
    others = {"b.png": PNG, "png.jpg": PNG, "c.gif": GIF, "bad.png": b"x", ".git/object": JPEG}
    make({"x/a.jpg": JPEG, **others})
    os.utime("in/x/a.jpg", (0, 1234))
    assert run_many("-inp", "-keeptime", "in", "in/x", counts=(1, 5, 0)) == []
    assert tree("in") == {"x/a.jpg": encode(JPEG), **others}
    assert os.stat("in/x/a.jpg").st_mtime == 1234
    lines = run_many("-inplace", "in/b.png", "in/c.gif", counts=(0, 2, 0))
    assert len(lines) == 2 and all("only JPEGs" in line for line in lines)
    run_many("-repack", "-outdir", "out", "in", counts=(1, 4, 0))


@pytest.mark.parametrize("threads", [1, 3])
def test_bad_files_are_named_and_the_rest_go_on(threads):
    make({"a.jpg": JPEG[:-200], "b.jpg": JPEG, "c.jpg": b"", "d.png": b"<html>", "e.txt": b"text",
          "f.pgm": pnm(photo()[..., 0])})
    lines = run_many("-outdir", "out", "-rgb", "-threads", threads, "in/missing", "-", "/dev/null",
                     *Path("in").iterdir(), counts=(1, 0, 8))
    for name, cause in [("in/a.jpg", "truncated"), ("in/c.jpg", "empty"), ("in/d.png", "not PNM"),
                        ("in/e.txt", "not PNM"), ("in/f.pgm", "-rgb"), ("in/missing", "No such"),
                        ("standard input", "no name"), ("/dev/null", "regular")]:
        assert any(line.startswith(f"exactjpeg: {name}: ") and cause in line for line in lines)
    assert list(tree("out")) == ["b.jpg"]
    run_many("-outdir", "out", "in", counts=(2, 1, 3))


def test_each_file_has_its_own_warnings():
    lossy = with_markers(JPEG, (0xe8, b"SPIFF\0"))
    make({f"{n}.jpg": lossy if n % 2 else JPEG for n in range(240)})
    lines = run_many("-outdir", "out", "-threads", 4, "in", counts=(240, 0, 0))
    assert sorted(line.split(": ")[2] for line in lines) == sorted(
        f"in/{n}.jpg" for n in range(1, 240, 2))
    run_many("-outdir", "out", "-strict", "-threads", 4, "in", counts=(120, 0, 120))
    run_many("-inplace", "-threads", 4, "in/0.jpg", "in/1.jpg", counts=(1, 0, 1))
    assert read("in/1.jpg") == lossy


def test_two_inputs_for_one_output():
    make({"a.jpg": JPEG, "a.png": PNG, "b.png": PNG, "B.bmp": BMP})
    [line] = run_many("-outdir", "out", "in", counts=(2, 0, 2))
    assert all(name in line for name in ["in/a.jpg", "in/a.png", "out/a.jpg"])
    assert sorted(tree("out")) == ["B.jpg", "b.jpg"]
    run_many("-outdir", "in", "in", counts=(2, 0, 2))
    assert read("in/a.jpg") == JPEG


def test_an_output_that_would_replace_another_input():
    make({"x/done/a.png": PNG, "done/a.jpg": JPEG})
    [line] = run_many("-outdir", "in", "in/x", "in/done/a.jpg", counts=(1, 0, 1))
    assert "in/x/done/a.png: its output would replace the input in/done/a.jpg" in line
    assert read("in/done/a.jpg") == JPEG


def test_the_output_folder_is_not_read_again():
    make({"a.png": PNG, "x/b.png": PNG})
    for _ in range(2):
        run_many("-outdir", "in/x/../small/", "in", counts=(2, 0, 0))
    assert sorted(tree("in/small")) == ["a.jpg", "x/b.jpg"]
    run_many("-outdir", "in/small", "in/a.png", "in/small", counts=(1, 0, 0))


def test_links():
    make({"a.jpg": JPEG})
    make({"b.jpg": JPEG}, "outside")
    for target, name in [("../outside", "folder"), (".", "loop"), ("../outside/b.jpg", "file.jpg"),
                         ("gone", "dangling.jpg")]:
        os.symlink(target, "in/" + name)
    run_many("-outdir", "out", "in", counts=(2, 3, 0))
    run_many("-inplace", "in", counts=(1, 4, 0))
    assert (sorted(tree("out")), read("outside/b.jpg")) == (["a.jpg", "file.jpg"], JPEG)
    run_many("-inplace", "in/folder", "in/file.jpg", counts=(1, 1, 0))
    assert read("outside/b.jpg") == encode(JPEG) and os.path.islink("in/file.jpg")


@pytest.mark.parametrize("switches, words", [
    ("-outdir out", ["-outdir", "names"]), ("-inplace", ["-inplace", "names"]),
    ("-inplace -outdir out in", ["-inplace", "-outdir"]), ("-inplace -memdst in", ["-memdst"]),
    ("-outdir out -outfile a in", ["-outdir", "-outfile"]), ("in in", ["-outdir", "-inplace"]),
    ("-outdir in/a.jpg in", ["in/a.jpg", "folder"])])
def test_refusals(switches, words):
    make({"a.jpg": JPEG})
    assert_fails(run(*switches.split()), *words)
    assert tree(".") == {"in/a.jpg": JPEG}


def test_an_interrupt_leaves_every_file_whole():
    old = tool("cjpeg", "-quality", 95, data=pnm(noise((400, 400, 3))))
    make({f"{n:03}.jpg": old for n in range(200)})
    command = [EXACTJPEG, "-inplace", "-web", "-threads", "4", "in"]
    with subprocess.Popen(command) as process:
        wait_until(lambda: read("in/004.jpg") != old)
        process.send_signal(signal.SIGTERM)
        assert process.wait(30) == -signal.SIGTERM
    files = tree("in")
    assert len(files) == 200 and set(files.values()) == {old, encode(old, "-web")}


def test_a_terminal_shows_a_bar_that_messages_do_not_run_into():
    make({"a.jpg": JPEG[:-200], "b.jpg": JPEG})
    terminal, device = pty.openpty()
    run("-outdir", "out", "in", stdout=device, stderr=device)
    os.close(device)
    text = drain(terminal).decode()
    assert text.startswith("\r[" + "." * 30 + "] 0 of 2 files")
    assert re.search(r" \rexactjpeg: in/a.jpg: truncated", text) and text.endswith("1 failed\r\n")

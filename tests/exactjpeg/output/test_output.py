"""Files, links, pipes, devices and terminals as outputs, and what a failure leaves behind."""

import os
import pty
import re
import resource
import signal
import stat
import subprocess
import time

import pytest

from support import (EXACTJPEG, EXIF, SANITIZED, assert_fails, drain, encode, noise, noise_frame,
                     photo, pnm, read, run, tiff, wait_until, with_markers, write, y4m)

PICTURE = pnm(photo())
NOISE = pnm(noise((700, 700, 3)))
FRAME = noise_frame(64, 64)


def test_the_output_may_be_the_input():
    encode(b"", "-outfile", "picture", write("picture", PICTURE))
    assert (read("picture"), os.listdir()) == (encode(PICTURE), ["picture"])


@pytest.mark.parametrize("data, word", [(PICTURE[:-1], "truncated"), (PICTURE + NOISE, "pictures")],
                         ids=["truncated", "two pictures"])
def test_an_input_is_never_replaced_by_less(data, word):
    assert_fails(run("-outfile", "./picture", write("picture", data)), word)
    assert (read("picture"), os.listdir()) == (data, ["picture"])


def test_a_late_failure_leaves_no_trace():
    for outfile in [write("old", "kept"), "new", "-"]:
        assert_fails(run("-quality", 100, "-outfile", outfile, data=NOISE[:-1]), "truncated")
    assert (read("old"), os.listdir()) == (b"kept", ["old"])


def test_permissions():
    os.chmod(write("old", "x"), 0o604)
    for name in ["old", "new"]:
        assert run("-outfile", name, data=PICTURE, umask=0o027).returncode == 0
    assert [stat.S_IMODE(os.stat(name).st_mode) for name in ["old", "new"]] == [0o604, 0o640]


@pytest.mark.parametrize("exists", [False, True])
def test_symbolic_links_are_followed(exists):
    os.mkdir("folder")
    if exists:
        write("folder/real", "old")
    os.symlink("real", "folder/second")
    os.symlink("folder/second", "first")
    encode(PICTURE, "-outfile", "first")
    assert os.path.islink("first") and os.path.islink("folder/second")
    assert read("folder/real") == encode(PICTURE)


def test_the_longest_name():
    encode(PICTURE, "-outfile", "x" * 255)
    assert read("x" * 255) == encode(PICTURE)


def test_a_named_pipe():
    os.mkfifo("pipe")
    reader = os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)
    encode(PICTURE, "-outfile", "pipe")
    assert os.read(reader, 1 << 16) == encode(PICTURE) and stat.S_ISFIFO(os.stat("pipe").st_mode)
    os.close(reader)


def test_dev_stdout():
    assert encode(PICTURE, "-outfile", "/dev/stdout") == encode(PICTURE)
    with open(write("log", "before"), "ab") as log:
        run("-outfile", "/dev/stdout", data=PICTURE, stdout=log)
    assert read("log") == b"before" + encode(PICTURE)


@pytest.mark.parametrize("outfile, cause", [
    ("missing/out.jpg", "No such"), (".", "directory"), ("loop", "symbolic"), ("x" * 256, "long")],
    ids=lambda value: value[:10])
def test_impossible_outputs(outfile, cause):
    os.symlink("loop", "loop")
    assert_fails(run("-outfile", outfile, data=PICTURE), outfile, cause)
    assert os.listdir() == ["loop"]


@pytest.mark.parametrize("data", [NOISE, y4m([FRAME] * 9)], ids=["picture", "video"])
def test_a_full_disk(data):
    assert_fails(run("-outfile", "/dev/full", data=data), "/dev/full", "No space")
    small = {resource.RLIMIT_FSIZE: 10000}
    assert_fails(run("-outfile", write("old", "kept"), data=data, limits=small), "old", "too large")
    assert (read("old"), os.listdir()) == (b"kept", ["old"])


def test_a_partial_picture_is_cut_from_redirected_output():
    jpeg = encode(y4m([FRAME]))
    with open("out", "wb") as out:
        result = run(data=y4m([FRAME] * 9), stdout=out,
                     limits={resource.RLIMIT_FSIZE: 2 * len(jpeg) + 100})
    assert_fails(result, "standard output", "too large")
    assert read("out") == jpeg * 2


def test_a_closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    assert_fails(run(data=PICTURE, stdout=writer), "standard output", "Broken pipe")
    os.close(writer)


LASTING = "CHLD CONT TSTP TTIN TTOU URG WINCH PIPE XFSZ".split()  # the run survives these
CAUGHT_BY_ASAN = ["SEGV", "BUS", "FPE"] if SANITIZED else []


def waiting_for_a_frame(number):
    def prepare():
        signal.signal(number, signal.SIG_DFL)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    command = [EXACTJPEG, "-threads", "2", "-outfile", write("old", "kept")]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0, preexec_fn=prepare)
    process.stdin.write(y4m([FRAME]))
    wait_until(lambda: len(os.listdir()) == 2)
    return process


@pytest.mark.parametrize("number", [number for number in signal.Signals if number.name[3:]
                                    not in ["KILL", "STOP", *LASTING, *CAUGHT_BY_ASAN]])
def test_a_signal_leaves_no_temporary_file(number):
    with waiting_for_a_frame(number) as process:
        process.send_signal(number)
        assert process.wait(30) == -number
    assert (read("old"), os.listdir()) == (b"kept", ["old"])


@pytest.mark.parametrize("name", LASTING)
def test_other_signals_do_no_harm(name):
    with waiting_for_a_frame(signal.Signals["SIG" + name]) as process:
        process.send_signal(signal.Signals["SIG" + name])
        process.send_signal(signal.SIGCONT)
    assert (process.returncode, read("old")) == (0, encode(y4m([FRAME])))


def test_no_jpeg_goes_to_a_terminal():
    terminal, device = pty.openpty()
    assert_fails(run(data=PICTURE, stdout=device), "standard output", "terminal", "-outfile")
    assert_fails(run("-outfile", os.ttyname(device), data=PICTURE), "terminal")
    os.close(device)
    assert drain(terminal) == b""


def test_a_long_job_shows_progress_and_a_summary_on_a_terminal():
    terminal, device = pty.openpty()
    video = y4m([FRAME] * 3)
    with subprocess.Popen([EXACTJPEG, "-outfile", "out"], stdin=subprocess.PIPE, stderr=device,
                          bufsize=0, env={**os.environ, "EXACTDCT_TARGET": "scalar"}) as process:
        process.stdin.write(video[:-1])
        wait_until(os.listdir)
        time.sleep(0.6)
        process.stdin.write(video[-1:])
    os.close(device)
    text = drain(terminal).decode()
    assert re.search(r"\rframe \d, \d+ fps", text)
    assert re.search(rf"\r3 frames, [\d.]+ fps, {len(read('out'))} bytes, scalar\r\n$", text)


@pytest.mark.parametrize("closed", [[0], [2], [0, 2], [1, 2], [0, 1, 2]], ids=str)
def test_no_file_takes_the_place_of_a_closed_stream(closed):
    command = [EXACTJPEG, "-report", "-verbose", "-outfile", "a", write("a", PICTURE)]
    subprocess.run(command, preexec_fn=lambda: list(map(os.close, closed)), check=True)
    assert read("a") == encode(PICTURE)


@pytest.mark.parametrize("closed, name", [(0, "standard input"), (1, "standard output")])
def test_a_closed_stream_is_still_an_error(closed, name):
    assert_fails(subprocess.run([EXACTJPEG], input=PICTURE, capture_output=True,
                                preexec_fn=lambda: os.close(closed)), name)


@pytest.mark.parametrize("outfile", ["my%20dog.jpg", "./link%d", "out/my%20dog.jpg",
                                     "my%20dog-small.jpg"])
@pytest.mark.parametrize("video", [False, True])
def test_the_inputs_own_name_is_no_pattern(outfile, video):
    os.mkdir("out")
    os.symlink("my%20dog.jpg", "link%d")
    jpeg = encode(PICTURE)
    second = jpeg if video else encode(pnm(photo(9, 7)))
    data = with_markers(jpeg, (0xe1, EXIF + tiff(1))) + second
    encode(b"", "-strip", "-outfile", outfile, write("my%20dog.jpg", data))
    assert read(outfile) == encode(jpeg) * (2 if video else 1)
    assert not any("001" in name for name in os.listdir() + os.listdir("out"))

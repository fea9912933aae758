"""JPEGs back to back are video."""

import os

import pytest

from support import (XMP, assert_fails, assert_warns, encode, noise_frame, photo, pnm, read, run,
                     tool, with_markers, with_pictures, write, y4m)

FRAMES = [with_markers(tool("cjpeg", *switches, data=pnm(photo(40 + number, 30))),
                       (0xfe, b"frame %d \xff\xd9" % number))
          for number, switches in enumerate([[], ["-prog"], ["-grey"], ["-restart", 1]])]
EXPECTED = [encode(frame) for frame in FRAMES]


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("padding", [b"", bytes(7), b"\xff\xff", b"\r\n"])
def test_each_frame_is_encoded_as_it_would_be_alone(padding, threads):
    assert encode(padding.join(FRAMES) + padding, "-threads", threads) == b"".join(EXPECTED)


ALIKE = [tool("cjpeg", "-quality", quality, data=pnm(photo())) for quality in [50, 70, 90]]
PART = b"\r\n--b\r\nContent-Type: image/jpeg\r\n\r\n"


@pytest.mark.parametrize("start, gap, end", [
    (b"", PART, b""), (PART[2:], PART, b"\r\n--b--\r\n"), (PART, PART, PART[:20]),
    (b"HTTP/1.0 200 OK\r\nContent-Type: multipart/x-mixed-replace\r\n" + PART, PART, b""),
    (b"--b\ncontent-length: 9\n\n", b"\n--b\ncontent-length: 9\n\n", b"\n"), (b"", b"x", b""),
    (b"", b"x\xff\xd8\0", b""), (b"", b"\0" + b"00dc\x12\x34\0\0", b""),
], ids=["between", "closed", "cut", "HTTP", "LF", "stray", "false start", "AVI"])
def test_what_lies_between_frames_is_used_up(start, gap, end):
    video, expected = start + gap.join(ALIKE) + end, b"".join(map(encode, ALIKE))
    assert encode(video, "-strict") == expected
    encode(b"", "-strict", "-strip", "-outfile", "clip", write("clip", video))
    assert read("clip") == expected


@pytest.mark.parametrize("size", range(32764, 32770))
def test_a_start_marker_at_the_end_of_a_buffer(size):
    video = write("clip", ALIKE[0].ljust(size, b"x") + ALIKE[1])
    assert encode(b"", "-strip", video) == encode(ALIKE[0]) + encode(ALIKE[1])


def test_what_holds_something_between_frames_is_named():
    expected = b"".join(map(encode, ALIKE))
    assert_warns((b"data" * 99).join(ALIKE), expected, "between its frames")
    result = run("-strict", data=(PART[:-2] + b"X-Timestamp: 1\r\n\r\n").join(ALIKE))
    assert result.stdout == expected and b"X-Timestamp" in result.stderr
    lost = ALIKE[0] + ALIKE[1][9:] + ALIKE[2]
    assert_warns(lost, encode(ALIKE[0]) + encode(ALIKE[2]), "lost its start", "-strip")


def test_a_part_that_holds_text_is_named():
    event = PART.replace(b"image/jpeg", b"text/plain") + b"alarm"
    video = PART + ALIKE[0] + event + PART + ALIKE[1]
    result = run("-strict", data=video)
    assert result.stdout == encode(ALIKE[0]) + encode(ALIKE[1]) and b"holds text" in result.stderr
    assert_fails(run("-outfile", "clip", write("clip", video)), "holds text", "is the input")


@pytest.mark.parametrize("rest", [b"ftyp" + ALIKE[2], b"x\xff\xd8\xff\xd9" + ALIKE[2],
                                  b"x" + ALIKE[2][:99], ALIKE[2][9:]],
                         ids=["container", "false start", "cut", "lost start"])
def test_strip_names_what_may_be_more_frames(rest):
    video, expected = ALIKE[0] + ALIKE[1] + rest, encode(ALIKE[0]) + encode(ALIKE[1])
    assert encode(video, "-strict") == expected + rest
    result = run("-strip", data=video)
    assert (result.returncode, result.stdout) == (0, expected) and b"more frames" in result.stderr
    assert run("-strip", "-outfile", "clip", write("clip", video)).returncode == 1
    assert read("clip") == video


@pytest.mark.parametrize("part", [PART, b""], ids=["multipart", "bare"])
@pytest.mark.parametrize("claim", [99, len(ALIKE[0]) + 999, 99999])
def test_a_false_index_claims_no_frames(claim, part):
    stale = with_pictures(ALIKE[0], bytes(claim))[:-claim]
    assert encode((part + stale) * 3, "-strip") == encode(ALIKE[0]) * 3


def test_nor_does_a_damaged_index_or_a_false_list():
    listing = with_markers(ALIKE[0], (0xe1, XMP + b"<Container:Directory/>"))
    assert encode(listing * 3, "-strip") == encode(ALIKE[0]) * 3
    damaged = with_markers(ALIKE[0], (0xe2, b"MPF\0junk"))
    assert encode(ALIKE[0] + damaged * 2, "-strip") == encode(ALIKE[0]) * 3


def test_frames_may_change_their_size_once_it_is_clearly_video():
    assert encode(FRAMES[0] * 2 + FRAMES[1]) == EXPECTED[0] * 2 + EXPECTED[1]
    assert encode(FRAMES[0] + PART + FRAMES[1]) == EXPECTED[0] + EXPECTED[1]
    encode(FRAMES[0] + FRAMES[1], "-outfile", "%d.jpg")
    assert [read("1.jpg"), read("2.jpg")] == EXPECTED[:2]


def test_frames_that_lack_end_markers():
    assert encode(b"".join(frame[:-2] for frame in FRAMES)) == b"".join(EXPECTED)


def test_data_after_the_last_frame_is_carried():
    assert encode(b"".join(FRAMES) + b"index") == b"".join(EXPECTED) + b"index"


def test_our_own_stream_to_numbered_files():
    videos = [y4m([noise_frame(200, 200, seed=seed)]) for seed in range(3)]
    encode(b"".join(map(encode, videos)), "-outfile", "%02d.jpg")
    assert sorted(os.listdir()) == ["01.jpg", "02.jpg", "03.jpg"]
    assert list(map(read, sorted(os.listdir()))) == [encode(encode(video)) for video in videos]


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("rest", [FRAMES[3][:2], FRAMES[3][:-50], FRAMES[3][:-50] + FRAMES[0]],
                         ids=["header", "scan", "middle"])
def test_a_cut_keeps_the_whole_frames_and_replaces_nothing(rest, threads):
    video = b"".join(FRAMES[:3]) + rest
    result = run("-threads", threads, "-outfile", "clip", write("clip", video))
    assert_fails(result, "frame 4", "truncated", "kept 3 whole frames in clip.partial")
    assert (read("clip"), read("clip.partial")) == (video, b"".join(EXPECTED[:3]))


def test_a_frame_never_replaces_the_video():
    video = b"".join(FRAMES)
    assert_fails(run("-outfile", "%d.jpg", write("2.jpg", video)), "2.jpg", "is the input")
    assert read("2.jpg") == video

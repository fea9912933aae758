"""JPEGs back to back are video."""

import os

import pytest

from support import (assert_fails, encode, noise_frame, photo, pnm, read, run, tool, with_markers,
                     write, y4m)

FRAMES = [with_markers(tool("cjpeg", *switches, data=pnm(photo(40 + number, 30))),
                       (0xfe, b"frame %d \xff\xd9" % number))
          for number, switches in enumerate([[], ["-prog"], ["-grey"], ["-restart", 1]])]
EXPECTED = [encode(frame) for frame in FRAMES]


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("padding", [b"", bytes(7), b"\xff\xff", b"\r\n"])
def test_each_frame_is_encoded_as_it_would_be_alone(padding, threads):
    assert encode(padding.join(FRAMES) + padding, "-threads", threads) == b"".join(EXPECTED)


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

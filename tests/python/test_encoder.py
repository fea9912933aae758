"""Encoder: the frames of video, and its use by threads and processes."""

import io
import os
import pickle
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from PIL import Image

from exactdct import Encoder, encode, encode_many
from references import exactjpeg, oracle, photograph


def picture(width, height):
    """RGB that is flat in each 2x2, and the Y, Cb and Cr that libjpeg makes of it."""
    rgb = photograph().repeat(2, 0).repeat(2, 1)[:height, :width]
    weights = np.array([[19595, 38470, 7471], [-11059, -21709, 32768], [32768, -27439, -5329]])
    ycc = (rgb @ weights.T + [32768, 8421375, 8421375]) >> 16
    return rgb, *ycc.astype(np.uint8).transpose(2, 0, 1)


def planes_of(space, rgb, y, u, v):
    even = np.pad(y, ((0, 0), (0, y.shape[1] % 2)))
    pairs = {"Y": even[:, ::2], "y": even[:, 1::2], "U": u[:, ::2], "V": v[:, ::2]}
    if order := {"YUYV": "YUyV", "UYVY": "UYVy", "YVYU": "YVyU"}.get(space):
        return [np.dstack([pairs[name] for name in order]).reshape(len(y), -1, 2)]
    return {"RGBP": list(rgb.transpose(2, 0, 1)), "YUV444P": [y, u, v],
            "YUV422P": [y, u[:, ::2], v[:, ::2]], "I420": [y, u[::2, ::2], v[::2, ::2]],
            "NV12": [y, np.dstack([u, v])[::2, ::2]], "NV21": [y, np.dstack([v, u])[::2, ::2]],
            "YUV": [np.dstack([y, u, v])], "BGR": [rgb[..., ::-1]]}[space]


@pytest.mark.parametrize("width, height", [(64, 36), (37, 21), (1, 1)])
@pytest.mark.parametrize("space, sampling", [
    ("I420", "2x2"), ("NV12", "2x2"), ("NV21", "2x2"), ("YUV422P", "2x1"), ("YUYV", "2x1"),
    ("UYVY", "2x1"), ("YVYU", "2x1"), ("YUV444P", "1x1"), ("YUV", "1x1"), ("RGBP", "2x2"),
    ("BGR", "2x2")])
def test_frames_give_the_oracles_files(space, sampling, width, height):
    rgb, *ycc = picture(width, height)
    planes = planes_of(space, rgb, *ycc)
    encoder = Encoder(width, height, colorspace=space)
    joined = b"".join(plane.tobytes() for plane in planes)
    files = {encoder.encode(*planes), encoder.encode(joined), encoder.encode(memoryview(joined)),
             encoder.encode(np.frombuffer(joined, np.uint8)[None])}
    if space in ("I420", "NV12", "NV21") and width % 2 == 0:  # as OpenCV has them
        files.add(encoder.encode(np.frombuffer(joined, np.uint8).reshape(-1, width)))
    if space in ("RGBP", "YUV444P"):
        files.add(encoder.encode(np.stack(planes)))
    assert files == {oracle(rgb, "-sample", sampling)}


@pytest.mark.parametrize("width, height", [(50, 34), (37, 21), (32, 2)])
@pytest.mark.parametrize("space, sampling", [("I420", "2x2"), ("NV12", "2x2"), ("YUV422P", "2x1")])
def test_padded_rows_as_picamera2_gives_them(space, sampling, width, height):
    rgb, *ycc = picture(width, height)
    rows = [plane.reshape(len(plane), -1) for plane in planes_of(space, rgb, *ycc)]
    strides = (64, 64) if space == "NV12" else (64, 32, 32)
    frame = np.concatenate([np.pad(plane, ((0, 0), (0, stride - plane.shape[1]))).ravel()
                            for plane, stride in zip(rows, strides)]).reshape(-1, 64)
    encoder, file = Encoder(width, height, colorspace=space), oracle(rgb, "-sample", sampling)
    assert encoder.encode(frame) == file
    if space == "NV12" and width % 2 == 0:
        assert encoder.encode(frame[:, :width]) == file
    else:
        with pytest.raises(ValueError, match="shape" if width % 2 else "pass the whole array"):
            encoder.encode(frame[:, :width])


def test_plain_bytes_at_12_bits():
    deep = photograph().astype(np.uint16) * 16
    encoder, data = Encoder(83, 45, precision=12), deep.tobytes()
    frames = [data, memoryview(data), memoryview(data).cast("H"), memoryview(b"?" + data)[1:]]
    assert {encoder.encode(frame) for frame in frames} == {exactjpeg(deep, "-precision", 12)}
    with pytest.raises(ValueError, match="two bytes"):
        encoder.encode(data[1:])


def test_hd_green_stays_green():
    encoder = Encoder(8, 8, 100, "YUV444P", limited_range=True, matrix="bt709")
    file = encoder.encode(*(np.full((8, 8), value, np.uint8) for value in (127, 67, 56)))
    assert Image.open(io.BytesIO(file)).getpixel((0, 0)) == pytest.approx((0, 180, 0), abs=3)


@pytest.mark.parametrize("keywords", [{}, {"max_quality": 80, "max_size": 9000}])
def test_the_quality_changes_between_frames(keywords):
    rgb = photograph()
    encoder = Encoder(83, 45, **keywords)
    for encoder.quality in 30, 95, 30:
        assert encoder.encode(rgb) == oracle(rgb, "-quality", encoder.quality)
        assert encoder.encode(np.asfortranarray(rgb)) == encoder.encode(Image.fromarray(rgb))
    with pytest.raises(ValueError, match="quality"):
        encoder.quality = 0
    with pytest.raises(ValueError, match="qtables"):
        Encoder(83, 45, qtables=[[1] * 64]).quality = 50
    assert pickle.loads(pickle.dumps(encoder)).encode(rgb) == oracle(rgb, "-quality", 30)


def test_an_encoder_that_release_0_3_pickled():
    old = pickle.loads(bytes.fromhex(
        "800495b6000000000000008c1165786163746463742e5f656e636f646572948c07456e636f64657294939429"
        "81947d94288c065f7370616365948c03424752948c095f73657474696e6773948c1265786163746463742e5f"
        "73657474696e6773948c0853657474696e6773949394284b534b2d4b1e4b044b08894b00888989894b004b01"
        "4b014d2c014d2c0187944bfe43036f6c649486948594430094749481948c055f69646c65947d948c075f7368"
        "61706573945d944b2d4bf986946175622e"))
    assert old.encode(photograph()) == encode(photograph(), 30, "BGR", "444", optimize=True,
                                              dpi=300, comment="old")


def test_a_wrong_frame_is_named_and_does_no_harm():
    rgb, *ycc = picture(16, 8)
    y, u, v = planes_of("I420", rgb, *ycc)
    encoder = Encoder(16, 8, colorspace="I420")
    for frame, error, cause in [
            ((y, u), TypeError, "3 planes"), ((y, u, None), TypeError, "NoneType"),
            ((y, u, v[1:]), ValueError, "plane 2 has 3 rows"), ((y.T, u, v), ValueError, "plane 0"),
            ((y, u[0], v), ValueError, "plane 1"), ((y, u[:0], v), ValueError, "plane 1"),
            ((y,), ValueError, "192 samples"), ((bytes(191),), ValueError, "192 samples"),
            ((rgb,), ValueError, "shape"), ((np.uint8(0),), ValueError, "shape"),
            ((Image.fromarray(rgb),), ValueError, "mode RGB"), ((y, u, v / 2), TypeError, "float")]:
        with pytest.raises(error, match=cause):
            encoder.encode(*frame)
    assert encoder.encode(y, u, v) == oracle(rgb)
    with pytest.raises(ValueError, match="height and width are 8 and 16"):
        Encoder(16, 8).encode(rgb[1:])
    with pytest.raises(ValueError, match="shape"):
        Encoder(16, 8, colorspace="YUV444P").encode(rgb)


def test_threads_may_share_one():
    frames = [np.roll(photograph(320, 240), 7 * i, 1) for i in range(4)]
    files = [{encode(frame, quality) for quality in (50, 90)} for frame in frames]
    encoder = Encoder(320, 240, 50)

    def work(i):
        encoder.quality = 50 if i % 3 else 90
        frame = frames[i % 4]
        made = {encoder.encode(frame), encode(frame, 50), *encode_many([frame], 90, threads=1)}
        return made <= files[i % 4]

    with ThreadPoolExecutor(6) as pool:
        assert all(pool.map(work, range(300)))


@pytest.mark.parametrize("call", [encode, lambda frame: encode_many([frame] * 2, threads=1)])
def test_the_gil_is_released(call):
    """With so long an interval, the waiting thread runs only if encoding lets it."""
    frame, go, ran = photograph(1024, 768), threading.Event(), []
    interval = sys.getswitchinterval()
    thread = threading.Thread(target=lambda: ran.append(go.wait()))
    thread.start()
    sys.setswitchinterval(1000)
    try:
        go.set()
        assert any(call(frame) and ran for _ in range(500))
    finally:
        sys.setswitchinterval(interval)
        thread.join()


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_child_encodes():
    frame, encoder = photograph(1024, 768), Encoder(1024, 768, threads=2)
    file = encoder.encode(frame)
    assert encode_many([frame] * 2, threads=2) == [file] * 2
    child = os.fork()
    if child == 0:
        try:
            signal.alarm(30)  # ends a hang
            files = {encoder.encode(frame), encode(frame, threads=2), *encode_many([frame] * 9)}
            os._exit(0 if files == {file} else 1)
        finally:
            os._exit(2)
    assert os.waitpid(child, 0)[1] == 0
    assert file == encode(frame)

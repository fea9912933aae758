"""What a file keeps when it is replaced, and -keeptime."""

import errno
import os
import stat
import struct
import subprocess

import pytest

from support import EXACTJPEG, assert_fails, encode, noise_frame, photo, pnm, read, run, write, y4m

PICTURE = pnm(photo())
ACCESS, DEFAULT = "system.posix_acl_access", "system.posix_acl_default"
# u::rw,u:1234:rw,g::-,m::rw,o::-, as Linux stores it.
ACL = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in [
    (1, 6, -1), (2, 6, 1234), (4, 0, -1), (16, 6, -1), (32, 0, -1)])
needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")


def set_attribute(name, key, value):
    try:
        os.setxattr(name, key, value)
    except OSError as error:
        if error.errno != errno.ENOTSUP:
            raise
        pytest.skip("the file system has no such attributes")


def access(name):
    keys = [key for key in os.listxattr(name) if not key.startswith("security.")]
    return stat.S_IMODE(os.stat(name).st_mode), {key: os.getxattr(name, key) for key in keys}


@pytest.mark.parametrize("source", ["old", "-"])
def test_the_acl_and_attributes_are_kept(source):
    attributes = {ACCESS: ACL, "user.rating": b"5\0", "user.empty": b""}
    for key, value in attributes.items():
        set_attribute(write("old", PICTURE), key, value)
    encode(PICTURE, "-outfile", "old", source)
    assert (read("old"), access("old")) == (encode(PICTURE), (0o660, attributes))


def test_the_default_acl_of_the_folder_goes_only_to_new_files():
    os.chmod(write("old", "x"), 0o640)
    set_attribute(".", DEFAULT, ACL)
    for name in ["old", "new"]:
        encode(PICTURE, "-outfile", name)
    assert [access("old"), access("new")] == [(0o640, {}), (0o660, {ACCESS: ACL})]


@needs_root
@pytest.mark.parametrize("has_acl, word, mode", [(False, "group", 0o644), (True, "ACL", 0o600)])
def test_where_the_group_cannot_be_kept_nobody_gains_access(has_acl, word, mode):
    def replace(*switches):
        command = ["setpriv", "--bounding-set=-chown", EXACTJPEG, "-outfile", "old", *switches]
        return subprocess.run(command, input=PICTURE, capture_output=True)

    os.chown(write("old", "kept"), 0, 4321)
    os.chmod("old", 0o664)
    if has_acl:
        set_attribute("old", ACCESS, ACL)
    assert_fails(replace("-strict"), word, "cannot be kept")
    assert (read("old"), os.listdir()) == (b"kept", ["old"])
    assert word.encode() in replace().stderr
    assert (read("old"), access("old")) == (encode(PICTURE), (mode, {}))


@pytest.mark.parametrize("data, outfile, names", [
    (PICTURE, "out", ["out"]), (PICTURE, "in", ["in"]),
    (y4m([noise_frame(16, 16)] * 2), "%d", ["1", "2"])], ids=["beside", "in place", "frames"])
def test_keeptime(data, outfile, names):
    os.utime(write("in", data), ns=(0, 1234567890_123456789))
    then = os.stat("in").st_mtime_ns
    encode(b"", "-keeptime", "-outfile", outfile, "in")
    assert [os.stat(name).st_mtime_ns for name in names] == [then] * len(names)
    encode(b"", "-outfile", "later", "in")
    assert os.stat("later").st_mtime_ns > then


def test_keeptime_says_when_there_is_no_time():
    for result in [run("-keeptime", "-outfile", "out", data=PICTURE),
                   run("-keeptime", write("in", PICTURE))]:
        assert result.returncode == 0 and b"-keeptime" in result.stderr

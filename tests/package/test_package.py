"""What a user gets by installing, packaging or fetching, tried outside the checkout."""

import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

SOURCE = Path(__file__).resolve().parents[2]
EXAMPLES = SOURCE / "docs/examples"
BUILD = Path(os.environ["BUILD"])
PHOTO = Path(os.environ["TESTDATA"]) / "jxl/flower/flower_small.rgb.depth8.ppm"
STRICT_C = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wconversion", "-Werror"]


def run(*command, data=None, cwd=None, **variables):
    result = subprocess.run(list(map(str, command)), input=data, capture_output=True, cwd=cwd,
                            env={**os.environ, **variables})
    assert result.returncode == 0, (result.stdout + result.stderr).decode(errors="replace")
    return result.stdout


def build(source, folder, *options):
    """Without optimisation, which would take minutes and has no bearing on packaging."""
    run("cmake", "-S", source, "-B", folder, "-DCMAKE_BUILD_TYPE=None", *options)
    run("cmake", "--build", folder, "--parallel", os.cpu_count())
    return folder


def install(folder, home):
    """Installs, and then moves the prefix."""
    run("cmake", "--install", folder, "--prefix", home / "first")
    return (home / "first").rename(home / "moved prefix")


def library_folder(prefix):
    return next(prefix.rglob("libexactdct_wrap.a")).parent


def build_examples(home, *options):
    return build(shutil.copytree(EXAMPLES, home / "examples"), home / "build", *options)


def encode(program, **variables):
    picture = Image.open(PHOTO)
    return run(program, *picture.size, data=picture.tobytes(), **variables)


@pytest.fixture(scope="module")
def exact_file():
    return run("cjpeg", PHOTO, LD_PRELOAD=os.environ["ORACLE_PRELOAD"])


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    return install(BUILD, tmp_path_factory.mktemp("installed"))


@pytest.fixture(scope="module")
def static(tmp_path_factory):
    """Built as on a machine that has no test packages and no jpegint.h."""
    home = tmp_path_factory.mktemp("static")
    (home / "jpegint.h").write_text("#error not installed\n")
    absent = ["GTest", "benchmark", "PkgConfig"]
    return install(build(
        SOURCE, home / "build", "-DBUILD_SHARED_LIBS=OFF", "-DBUILD_TESTING=OFF",
        "-DEXACTDCT_BUILD_ENCODER=OFF", f"-DCMAKE_CXX_FLAGS=-I{home}",
        *[f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in absent]), home)


@pytest.fixture(params=["installed", "static"])
def prefix(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def shared(installed):
    if not list(installed.rglob("libexactdct.so")):
        pytest.skip("this is a static build")
    return installed


def test_find_package(prefix, tmp_path, exact_file):
    folder = build_examples(tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
    assert encode(folder / "attach") == encode(folder / "encode") == exact_file


def test_pkg_config(prefix, tmp_path, exact_file):
    libraries = library_folder(prefix)
    for name, package in [("attach", "exactdct-jpeg"), ("quantised", "exactdct")]:
        flags = run("pkg-config", "--cflags", "--libs", package,
                    PKG_CONFIG_PATH=libraries / "pkgconfig")
        run("xargs", "cc", *STRICT_C, EXAMPLES / f"{name}.c", "-o", tmp_path / name, data=flags)
    assert encode(tmp_path / "attach", LD_LIBRARY_PATH=libraries) == exact_file


def test_fetch_content(tmp_path, exact_file):
    repository = tmp_path / "repository"
    for name in ["kernels", "runtime", "third_party"]:
        shutil.copytree(SOURCE / name, repository / name)
    shutil.copy(SOURCE / "CMakeLists.txt", repository)
    git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@example.com",
           "-c", "commit.gpgsign=false"]
    run(*git, "init", "-b", "main")
    run(*git, "add", ".")
    run(*git, "commit", "-m", "Snapshot")
    folder = build_examples(tmp_path, f"-DEXACTDCT_URL={repository.as_uri()}")
    assert encode(folder / "attach") == exact_file


def test_a_static_program_is_wrapped_at_link_time(installed, tmp_path, exact_file):
    # With this header the example knows nothing of exactdct.
    (tmp_path / "exactdct_jpeg.h").write_text(
        "typedef int exactdct_status;\n#define EXACTDCT_OK 0\n"
        "#define exactdct_jpeg_attach(cinfo) 0\n#define exactdct_status_message(status) 0\n")
    command = ["cc", "-static", "-I", tmp_path, EXAMPLES / "attach.c", "-o"]
    run(*command, tmp_path / "plain", "-ljpeg")
    run(*command, tmp_path / "wrapped", "-Wl,--wrap=jpeg_start_compress",
        "-L", library_folder(installed), "-lexactdct_wrap", "-ljpeg", "-lm")
    assert encode(tmp_path / "plain") == run("cjpeg", PHOTO) != exact_file
    assert encode(tmp_path / "wrapped") == exact_file


def test_exactjpeg_runs_from_a_moved_prefix(shared, exact_file):
    assert run(shared / "bin/exactjpeg", PHOTO) == exact_file
    ours = [line for line in run("ldd", shared / "bin/exactjpeg").decode().splitlines()
            if "libexactdct" in line]
    assert len(ours) == 2 and all(str(shared) in line for line in ours)
    assert (shared / "share/man/man1/exactjpeg.1").is_file()


def test_libraries_export_only_what_the_headers_declare(shared):
    def exports(name):
        lines = run("nm", "-D", "--defined-only", library_folder(shared) / name).decode()
        return {line.split()[2].split("@")[0] for line in lines.splitlines() if " A " not in line}

    def declared(header):
        lines = (shared / "include" / header).read_text().splitlines()
        return {line.split("(")[0].split()[-1] for line in lines if line.startswith("EXACTDCT_API")}

    assert exports("libexactdct.so.0") == declared("exactdct.h") | declared("exactdct_encode.h")
    assert exports("libexactdct_jpeg.so.0") == declared("exactdct_jpeg.h")
    assert exports("libexactdct_preload.so") == {
        "jpeg_start_compress", "jpeg_write_coefficients",
        "tjCompress", "tjCompress2", "tjCompressFromYUV",
        "tjCompressFromYUVPlanes", "tj3Compress8", "tj3Compress12", "tj3CompressFromYUV8",
        "tj3CompressFromYUVPlanes8"}
    assert b"jpeg" not in run("objdump", "-p", library_folder(shared) / "libexactdct.so.0").split(
        b"Dynamic Section")[1]


@pytest.mark.parametrize("options, status", [([], 0), (["-DBUILD_TESTING=ON"], 1)])
def test_a_missing_test_package_is_named(tmp_path, options, status):
    result = subprocess.run(["cmake", "-S", SOURCE, "-B", tmp_path, *options,
                             "-DCMAKE_DISABLE_FIND_PACKAGE_GTest=ON"], capture_output=True)
    assert result.returncode == status
    assert b"GTest_FOUND" in result.stdout + result.stderr


@pytest.mark.usefixtures("shared")
def test_the_deb_names_its_dependencies(tmp_path, exact_file):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("*.deb")
    depends = run("dpkg-deb", "--field", package, "Depends").decode().split(",")
    names = {entry.split()[0] for entry in depends}
    for wanted in [("libc6",), ("libjpeg",), ("libpng",), ("libgomp", "libomp")]:
        assert any(name.startswith(wanted) for name in names), names
    assert not any("exactdct" in name or "hwy" in name for name in names)
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    assert run(tmp_path / "root/usr/bin/exactjpeg", PHOTO) == exact_file


def dct(block):
    n = np.arange(8)
    basis = np.cos((2 * n + 1) * n[:, None] * np.pi / 16) / 2
    basis[0] /= np.sqrt(2)
    return basis @ np.reshape(block, (8, 8)) @ basis.T


def test_the_examples_print_the_dct(installed, tmp_path):
    folder = build_examples(tmp_path, f"-DCMAKE_PREFIX_PATH={installed}",
                            f"-DCMAKE_C_FLAGS={' '.join(STRICT_C)}")

    def error(name, expected, columns=slice(None)):
        printed = np.loadtxt(run(folder / name).decode().splitlines())
        return np.abs(printed[:, columns] - expected).max()

    plane = np.pad(10 * np.arange(20) + 3 * np.arange(10)[:, None] - 128, [(0, 6), (0, 4)], "edge")
    rows = [dct(plane[y:y + 8, x:x + 8])[0] / 4 for y in (0, 8) for x in (0, 8, 16)]
    squares = np.arange(64) ** 2
    assert error("quantised", rows) < 0.500001
    assert error("fixed_point", 8 * dct(squares % 511 - 255)) < 0.500001
    assert error("error_free", dct(squares % 251 - 128).ravel(), 4) < 1e-8
    exact, rounded_twice = np.loadtxt(run(folder / "truncated").decode().splitlines()).T
    halved = dct(squares % 251 - 128).ravel() / 2
    assert np.array_equal(exact, np.trunc(halved + np.copysign(0.5 + 1e-9, halved)))
    assert not np.array_equal(exact, rounded_twice)

    lines = np.loadtxt(run(folder / "macroblocks").decode().splitlines())
    assert len(set(lines[:, 0])) > 3, "the scale must change"
    zigzag = sorted(range(64), key=lambda i: (i // 8 + i % 8, i if (i // 8 + i) % 2 else -i))
    for number, (scale, *levels) in enumerate(lines):
        residuals = ((np.arange(384) ** 2 + 7 * number) % 41 - 20).reshape(6, 64)
        steps = np.array([dct(block).ravel()[zigzag] for block in residuals]) / (2 * scale)
        expected = np.trunc(steps + np.copysign(0.5 + 1e-9, steps))
        expected[:, 1:][np.abs(steps[:, 1:]) < 0.625 - 1e-9] = 0
        assert np.array_equal(levels, expected.ravel())

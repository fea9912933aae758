"""What CMake's options build. These tests only configure."""

import subprocess
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[2]
OPTIONAL = {"exactdct_jpeg", "exactdct_preload", "exactdct_wrap", "exactjpeg"}


def targets(source, folder, *options):
    subprocess.run(["cmake", "-S", source, "-B", folder, "-G", "Unix Makefiles",
                    "-DBUILD_TESTING=OFF", *options], check=True)
    listed = subprocess.check_output(["cmake", "--build", folder, "--target", "help"], text=True)
    return OPTIONAL & set(listed.split())


def test_each_option_takes_effect_in_a_folder_that_is_configured_again(tmp_path):
    assert targets(SOURCE, tmp_path) == OPTIONAL
    for option, dropped in [("ENCODER", {"exactjpeg"}), ("EXACTJPEG", {"exactjpeg"}),
                            ("PRELOAD", {"exactdct_preload", "exactdct_wrap"}), ("JPEG", OPTIONAL)]:
        assert targets(SOURCE, tmp_path, f"-DEXACTDCT_BUILD_{option}=OFF") == OPTIONAL - dropped
        assert targets(SOURCE, tmp_path, f"-DEXACTDCT_BUILD_{option}=ON") == OPTIONAL


@pytest.mark.parametrize("name", ["EXACTDCT_BUILD_EXACTJPEG", "EXACTDCT_BUILD_ENCODER"])
def test_a_parent_project_gets_the_program_if_it_asks(tmp_path, name):
    (tmp_path / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.20)
        project(parent NONE)
        if(ASK)
          set({name} ON)
        endif()
        add_subdirectory("{SOURCE}" exactdct)
        """)
    assert targets(tmp_path, tmp_path / "build") == OPTIONAL - {"exactjpeg"}
    assert targets(tmp_path, tmp_path / "build", "-DASK=ON") == OPTIONAL


def test_macos_gets_the_program_and_its_own_kind_of_search_path(tmp_path):
    """With this system's compiler and headers, which is as far as it goes without a Mac."""
    options = ["-DCMAKE_SYSTEM_NAME=Darwin", "-DCMAKE_SYSTEM_VERSION=22.0.0",
               "-DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY",
               "-DCMAKE_SHARED_LIBRARY_RUNTIME_CXX_FLAG=-Wl,-rpath,"]  # CMake would ask sw_vers
    for name in ["JPEG", "PNG", "ZLIB", "EXACTDCT_LCMS2"]:
        library = tmp_path / f"{name}.dylib"
        library.touch()
        options.append(f"-D{name}_LIBRARY={library}")
    assert targets(SOURCE, tmp_path, *options) == {"exactdct_jpeg", "exactjpeg"}
    [link] = tmp_path.glob("**/exactjpeg.dir/link.txt")
    assert "@loader_path/../lib" in link.read_text() and "ORIGIN" not in link.read_text()

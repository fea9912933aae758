"""Encodes a folder of pictures with Dask. Every worker must see both folders."""

import argparse
from pathlib import Path

from dask.distributed import Client, LocalCluster
from PIL import Image

import exactdct


def convert(source: Path, folder: Path) -> int:
    """Only names and sizes cross the network."""
    with Image.open(source) as image:
        file = exactdct.encode(image, optimize=True, icc_profile=image.info.get("icc_profile"),
                               exif=image.info.get("exif"))
    return (folder / f"{source.name}.jpg").write_bytes(file)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pictures", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("--scheduler", help="a cluster's address; by default, this machine is used")
    parser.add_argument("--workers", type=int, help="how many processes, on this machine")
    arguments = parser.parse_args()
    sources = sorted(path.resolve() for path in arguments.pictures.iterdir()
                     if path.suffix.lower() in Image.registered_extensions())
    arguments.output.mkdir(parents=True, exist_ok=True)
    cluster = arguments.scheduler or LocalCluster(
        n_workers=arguments.workers, host="127.0.0.1", dashboard_address=None)
    with Client(cluster) as client:
        futures = client.map(convert, sources, folder=arguments.output.resolve())
        errors = [future.exception() for future in futures]
        print(f"{errors.count(None)} of {len(sources)} files, on {len(client.nthreads())} workers")
    for source, error in zip(sources, errors):
        if error is not None:
            print(f"{source}: {error}")
    return 1 if any(errors) else 0


if __name__ == "__main__":
    raise SystemExit(main())

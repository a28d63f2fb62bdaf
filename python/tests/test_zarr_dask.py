import os
import signal
import subprocess
import sys

import numpy as np
import pytest

import imghuff

zarr = pytest.importorskip("zarr")
numcodecs = pytest.importorskip("numcodecs")
STACK = np.random.default_rng(1).integers(0, 50, (12, 101, 77)).cumsum(2)


def test_the_codec_is_found_through_its_entry_point():
    script = "import numcodecs; print(numcodecs.get_codec({'id': 'imghuff', 'effort': 3}))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "Imghuff(effort=3)\n"


@pytest.mark.parametrize("dtype", "? u1 >u2 <i4 >f8 f2 c8 M8[s] S3".split())
@pytest.mark.parametrize("order", "CF")
def test_chunks_of_any_shape(dtype, order):
    for a, chunks in (STACK, (5, 64, 64)), (STACK, (12, 101, 77)), (STACK[:2, :3, :2], (1, 1, 1)), (STACK[0, 0], 10):
        a = a.astype(dtype)
        z = zarr.array(a, chunks=chunks, order=order, compressor=numcodecs.get_codec({"id": "imghuff"}))
        assert np.array_equal(z[...], a) and np.array_equal(z[1:], a[1:])


def die_once(block, marker, block_id=None):
    if block_id == (6, 0, 0) and not marker.exists():
        marker.touch()
        os.kill(os.getpid(), signal.SIGKILL)
    return block


@pytest.mark.parametrize("kill", [False, True])
def test_a_cluster_reads_and_writes(tmp_path, kill):
    distributed, da = pytest.importorskip("distributed"), pytest.importorskip("dask.array")
    pytest.importorskip("cloudpickle").register_pickle_by_value(sys.modules[__name__])
    a = STACK.astype("u2")
    imghuff.imwrite(tmp_path / "a.hfi", a)
    # Dask 2022.12 forgets to remake what a queued task needs when the worker that held it dies.
    no_queue = pytest.importorskip("dask").config.set({"distributed.scheduler.worker-saturation": float("inf")})
    with no_queue, distributed.LocalCluster(
        n_workers=2, threads_per_worker=2, host="127.0.0.1", dashboard_address=None, local_directory=str(tmp_path),
    ) as cluster, distributed.Client(cluster) as client:
        lazy = da.from_array(imghuff.open(tmp_path / "a.hfi"), chunks=(1, 60, 77), inline_array=kill)
        if kill:
            lazy = lazy.map_blocks(die_once, tmp_path / "killed", dtype=a.dtype, meta=a[:0, :0, :0])
        # This store renames each chunk into place. The default one leaves half a chunk when its writer is killed.
        lazy.to_zarr(zarr.DirectoryStore(tmp_path / "a.zarr"), compressor=numcodecs.get_codec({"id": "imghuff"}))
        assert da.from_zarr(str(tmp_path / "a.zarr")).sum().compute() == a.sum()
        client.wait_for_workers(2)
    assert (tmp_path / "killed").exists() == kill
    assert np.array_equal(zarr.open(str(tmp_path / "a.zarr")), a)
    assert np.array_equal(imghuff.imread(tmp_path / "a.zarr" / "3.0.0"), a[3:4, :60])

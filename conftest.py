import gc
import sys

import pytest

gc.set_threshold(50_000)  # Else Python spends seconds looking through the collected tests.


def pytest_sessionstart():
    if sys.platform == "linux":
        from jupyter_client.provisioning import local_provisioner
        from warm_kernels import Kernel

        local_provisioner.launch_kernel = Kernel


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture(autouse=True)
def examples_write_in_a_scratch_folder(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))

import gc

import pytest

gc.set_threshold(50_000)  # Else Python spends seconds looking through the collected tests.


@pytest.fixture(autouse=True)
def examples_write_in_a_scratch_folder(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))

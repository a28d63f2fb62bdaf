import shutil

import pytest


@pytest.fixture
def command():
    return shutil.which("imghuff") or pytest.skip("needs the imghuff command on the path")

import pytest


@pytest.fixture(autouse=True)
def in_a_folder_with_ipopt(ipopt, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

"""A damaged file in the cache of compiled kernels is compiled again."""

import importlib.util

import numba
import pytest

from hingeopt.models import compiled

SOURCE = "from hingeopt.models.compiled import kernel\n@kernel\ndef double(x):\n    return 2 * x\n"


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:-9], lambda data: bytes(len(data))])
def test_a_damaged_file_is_replaced(tmp_path, monkeypatch, request, suffix, damage):
    def fresh():
        compiled.cache.drop_damaged.cache_clear()
        spec = importlib.util.spec_from_file_location("doubling", tmp_path / "doubling.py")
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(importlib.sys.modules, "doubling", module)
        spec.loader.exec_module(module)
        return module.double

    (tmp_path / "doubling.py").write_text(SOURCE)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    numba.config.reload_config()
    request.addfinalizer(lambda: (monkeypatch.undo(), numba.config.reload_config()))
    assert fresh()(2) == 4
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(damage(file.read_bytes()))
    assert fresh()(3) == 6
    again = fresh()
    assert again(4) == 8 and again.stats.cache_hits

import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ["MLFLOW_DISABLE_TELEMETRY"] = "true"
os.environ["RAY_USAGE_STATS_ENABLED"] = "0"
os.environ["OMP_NUM_THREADS"] = "1"
os.environ.pop("MLFLOW_TRACKING_URI", None)
os.environ.pop("HYDRA_FULL_ERROR", None)

settings.register_profile(
    "seeded", derandomize=True, max_examples=30, deadline=None, database=None,
    suppress_health_check=list(HealthCheck),
)  # fmt: skip
settings.load_profile("seeded")

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="session")
def shared_data():
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("needs the price files in ../shared/data, which may not be redistributed")
    return folder


@pytest.fixture(autouse=True)
def private_price_cache(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("DKH_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))

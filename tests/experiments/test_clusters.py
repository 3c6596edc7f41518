import json
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from deep_kernel_hedging.cli import main

SMALL = [
    "maturity.steps=5",
    "data.n_train=40",
    "data.n_test=100",
    "trainer.max_epochs=2",
    "tracking.pictures=false",
]

# Ray looks for cloud metadata when it starts, so it runs where there is only loopback.
ON_RAY = """
set -e
ip link set lo up
mlflow server --backend-store-uri sqlite:///mlflow.db --host 127.0.0.1 --port 5000 --workers 1 >log 2>&1 &
node="--node-ip-address=127.0.0.1 --num-cpus=1 --object-store-memory=80000000 --disable-usage-stats"
ray start --head --port=6379 --include-dashboard=false --temp-dir="$RAY_FOLDER" $node >head.log 2>&1
ray start --address=127.0.0.1:6379 $node >worker.log 2>&1
for _ in $(seq 600); do (: </dev/tcp/127.0.0.1/5000) 2>/dev/null && break; sleep 0.2; done
export MLFLOW_TRACKING_URI=http://127.0.0.1:5000 RAY_ADDRESS=127.0.0.1:6379
dkh train -m hydra/launcher=ray "$@"
"""
# Each run waits until both nodes have had one, so the test cannot pass on a single node.
NODES = """
import pathlib, time
import lightning, ray

class Meet(lightning.Callback):
    def on_train_start(self, trainer, hedger):
        pathlib.Path(f"node-{ray.get_runtime_context().get_node_id()}").touch()
        for _ in range(1200):
            if len(list(pathlib.Path().glob("node-*"))) == 2:
                return
            time.sleep(0.1)
"""


def mse_alone(*overrides):
    assert main(["train", *SMALL, *overrides, "hydra.run.dir=alone", "tracking.experiment=alone"]) == 0
    return json.loads(Path("alone/metrics.json").read_text())["test/mse"]


def test_ray_on_two_nodes_with_an_mlflow_server(workdir, logged_runs):
    pytest.importorskip("hydra_plugins.hydra_ray_launcher")
    private = ["unshare", "--map-root-user", "--net", "--pid", "--fork", "--kill-child", "--mount-proc"]
    tools = shutil.which("unshare") and shutil.which("ip")
    if (
        not tools
        or subprocess.run([*private, "ip", "link", "set", "lo", "up"], capture_output=True).returncode
    ):
        pytest.skip(
            "Ray starts only in a network namespace with nothing but loopback, and none can be made here"
        )
    (workdir / "nodes.py").write_text(NODES)
    with tempfile.TemporaryDirectory() as short:  # Ray's sockets need a short path
        environment = os.environ | {
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
            "RAY_USAGE_STATS_ENABLED": "0",
            "RAY_AUTH_MODE": "token",
            "RAY_AUTH_TOKEN": secrets.token_hex(32),
            "RAY_FOLDER": short,
            "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false",
        }
        grid = [*SMALL, "seed=1,2", "+callbacks.meet._target_=nodes.Meet"]
        command = [*private, "bash", "-c", ON_RAY, "bash", *grid]
        done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=400)
    assert done.returncode == 0, done.stderr
    assert len(list(workdir.glob("node-*"))) == 2
    runs = {run.data.params["seed"]: run for run in logged_runs()}
    assert [run.info.status for run in runs.values()] == ["FINISHED"] * 2
    assert len(list(workdir.glob("mlartifacts/**/hedger.safetensors"))) == 2
    assert runs["2"].data.metrics["test/mse"] == mse_alone("seed=2")


def test_submitit_with_its_local_executor(workdir, logged_runs, capsys):
    pytest.importorskip("hydra_plugins.hydra_submitit_launcher")
    assert main(["train", "hydra/launcher=submitit_slurm", "--cfg", "hydra", "-p", "hydra.launcher"]) == 0
    assert "SlurmLauncher" in capsys.readouterr().out
    assert main(["train", "-m", "hydra/launcher=submitit_local", *SMALL, "seed=0,1"]) == 0
    runs = {run.data.params["seed"]: run for run in logged_runs()}
    assert [run.info.status for run in runs.values()] == ["FINISHED"] * 2
    assert runs["1"].data.metrics["test/mse"] == mse_alone("seed=1")

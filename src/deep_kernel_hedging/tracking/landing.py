"""MLflow's server with one more page, as the plugin `mlflow server --app-name dkh`.

The UI keeps its choice between the menus for language models and those for model training in the browser, and
only a page of its own server can set that.
"""

from typing import Any

APP, PAGE = "dkh", "dkh"
_HTML = """<!DOCTYPE html><title>MLflow</title><script>
try {
  localStorage.setItem("mlflow.workflowType_v1", '"machine_learning"');
} finally {
  location.replace("./" + location.hash);
}
</script>"""


def create_app() -> Any:
    from mlflow.server.fastapi_app import app
    from starlette.responses import HTMLResponse
    from starlette.routing import Route

    app.router.routes.insert(0, Route(f"/{PAGE}", lambda _: HTMLResponse(_HTML)))  # before the catch-all
    return app

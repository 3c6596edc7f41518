"""One run, sweeps and tracking: Hydra and MLflow live here."""

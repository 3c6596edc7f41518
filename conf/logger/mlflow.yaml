# Every run logs to MLflow. This only gives Lightning's options for it.
mlflow:
  _target_: lightning.pytorch.loggers.MLFlowLogger
  run_name: null
  tags: null
  log_model: false # true adds the checkpoints of a ModelCheckpoint to the run's artifacts

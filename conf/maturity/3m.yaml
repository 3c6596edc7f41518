steps: 90

steps: 10

steps: 180

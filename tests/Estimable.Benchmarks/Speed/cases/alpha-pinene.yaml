# Linear and not stiff: 5 states, 5 parameters.
model: ../../../../examples/models/alpha-pinene.mo
experiments:
- times: [1000, 3000, 5000, 8000, 11000, 15000, 23000, 36000]

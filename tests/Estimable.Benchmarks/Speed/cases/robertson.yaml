# Very stiff, over nine decades of time.
model: ../../../../examples/models/robertson.mo
parameters: [k1, k2, k3]
experiments:
- times: [0.004, 0.04, 0.4, 4.0, 40.0, 400.0, 4000.0, 40000.0, 400000.0, 4000000.0]

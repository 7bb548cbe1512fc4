# Not stiff, and without any restart: the peer's best ground.
model: predator-prey.mo
experiments:
- times: {from: 0, to: 10, step: 0.25}

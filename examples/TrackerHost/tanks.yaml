# A live tracker needs no log. events.txt is simulated, with a leak of 0.3 and four faults put in on purpose.
model: ../models/tanks.mo
outputs:
  probe: {sd: 0.05}
  lab: {sd: 0.02, delay: 2}
processNoise:
  x1: {perTime: 0.002}
  leak: {perTime: 0.002}
track:
  initialSd: {leak: 0.5}
  gate: 5
  longestDelay: 3
  longestGap: 24

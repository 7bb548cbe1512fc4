// A stirred tank in which A turns into B, and B into waste. Time in hours.
model Reactor
  // Parameters are uncertain. Their values here are first guesses.
  parameter Real k1(unit="1/h", min=0.01, max=10) = 0.5 "Rate constant of A to B";
  parameter Real k2(unit="1/h", min=0.01, max=10) = 1 "Rate constant of B to waste";
  parameter Real kBack(unit="1/h", min=0, max=10) = 0.001 "Rate constant of B back to A";

  // Constants are known.
  constant Real V(unit="m3") = 1 "Volume";
  constant Real cFeed(unit="mol/L") = 2 "A in the feed";

  // Inputs come from the data or the study; `start` is their usual value.
  input Real F(unit="m3/h", start=0.5) "Feed flow";

  // Outputs can be measured. These two are also states, because they have a der(...).
  output Real cA(unit="mol/L", start=0) "Concentration of A";
  output Real cB(unit="mol/L", start=0) "Concentration of B";
  Real rate(unit="mol/(L.h)") "Net rate of A to B";
equation
  rate = k1*cA - kBack*cB;
  der(cA) = F/V*(cFeed - cA) - rate;
  der(cB) = -F/V*cB + rate - k2*cB;
end Reactor;

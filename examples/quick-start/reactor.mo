// A stirred tank in which A becomes B, which decays to waste. Time in hours. All constants are assumed.
model Reactor
  parameter Real k1(unit="1/h", min=0.01, max=100) = 1 "A to B";
  parameter Real k2(unit="1/h", min=0.01, max=100) = 1 "B to waste";
  parameter Real cAf(unit="mol/L", min=0.1, max=10) = 1.5 "A in the feed";
  parameter Real kr(unit="1/h", min=0, max=10) = 0.05 "B back to A";
  parameter Real kd(unit="L/(mol.h)", min=0, max=10) = 0.03 "Dimerisation of A";
  constant Real V(unit="m3") = 1;
  input Real F(unit="m3/h", start=1) "Feed flow";
  output Real cA(unit="mol/L", start=0);
  output Real cB(unit="mol/L", start=0);
equation
  der(cA) = F/V*(cAf - cA) - k1*cA + kr*cB - 2*kd*cA^2;
  der(cB) = -F/V*cB + k1*cA - (k2 + kr)*cB;
end Reactor;

// A continuous fermenter with Monod growth and product inhibition, with assumed constants. Time in hours.
model Fermenter
  parameter Real muMax = 0.4;
  parameter Real Ks = 2;
  parameter Real Kp = 30;
  parameter Real yield = 0.5;
  parameter Real alpha = 1.2;
  parameter Real beta = 0.05;
  input Real D(start=0.1);
  input Real Sf(start=10);
  output Real X(start=1);
  output Real S(start=10);
  output Real P(start=0);
  Real mu = muMax*S/(Ks + S)*exp(-P/Kp);
equation
  der(X) = (mu - D)*X;
  der(S) = D*(Sf - S) - mu*X/yield;
  der(P) = (alpha*mu + beta)*X - D*P;
end Fermenter;

// Lotka and Volterra's oscillator, with assumed constants.
model PredatorPrey
  parameter Real birth = 1.5;
  parameter Real predation = 1;
  parameter Real death = 3;
  parameter Real growth = 1;
  output Real prey(start=1);
  output Real predators(start=1);
equation
  der(prey) = birth*prey - predation*prey*predators;
  der(predators) = growth*prey*predators - death*predators;
end PredatorPrey;

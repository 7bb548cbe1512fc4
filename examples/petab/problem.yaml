# A PEtab problem with simulated data: a receptor that a ligand switches on, and a product that the active form makes.
# The cells rest without ligand before each dose. simulate.py writes measurements.tsv.
#
#   estimable simulate examples/petab/problem.yaml
#   estimable run examples/petab/problem.yaml --out results
format_version: 1
parameter_file: parameters.tsv
problems:
- sbml_files: [receptor.xml]
  condition_files: [conditions.tsv]
  observable_files: [observables.tsv]
  measurement_files: [measurements.tsv]

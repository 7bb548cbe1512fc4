# The PEtab problem of this folder, with settings that PEtab itself has no place for.
#
#   estimable fit examples/petab/study.yaml
petab: problem.yaml
solver: {rtol: 1e-7}
fit: {starts: 12, profile: true}

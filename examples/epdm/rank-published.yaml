# Table III of Li, Henson and Kurtz (2004), ranked with no model. One entry is changed: the paper prints
# k31 on Pr as -2.97e-3, and its own Tables IV and V follow only from +2.97e-3.
rank: {matrix: published-sensitivity.csv, size: 4}

# Which of the EPDM reactor's 14 non-zero rate constants can four steady measurements tell apart?
# This is the study of Li, Henson and Kurtz (2004), on the built-in plant.
model: epdm
rank: {at: steady, size: 4}

# Draws plane.csv, which comes from: bifscan export plane.h5 -o plane.csv
set datafile separator comma
set key autotitle columnhead
unset key
set autoscale fix
set terminal pngcairo size 1200,900
set output "plane.png"
plot "plane.csv" using 1:2:(column("lyapunov")) with image

function mpc = valley
%VALLEY  An invented network of nine buses.
%   A dam (bus 1) and a coal plant (bus 4) supply a city (buses 6 to 9) down two sides of a valley.
%   At peak load the line from bus 3 to bus 6 is full, and the city's gas plant (bus 8) has to run.

mpc.version = '2';
mpc.baseMVA = 100;

%   bus type Pd  Qd Gs Bs area Vm Va baseKV zone Vmax Vmin
mpc.bus = [
    1   3     0   0  0  0  1    1  0  220    1    1.05 0.95;
    2   1    25   6  0  0  1    1  0  220    1    1.05 0.95;
    3   1    35  10  0  0  1    1  0  220    1    1.05 0.95;
    4   2    10   3  0  0  2    1  0  220    1    1.05 0.95;
    5   1    45  12  0  0  2    1  0  220    1    1.05 0.95;
    6   1    80  24  0  0  3    1  0  220    1    1.05 0.95;
    7   1    70  20  0 15  3    1  0  220    1    1.05 0.95;
    8   2    30   9  0  0  3    1  0  220    1    1.05 0.95;
    9   1    65  18  0  0  3    1  0  220    1    1.05 0.95;
];

%   bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin
mpc.gen = [
    1   0  0  120  -80  1  100   1      260   0;
    4   0  0   90  -50  1  100   1      160  20;
    8   0  0   90  -40  1  100   1      150   0;
];

%   from to r     x     b     rateA rateB rateC ratio angle status angmin angmax
mpc.branch = [
    1    2  0.006 0.045 0.070 220   0     0     0     0     1      -30    30;
    2    3  0.007 0.050 0.080 200   0     0     0     0     1      -30    30;
    1    4  0.012 0.090 0.140 150   0     0     0     0     1      -30    30;
    4    5  0.006 0.040 0.060 220   0     0     0     0     1      -30    30;
    3    6  0.008 0.060 0.090 100   0     0     0     0     1      -30    30;
    5    7  0.009 0.065 0.100 160   0     0     0     0     1      -30    30;
    6    7  0.003 0.020 0.030 150   0     0     0     0     1      -30    30;
    6    8  0.003 0.025 0.035 150   0     0     0     0     1      -30    30;
    7    9  0.004 0.030 0.040 150   0     0     0     0     1      -30    30;
    8    9  0.003 0.020 0.030 150   0     0     0     0     1      -30    30;
];

%   model startup shutdown n c2    c1 c0
mpc.gencost = [
    2     0       0        3 0.010 12 0;
    2     0       0        3 0.030 24 0;
    2     0       0        3 0.050 45 0;
];

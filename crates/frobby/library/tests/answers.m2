-- Prints the library that is loaded, then all that Macaulay2 computes with it for seeded ideals.
print last separate(" ", first select(lines get("!cat /proc/" | processID() | "/maps"), l -> match("libfrobby", l)))
setRandomSeed 1
show' = I -> (
    print toString dual I;
    print toString dual(I, apply(first exponents lcm I, e -> e + random 3));
    print toString irreducibleDecomposition I;
    print toString associatedPrimes I;
    print toString primaryDecomposition I);
randomIdeal = (R, count, top) -> monomialIdeal apply(count, j -> R_(apply(numgens R, i -> random(top + 1))));
for n in {1, 2, 3, 5} do (
    R := QQ[vars(0 .. n - 1)];
    show' monomialIdeal 0_R;
    show' monomialIdeal 1_R;
    for count in {1, 2, 4, 8, 60} do show' randomIdeal(R, count, 9));
-- Enough results for our threads to start and for the collector to run meanwhile.
R = QQ[vars(0 .. 8)];
print toString dual randomIdeal(R, 70, 200);
R = QQ[vars(0 .. 29)];
print toString dual monomialIdeal apply(29, i -> R_i * R_(i + 1));
print "finished"

-- Prints the library that is loaded, then for each case: call, ideal, results, seconds.
print last separate(" ", first select(lines get("!cat /proc/" | processID() | "/maps"), l -> match("libfrobby", l)))
setRandomSeed 1
report = (call, name, monomials) -> (
    timings := apply(value getenv "RUNS", i -> (
        -- A new ideal has nothing cached.
        I := monomialIdeal monomials;
        f := value call;
        collectGarbage();
        timed := elapsedTiming f I;
        {timed#0, if instance(timed#1, List) then #timed#1 else numgens timed#1}));
    print demark("|", {call, name, toString timings#0#1, toString min(first \ timings)}));
ring' = n -> QQ[Variables => n];
randomMonomials = (n, count, top) -> (R := ring' n; apply(count, j -> R_(apply(n, i -> random(top + 1)))));
randomSets = (n, count, size) -> (R := ring' n; apply(count, j -> product take(random gens R, size)));

report("dual", "10 variables, 80 monomials, exponents to 30000", randomMonomials(10, 80, 30000));
report("dual", "10 variables, 200 monomials, exponents to 10", randomMonomials(10, 200, 10));
report("dual", "graph, 50 vertices, 250 random pairs", randomSets(50, 250, 2));
report("dual", "hypergraph, 24 vertices, 500 sets of 8", randomSets(24, 500, 8));
report("dual", "the dual of 10 variables, 50 monomials, exponents to 10", (dual monomialIdeal randomMonomials(10, 50, 10))_*);
small = randomMonomials(8, 50, 10);
for call in {"irreducibleDecomposition", "associatedPrimes", "primaryDecomposition"} do
    report(call, "8 variables, 50 monomials, exponents to 10", small);

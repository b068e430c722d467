-- The edge ideal of a pentagon. Its components are the minimal vertex covers.
R = QQ[a..e];
I = monomialIdeal(a*b, b*c, c*d, d*e, e*a);

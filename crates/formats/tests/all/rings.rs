//! Input with more than one ring.

use crate::refusals::refused;
use crate::support::{check, options};

const SESSION: &str = "i1 : R=QQ[x,y];\n\ni2 : S=QQ[x,y,z];\n\n";

#[test]
fn an_ideal_is_in_its_own_ring() {
    let sage = |rest| format!("R.<x,y>=QQ[]\nS.<x,y,z>=QQ[]\n{rest}");
    let session = |rest| format!("{SESSION}{rest}");
    let texts = [
        sage("I=R.ideal(x^2,y)"),
        sage("I=R*(x^2,y)"),
        sage("I=(x^2,y)*R"),
        "R=k[x,y]\nS=k[x,y,z]\nI=(x^2,y) ⊂ R".into(),
        "R=QQ[x,y]; S=QQ[x,y,z]; use R; ideal(x^2,y)".into(),
        "R=QQ[x,y]; S=QQ[x,y,z]; ideal(0_R,x^2,y)".into(),
        "ring r=0,(x,y),dp; ring s=0,(x,y,z),dp; setring r; ideal i=x2,y;".into(),
        session("i3 : I\n\n             2\no3 = ideal (x , y)\n\no3 : Ideal of R\n"),
        session("i3 : I\n\n             2\no3 = ideal (x , y)\n\no3 : Ideal of QQ[x..y]\n"),
        session("i3 : gens I\n\no3 = | x2 y |\n\n             1      2\no3 : Matrix R  <-- R\n"),
        session("i3 : use R\n\no3 = R\n\no3 : PolynomialRing\n\ni4 : ideal(x^2,y);"),
    ];
    let cases = texts.each_ref().map(|text| (&**text, "x y: 2 0, 0 1"));
    check(&cases, &options(None));
    check(
        &[
            (&sage("I=R.ideal(x)\nJ=ideal(x)"), "x y: 1 0 | x y z: 1 0 0"),
            ("A=QQ[t]; K=frac A; kk=ZZ; F=kk/7; R=F[x]; ideal x", "x: 1"),
        ],
        &options(None),
    );
    refused(
        &[(&sage("T.ideal(x)"), "`T` is not declared")],
        &options(None),
    );
}

#[test]
fn quotients_are_refused() {
    let session =
        format!("{SESSION}i3 : T=S/ideal(x^2)\n\no3 = T\n\no3 : QuotientRing\n\ni4 : ideal y;");
    let texts = [
        "R=QQ[x,y]\nS=R/ideal(x^2)\nJ=ideal(y)",
        "R=QQ[x,y]; I=ideal(x^2); S=R/I; J=ideal(y)",
        "R=QQ[x,y]; S=(R)/(x^2); J=ideal(y)",
        "S=(QQ[x,y])/ideal(x^2); J=ideal(y)",
        "R=QQ[x,y]; I=ideal(x^2); use R/I; J=ideal(y)",
        "R.<x,y>=QQ[]\nS=R.quotient(x^2)\nS.ideal(y)",
        "R.<x,y>=QQ[]\nS.<a,b>=R.quo(x^2)",
        "Ideal (y) of Quotient of Multivariate Polynomial Ring in x, y over Rational Field",
        &session,
    ];
    refused(&texts.map(|text| (text, "a quotient ring")), &options(None));
}

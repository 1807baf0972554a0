use zeroset_impls::{Integers, Polynomial, PolynomialRing, Rationals, Univariate};
use zeroset_traits::{Context, Solver};

use super::*;
use crate::problem::system::System;

fn polynomials(text: &str) -> Vec<Polynomial<Rationals>> {
    text.parse::<System>().unwrap().equations().to_vec()
}

#[test]
fn sylvester_and_bezout_give_the_resultant() {
    let [f, g] = [[5, -1, 0, 2], [-3, 4, 7, 1]].map(|coefficients| Univariate::from_integers(Integers, &coefficients));
    let resultant = f.resultant(&g);
    assert_eq!(sylvester(&f, &g).fraction_free_determinant(), resultant);
    let matrix = bezout(&f, &g);
    assert_eq!(matrix.clone().fraction_free_determinant().abs(), resultant.abs());
    let ring = PolynomialRing::new(Integers, ["x"]);
    let bezoutian = Bezoutian::new(&[&f, &g].map(|p| ring.from_univariate(p, 0)), &Context::default()).unwrap();
    assert_eq!(-bezoutian.matrix, matrix);
}

#[test]
fn determinants_vanish_just_where_there_is_a_common_zero() {
    let context = Context::default();
    for (constant, meets) in [(11, true), (12, false)] {
        let system = polynomials(&format!("x+2y-{constant}; x*y+x^2*y-2x-42; x*y^2+y-3x-43"));
        let toric = ResultantMatrix::toric(&system, &context).unwrap();
        assert_eq!(toric.matrix.to_dense().determinant().unwrap() == 0, meets);
        let own_rows = toric.rows.iter().filter(|(_, index)| *index == 0).count();
        assert_eq!(own_rows as u64, mixed_volume(&system[1..], &context).unwrap());

        let dense = polynomials(&format!("x^2+3y^2+x*y-69; 2x^2-y^2+x*y+y-18; x+2y-{constant}"));
        let macaulay = ResultantMatrix::macaulay(&dense).unwrap();
        assert_eq!((macaulay.columns.len(), macaulay.matrix.to_dense().determinant().unwrap() == 0), (10, meets));
        let rank = Bezoutian::new(&dense, &context).unwrap().matrix.echelon().unwrap().pivots().len();
        assert_eq!(rank, if meets { 3 } else { 4 });
    }
    assert!(ResultantMatrix::macaulay(&polynomials("x+y; x-y")).is_err());
}

#[test]
fn mixed_volumes_are_the_known_ones() {
    let cyclic = "a+b+c+d+e; a*b+b*c+c*d+d*e+e*a; a*b*c+b*c*d+c*d*e+d*e*a+e*a*b; \
        a*b*c*d+b*c*d*e+c*d*e*a+d*e*a*b+e*a*b*c; a*b*c*d*e-1";
    for (text, volume) in
        [("(1+x)^3*(1+y)^2; (1+x)*(1+y)^4", 14), ("x*y-1; x^2*y^2-2", 0), ("x^7-x^2", 5), (cyclic, 70)]
    {
        assert_eq!(mixed_volume(&polynomials(text), &Context::default()), Ok(volume), "{text}");
    }
}

#[test]
fn implicit_equations_are_the_known_ones() {
    let implicit = |text: &str| {
        let parts = polynomials(text);
        let (denominator, numerators) = parts.split_last().unwrap();
        let space = PolynomialRing::new(Rationals, ["x", "y", "z"].into_iter().take(numerators.len()));
        implicit_equation(numerators, denominator, &space, &Context::default()).map(|f| f.to_string())
    };
    assert_eq!(implicit("3t; 3t^2; 1+t^3").unwrap(), "x^3+y^3-3*x*y");
    assert_eq!(implicit("t^4*(t+1); t^6*(t+1)/2; t+1").unwrap(), "x^3-4*y^2");
    assert_eq!(implicit("s*t; s; t^2; 1").unwrap(), "-y^2*z+x^2");
    assert_eq!(implicit("2s; 2t; s^2+t^2-1; s^2+t^2+1").unwrap(), "x^2+y^2+z^2-1");
    assert_eq!(implicit("s; t; s*t; 1+s^2+t^2").unwrap(), "x^2*y^2+x^2*z^2+y^2*z^2-x*y*z");
    assert!(implicit("s+t; (s+t)^2; (s+t)^3; 1").is_err());
}

#[test]
fn prepared_instances_survive_shared_coordinates_and_tangency() {
    let context = Context::default();
    let prepared = PreparedResultant::new(&"x^2+2y^2-7; 3x^2+5x*y+y-2".parse().unwrap(), &context).unwrap();
    let solve = |coefficients: [f64; 7]| prepared.solve(&coefficients[..], &context);
    let generic = solve([1.0, 1.5, -4.0, 0.3, 2.0, -1.0, 0.7]).unwrap();
    assert!(generic.len() == 4 && generic.iter().all(|solution| solution.residual < 1e-14));
    let shared = solve([1.0, 1.0, -5.0, 1.0, 0.0, 0.0, -1.0]).unwrap();
    let points: Vec<_> =
        shared.iter().map(|solution| solution.coordinates.iter().map(|z| z.re.round()).collect::<Vec<_>>()).collect();
    assert_eq!(points.iter().filter(|point| point[0].abs() == 1.0 && point[1].abs() == 2.0).count(), 4);
    let tangent = solve([1.0, 1.0, -1.0, 1.0, 0.0, 0.0, -1.0]).unwrap();
    assert_eq!(tangent.iter().map(|solution| solution.multiplicity).collect::<Vec<_>>(), [2, 2]);
    assert!(solve([f64::NAN; 7]).is_err() && prepared.solve(&[1.0][..], &context).is_err());
}

#[test]
fn an_instance_keeps_the_solutions_that_its_template_lacks() {
    let context = Context::default();
    let circles = "x^2 + y^2 + x - 7; x^2 + y^2 + 3*y - 9";
    let spheres = "x^2 + y^2 + z^2 + x - 7; x^2 + y^2 + z^2 + 3*y - 9; x^2 + y^2 + z^2 + 2*z - 5";
    for (template, general) in [(circles, 4), (spheres, 8)] {
        let template: System = template.parse().unwrap();
        let prepared = PreparedResultant::new(&template, &context).unwrap();
        let own: Vec<_> = template.equations().iter().flat_map(|f| f.terms()).map(|term| term.1.to_f64()).collect();
        assert_eq!(prepared.solve(&own[..], &context).unwrap().len(), 2);
        for (step, size) in [(1.3, 0.5), (2.1, 0.1), (0.7, 0.01), (5.9, 0.001)] {
            let moved: Vec<_> = own.iter().zip(1..).map(|(c, k)| c + size * (step * f64::from(k * k)).sin()).collect();
            assert_eq!(prepared.solve(&moved[..], &context).unwrap().len(), general, "{moved:?}");
        }
    }
}

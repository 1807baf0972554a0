//! The enclosures against MPFR, and the searches on planted problems.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use zeroset_impls::DoubleInterval as Interval;
use zeroset_traits::Context;

use super::model::Model;
use super::propagation::Ranges;
use super::relaxation::Relaxation;
use super::{Minimizing, Solving, exact};
use crate::data::random::generator;
use crate::problem::statement::Problem;

const FUNCTIONS: &[&str] = &[
    "exp(@)",
    "log(@)",
    "sin(@)",
    "cos(@)",
    "tan(@)",
    "asin(@)",
    "acos(@)",
    "atan(@)",
    "sinh(@)",
    "cosh(@)",
    "tanh(@)",
    "asinh(@)",
    "acosh(@)",
    "atanh(@)",
    "abs(@)",
    "sqrt(@)",
    "cbrt(@)",
    "(@)^2",
    "(@)^3",
    "(@)^-1",
    "(@)^-2",
    "(@)^2.37",
    "(@)^-0.3",
    "2^(@)",
    "max(@, 1)",
    "(@)*log(@)",
];

fn problem(text: &str) -> Problem {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn expression(depth: u32, random: &mut Xoshiro256PlusPlus) -> String {
    let (choice, factor) = (random.random_range(0..4), random.random_range(1..9));
    let function = FUNCTIONS[random.random_range(0..FUNCTIONS.len())];
    let mut operand = || expression(depth - 1, random);
    match (depth, choice) {
        (0, _) => format!("{factor}/4*{} - 1/3", ["x", "y"][choice % 2]),
        (_, 0) => format!("({})*({})", operand(), operand()),
        (_, 1) => format!("{} + ({})", operand(), operand()),
        _ => function.replace('@', &operand()),
    }
}

/// The value of the left side of the first condition at a point, by MPFR. `None` outside its domain.
fn value(problem: &Problem, point: &[f64]) -> Option<Interval> {
    let sides: Vec<_> = point.iter().map(|&x| exact(&Interval::point(x)).unwrap()).collect();
    let found = problem.formula().conjuncts()[0].as_comparison()?.0.enclose(problem.variables(), &sides, 200);
    let range = found.range.filter(|_| found.is_total)?;
    Some(Interval::new(range.lower().to_f64(), range.upper().to_f64())).filter(|it| it.magnitude() < 1e300)
}

#[test]
fn images_and_preimages_hold_what_mpfr_computes() {
    let mut random = generator(1, 0);
    for function in FUNCTIONS {
        let problem = problem(&format!("{} != 77", function.replace('@', "x")));
        let model = Model::new(
            problem.variables(),
            &true.into(),
            Some(problem.formula().conjuncts()[0].as_comparison().unwrap().0),
        )
        .unwrap();
        let mut checked = 0;
        for _ in 0..2000 {
            let mut number = || {
                random.random_range(-1.0..1.0) * 2_f64.powi([-300, -20, 0, 0, 1, 3, 9, 40][random.random_range(0..8)])
            };
            let (x, other) = (number(), number());
            let Some(y) = value(&problem, &[x]) else { continue };
            for side in [Interval::point(x), Interval::new(x, other), Interval::new(x, f64::INFINITY.copysign(other))] {
                let mut ranges = Ranges::new(&model).unwrap();
                let near = Interval::new(y.lower().next_down(), y.upper().next_up());
                let kept = ranges
                    .restrict(0, side)
                    .and_then(|()| ranges.restrict(model.objective?, near))
                    .and_then(|()| ranges.propagate());
                assert!(kept.is_some() && ranges.sides()[0].holds(x), "{function} at {x} in {side:?}");
                let image = model.graph.evaluate(&[side]).unwrap().0[model.objective.unwrap()];
                assert!(image.meet(y).is_some(), "{function} at {x} in {side:?}");
            }
            checked += 1;
        }
        assert!(checked > 200, "{function}");
    }
}

#[test]
fn no_contractor_loses_a_point() {
    let (mut random, mut checked) = (generator(2, 0), 0);
    for _ in 0..1500 {
        let (f, point) = (expression(3, &mut random), [(); 2].map(|()| random.random_range(-2.0..2.0)));
        let Some(level) = value(&problem(&format!("{f} + 0*x*y = 0, x != y")), &point) else { continue };
        let slack = 1e-14 * level.magnitude() + 1e-300;
        let text = format!("{:e} <= {f} <= {:e}, x != y", level.lower() - slack, level.upper() + slack);
        let problem = problem(&text);
        let model = Model::new(problem.variables(), problem.formula(), None).unwrap();
        let radius = [1e-3, 0.3, 3.0][random.random_range(0..3)];
        let sides =
            point.map(|x| Interval::new(x - radius * random.random::<f64>(), x + radius * random.random::<f64>()));
        let narrowed = Ranges::new(&model).and_then(|root| {
            let mut ranges = Ranges::within(&model, &root.values, &sides)?;
            ranges.propagate()?;
            Relaxation::new(&model)?.contract(&model, &mut ranges, &[0, 1])?;
            ranges.shave(&[0, 1]).map(|()| ranges.sides().to_vec())
        });
        assert!(
            narrowed.is_some_and(|sides| sides[0].holds(point[0]) && sides[1].holds(point[1])),
            "{text} at {point:?}"
        );
        checked += 1;
    }
    assert!(checked > 400, "{checked}");
}

#[test]
fn planted_solutions_are_found() {
    let (mut random, mut proved) = (generator(3, 0), 0);
    for _ in 0..150 {
        let point = [(); 2].map(|()| f64::from(random.random_range(-60..60)) / 32.0);
        let at = |f: &str| {
            f.replace("exp", "EXP")
                .replace("max", "MAX")
                .replace('x', &format!("({})", point[0]))
                .replace('y', &format!("({})", point[1]))
        };
        let [f, g] = ["x + ", "y + "].map(|own| own.to_owned() + &expression(2, &mut random));
        let text = format!("{f} = {}, {g} = {}, -2 <= x <= 2, -2 <= y <= 2", at(&f), at(&g));
        // A constant may lie outside a domain, and a tangent has solutions without end near a pole.
        let search = text.parse().and_then(|problem: Problem| Solving::new(problem.variables(), problem.formula()));
        let Ok(Some(found)) = search.and_then(|mut search| search.run(20_000_000, 64, &Context::default())) else {
            continue;
        };
        let holds = |sides: &Vec<crate::data::region::Side>| {
            sides.iter().zip(point).all(|(side, x)| side.lower <= x && side.upper >= x)
        };
        let is_proved = found.solutions.iter().any(|solution| holds(&solution.sides));
        assert!(is_proved || found.undecided.iter().any(holds), "{text}");
        proved += usize::from(is_proved);
    }
    assert!(proved > 40, "{proved}");
}

#[test]
fn no_sample_lies_below_an_optimum() {
    let (mut random, mut closed) = (generator(4, 0), 0);
    for _ in 0..100 {
        let text = format!("{} + 0*x*y != 77777, x^2 + y^2 <= 4", expression(3, &mut random));
        let problem = problem(&text);
        let objective = problem.formula().conjuncts()[0].as_comparison().unwrap().0.clone();
        let mut search =
            Minimizing::new(problem.variables(), &problem.formula().conjuncts()[1], objective, 1e-6).unwrap();
        let (Ok(true), Ok(best)) = (search.run(20_000_000, &Context::default()), search.best()) else { continue };
        let samples = (0..200).filter_map(|_| value(&problem, &[(); 2].map(|()| random.random_range(-1.4..1.4))));
        let least = samples.map(Interval::upper).fold(f64::INFINITY, f64::min);
        assert!(best.as_ref().map_or(least.is_infinite(), |best| best.value.lower <= least), "{text}");
        closed += usize::from(best.is_some());
    }
    assert!(closed > 30, "{closed}");
}

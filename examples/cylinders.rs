//! Finds the cylinders through five points, and with them a cylinder in a noisy cloud.
//!
//! Put the first point at the origin. A cylinder through it has a direction `t` and a point `c ⊥ t` on its axis, and
//! holds `p` if `2 |t|² c · p = |t|² |p|² - (t · p)²`. Three points make `u = 2 |t|² c` quadratic in `t`. The last
//! point then gives a conic and `u · t = 0` a cubic, which meet in six directions `t = (x, y, 1)`.

use std::time::Instant;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use zeroset::{Context, PreparedResultant, Result, Solver, System};

type Vector = [f64; 3];

/// Entry `[i][j]` is the coefficient of `x^i y^j`.
type Cubic = [[f64; 4]; 4];

/// The exponents of `x` and `y` in each coordinate of `t`.
const POWERS: [(usize, usize); 3] = [(1, 0), (0, 1), (0, 0)];

#[derive(Clone, Copy, Debug)]
struct Cylinder {
    centre: Vector,
    /// Of length one.
    direction: Vector,
    radius: f64,
}

impl Cylinder {
    fn distance(&self, point: Vector) -> f64 {
        let offset = cross(combine(point, -1.0, self.centre), self.direction);
        (dot(offset, offset).sqrt() - self.radius).abs()
    }
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn combine(a: Vector, factor: f64, b: Vector) -> Vector {
    [0, 1, 2].map(|k| a[k] + factor * b[k])
}

fn unit(a: Vector) -> Vector {
    a.map(|x| x / dot(a, a).sqrt())
}

/// Adds `factor · x^i y^j · (|t|² |p|² - (t · p)²)`.
fn add_quadric(target: &mut Cubic, factor: f64, (i, j): (usize, usize), p: Vector) {
    for (a, b) in (0..3).flat_map(|a| (0..3).map(move |b| (a, b))) {
        let entry = if a == b { dot(p, p) } else { 0.0 } - p[a] * p[b];
        target[i + POWERS[a].0 + POWERS[b].0][j + POWERS[a].1 + POWERS[b].1] += factor * entry;
    }
}

fn cylinders_through(points: [Vector; 5], solver: &PreparedResultant, context: &Context) -> Result<Vec<Cylinder>> {
    let p = [1, 2, 3, 4].map(|k| combine(points[k], -1.0, points[0]));
    let volume = dot(p[0], cross(p[1], p[2]));
    let dual = [0, 1, 2].map(|k| cross(p[(k + 1) % 3], p[(k + 2) % 3]).map(|x| x / volume));
    let [mut conic, mut cubic] = [Cubic::default(); 2];
    add_quadric(&mut conic, -1.0, (0, 0), p[3]);
    for (dual, point) in dual.into_iter().zip(p) {
        add_quadric(&mut conic, dot(dual, p[3]), (0, 0), point);
        dual.into_iter().zip(POWERS).for_each(|(factor, powers)| add_quadric(&mut cubic, factor, powers, point));
    }
    let mut coefficients = Vec::new();
    for (monomials, f) in solver.monomials().zip([conic, cubic]) {
        coefficients.extend(monomials.map(|m| f[m.exponent(0) as usize][m.exponent(1) as usize]));
    }
    let directions = solver.solve(&coefficients[..], context)?;
    let cylinders = directions.iter().filter(|solution| solution.is_real()).map(|solution| {
        let t = unit([solution.coordinates[0].re, solution.coordinates[1].re, 1.0]);
        let c = (0..3).fold([0.0; 3], |c, k| combine(c, (dot(p[k], p[k]) - dot(t, p[k]).powi(2)) / 2.0, dual[k]));
        Cylinder { centre: combine(points[0], 1.0, c), direction: t, radius: dot(c, c).sqrt() }
    });
    Ok(cylinders.collect())
}

/// 700 points within `noise` of the cylinder, and 300 that have nothing to do with it.
fn cloud(planted: &Cylinder, noise: f64, random: &mut impl RngExt) -> Vec<Vector> {
    let across = unit(cross(planted.direction, [1.0, 0.0, 0.0]));
    let point = |index| {
        let (sine, cosine) = random.random_range(0.0..std::f64::consts::TAU).sin_cos();
        let on_axis = combine(planted.centre, random.random_range(-3.0..3.0), planted.direction);
        let radius = if index < 700 {
            planted.radius + random.random_range(-noise..noise)
        } else {
            random.random_range(0.0..4.0)
        };
        combine(combine(on_axis, radius * cosine, across), radius * sine, cross(planted.direction, across))
    };
    (0..1000).map(point).collect()
}

fn main() -> Result<()> {
    const SAMPLES: usize = 20_000;
    const NOISE: f64 = 0.01;
    let (context, mut random) = (Context::default(), Xoshiro256PlusPlus::seed_from_u64(1));
    let conic_and_cubic: System =
        "3x^2 - 5x*y + 2y^2 + 7x - y - 4; x^3 + 4x^2*y - 2x*y^2 + 5y^3 - x^2 + 3x*y + 6y^2 - 8x + y + 9".parse()?;
    let solver = PreparedResultant::new(&conic_and_cubic, &context)?;

    let planted = Cylinder { centre: [1.0, -2.0, 0.5], direction: unit([1.0, 2.0, 2.0]), radius: 1.5 };
    let points = cloud(&planted, NOISE, &mut random);
    let five = [0, 1, 2, 3, 4].map(|k| points[k]);
    println!("The cylinders through five points of the cloud:");
    for cylinder in cylinders_through(five, &solver, &context)? {
        assert!(five.iter().all(|&point| cylinder.distance(point) < 1e-9));
        println!("  {cylinder:.4?}");
    }

    let (start, mut candidates, mut failures) = (Instant::now(), Vec::new(), 0);
    for _ in 0..SAMPLES {
        let sample = rand::seq::index::sample(&mut random, points.len(), 5);
        match cylinders_through([0, 1, 2, 3, 4].map(|k| points[sample.index(k)]), &solver, &context) {
            Ok(cylinders) => candidates.extend(cylinders),
            Err(_) => failures += 1,
        }
    }
    let rate = SAMPLES as f64 / start.elapsed().as_secs_f64();
    println!("{SAMPLES} systems on one thread, {failures} of them undecided: {rate:.0} a second");

    let misfit =
        |cylinder: &Cylinder| points.iter().map(|&point| cylinder.distance(point).min(3.0 * NOISE)).sum::<f64>();
    let scored = candidates.iter().map(|cylinder| (misfit(cylinder), cylinder));
    let (_, best) = scored.min_by(|a, b| a.0.total_cmp(&b.0)).expect("some sample has a real cylinder");
    println!("planted   {planted:.4?}\nrecovered {best:.4?}");
    assert!((best.radius - planted.radius).abs() < NOISE && dot(best.direction, planted.direction).abs() > 0.9999);
    Ok(())
}

//! Dense triangular arithmetic at the sizes of Tables 2 to 4 of the modpn paper.

use std::time::Duration;

use criterion::Criterion;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use zeroset::chains::{NormalizedChain, TwoEquationSolver};
use zeroset::*;

type Ambient = PolynomialRing<PrimeField>;

fn main() -> Result<()> {
    let ring = PolynomialRing::new(PrimeField::new(998_244_353)?, ["z", "y", "x"]);
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    let brief = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(100));
    let criterion = &mut brief.measurement_time(Duration::from_millis(500)).configure_from_args();
    two_equations(criterion, &ring, random);
    invertibility(criterion, &ring, random)?;
    normal_forms(criterion, &ring, random)?;
    criterion.final_summary();
    Ok(())
}

/// Times `work` on a pool of each number of `threads`.
fn time<T: Send>(criterion: &mut Criterion, name: &str, threads: &[usize], work: impl Fn() -> T + Sync) {
    for &count in threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build().expect("threads can start");
        criterion.bench_function(&format!("{name}/threads {count}"), |bencher| bencher.iter(|| pool.install(&work)));
    }
}

fn two_equations(criterion: &mut Criterion, ring: &Ambient, random: &mut Xoshiro256PlusPlus) {
    for degree in [2, 4, 6, 8, 10] {
        let equations = [degree, 4].map(|d: u32| {
            let exponents = (0..(d + 1).pow(3)).map(|k| [k % (d + 1), k / (d + 1) % (d + 1), k / (d + 1).pow(2)]);
            let term = |e: [u32; 3]| (Monomial::from_exponents(&e), ring.base().reduce(random.random()));
            ring.polynomial(exponents.filter(|e| e.iter().sum::<u32>() <= d).map(term))
        });
        time(criterion, &format!("two_equations/degrees {degree} and 4"), &[1], || {
            let chains = TwoEquationSolver::default().solve(&equations, &Context::default());
            assert_eq!(chains.expect("the equations are coprime")[0][1].main_degree(), 4 * degree);
        });
    }
}

fn invertibility(criterion: &mut Criterion, ring: &Ambient, random: &mut Xoshiro256PlusPlus) -> Result<()> {
    for (probability, k) in [0.98, 0.5].into_iter().flat_map(|probability| (1..=11).map(move |k| (probability, k))) {
        let (chain, f) = splitting_input(ring, [3 * k, 2 * k, k + 1], probability, random)?;
        let parts = chain.regularize(&f, &Context::default())?.len();
        let name = format!("regularize/{} × {}, probability {probability}, {parts} parts", 2 * k * (k + 1), 3 * k);
        time(criterion, &name, &[1, 2], || chain.regularize(&f, &Context::default()));
    }
    Ok(())
}

fn normal_forms(criterion: &mut Criterion, ring: &Ambient, random: &mut Xoshiro256PlusPlus) -> Result<()> {
    for degrees in [[4, 4, 4], [8, 8, 8], [16, 16, 16], [33, 22, 12], [4, 32, 256]] {
        let (chain, f) = splitting_input(ring, degrees, 1.0, random)?;
        let (set, cube) = (chain.quotient(), Cube::from_sparse(&f)?);
        let square = &cube * &cube;
        let plain = || generic::normal_form(set, square.coefficients(), square.extents());
        let newton = || set.normal_form(square.coefficients(), square.extents());
        assert_eq!(newton(), plain());
        time(criterion, &format!("plain_normal_form/{degrees:?}"), &[1], plain);
        time(criterion, &format!("newton_normal_form/{degrees:?}"), &[1, 2], newton);
    }
    Ok(())
}

/// A chain through random points, and a polynomial that is nonzero at each with this probability.
fn splitting_input(
    ring: &Ambient,
    degrees: [usize; 3],
    probability: f64,
    random: &mut Xoshiro256PlusPlus,
) -> Result<(NormalizedChain<PrimeField>, Polynomial<PrimeField>)> {
    let cubes = remaindered(*ring.base(), &degrees, probability, random)?;
    let polynomials: Vec<_> = cubes.iter().map(|cube| cube.to_sparse(ring)).collect();
    Ok((NormalizedChain::new(ring.clone(), &polynomials[1..])?, polynomials[0].clone()))
}

/// The polynomial and then the members, interpolated in the last variable from those above each of its values.
fn remaindered(
    field: PrimeField,
    degrees: &[usize],
    probability: f64,
    random: &mut Xoshiro256PlusPlus,
) -> Result<Vec<Cube<PrimeField>>> {
    let Some((&degree, upper)) = degrees.split_last() else {
        let value = if random.random_bool(probability) { random.random_range(1..field.modulus()) } else { 0 };
        return Ok(vec![Cube::new(field, Vec::new(), vec![value])?]);
    };
    let points = PointTree::new(field, &(0..degree).map(|_| field.reduce(random.random())).collect::<Vec<_>>());
    let fibres = (0..degree).map(|_| remaindered(field, upper, probability, random)).collect::<Result<Vec<_>>>()?;
    let mut cubes = Vec::new();
    for (index, shape) in fibres[0].iter().enumerate() {
        let mut coefficients = Vec::new();
        for place in 0..shape.coefficients().len() {
            let values: Vec<_> = fibres.iter().map(|fibre| fibre[index].coefficients()[place]).collect();
            coefficients.extend(points.interpolate(&values)?.into_coefficients());
            coefficients.resize((place + 1) * degree, 0);
        }
        cubes.push(Cube::new(field, [shape.extents(), &[degree]].concat(), coefficients)?);
    }
    cubes.push(Cube::new(field, vec![degree + 1], points.vanishing_polynomial().coefficients().to_vec())?);
    Ok(cubes)
}

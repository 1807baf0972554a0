//! Aberth's simultaneous iteration, each point at the precision that it needs.
//!
//! The real roots are known and stay fixed, and the others come in conjugate pairs, so only the points above the axis
//! move. Disjoint discs off the axis, as many as there are pairs and each with a root, hold one root each.
//!
//! Clusters need two more devices. The iteration nears them only linearly, so `cluster` leaps there. And points that
//! lie symmetrically to the roots stay so, and may never reach them, so those that stall are shaken at random.

use std::sync::Arc;

use rand::RngExt;
use zeroset_impls::{Complex64, Integers, Univariate};
use zeroset_traits::{Context, DensePoly, Result};

use super::cluster::Group;
use super::point::Gaussian;
use super::root::ComplexRoot;
use super::start::{DOUBLE_RANGE, approximations};
use crate::algebra::roots::dyadic::power_of_two;
use crate::algebra::roots::{Bracket, try_map};
use crate::data::random::generator;

/// Well separated roots settle in three or four sweeps. After each so many, the points that have not are helped.
const PATIENCE: u64 = 8;

/// A shake moves a point by about this share of its gap, which breaks a symmetry and costs no progress.
const GENTLE_SHAKE: f64 = 1.0 / 64.0;

/// Every so many sweeps, a shake is as large as the gap, which also leaves a cycle that attracts.
const LONG_PATIENCE: u64 = 16 * PATIENCE;

/// The roots above the real axis of a square-free `f` without rational roots, given all the real ones.
pub(super) fn upper_roots(
    f: &Univariate<Integers>,
    real: &mut [Bracket],
    bits: i64,
    context: &Context,
) -> Result<Vec<ComplexRoot>> {
    let length = f.coefficients().len();
    if real.len() + 1 == length {
        return Ok(Vec::new());
    }
    let (equation, mut real_bits) = (Arc::new([f.clone(), f.derivative()]), 64);
    let mut fixed = real_points(f, real, real_bits, context)?;
    let points = approximations(f.coefficients(), &fixed, context)?;
    let mut roots: Vec<_> = points.into_iter().map(|z| ComplexRoot::new(Arc::clone(&equation), z)).collect();
    let mut active: Vec<usize> = Vec::new();
    let (mut random, mut sweeps) = (generator(context.seed(), 0), 0);
    loop {
        // The gaps of settled points go stale while others move, so the last sweep is one in which none moves.
        let is_whole = active.is_empty();
        if is_whole {
            active.extend(0..roots.len());
        }
        context.report("complex roots", (roots.len() - active.len()) as u64, Some(roots.len() as u64))?;
        let neighbours = Neighbours::new(&roots, &fixed);
        let moved = try_map(active.clone(), length, |index| {
            context.proceed()?;
            let (mut root, (gap, pull)) = (roots[index].clone(), neighbours.gap_and_pull(index));
            root.gap = gap;
            if !root.is_settled(bits) {
                root.step(bits, pull);
            }
            Ok(if root.center.imaginary.is_negative() { root.conjugate() } else { root })
        })?;
        active.iter().zip(moved).for_each(|(&index, root)| roots[index] = root);
        active.retain(|&index| !roots[index].is_settled(bits));
        if is_whole && active.is_empty() {
            return Ok(roots);
        }
        sweeps += 1;
        if sweeps % PATIENCE == 0 {
            let size = if sweeps % LONG_PATIENCE == 0 { 0.5 } else { GENTLE_SHAKE };
            for &index in &active {
                roots[index].shake(Complex64::from_polar(size, random.random_range(0.0..std::f64::consts::TAU)));
            }
            leap_to_clusters(f, &mut roots, &fixed, &mut active, context)?;
        }
        let closeness = active.iter().map(|&index| roots[index].center.size() - roots[index].gap).max().unwrap_or(0);
        if closeness + 32 > real_bits {
            real_bits = 2 * closeness + 64;
            fixed = real_points(f, real, real_bits, context)?;
        }
    }
}

/// Draws in each group of points around a much smaller cluster of roots. Those that move become active.
fn leap_to_clusters(
    f: &Univariate<Integers>,
    roots: &mut [ComplexRoot],
    fixed: &[Gaussian],
    active: &mut Vec<usize>,
    context: &Context,
) -> Result<()> {
    let points = Neighbours::new(roots, fixed).points;
    let mut is_tried = vec![false; points.len()];
    for index in active.clone() {
        context.proceed()?;
        if is_tried[index] {
            continue;
        }
        let group = Group::around(&points, index);
        group.members.iter().for_each(|&member| is_tried[member] = true);
        let is_symmetric = group.members.iter().any(|&member| member >= roots.len());
        for (&member, point) in group.members.iter().zip(group.contracted(f, &points, is_symmetric).unwrap_or_default())
        {
            if member < roots.len() {
                roots[member].restart(point);
                active.push(member);
            }
        }
    }
    active.sort_unstable();
    active.dedup();
    Ok(())
}

fn real_points(f: &Univariate<Integers>, real: &mut [Bracket], bits: i64, context: &Context) -> Result<Vec<Gaussian>> {
    try_map(real.iter_mut().collect(), f.coefficients().len(), |root| {
        root.refine_relative(f.coefficients(), bits, context)?;
        Ok(Gaussian::from_real(root.lower()))
    })
}

/// The present approximations of all roots, the moving ones first; also as doubles, which are NaN out of range.
struct Neighbours {
    points: Vec<Gaussian>,
    doubles: Vec<Complex64>,
}

impl Neighbours {
    fn new(roots: &[ComplexRoot], fixed: &[Gaussian]) -> Self {
        let centers = roots.iter().map(|root| root.center.clone());
        let points: Vec<_> =
            centers.clone().chain(centers.map(|z| z.conjugate())).chain(fixed.iter().cloned()).collect();
        let double = |z: &Gaussian| if z.size().abs() < DOUBLE_RANGE { z.to_float(0) } else { f64::NAN.into() };
        Self { doubles: points.iter().map(double).collect(), points }
    }

    /// An integer `gap` such that every other point is at least `2^gap` away, and `2^gap · Σ 1 / (z - other)`.
    fn gap_and_pull(&self, index: usize) -> (i64, Complex64) {
        let z = self.doubles[index];
        let (reliable, mut nearest, mut sum) = (z.norm_sqr() * power_of_two(-60), f64::INFINITY, Complex64::ZERO);
        let mut close = Vec::new();
        for (other, w) in self.doubles.iter().enumerate() {
            let difference = z - w;
            let square = difference.norm_sqr();
            if square > reliable {
                nearest = nearest.min(square);
                sum += difference.conj() * square.recip();
            } else if other != index {
                let exact = &self.points[index] - &self.points[other];
                // Points that coincide push each other apart, and their gap is too small to settle either.
                let push = Complex64::from(if other < index { 1.0 } else { -1.0 });
                close.push(if exact.is_zero() { Gaussian::from_float(push, exact.unit - 64) } else { exact });
            }
        }
        let far_gap = nearest.is_finite().then(|| (nearest.log2() / 2.0 - 0.01).floor() as i64);
        let gap =
            close.iter().map(|difference| difference.size() - 1).chain(far_gap).min().expect("there is a conjugate");
        let felt = close.iter().filter(|difference| difference.size() < gap + DOUBLE_RANGE);
        let pull: Complex64 = felt.map(|difference| difference.to_float(gap).inv()).sum();
        (gap, if far_gap.is_some() { pull + sum * power_of_two(gap.max(-1000)) } else { pull })
    }
}

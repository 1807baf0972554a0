//! Times the intersection of pairs of random bicubic Bézier patches, and prints the spread over the pairs.

use std::time::Instant;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use zeroset::shape::{NurbsSurface, SurfacePatches};
use zeroset::{Context, Guarantee, Rational, Result};

const PAIRS: usize = 50;
const RESOLUTION: u32 = 16;

/// A sheet over a square of side 3, whose control points are moved by up to `height` up or down.
fn bicubic(random: &mut Xoshiro256PlusPlus, height: f64) -> Result<NurbsSurface> {
    let mut near = |x: f64, reach: f64| Rational::from_f64(x + random.random_range(-reach..reach)).unwrap_or_default();
    let mut point = |i: u8, j: u8| [near(i.into(), 0.3), near(j.into(), 0.3), near(0.0, height)];
    NurbsSurface::bezier((0..4).map(|i| (0..4).map(|j| point(i, j)).collect()).collect())
}

fn main() -> Result<()> {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(0);
    for height in [0.3, 2.0] {
        let (mut times, mut proved) = (Vec::new(), 0);
        for _ in 0..PAIRS {
            let (first, second, start) = (bicubic(random, height)?, bicubic(random, height)?, Instant::now());
            let seam = first.intersect_surface(&second, RESOLUTION, &Context::default())?;
            times.push(start.elapsed());
            proved += usize::from(seam.parameters.guarantee == Guarantee::Proved);
        }
        times.sort();
        let [median, most, worst] = [PAIRS / 2, PAIRS * 9 / 10, PAIRS - 1].map(|rank| times[rank]);
        println!("height {height}: {proved} of {PAIRS} proved; median {median:.0?}, 90% {most:.0?}, worst {worst:.0?}");
    }
    Ok(())
}

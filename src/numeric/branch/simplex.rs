//! A dense dual simplex method for small linear programs in which everything is bounded.
//!
//! It works in doubles and proves nothing. What it finds is a combination of the rows, which holds whatever its errors
//! were, and from which the caller deduces bounds in interval arithmetic.
//!
//! Reference: Neumaier and Shcherbina, *Safe bounds in linear and mixed-integer linear programming* (2004).

use zeroset_impls::DoubleInterval as Interval;

/// A bound may be missed by so much, once columns and rows are scaled to one.
const FEASIBLE: f64 = 1e-9;
/// A smaller entry is no pivot.
const LEAST_PIVOT: f64 = 1e-9;
/// Costs are moved by about so much, or steps that gain nothing could repeat for ever.
const PERTURBATION: f64 = 1e-8;
/// The most steps for each column. A program that needs more is ill-conditioned, and gives what it has.
const STEPS_PER_COLUMN: usize = 6;

/// The statement that a combination of the columns lies in a range.
pub(super) struct Cut {
    pub terms: Vec<(usize, f64)>,
    pub range: Interval,
    /// The caller's name for where it comes from.
    pub source: usize,
}

#[derive(Clone, Copy)]
enum Place {
    Basic(usize),
    Nonbasic(usize),
}

/// The quantities are the columns, scaled to [−1, 1], and then the cuts. The tableau gives each basic one as a
/// combination of the others, which lie at their bounds.
pub(super) struct Simplex {
    centers: Vec<f64>,
    radii: Vec<f64>,
    /// Each with the number by which it was divided.
    cuts: Vec<(Cut, f64)>,
    bounds: Vec<[f64; 2]>,
    places: Vec<Place>,
    tableau: Vec<f64>,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    is_at_upper: Vec<bool>,
    basic_values: Vec<f64>,
    pub work: u64,
}

impl Simplex {
    /// The `sides` of the columns must be bounded.
    pub fn new(sides: &[Interval]) -> Self {
        let count = sides.len();
        Self {
            centers: sides.iter().map(|side| side.midpoint()).collect(),
            radii: sides.iter().map(|side| side.width() / 2.0).collect(),
            cuts: Vec::new(),
            bounds: vec![[-1.0, 1.0]; count],
            places: (0..count).map(Place::Nonbasic).collect(),
            tableau: Vec::new(),
            basic: Vec::new(),
            nonbasic: (0..count).collect(),
            is_at_upper: vec![false; count],
            basic_values: Vec::new(),
            work: 0,
        }
    }

    pub fn narrow(&mut self, column: usize, side: Interval) {
        if self.radii[column] > 0.0 {
            self.bounds[column] =
                [side.lower(), side.upper()].map(|end| (end - self.centers[column]) / self.radii[column]);
        }
    }

    /// By how much the present point misses `cut`, in units of its largest scaled term.
    pub fn violation(&self, cut: &Cut) -> f64 {
        let value: f64 = cut.terms.iter().map(|&(k, c)| c * self.value(k)).sum();
        (cut.range.lower() - value).max(value - cut.range.upper()) / self.scale(cut)
    }

    fn scale(&self, cut: &Cut) -> f64 {
        cut.terms.iter().map(|&(k, c)| (c * self.radii[k]).abs()).fold(0.0, f64::max)
    }

    /// Adds a cut whose range is bounded.
    pub fn add(&mut self, cut: Cut) {
        let (scale, width) = (self.scale(&cut), self.nonbasic.len());
        let offset: f64 = cut.terms.iter().map(|&(k, c)| c * self.centers[k]).sum();
        let bounds = [cut.range.lower(), cut.range.upper()].map(|end| (end - offset) / scale);
        if !scale.is_normal() || !bounds.iter().all(|end| end.is_finite()) {
            return;
        }
        let mut row = vec![0.0; width];
        for &(k, c) in &cut.terms {
            let c = c * self.radii[k] / scale;
            match self.places[k] {
                Place::Nonbasic(place) => row[place] += c,
                Place::Basic(place) => row.iter_mut().zip(self.row(place)).for_each(|(sum, entry)| *sum += c * entry),
            }
        }
        self.work += (width * cut.terms.len()) as u64 / 2;
        self.basic_values.push(row.iter().zip(0..).map(|(entry, k)| entry * self.nonbasic_value(k)).sum());
        self.tableau.extend(row);
        self.places.push(Place::Basic(self.basic.len()));
        self.basic.push(self.bounds.len());
        self.bounds.push(bounds);
        self.cuts.push((cut, scale));
    }

    fn row(&self, place: usize) -> &[f64] {
        &self.tableau[place * self.nonbasic.len()..][..self.nonbasic.len()]
    }

    fn nonbasic_value(&self, place: usize) -> f64 {
        self.bounds[self.nonbasic[place]][usize::from(self.is_at_upper[place])]
    }

    /// The coordinate of the present point.
    pub fn value(&self, column: usize) -> f64 {
        let scaled = match self.places[column] {
            Place::Basic(place) => self.basic_values[place],
            Place::Nonbasic(place) => self.nonbasic_value(place),
        };
        self.centers[column] + self.radii[column] * scaled
    }

    /// Minimises `sign` times a column. Fails with a quantity whose [`multipliers`](Self::multipliers) should show that
    /// there is no point.
    pub fn minimize(&mut self, column: usize, sign: f64) -> Result<(), usize> {
        let width = self.nonbasic.len();
        let mut costs: Vec<f64> = match self.places[column] {
            Place::Basic(place) => self.row(place).iter().map(|entry| sign * entry).collect(),
            Place::Nonbasic(place) => (0..width).map(|k| if k == place { sign } else { 0.0 }).collect(),
        };
        for (k, (cost, is_at_upper)) in costs.iter_mut().zip(&mut self.is_at_upper).enumerate() {
            *is_at_upper = if cost.abs() > PERTURBATION { *cost < 0.0 } else { *is_at_upper };
            let size = cost.abs() + PERTURBATION * (1.0 + (k * 7 % 16) as f64 / 16.0);
            *cost = if *is_at_upper { -size } else { size };
        }
        let point: Vec<_> = (0..width).map(|k| self.nonbasic_value(k)).collect();
        for (value, row) in self.basic_values.iter_mut().zip(self.tableau.chunks_exact(width)) {
            *value = row.iter().zip(&point).map(|(entry, x)| entry * x).sum();
        }
        for _ in 0..STEPS_PER_COLUMN * (width + 2) {
            self.work += 300 + self.tableau.len() as u64;
            let Some((leaving, shortfall)) = self.most_violated() else { break };
            let entering = self.ratio_test(leaving, shortfall, &costs).ok_or(self.basic[leaving])?;
            self.pivot(leaving, entering, shortfall < 0.0, &mut costs);
        }
        Ok(())
    }

    /// The basic quantity that misses its bounds by the greatest distance, and by how much it must grow.
    fn most_violated(&self) -> Option<(usize, f64)> {
        let (mut best, mut greatest) = (None, 0.0);
        for (place, (&value, &quantity)) in self.basic_values.iter().zip(&self.basic).enumerate() {
            let [lower, upper] = self.bounds[quantity];
            let shortfall = if value < lower { lower - value } else { (upper - value).min(0.0) };
            if shortfall.abs() > FEASIBLE && shortfall * shortfall > greatest {
                let distance =
                    shortfall * shortfall / self.row(place).iter().fold(1.0, |sum, entry| sum + entry * entry);
                if distance > greatest {
                    (best, greatest) = (Some((place, shortfall)), distance);
                }
            }
        }
        best
    }

    /// The nonbasic quantity that makes up the `shortfall` at the least cost. Cheaper ones that do not suffice go to
    /// their other bounds.
    fn ratio_test(&mut self, leaving: usize, shortfall: f64, costs: &[f64]) -> Option<usize> {
        let width = self.nonbasic.len();
        let helps = |&(k, entry): &(usize, &f64)| {
            entry * shortfall.signum() * if self.is_at_upper[k] { -1.0 } else { 1.0 } > LEAST_PIVOT
        };
        let candidates = self.row(leaving).iter().enumerate().filter(helps);
        let mut candidates: Vec<_> = candidates.map(|(k, entry)| ((costs[k].abs() + 1e-11) / entry.abs(), k)).collect();
        let mut left = shortfall.abs();
        loop {
            let cheapest = (0..candidates.len()).min_by(|&a, &b| candidates[a].0.total_cmp(&candidates[b].0))?;
            let (_, k) = candidates.swap_remove(cheapest);
            let [lower, upper] = self.bounds[self.nonbasic[k]];
            left -= self.tableau[leaving * width + k].abs() * (upper - lower);
            if left <= FEASIBLE {
                return Some(k);
            }
            self.shift(k, if self.is_at_upper[k] { lower - upper } else { upper - lower });
            self.is_at_upper[k] ^= true;
        }
    }

    fn shift(&mut self, nonbasic: usize, step: f64) {
        let column = self.tableau[nonbasic..].iter().step_by(self.nonbasic.len());
        self.basic_values.iter_mut().zip(column).for_each(|(value, entry)| *value += entry * step);
    }

    fn pivot(&mut self, leaving: usize, entering: usize, to_upper: bool, costs: &mut [f64]) {
        let (width, pivot) = (self.nonbasic.len(), self.row(leaving)[entering]);
        let step = (self.bounds[self.basic[leaving]][usize::from(to_upper)] - self.basic_values[leaving]) / pivot;
        self.shift(entering, step);
        self.basic_values[leaving] = self.nonbasic_value(entering) + step;
        let mut solved: Vec<_> = self.row(leaving).iter().map(|entry| -entry / pivot).collect();
        solved[entering] = 1.0 / pivot;
        for row in self.tableau.chunks_exact_mut(width).chain([costs]) {
            let factor = std::mem::take(&mut row[entering]);
            if factor != 0.0 {
                row.iter_mut().zip(&solved).for_each(|(entry, other)| *entry += factor * other);
            }
        }
        self.tableau[leaving * width..][..width].copy_from_slice(&solved);
        std::mem::swap(&mut self.basic[leaving], &mut self.nonbasic[entering]);
        self.places[self.basic[leaving]] = Place::Basic(leaving);
        self.places[self.nonbasic[entering]] = Place::Nonbasic(entering);
        self.is_at_upper[entering] = to_upper;
    }

    /// The combination of cuts that gives `quantity` by the nonbasic columns alone.
    pub fn multipliers(&self, quantity: usize) -> impl Iterator<Item = (&Cut, f64)> {
        let row = if let Place::Basic(place) = self.places[quantity] { self.row(place) } else { &[] };
        let factors = self.nonbasic.iter().copied().zip(row.iter().copied()).chain([(quantity, -1.0)]);
        factors.filter(|(_, factor)| factor.is_normal()).filter_map(|(quantity, factor)| {
            let (cut, scale) = &self.cuts[quantity.checked_sub(self.nonbasic.len())?];
            Some((cut, factor / scale)).filter(|it| it.1.is_finite())
        })
    }
}

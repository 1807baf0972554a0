//! The points of the carriers above a point of the plane, and which of them belong to the shape.

use std::sync::Arc;

use zeroset_impls::Rational;
use zeroset_traits::{PolyExt, Result, Sign};

use super::base::Base;
use super::plane::are_clear;
use super::projection::{FACES, Pair, Projection, Trivariate};
use crate::algebra::algebraic::filter::{
    CommonRoot, Enclosed, FIRST_BITS, Neighbourhood, Owner, is_narrow, is_shared, is_strict, merged, refined,
};
use crate::data::memo::Memo;
use crate::data::region::Side;

/// A few bits more than a double has.
const HEIGHT_BITS: u32 = 60;

/// A point of a carrier, which stands for the whole section through it above a cell of the plane.
pub(super) struct Section {
    pub side: Side,
    pub owners: Vec<Owner>,
    /// Whether it lies on the shape, and in the box.
    pub is_kept: bool,
    /// For each face of the box, whether a kept section lies in it.
    pub faces: [bool; FACES],
    /// Whether a denominator vanishes on a kept section.
    pub is_excluded: bool,
}

impl Section {
    /// The multiplicity as a root of all carriers together.
    pub fn multiplicity(&self) -> usize {
        self.owners.iter().map(|owner| owner.multiplicity).sum()
    }
}

/// The vertical line above a base, at one precision.
struct VerticalLine<'a> {
    projection: &'a Projection,
    base: &'a Base,
    near: Neighbourhood,
    carriers: Vec<Enclosed>,
    /// For each pair, by its address, the GCD above the base unless that is 1. It serves every precision.
    gcds: &'a Memo<usize, Option<Trivariate>>,
}

impl Pair {
    /// Whether the two may have a common root above `base`.
    fn may_meet(&self, base: &Base) -> bool {
        self.common_root_curves
            .as_ref()
            .is_none_or(|common_root_curves| common_root_curves.iter().any(|curve| base.curves.contains(curve)))
    }
}

impl VerticalLine<'_> {
    fn gcd(&self, carrier: usize, pair: &Pair) -> Result<Enclosed> {
        let exact: Arc<Option<Trivariate>> = self.gcds.get(std::ptr::from_ref(pair).addr(), || {
            if !pair.may_meet(self.base) {
                return Ok(None);
            }
            let chain = pair.chain(&self.projection.context)?;
            for (member, leading) in chain.iter().skip(usize::from(pair.common_root_curves.is_some())) {
                if !leading.vanishes(self.base, &self.near, self.projection)? {
                    return Ok(Some(member.clone()));
                }
            }
            Ok(Some(self.projection.carriers[carrier].equation.clone()))
        })?;
        Ok((*exact).as_ref().map_or_else(|| Enclosed::from_integers(self.near.ring, &[1]), |gcd| self.near.in_z(gcd)))
    }

    /// The sign at `root` of the other polynomial in a `pair` of its first owner; `None` if the precision is too low.
    fn sign(&self, root: &CommonRoot, pair: &Pair) -> Result<Option<Sign>> {
        let (sign, owner) = (self.near.in_z(&pair.other).sign_at(&root.value), root.owners[0]);
        if is_strict(sign) {
            return Ok(Some(sign));
        }
        let common = self.gcd(owner.index, pair)?;
        Ok(is_shared(&self.carriers[owner.index], &common, &root.value, owner.multiplicity).then_some(Sign::Zero))
    }

    fn bare_section(&self, root: &CommonRoot) -> Option<Section> {
        let side = self.near.side(&root.value).filter(|side| is_narrow(side, HEIGHT_BITS))?;
        Some(Section { side, owners: root.owners.clone(), is_kept: false, faces: [false; FACES], is_excluded: false })
    }

    fn section(&self, root: &CommonRoot) -> Result<Option<Section>> {
        let Some(mut section) = self.bare_section(root) else { return Ok(None) };
        let pairs = &self.projection.carriers[root.owners[0].index].pairs;
        let (equations, rest) = pairs[self.projection.others.start..].split_at(self.projection.others.len());
        let (faces, denominators) = rest.split_at(FACES);
        for (face, pair) in faces.iter().enumerate() {
            match self.sign(root, pair)? {
                None => return Ok(None),
                Some(Sign::Negative) => return Ok(Some(section)),
                Some(sign) => section.faces[face] = sign == Sign::Zero,
            }
        }
        for pair in equations {
            match self.sign(root, pair)? {
                Some(Sign::Zero) => {}
                sign => return Ok(sign.map(|_| section)),
            }
        }
        for pair in denominators {
            let Some(sign) = self.sign(root, pair)? else { return Ok(None) };
            section.is_excluded |= sign == Sign::Zero;
        }
        Ok(Some(Section { is_kept: true, ..section }))
    }
}

/// What is found out about the roots on a line; `None` if the precision is too low.
type Inspection<'a, T> = dyn Fn(&VerticalLine, &[CommonRoot]) -> Result<Option<T>> + 'a;

impl Projection {
    fn inspect<T>(&self, base: &Base, inspection: &Inspection<T>) -> Result<T> {
        let gcds = &Memo::new();
        refined(FIRST_BITS, &self.context, |bits| {
            let near = base.point.near(bits, &self.context)?;
            let carriers = self.carriers.iter().map(|carrier| near.in_z(&carrier.equation)).collect();
            let line = VerticalLine { projection: self, base, near, carriers, gcds };
            let roots = merged(&line.carriers, &|i, j| line.gcd(i, &self.carriers[i].pairs[j]), &|_| true)?;
            roots.map_or(Ok(None), |roots| inspection(&line, &roots))
        })
    }

    /// The sections above `base`, from the lowest. None are given where a curve plainly has no point.
    pub fn stack(&self, base: &Base) -> Result<Vec<Section>> {
        let may_hold = |pairs: &[Pair]| pairs[self.others.clone()].iter().all(|pair| pair.may_meet(base));
        if !self.carriers.iter().any(|carrier| may_hold(&carrier.pairs)) {
            return Ok(Vec::new());
        }
        self.inspect(base, &|line, roots| {
            let sections: Option<Vec<_>> = roots.iter().map(|root| line.section(root)).collect::<Result<_>>()?;
            Ok(sections.filter(|sections| are_clear(sections.iter().map(|section| &section.side))))
        })
    }

    /// The same without asking which are kept. No interval holds one of `levels`, which no carrier meets there.
    pub fn bare_stack(&self, base: &Base, levels: &[Rational]) -> Result<Vec<Section>> {
        let is_clear = |Section { side, .. }: &Section| levels.iter().all(|z| *z < side.lower || side.upper < *z);
        self.inspect(base, &|line, roots| {
            Ok(roots.iter().map(|root| line.bare_section(root).filter(is_clear)).collect())
        })
    }

    /// Whether the gradient of a surface vanishes on the section with this `index` in the `stack` above `base`.
    pub fn is_singular(&self, base: &Base, stack: &[Section], index: usize) -> Result<bool> {
        let section = &stack[index];
        if section.multiplicity() == 1 || section.owners.len() > 1 {
            return Ok(section.owners.len() > 1);
        }
        let slopes = &self.carriers[section.owners[0].index].slopes;
        self.inspect(base, &|line, roots| {
            let root = &roots[index];
            if slopes.iter().any(|pair| is_strict(line.near.in_z(&pair.other).sign_at(&root.value))) {
                return Ok(Some(false));
            }
            let vanishes = |pair: &Pair| line.sign(root, pair).map(|sign| sign == Some(Sign::Zero));
            Ok((vanishes(&slopes[0])? && vanishes(&slopes[1])?).then_some(true))
        })
    }
}

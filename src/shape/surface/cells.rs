//! The criteria for the cells of a surface.

use zeroset_impls::End;
use zeroset_traits::Result;

use crate::shape::space::cell::{Cell, Cuboid, Point, across, centroid};
use crate::shape::space::cone::Apex;
use crate::shape::space::patches::{CellPatch, has_no_zero, is_monotone};
use crate::shape::space::sections::Sections;
use crate::shape::space::tree::{CONE_SIZE, Verdict};

/// The size at which a cell along a singular curve is taken to be a cylinder over its section.
const SINGULAR_ARC_SIZE: f64 = 1.0 / 40.0;

pub(super) enum Label {
    /// The surface is a graph over the plane across `axis`, and its section with no face has a closed loop. So it
    /// consists of one disc for each loop on the boundary. `ends` are monotone directions of the two faces across
    /// `axis`; there is none if the surface misses the face.
    Regular { axis: usize, ends: [Option<usize>; 2] },
    /// The cone from a singular point, by its index.
    Cone { apex: usize, is_proved: bool },
    /// One arc of the singular curve passes through the cell, near this point.
    SingularArc(Point),
}

/// What is known of the singular locus, in the unit cube.
pub(super) struct Singularities<'a> {
    /// The isolated singular points, and the singular points of the curve.
    pub apexes: Vec<Apex>,
    pub curve: Sections<'a>,
}

impl Singularities<'_> {
    /// The criterion for a cell.
    pub fn classify(&self, cell: &Cell, patches: &[CellPatch]) -> Result<Verdict<Label>> {
        if let Some(label) = (0..3).find_map(|axis| regular(&patches[0], axis)) {
            return Ok(Verdict::Known(label));
        }
        let inside: Vec<_> = (0..self.apexes.len()).filter(|&k| cell.contains(&self.apexes[k].unit)).collect();
        Ok(match inside[..] {
            [] if cell.size() <= SINGULAR_ARC_SIZE => match &self.curve.around(cell)?.in_space()[..] {
                ends @ [_, _] => Verdict::Known(Label::SingularArc(centroid(ends))),
                _ => Verdict::Unknown,
            },
            [apex] if self.apexes[apex].is_cone(cell)? => Verdict::Known(Label::Cone { apex, is_proved: true }),
            [apex] if !self.apexes[apex].is_provable() && cell.size() <= CONE_SIZE => {
                Verdict::Known(Label::Cone { apex, is_proved: false })
            }
            _ => Verdict::Unknown,
        })
    }
}

fn regular(patch: &CellPatch, axis: usize) -> Option<Label> {
    let direction = |end: End| {
        let (face, mut axes) = (patch.face(axis, end).to_patch(), across(axis));
        axes.sort_unstable();
        if has_no_zero(&face) { Some(None) } else { (0..2).find(|&k| is_monotone(&face, k)).map(|k| Some(axes[k])) }
    };
    is_monotone(patch, axis).then_some(())?;
    Some(Label::Regular { axis, ends: [direction(End::Lower)?, direction(End::Upper)?] })
}

//! The rectangles in which two cells touch. Each is traced once for both, so the mesh has no cracks.

use zeroset_traits::Result;

use super::cells::Label;
use super::faces::{Trace, Tracer};
use crate::shape::space::cell::{Cell, Cuboid};
use crate::shape::space::sections::Sections;
use crate::shape::space::tree::Tree;

/// Below this size the pieces of a wall would lose their generic cuts.
const SMALLEST: f64 = 1.0 / (1u64 << 44) as f64;

/// The halvings of a wall that are worth while between proved cells, and beside a cell whose topology is a guess.
const PROOF_HALVINGS: i32 = 24;
const GUESS_HALVINGS: i32 = 10;

pub(super) struct Wall<'a> {
    normal: usize,
    face: Cell,
    /// The leaves below and above; none beyond the box.
    pub sides: [Option<(&'a Cell, Option<&'a Label>)>; 2],
}

/// The walls that the surface may meet.
pub(super) fn walls(tree: &Tree<Label>) -> Vec<Wall<'_>> {
    let (mut walls, mut pending) = (Vec::new(), vec![(tree, Cell::UNIT)]);
    for (normal, face) in Cell::UNIT.faces() {
        let sides = if face.0[normal][0] == 0.0 { [None, Some(tree)] } else { [Some(tree), None] };
        between(sides, normal, face, &mut walls);
    }
    while let Some((tree, cell)) = pending.pop() {
        if let &Tree::Split { axis, at, ref parts } = tree {
            between(parts.each_ref().map(Some), axis, cell.with_side(axis, [at; 2]), &mut walls);
            pending.extend(parts.iter().zip(cell.halves(axis, at)));
        }
    }
    walls
}

/// Adds the walls within `face`, which parts two trees.
fn between<'a>(trees: [Option<&'a Tree<Label>>; 2], normal: usize, face: Cell, walls: &mut Vec<Wall<'a>>) {
    let mut sides = [None; 2];
    for (side, tree) in trees.into_iter().enumerate() {
        match tree {
            None => {}
            Some(Tree::Empty) => return,
            Some(Tree::Leaf(cell, label)) => sides[side] = Some((cell, label.as_ref())),
            Some(&Tree::Split { axis, at, ref parts }) => {
                let mut descend = |part: usize, face: Cell| {
                    let mut trees = trees;
                    trees[side] = Some(&parts[part]);
                    between(trees, normal, face, walls);
                };
                match face.0[axis] {
                    _ if axis == normal => descend(1 - side, face),
                    [_, upper] if upper <= at => descend(0, face),
                    [lower, _] if at <= lower => descend(1, face),
                    _ => face.halves(axis, at).into_iter().enumerate().for_each(|(part, face)| descend(part, face)),
                }
                return;
            }
        }
    }
    walls.push(Wall { normal, face, sides });
}

impl Wall<'_> {
    pub fn trace(&self, tracer: &Tracer, singular_curve: &Sections) -> Result<Trace> {
        let mut halvings = PROOF_HALVINGS;
        for (side, (_, label)) in self.sides.iter().enumerate().filter_map(|(side, leaf)| Some((side, (*leaf)?))) {
            match label {
                Some(&Label::Regular { axis, ends }) => {
                    let mut trace = Trace::default();
                    if let Some(axis) = if axis == self.normal { ends[1 - side] } else { Some(axis) } {
                        tracer.monotone(self.normal, &self.face, axis, &mut trace)?;
                    }
                    return Ok(trace);
                }
                Some(Label::Cone { is_proved: true, .. }) => {}
                Some(_) => halvings = halvings.min(GUESS_HALVINGS),
                None => halvings = 0,
            }
        }
        let singular = singular_curve.on(self.normal, &self.face)?.in_space();
        tracer.general(self.normal, self.face, &singular, (self.face.size() * 0.5f64.powi(halvings)).max(SMALLEST))
    }
}

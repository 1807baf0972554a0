//! The picture of a space curve, and its file for mesh viewers.

use zeroset_traits::{Error, Result};

use super::camera::{Camera, MARK, Viewpoint};
use crate::shape::svg::OPEN_END;
use crate::shape::{CurveGraph, VertexKind};

/// The number of slices from far to near.
const LAYERS: usize = 16;

impl CurveGraph {
    /// Wavefront OBJ: `l` for each arc and `p` for each isolated point. A plane curve lies at height zero, and of
    /// more than three coordinates the first three are given.
    pub(in crate::shape) fn to_obj(&self) -> String {
        let points = self.vertices.iter().map(|vertex| {
            let [x, y, z] = [0, 1, 2].map(|axis| vertex.point.get(axis).copied().unwrap_or(0.0));
            format!("v {x:?} {y:?} {z:?}\n")
        });
        let line =
            |arc: Vec<usize>| arc.iter().fold("l".to_owned(), |line, end| line + &format!(" {}", end + 1)) + "\n";
        let lone = self.valences().into_iter().zip(1usize..).filter(|&(valence, _)| valence == 0);
        points.chain(self.arcs().into_iter().map(line)).chain(lone.map(|(_, index)| format!("p {index}\n"))).collect()
    }

    /// A view in SVG of a curve in three coordinates. Near arcs are dark and wide, and pass over far ones.
    /// Singular points are red, and undecided cells purple.
    pub(in crate::shape) fn to_space_svg(&self, viewpoint: Viewpoint) -> Result<String> {
        let bounds = self.bounds[..].try_into().map_err(|_| Error::invalid("the curve is not in three coordinates"))?;
        let camera = Camera::new(bounds, viewpoint);
        let pixels: Vec<_> = self.vertices.iter().map(|vertex| camera.project(&vertex.point)).collect();
        let (far, near) = pixels.iter().fold((f64::MAX, f64::MIN), |(far, near), p| (far.min(p[2]), near.max(p[2])));
        let layer = |a: usize, b: usize| {
            let share = (0.5 * (pixels[a][2] + pixels[b][2]) - near) / (near - far).max(100.0) + 1.0;
            ((share * LAYERS as f64) as usize).min(LAYERS - 1)
        };
        let mut layers = vec![String::new(); LAYERS];
        for arc in self.arcs() {
            let mut previous = None;
            for ends in arc.windows(2) {
                let (k, [from, to]) = (layer(ends[0], ends[1]), [ends[0], ends[1]].map(|end| pixels[end]));
                if previous.replace(k) != Some(k) {
                    layers[k] += &format!("M{:.1},{:.1}", from[0], from[1]);
                }
                layers[k] += &format!(" {:.1},{:.1}", to[0], to[1]);
            }
        }

        let mut svg = camera.backdrop(&self.variables, "A space curve");
        svg.group(r#"fill="none""#, |svg| {
            for (k, data) in layers.iter().enumerate() {
                // The rim of a nearer layer goes down now, so that it cuts only arcs well behind that layer.
                if let Some(nearer) = layers.get(k + 2).filter(|nearer| k > 0 && !nearer.is_empty()) {
                    svg.path(nearer, r##"stroke="#f7f8fa" stroke-width="7""##);
                }
                let mix = |far: f64, near: f64| far + (near - far) * k as f64 / (LAYERS - 1) as f64;
                let [r, g, b] = [mix(150.0, 12.0), mix(185.0, 60.0), mix(225.0, 135.0)].map(|c| c as u8);
                if !data.is_empty() {
                    svg.path(
                        data,
                        &format!(r##"stroke="#{r:02x}{g:02x}{b:02x}" stroke-width="{:.1}""##, mix(1.4, 2.8)),
                    );
                }
            }
        });
        camera.mark_undecided(&mut svg, &self.undecided);
        for (vertex, _) in self.singular_points() {
            let [x, y, _] = camera.project(&vertex.point);
            svg.circle([x, y], 3.5, MARK);
        }
        for (_, &[x, y, _]) in self.vertices.iter().zip(&pixels).filter(|(it, _)| it.kind == VertexKind::Excluded) {
            svg.circle([x, y], 3.5, OPEN_END);
        }
        Ok(svg.finish())
    }
}

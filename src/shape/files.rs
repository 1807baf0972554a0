//! Which file a shape can be written as.

use std::str::FromStr;

use zeroset_traits::{Error, Result};

use super::{CurveGraph, Mesh, Viewpoint};

/// A kind of file for a picture or a mesh. It parses from its extension in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileFormat {
    /// A picture.
    Svg,
    /// Wavefront OBJ: shared vertices, triangles, lines and lone points.
    Obj,
    /// The Stanford format as text: shared vertices and triangles.
    Ply,
    /// Binary STL: triangles in single precision.
    Stl,
}

impl FromStr for FileFormat {
    type Err = Error;

    fn from_str(extension: &str) -> Result<Self> {
        match extension {
            "svg" => Ok(Self::Svg),
            "obj" => Ok(Self::Obj),
            "ply" => Ok(Self::Ply),
            "stl" => Ok(Self::Stl),
            _ => Err(Error::invalid(format!("there is no format {extension:?}; write .svg, .obj, .ply or .stl"))),
        }
    }
}

impl FileFormat {
    /// Fails unless a curve in `dimension` variables can be written in this format.
    pub(crate) fn check_curve(self, dimension: usize) -> Result<()> {
        match self {
            Self::Ply | Self::Stl => Err(Error::invalid("a curve has no faces for STL or PLY; write .svg or .obj")),
            _ if dimension > 3 => Err(Error::invalid(format!(
                "a curve in {dimension} variables has no picture; --format json gives its graph"
            ))),
            _ => Ok(()),
        }
    }
}

impl CurveGraph {
    /// The content of a picture or an OBJ file. A curve in space is drawn from `view`; a picture follows the arcs only
    /// as closely as the resolution of the solver. Fails for another format, or for more than three coordinates.
    pub fn to_file(&self, format: FileFormat, view: Viewpoint) -> Result<Vec<u8>> {
        format.check_curve(self.variables.len())?;
        let text = match format {
            FileFormat::Svg if self.variables.len() < 3 => self.to_plane_svg()?,
            FileFormat::Svg => self.to_space_svg(view)?,
            _ => self.to_obj(),
        };
        Ok(text.into_bytes())
    }
}

impl Mesh {
    /// The content of a file. A picture is drawn from `view`. Fails if the single precision of STL would distort the
    /// triangles, as it does a small shape far from the origin.
    pub fn to_file(&self, format: FileFormat, view: Viewpoint) -> Result<Vec<u8>> {
        match format {
            FileFormat::Svg => Ok(self.to_svg(view).into_bytes()),
            FileFormat::Obj => Ok(self.to_obj().into_bytes()),
            FileFormat::Ply => Ok(self.to_ply().into_bytes()),
            FileFormat::Stl => self.to_stl(),
        }
    }
}

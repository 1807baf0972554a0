//! A shape as its most special interface, and as the parents of that.

use super::{
    ImplicitCurve, ImplicitShape, ImplicitSurface, ParametricCurve, ParametricSurface, RationalCurve, RationalSurface,
    SplineCurve, SplineSurface,
};

/// A curve or a surface. It may outlive the registry that made it.
pub trait Shape: Send + Sync {
    /// The shape as its most special interface.
    fn view(&self) -> View<'_>;
}

/// The most special interface of a kind of shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Interface {
    /// `parametric-curve`
    ParametricCurve,
    /// `rational-curve`
    RationalCurve,
    /// `spline-curve`
    SplineCurve,
    /// `parametric-surface`
    ParametricSurface,
    /// `rational-surface`
    RationalSurface,
    /// `implicit-curve`
    ImplicitCurve,
    /// `implicit-surface`
    ImplicitSurface,
    /// `spline-surface`
    SplineSurface,
}

impl Interface {
    /// The name by which a factory is asked for it.
    pub fn name(self) -> &'static str {
        self.lineage()[0]
    }

    /// Its name, then those of its parents.
    pub fn lineage(self) -> &'static [&'static str] {
        const CURVES: [&str; 3] = ["spline-curve", "rational-curve", "parametric-curve"];
        const SURFACES: [&str; 3] = ["spline-surface", "rational-surface", "parametric-surface"];
        match self {
            Self::SplineCurve => &CURVES,
            Self::RationalCurve => &CURVES[1..],
            Self::ParametricCurve => &CURVES[2..],
            Self::SplineSurface => &SURFACES,
            Self::RationalSurface => &SURFACES[1..],
            Self::ParametricSurface => &SURFACES[2..],
            Self::ImplicitCurve => &["implicit-curve", "implicit-shape"],
            Self::ImplicitSurface => &["implicit-surface", "implicit-shape"],
        }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        use Interface::*;
        [
            ParametricCurve,
            RationalCurve,
            SplineCurve,
            ParametricSurface,
            RationalSurface,
            ImplicitCurve,
            ImplicitSurface,
            SplineSurface,
        ]
        .into_iter()
        .find(|interface| interface.name() == name)
    }
}

/// A shape as its most special interface. Each method gives an interface if it is that one or a parent of it.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum View<'a> {
    /// Known by its points alone.
    ParametricCurve(&'a dyn ParametricCurve),
    /// Also a parametric curve.
    RationalCurve(&'a dyn RationalCurve),
    /// Also a rational curve.
    SplineCurve(&'a dyn SplineCurve),
    /// Known by its points alone.
    ParametricSurface(&'a dyn ParametricSurface),
    /// Also a parametric surface.
    RationalSurface(&'a dyn RationalSurface),
    /// Also an implicit shape.
    ImplicitCurve(&'a dyn ImplicitCurve),
    /// Also an implicit shape.
    ImplicitSurface(&'a dyn ImplicitSurface),
    /// Also a rational surface.
    SplineSurface(&'a dyn SplineSurface),
}

impl<'a> View<'a> {
    /// As a parametric curve.
    pub fn parametric_curve(self) -> Option<&'a dyn ParametricCurve> {
        if let Self::ParametricCurve(curve) = self { Some(curve) } else { Some(self.rational_curve()?) }
    }

    /// As a rational curve.
    pub fn rational_curve(self) -> Option<&'a dyn RationalCurve> {
        if let Self::RationalCurve(curve) = self { Some(curve) } else { Some(self.spline_curve()?) }
    }

    /// As a spline curve.
    pub fn spline_curve(self) -> Option<&'a dyn SplineCurve> {
        if let Self::SplineCurve(curve) = self { Some(curve) } else { None }
    }

    /// As a parametric surface.
    pub fn parametric_surface(self) -> Option<&'a dyn ParametricSurface> {
        if let Self::ParametricSurface(surface) = self { Some(surface) } else { Some(self.rational_surface()?) }
    }

    /// As a rational surface.
    pub fn rational_surface(self) -> Option<&'a dyn RationalSurface> {
        if let Self::RationalSurface(surface) = self { Some(surface) } else { Some(self.spline_surface()?) }
    }

    /// As a spline surface.
    pub fn spline_surface(self) -> Option<&'a dyn SplineSurface> {
        if let Self::SplineSurface(surface) = self { Some(surface) } else { None }
    }

    /// As an implicit shape.
    pub fn implicit_shape(self) -> Option<&'a dyn ImplicitShape> {
        if let Self::ImplicitCurve(curve) = self { Some(curve) } else { Some(self.implicit_surface()?) }
    }

    /// As an implicit curve.
    pub fn implicit_curve(self) -> Option<&'a dyn ImplicitCurve> {
        if let Self::ImplicitCurve(curve) = self { Some(curve) } else { None }
    }

    /// As an implicit surface.
    pub fn implicit_surface(self) -> Option<&'a dyn ImplicitSurface> {
        if let Self::ImplicitSurface(surface) = self { Some(surface) } else { None }
    }
}

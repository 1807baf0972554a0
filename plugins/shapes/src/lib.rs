//! The shapes of zeroset as a plugin: topology, meshing and intersection.

use zeroset::plugin::{Curve, ImplicitCurve, ImplicitSurface, Surface, export};
use zeroset::shape::{Nurbs, NurbsSurface, RationalArc, RationalPatch};

export! {
    prefix: "zeroset-",
    shapes: [
        Curve<RationalArc<2>, 2>,
        Curve<RationalArc<3>, 3>,
        Curve<Nurbs<2>, 2>,
        Curve<Nurbs<3>, 3>,
        Surface<RationalPatch>,
        Surface<NurbsSurface>,
        ImplicitCurve<2>,
        ImplicitCurve<3>,
        ImplicitSurface,
    ],
}

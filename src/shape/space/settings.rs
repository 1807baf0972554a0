//! The settings that the solvers of space curves and of surfaces share.

/// Gives a solver with the fields `region` and `limits` its setters. The first two take their documentation from here.
macro_rules! subdivision_settings {
    ($(#[$region:meta])* with_box; $(#[$resolution:meta])* with_resolution;) => {
        $(#[$region])*
        pub fn with_box(self, region: Region) -> Self {
            Self { region: Some(region), ..self }
        }

        $(#[$resolution])*
        pub fn with_resolution(self, resolution: u32) -> Self {
            Self { limits: Limits { resolution, ..self.limits }, ..self }
        }

        /// Leaves a cell undecided once it is below `2^-depth` of the box. At most 40, which is the default.
        pub fn with_depth(self, depth: u32) -> Self {
            Self { limits: Limits { depth, ..self.limits }, ..self }
        }

        /// The most cells to cut for the sake of the topology; beyond them the depth is lowered. The default is 300,000.
        pub fn with_max_cells(self, max_cells: u64) -> Self {
            Self { limits: Limits { max_cells, ..self.limits }, ..self }
        }
    };
}

pub(crate) use subdivision_settings;

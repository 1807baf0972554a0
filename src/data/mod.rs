//! What the methods take and give: systems, regions, single solutions and limits.

pub(crate) mod limits;
pub(crate) mod points;
pub(crate) mod problem;
pub(crate) mod random;
pub(crate) mod reduction;
pub(crate) mod region;
pub(crate) mod semialgebraic;
pub(crate) mod system;
pub(crate) mod work;

//! Find the symmetry of data, a covariance or a graph, and run the fast transform it dictates.

pub use ad_continuous as continuous;
pub use ad_discovery as discovery;
pub use ad_groups as groups;
pub use ad_linalg as linalg;
pub use ad_rep as rep;
pub use ad_transforms as transforms;

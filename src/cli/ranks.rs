//! This process among the ranks of an MPI job. Rank 0 reads the input and answers; the others only help.

pub use platform::*;

/// The variables in which the launchers of Open MPI, MPICH and Slurm give the rank.
const RANK_VARIABLES: [&str; 3] = ["OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK"];

/// The rank that a launcher has given this process, unless `ZEROSET_MPI=0` makes it a run of its own.
fn launched_rank() -> Option<String> {
    let is_alone = std::env::var_os("ZEROSET_MPI").is_some_and(|value| value == "0")
        || std::env::var_os("OMPI_COMM_WORLD_SIZE").is_some_and(|size| size == "1");
    RANK_VARIABLES.iter().find_map(|name| std::env::var(name).ok()).filter(|_| !is_alone)
}

#[cfg(feature = "mpi")]
mod platform {
    use std::sync::{Arc, OnceLock};

    use zeroset::{Cluster, Context};

    use crate::cli::failure::Outcome;

    static CLUSTER: OnceLock<Arc<Cluster>> = OnceLock::new();

    /// Joins the job, if there is one.
    pub fn join(context: Context) -> Outcome<Context> {
        if super::launched_rank().is_none() {
            return Ok(context);
        }
        let cluster = Cluster::join()?;
        Ok(CLUSTER.get_or_init(|| cluster).attach(context))
    }

    pub fn is_helper() -> bool {
        CLUSTER.get().is_some_and(|cluster| cluster.rank() > 0)
    }

    /// The bytes that `read` gives on rank 0.
    pub fn shared(read: impl FnOnce() -> Outcome<Vec<u8>>) -> Outcome<Vec<u8>> {
        let bytes = if is_helper() { Vec::new() } else { read()? };
        CLUSTER.get().map(|cluster| Ok(cluster.share(&bytes)?)).unwrap_or(Ok(bytes))
    }

    pub fn leave() {
        CLUSTER.get().into_iter().for_each(|cluster| cluster.leave());
    }
}

#[cfg(not(feature = "mpi"))]
mod platform {
    use zeroset::Context;

    use crate::cli::failure::Outcome;

    pub fn join(context: Context) -> Outcome<Context> {
        if super::launched_rank().is_some_and(|rank| rank == "1") {
            context.warn("this zeroset was built without the feature mpi, so each rank does all the work");
        }
        Ok(context)
    }

    pub fn is_helper() -> bool {
        false
    }

    pub fn shared(read: impl FnOnce() -> Outcome<Vec<u8>>) -> Outcome<Vec<u8>> {
        read()
    }

    pub fn leave() {}
}

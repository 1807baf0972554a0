//! Sending and receiving. MPI's blocking calls spin, and would take a core from the primes; these sleep.

use std::collections::VecDeque;
use std::thread::sleep;
use std::time::Duration;

use mpi::environment::{Threading, Universe};
use mpi::traits::{Communicator, Destination, MatchedReceiveVec, Source};

use super::message::Message;
use super::pieces::{self, PartialMessages};

/// The pause of a rank that has nothing to do.
pub(super) const IDLE: Duration = Duration::from_millis(1);
/// The pause while a message is on its way out.
const SENDING: Duration = Duration::from_micros(200);

/// MPI, on the one thread that calls it. It ends when this is dropped.
pub(super) struct MpiChannel {
    universe: Universe,
    received: VecDeque<(usize, Message)>,
    beginnings: PartialMessages,
}

impl MpiChannel {
    /// Fails with the reason if MPI cannot be used.
    pub(super) fn start() -> Result<Self, &'static str> {
        let (universe, granted) = mpi::initialize_with_threading(Threading::Funneled).ok_or("it was started before")?;
        // Only this thread calls MPI, but others run beside it.
        if matches!(granted, Threading::Single) {
            return Err("this MPI library allows no threads, and MPI_THREAD_FUNNELED is needed");
        }
        Ok(Self { universe, received: VecDeque::new(), beginnings: PartialMessages::default() })
    }

    pub(super) fn rank(&self) -> usize {
        self.universe.world().rank() as usize
    }

    pub(super) fn ranks(&self) -> usize {
        self.universe.world().size() as usize
    }

    /// Goes on receiving meanwhile, so that two ranks may send to each other at once.
    pub(super) fn send(&mut self, ranks: impl IntoIterator<Item = usize>, message: &Message) {
        let ((tag, bytes), world) = (message.encode(), self.universe.world());
        mpi::request::scope(|scope| {
            let mut requests = Vec::new();
            for rank in ranks {
                for (tag, piece) in pieces::split(tag, &bytes, pieces::MAX_BYTES) {
                    requests.push(world.process_at_rank(rank as i32).immediate_send_with_tag(scope, piece, tag));
                }
            }
            for mut request in requests {
                while let Err(pending) = request.test() {
                    request = pending;
                    if !self.poll() {
                        sleep(SENDING);
                    }
                }
            }
        });
    }

    /// The next message and its sender, if one has come.
    pub(super) fn receive(&mut self) -> Option<(usize, Message)> {
        // A probe that finds nothing lets MPI take in what a second one finds.
        if self.received.is_empty() && !self.poll() {
            self.poll();
        }
        self.received.pop_front()
    }

    fn poll(&mut self) -> bool {
        let Some(probed) = self.universe.world().any_process().immediate_matched_probe() else { return false };
        let (bytes, status) = probed.matched_receive_vec::<u8>();
        let sender = status.source_rank() as usize;
        let whole = self.beginnings.join(sender, status.tag(), bytes);
        self.received
            .extend(whole.and_then(|bytes| Message::decode(status.tag(), bytes)).map(|message| (sender, message)));
        true
    }
}

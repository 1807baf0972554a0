//! The thread of rank 0 that deals out primes as helpers come free.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;

use super::message::Message;
use super::post::{IDLE, MpiChannel};
use crate::algebra::modular::Image;
use crate::algebra::modular::dealer::Dealer;
use crate::algebra::modular::record::Digest;

/// What the computation on rank 0 asks of this thread.
pub(super) enum Order {
    Share(Vec<u8>),
    Begin(Arc<Dealer>),
    End(Digest, Vec<Image>),
    Finish,
}

struct Leader {
    post: MpiChannel,
    dealer: Option<Arc<Dealer>>,
    /// The last task and its images, which the helpers need only if there is another.
    finished: Option<(Digest, Vec<Image>)>,
    /// A helper and its task, once for each prime that it has room for.
    free: Vec<(usize, Digest)>,
}

pub(super) fn run(post: MpiChannel, orders: &Receiver<Order>) {
    let mut leader = Leader { post, dealer: None, finished: None, free: Vec::new() };
    loop {
        let pause = if leader.listen() { Duration::ZERO } else { IDLE };
        leader.deal();
        match orders.recv_timeout(pause) {
            Ok(Order::Share(bytes)) => leader.tell_all(&Message::Shared(bytes)),
            Ok(Order::Begin(dealer)) => leader.begin(dealer),
            Ok(Order::End(task, images)) => (leader.dealer, leader.finished) = (None, Some((task, images))),
            Ok(Order::Finish) | Err(RecvTimeoutError::Disconnected) => return leader.finish(),
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
}

impl Leader {
    fn tell_all(&mut self, message: &Message) {
        self.post.send(1..self.post.ranks(), message);
    }

    /// Takes in a message, if there is one.
    fn listen(&mut self) -> bool {
        let Some((helper, message)) = self.post.receive() else { return false };
        let (task, outcome) = match message {
            Message::Ready(task) => (task, None),
            Message::Image(task, image) => (task, Some(Some(image))),
            Message::Misfit(task) => (task, Some(None)),
            _ => return true,
        };
        match (self.dealer.as_ref().filter(|dealer| dealer.task == task), outcome) {
            (Some(dealer), Some(outcome)) => dealer.deliver(outcome),
            // Its task has ended.
            (None, Some(_)) => return true,
            (_, None) => {}
        }
        self.free.push((helper, task));
        true
    }

    fn deal(&mut self) {
        let Some(dealer) = &self.dealer else { return };
        for (helper, task) in self.free.extract_if(.., |(_, task)| *task == dealer.task) {
            self.post.send([helper], &Message::Prime(task, dealer.deal()));
        }
    }

    fn begin(&mut self, dealer: Arc<Dealer>) {
        if let Some((task, images)) = self.finished.take() {
            self.free.retain(|(_, other)| *other != task);
            images.into_iter().for_each(|image| self.tell_all(&Message::Image(task, image)));
            self.tell_all(&Message::Next);
        }
        self.dealer = Some(dealer);
    }

    /// MPI may end only when every message has been received.
    fn finish(mut self) {
        self.tell_all(&Message::Finish);
        let mut helpers = self.post.ranks() - 1;
        while helpers > 0 {
            match self.post.receive() {
                Some((_, message)) => helpers -= usize::from(message == Message::Finish),
                None => std::thread::sleep(IDLE),
            }
        }
    }
}

//! Long messages as several short ones, since MPI counts the bytes of one in 31 bits.
//!
//! The messages of one sender arrive in order. So all pieces but the last bear a tag of their own, and the receiver
//! keeps them until the last one comes with the tag of the whole.

use std::collections::HashMap;

/// The most bytes of a piece: half of what MPI can count.
pub(super) const MAX_BYTES: usize = 1 << 30;

/// The tag of a piece that is not the last. MPI grants tags up to 32767, and no message has this one.
const CONTINUED: i32 = 32767;

/// The tag and the bytes of each piece of a message. None has more than `limit` bytes.
pub(super) fn split(tag: i32, bytes: &[u8], limit: usize) -> impl Iterator<Item = (i32, &[u8])> {
    let (leading, last) = bytes.split_at(bytes.len().saturating_sub(1) / limit * limit);
    leading.chunks(limit).map(|piece| (CONTINUED, piece)).chain([(tag, last)])
}

/// The beginnings of the messages that are on their way, by sender.
#[derive(Default)]
pub(super) struct PartialMessages(HashMap<usize, Vec<u8>>);

impl PartialMessages {
    /// Takes in a piece, and returns the whole message if it is the last.
    pub(super) fn join(&mut self, sender: usize, tag: i32, piece: Vec<u8>) -> Option<Vec<u8>> {
        let mut bytes = self.0.remove(&sender).unwrap_or_default();
        if bytes.is_empty() {
            bytes = piece;
        } else {
            bytes.extend(piece);
        }
        if tag != CONTINUED {
            return Some(bytes);
        }
        self.0.insert(sender, bytes);
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pieces_of_two_senders_join_whatever_the_length() {
        for length in 0..10 {
            let messages: [Vec<u8>; 2] = [(0..length).collect(), (50..50 + length).collect()];
            let (mut beginnings, mut joined) = (PartialMessages::default(), Vec::new());
            for (first, second) in split(3, &messages[0], 4).zip(split(5, &messages[1], 4)) {
                for (sender, (tag, piece)) in [first, second].into_iter().enumerate() {
                    assert!(piece.len() <= 4);
                    joined.extend(beginnings.join(sender, tag, piece.to_vec()).map(|whole| (tag, whole)));
                }
            }
            assert_eq!(joined, [(3, messages[0].clone()), (5, messages[1].clone())]);
        }
    }
}

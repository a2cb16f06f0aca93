//! Work on several threads, with the results in the order of the inputs.

use std::sync::Mutex;
use std::sync::mpsc::sync_channel;
use std::thread;

/// How many results each thread may run ahead of the oldest unfinished input. One hard photo takes
/// as long as a few hundred screenshots, and a result is small.
const LEAD_A_THREAD: usize = 128;

/// Gives each input to a clone of `work`, and each result to `deliver`, until that fails.
pub fn map<T, R: Send, E>(
    inputs: impl Iterator<Item = T> + Send,
    threads: usize,
    work: impl FnMut(T) -> R + Clone + Send,
    mut deliver: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    if threads <= 1 {
        return inputs.map(work).try_for_each(deliver);
    }
    // Whoever takes an input joins the queue, under the same lock, with a slot for its result.
    let (queue, slots) = sync_channel(threads * LEAD_A_THREAD);
    let inputs = &Mutex::new(inputs.fuse());
    thread::scope(|scope| {
        for _ in 0..threads {
            let (queue, mut work) = (queue.clone(), work.clone());
            let take = move || {
                let mut inputs = inputs.lock().ok()?;
                let input = inputs.next()?;
                let (result, slot) = sync_channel(1);
                queue.send(slot).ok()?;
                Some((input, result))
            };
            scope.spawn(move || {
                while let Some((input, result)) = take() {
                    if result.send(work(input)).is_err() {
                        break;
                    }
                }
            });
        }
        drop(queue);
        let mut results = slots.into_iter().map_while(|slot| slot.recv().ok());
        results.try_for_each(&mut deliver)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::Barrier;
    use std::sync::atomic::{AtomicUsize, Ordering};

    #[test]
    fn later_inputs_overtake_a_slow_one_and_are_still_delivered_after_it() {
        let first_waits_for_last = Barrier::new(2);
        let work = |input| {
            if input == 0 || input == 99 {
                first_waits_for_last.wait();
            }
            input
        };
        let mut delivered = Vec::new();
        let deliver = |result| {
            delivered.push(result);
            Ok::<(), ()>(())
        };
        assert_eq!(map(0..100, 2, work, deliver), Ok(()));
        assert_eq!(delivered, Vec::from_iter(0..100));
    }

    #[test]
    fn an_endless_list_is_read_only_a_little_ahead() {
        let taken = AtomicUsize::new(0);
        let inputs = (0..).inspect(|_| _ = taken.fetch_add(1, Ordering::Relaxed));
        let deliver = |result| if result < 1000 { Ok(()) } else { Err(result) };
        assert_eq!(map(inputs, 3, |input| input, deliver), Err(1000));
        assert!(taken.into_inner() <= 1001 + 3 * (LEAD_A_THREAD + 1));
    }
}

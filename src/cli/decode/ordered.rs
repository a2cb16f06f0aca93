//! Work on several threads, with the results in the order of the inputs.

use std::sync::Mutex;
use std::sync::mpsc::sync_channel;
use std::thread;

/// How many results each thread may run ahead of the oldest unfinished input. One hard photo takes
/// as long as a few hundred screenshots, and a result is small.
const LEAD_A_THREAD: usize = 128;

/// Gives each input to a clone of `work`, and each of its results to `deliver`, until that fails.
/// Results after that are dropped.
pub fn flat_map<T, R: Send, E>(
    inputs: impl Iterator<Item = T> + Send,
    threads: usize,
    mut work: impl FnMut(T, &mut dyn FnMut(R)) + Clone + Send,
    mut deliver: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    if threads <= 1 {
        return { inputs }.try_for_each(|input| {
            let mut outcome = Ok(());
            work(input, &mut |result| {
                if outcome.is_ok() {
                    outcome = deliver(result);
                }
            });
            outcome
        });
    }
    // Whoever takes an input joins the queue, under the same lock, with a slot for its results.
    let (queue, slots) = sync_channel(threads * LEAD_A_THREAD);
    let inputs = &Mutex::new(inputs.fuse());
    thread::scope(|scope| {
        for _ in 0..threads {
            let (queue, mut work) = (queue.clone(), work.clone());
            let take = move || {
                let mut inputs = inputs.lock().ok()?;
                let input = inputs.next()?;
                let (results, slot) = sync_channel(1);
                queue.send(slot).ok()?;
                Some((input, results))
            };
            scope.spawn(move || {
                while let Some((input, results)) = take() {
                    work(input, &mut |result| drop(results.send(result)));
                }
            });
        }
        drop(queue);
        slots.into_iter().flatten().try_for_each(&mut deliver)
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
        let work = |input, give: &mut dyn FnMut(_)| {
            if input == 0 || input == 99 {
                first_waits_for_last.wait();
            }
            give(input);
        };
        let mut delivered = Vec::new();
        let deliver = |result| {
            delivered.push(result);
            Ok::<(), ()>(())
        };
        assert_eq!(flat_map(0..100, 2, work, deliver), Ok(()));
        assert_eq!(delivered, Vec::from_iter(0..100));
    }

    #[test]
    fn an_endless_list_is_read_only_a_little_ahead() {
        let taken = AtomicUsize::new(0);
        let inputs = (0..).inspect(|_| _ = taken.fetch_add(1, Ordering::Relaxed));
        let deliver = |result| if result < 1000 { Ok(()) } else { Err(result) };
        let work = |input, give: &mut dyn FnMut(_)| give(input);
        assert_eq!(flat_map(inputs, 3, work, deliver), Err(1000));
        assert!(taken.into_inner() <= 1001 + 3 * (LEAD_A_THREAD + 1));
    }
}

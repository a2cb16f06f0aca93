//! Races two implementations of a short job.

use std::hint::black_box;
use std::time::Instant;

/// Different inputs for each job, so that the branch predictor cannot learn one by heart.
pub const INPUTS: usize = 64;

/// Turns that each side takes over all the inputs. The median sets interrupted turns aside.
const ROUNDS: usize = 41;

pub fn heading(job: &str, peer: &str) {
    println!("\n{job:<34} {:>12} {peer:>14} {:>9}", "qrmend", "speed-up");
}

/// Prints each side's median time for one input, and their ratio.
pub fn race<I, A, B>(
    job: &str,
    inputs: &[I],
    mut ours: impl FnMut(&I) -> A,
    mut theirs: impl FnMut(&I) -> B,
) {
    let (our_times, their_times) = (0..ROUNDS)
        .map(|_| {
            (
                microseconds_each(inputs, &mut ours),
                microseconds_each(inputs, &mut theirs),
            )
        })
        .unzip();
    let (ours, theirs) = (median(our_times), median(their_times));
    println!(
        "  {job:<32} {ours:>9.2} µs {theirs:>11.2} µs {:>8.1}×",
        theirs / ours
    );
}

fn microseconds_each<I, O>(inputs: &[I], job: &mut impl FnMut(&I) -> O) -> f64 {
    let start = Instant::now();
    for input in inputs {
        black_box(&job(black_box(input)));
    }
    start.elapsed().as_secs_f64() * 1e6 / inputs.len() as f64
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

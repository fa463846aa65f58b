//! Vector arithmetic in chunks of a fixed size, so that no bit depends on the number of threads.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rayon::prelude::*;

const CHUNK: usize = 4096;

/// Sums what `work` returns for each chunk of `target`, given the chunk's first index.
pub(super) fn sum_over_chunks(
    target: &mut [f64],
    work: &(dyn Fn(usize, &mut [f64]) -> f64 + Sync),
) -> f64 {
    if target.len() <= CHUNK {
        return work(0, target);
    }
    let parts: Vec<f64> = (target.par_chunks_mut(CHUNK).enumerate())
        .map(|(index, chunk)| work(index * CHUNK, chunk))
        .collect();
    parts.iter().sum()
}

/// Independent partial sums let the compiler use SIMD without reordering anything.
pub(super) fn dot(left: &[f64], right: &[f64]) -> f64 {
    let length = left.len().min(right.len());
    let (left, left_rest) = left[..length].as_chunks::<8>();
    let (right, right_rest) = right[..length].as_chunks::<8>();
    let mut sums = [0.0; 8];
    for (left, right) in left.iter().zip(right) {
        for lane in 0..8 {
            sums[lane] += left[lane] * right[lane];
        }
    }
    let rest = left_rest.iter().zip(right_rest).map(|(a, b)| a * b);
    sums.into_iter().chain(rest).sum()
}

/// The dot product of `vector` with each of `others`.
pub(super) fn dots(others: &[Vec<f64>], vector: &[f64]) -> Vec<f64> {
    let with = |other: &Vec<f64>| dot(other, vector);
    if vector.len() <= CHUNK {
        others.iter().map(with).collect()
    } else {
        others.par_iter().map(with).collect()
    }
}

pub(super) fn mean(vector: &[f64]) -> f64 {
    const ONES: [f64; 256] = [1.0; 256];
    let sum: f64 = vector
        .chunks(ONES.len())
        .map(|chunk| dot(chunk, &ONES))
        .sum();
    sum / vector.len() as f64
}

/// Adds each source times its factor to `target`, and returns the square of the new length.
pub(super) fn add_combination(target: &mut [f64], factors: &[f64], sources: &[Vec<f64>]) -> f64 {
    sum_over_chunks(target, &|first, chunk| {
        for (factor, source) in factors.iter().zip(sources) {
            for (target, source) in chunk.iter_mut().zip(&source[first..]) {
                *target += factor * source;
            }
        }
        dot(chunk, chunk)
    })
}

/// Takes out the part along the constant vector.
pub(super) fn centre(vector: &mut [f64]) {
    let mean = mean(vector);
    vector.iter_mut().for_each(|value| *value -= mean);
}

pub(super) fn centred_unit(mut vector: Vec<f64>) -> Vec<f64> {
    centre(&mut vector);
    normalise(&mut vector);
    vector
}

pub(super) fn scale(target: &mut [f64], factor: f64) {
    target.iter_mut().for_each(|value| *value *= factor);
}

/// Scales to length 1 unless the length is 0, and returns the length that it had.
pub(super) fn normalise(vector: &mut [f64]) -> f64 {
    let length = dot(vector, vector).sqrt();
    if length > 0.0 {
        scale(vector, length.recip());
    }
    length
}

pub(super) fn random_unit(length: usize, rng_seed: u64) -> Vec<f64> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(rng_seed);
    let mut vector: Vec<f64> = (0..length).map(|_| rng.random::<f64>() - 0.5).collect();
    normalise(&mut vector);
    vector
}

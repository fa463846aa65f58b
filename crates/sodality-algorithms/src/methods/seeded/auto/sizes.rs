//! Known sizes: what they mean for each component, and for its scores.

use sodality_linalg::rough::lanes;

use super::known::Known;

/// Sizes that cannot all be met never converge, and by now have reached a compromise.
const ROUNDS: usize = 50;
const SAMPLED_ROWS: usize = 2048;
const BALANCING_STEPS: usize = 100;

/// Sets the shares of each component, which comes with its number of nodes. `sizes` are by column.
///
/// A community can only lie where it has seeds. So the seeds' counts are scaled, in turn, until each
/// community's sum is its size and each component's is its number of nodes (Deming and Stephan 1940).
/// With one component that gives the sizes back.
pub(super) fn share_out(sizes: &[f64], components: &mut [(Known, usize)]) {
    let mut factors = vec![1.0; sizes.len()];
    let largest = sizes.iter().copied().fold(0.0, f64::max);
    for _ in 0..ROUNDS {
        let mut sums = vec![0.0; sizes.len()];
        for (known, node_count) in &mut *components {
            let scaled = (known.columns.iter().zip(&known.counts))
                .map(|(&column, count)| (count * factors[column as usize]).max(f64::MIN_POSITIVE));
            let total: f64 = scaled.clone().sum();
            let shares: Vec<f64> = scaled.map(|amount| (amount / total).max(1e-9)).collect();
            for (&column, share) in known.columns.iter().zip(&shares) {
                sums[column as usize] += share * *node_count as f64;
            }
            known.shares = Some(shares);
        }
        for ((factor, size), sum) in factors.iter_mut().zip(sizes).zip(sums) {
            *factor *= if sum > 0.0 { size / largest / sum } else { 0.0 };
        }
        let highest = factors.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        factors.iter_mut().for_each(|factor| *factor /= highest);
    }
}

/// Raises or lowers each class's `scores` until it leads in its share of the rows, going by a sample.
pub(super) fn balance<const W: usize>(shares: &[f64], scores: &mut [[f32; W]]) {
    let stride = scores.len().div_ceil(SAMPLED_ROWS) | 1;
    let sample: Vec<&[f32]> = (scores.iter().step_by(stride))
        .map(|row| &row[..shares.len()])
        .collect();
    let range = |row: &&[f32]| {
        row.iter().copied().fold(f32::MIN, f32::max) - row.iter().copied().fold(f32::MAX, f32::min)
    };
    let mut ranges: Vec<f32> = sample.iter().map(range).collect();
    let typical = *ranges
        .select_nth_unstable_by(sample.len() / 2, f32::total_cmp)
        .1;
    let mut shifts = [0.0; W];
    for step in 0..BALANCING_STEPS {
        let mut led = [0.0; W];
        for row in &sample {
            let score = |class: &usize| row[*class] + shifts[*class];
            let leader = (0..row.len()).max_by(|one, other| score(one).total_cmp(&score(other)));
            led[leader.unwrap_or(0)] += (sample.len() as f64).recip();
        }
        // Ever shorter steps, each by how far a class is off its share, from −1 to 1.
        let length = 3.0 * typical / (10 + step) as f32;
        for ((shift, share), led) in shifts.iter_mut().zip(shares).zip(led) {
            *shift += length * ((share - led) / (share + led)) as f32;
        }
    }
    (scores.iter_mut()).for_each(|row| *row = lanes(|lane| row[lane] + shifts[lane]));
}

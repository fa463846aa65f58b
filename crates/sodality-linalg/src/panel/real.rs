//! Rows of `W` floats, in either precision.

use std::ops::{Add, Mul, Sub};

use pulp::Simd;

/// Sixteen 32-bit floats fill a cache line.
pub const WIDEST: usize = 16;
/// Four fill the narrowest vector register.
pub const NARROW: usize = 4;

/// `f32` or `f64`.
///
/// The operations on rows name their vector instructions. In a loop of unknown length the compiler
/// sometimes takes a row apart if it is left to find them, which is five times slower.
pub trait Real:
    Copy
    + Default
    + PartialOrd
    + Send
    + Sync
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Into<f64>
{
    /// The nearest to `value`.
    fn of(value: f64) -> Self;
    /// Adds lane by lane.
    fn add_rows<S: Simd, const W: usize>(simd: S, a: [Self; W], b: [Self; W]) -> [Self; W];
    /// Subtracts lane by lane.
    fn sub_rows<S: Simd, const W: usize>(simd: S, a: [Self; W], b: [Self; W]) -> [Self; W];
    /// Multiplies lane by lane.
    fn mul_rows<S: Simd, const W: usize>(simd: S, a: [Self; W], b: [Self; W]) -> [Self; W];
}

macro_rules! real {
    ($type:ty, $split:ident, $split_mut:ident, $(($name:ident, $vector:ident, $scalar:ident)),*) => {
        impl Real for $type {
            #[inline(always)]
            fn of(value: f64) -> Self {
                value as $type
            }

            $(#[inline(always)]
            fn $name<S: Simd, const W: usize>(simd: S, mut a: [Self; W], b: [Self; W]) -> [Self; W] {
                let ((vectors, rest), (other_vectors, other_rest)) = (S::$split_mut(&mut a), S::$split(&b));
                for index in 0..vectors.len() {
                    vectors[index] = simd.$vector(vectors[index], other_vectors[index]);
                }
                for index in 0..rest.len() {
                    rest[index] = rest[index].$scalar(other_rest[index]);
                }
                a
            })*
        }
    };
}

real!(
    f32,
    as_simd_f32s,
    as_mut_simd_f32s,
    (add_rows, add_f32s, add),
    (sub_rows, sub_f32s, sub),
    (mul_rows, mul_f32s, mul)
);
real!(
    f64,
    as_simd_f64s,
    as_mut_simd_f64s,
    (add_rows, add_f64s, add),
    (sub_rows, sub_f64s, sub),
    (mul_rows, mul_f64s, mul)
);

/// `array::from_fn`, but always inlined, so that it compiles for the caller's instruction set.
#[inline(always)]
pub fn lanes<T: Real, const W: usize>(value: impl Fn(usize) -> T) -> [T; W] {
    let mut row = [T::default(); W];
    for (lane, slot) in row.iter_mut().enumerate() {
        *slot = value(lane);
    }
    row
}

/// The width of the panel that holds `columns` columns.
pub(crate) fn width_for(columns: usize) -> usize {
    match columns {
        0 | 1 => 1,
        2..=NARROW => NARROW,
        _ => WIDEST,
    }
}

//! The two precisions of the fast path, and the choice of vector instructions.
//!
//! Hops run in 32 bits, which doubles the lanes; the last stretch to feasibility runs in 64. Sums
//! always run over the same sixteen lanes and no multiply is fused with an add, so every
//! instruction set gives the same bits and a task gives the same result on any machine.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

/// How many pairs a kernel takes at once.
pub(crate) const LANES: usize = 16;

/// A position or a force. The fourth number makes it one short vector.
pub(crate) type Quad<R> = [R; 4];

/// A floating-point type.
pub trait Real:
    Copy
    + Default
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
    + 'static
{
    const ZERO: Self;
    const ONE: Self;
    /// A length too small to matter, whose square is still a normal number.
    const TINY: Self;
    fn of(value: f64) -> Self;
    fn wide(self) -> f64;
    fn sqrt(self) -> Self;
    fn abs(self) -> Self;
    /// `a + b` and `a − b`, each as one short vector operation. Written number by number, a loop
    /// of them over scattered slots compiles to gather instructions, which are far slower.
    fn plus(a: Quad<Self>, b: Quad<Self>) -> Quad<Self>;
    fn minus(a: Quad<Self>, b: Quad<Self>) -> Quad<Self>;
    fn with_last_negated(a: Quad<Self>) -> Quad<Self>;

    /// The greater of two numbers, as the one instruction that vector units have for it.
    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        if self > other { self } else { other }
    }
}

macro_rules! real {
    ($float:ty, $quad:ty) => {
        impl Real for $float {
            const ZERO: Self = 0.0;
            const ONE: Self = 1.0;
            const TINY: Self = 1e-15;

            #[inline(always)]
            fn of(value: f64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn wide(self) -> f64 {
                self.into()
            }

            #[inline(always)]
            fn sqrt(self) -> Self {
                self.sqrt()
            }

            #[inline(always)]
            fn abs(self) -> Self {
                self.abs()
            }

            #[inline(always)]
            fn plus(a: Quad<Self>, b: Quad<Self>) -> Quad<Self> {
                (<$quad>::new(a) + <$quad>::new(b)).to_array()
            }

            #[inline(always)]
            fn minus(a: Quad<Self>, b: Quad<Self>) -> Quad<Self> {
                (<$quad>::new(a) - <$quad>::new(b)).to_array()
            }

            #[inline(always)]
            fn with_last_negated(a: Quad<Self>) -> Quad<Self> {
                (<$quad>::new(a) * <$quad>::new([1.0, 1.0, 1.0, -1.0])).to_array()
            }
        }
    };
}
real!(f32, wide::f32x4);
real!(f64, wide::f64x4);

/// The sum of sixteen lanes, in a fixed order.
#[inline(always)]
pub(crate) fn total<R: Real>(lanes: [R; LANES]) -> R {
    // Seen through, the tree below would make the compiler narrow the loop that filled the lanes.
    let lanes = std::hint::black_box(&lanes);
    let eight: [R; 8] = std::array::from_fn(|k| lanes[k] + lanes[k + 8]);
    let four: [R; 4] = std::array::from_fn(|k| eight[k] + eight[k + 4]);
    (four[0] + four[2]) + (four[1] + four[3])
}

/// Compiles a function for AVX-512, for AVX2 and for the target's own baseline, and picks one when
/// the program runs. On 64-bit ARM the baseline is NEON.
macro_rules! vectorised {
    ($function:item) => {
        #[multiversion::multiversion(targets(
            "x86_64+avx512f+avx512vl+avx512dq+avx512bw+bmi1+bmi2+popcnt",
            "x86_64+avx2+bmi1+bmi2+popcnt",
        ))]
        $function
    };
}
pub(crate) use vectorised;

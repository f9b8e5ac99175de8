//! Vector code, compiled once for each instruction set and chosen at run time.

mod dots;
#[cfg(gmp_has_broadwell_loops)]
mod gmp;
mod isa;

pub(crate) use dots::dot_products;
pub(crate) use isa::{Isa, Level};

/// Chooses the kernels, GMP's among them, before a run. Fails if the user named some that the processor lacks.
pub(crate) fn prepare() -> Result<(), &'static str> {
    Isa::chosen()?;
    #[cfg(gmp_has_broadwell_loops)]
    if Isa::best().level() != Level::Portable {
        gmp::steer();
    }
    Ok(())
}

/// Asks for a value to be fetched into the cache. The index may be out of range.
#[inline(always)]
pub(crate) fn prefetch<T>(values: &[T], index: usize) {
    #[cfg(target_arch = "x86_64")]
    for offset in (0..size_of::<T>()).step_by(64) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: a prefetch never faults, whatever the address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(values.as_ptr().wrapping_add(index).cast::<i8>().wrapping_add(offset)) };
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (values, index);
}

/// The items of a loop in which each is a vector of its own. Left to itself, the compiler would make vectors of one lane
/// of several items, by gathers that take many times as long.
#[inline(always)]
pub(crate) fn one_at_a_time<I: Iterator>(items: I) -> impl Iterator<Item = I::Item> {
    items.inspect(|_| std::hint::black_box(()))
}

/// Defines a function whose safe body is compiled once for each instruction set, and which takes the
/// `Isa` to use as an extra first argument.
macro_rules! vectorized {
    ($(#[$doc:meta])* $vis:vis fn $name:ident($($arg:ident: $type:ty),* $(,)?) $(-> $result:ty)? $body:block) => {
        $(#[$doc])*
        #[inline]
        $vis fn $name(isa: $crate::simd::Isa, $($arg: $type),*) $(-> $result)? {
            use $crate::simd::Level;
            #[inline(always)]
            fn portable($($arg: $type),*) $(-> $result)? $body
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,fma")]
            fn avx2($($arg: $type),*) $(-> $result)? { portable($($arg),*) }
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx512f,avx512dq,avx512vl,avx512bw")]
            fn avx512($($arg: $type),*) $(-> $result)? { portable($($arg),*) }
            match isa.level() {
                Level::Portable => portable($($arg),*),
                // SAFETY: an `Isa` exists only for features that the processor was found to have.
                #[cfg(target_arch = "x86_64")]
                Level::Avx2 => unsafe { avx2($($arg),*) },
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                Level::Avx512 => unsafe { avx512($($arg),*) },
                // NEON is part of aarch64, so the plain body is compiled for it already.
                #[cfg(target_arch = "aarch64")]
                Level::Neon => portable($($arg),*),
            }
        }
    };
}
pub(crate) use vectorized;

//! Gives GMP its fastest multiplication on recent x86-64 processors.
//!
//! GMP calls its inner loops through a table, which it fills from a list of processor models (`fat.c`). The
//! list of version 6.3.0 ends at Kaby Lake and Zen 4. Later models get the generic loops, and Broadwell to
//! Kaby Lake those of Sandy Bridge, as their test for BMI2 reads the wrong CPUID leaf. The Broadwell loops
//! are in the library all the same, and [`steer`] puts four of them in the table, with Zen's loop for division.
//!
//! That is sound because:
//! - `build.rs` compiles this file only if the library has the table and the loops, and the places in the
//!   table are used only with the version of GMP whose `struct cpuvec_t` they were read from;
//! - the loops need BMI2 and ADX, which are checked here;
//! - each has the contract of the loop that it replaces, keeps no state, and has no limit on its operands'
//!   length, so any mixture of old and new loops and thresholds is right, even in the middle of a product.

use std::arch::is_x86_feature_detected;
use std::arch::x86_64::__cpuid;
use std::ffi::CStr;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::Relaxed};

const KNOWN_VERSION: &CStr = c"6.3.0";

// Only the loops' addresses are taken, so their arguments are not declared.
unsafe extern "C" {
    /// The table begins with 37 function pointers.
    static __gmpn_cpuvec: [AtomicPtr<()>; 37];
    fn __gmpn_cpuvec_init();
    fn __gmpn_addmul_1_coreibwl();
    fn __gmpn_mul_1_coreibwl();
    fn __gmpn_mul_basecase_coreibwl();
    fn __gmpn_sqr_basecase_coreibwl();
    fn __gmpn_submul_1_zen();
}

/// Each loop, with its place in the table.
const LOOPS: [(usize, unsafe extern "C" fn()); 5] = [
    (3, __gmpn_addmul_1_coreibwl),
    (25, __gmpn_mul_1_coreibwl),
    (26, __gmpn_mul_basecase_coreibwl),
    (33, __gmpn_sqr_basecase_coreibwl),
    (36, __gmpn_submul_1_zen),
];

fn version_is_known() -> bool {
    // SAFETY: GMP's version is a constant C string.
    unsafe { CStr::from_ptr(gmp_mpfr_sys::gmp::version) == KNOWN_VERSION }
}

/// Zen 1 and 2 could run the loops, but GMP has its own for them, and knows these models.
fn processor_gains() -> bool {
    const EARLY_ZEN_FAMILY: u32 = 0x17;
    // SAFETY: every x86-64 processor has this leaf. (Newer compilers know that.)
    #[allow(unused_unsafe)]
    let signature = unsafe { __cpuid(1) }.eax;
    let family = (signature >> 8 & 0xf) + (signature >> 20 & 0xff);
    is_x86_feature_detected!("bmi2") && is_x86_feature_detected!("adx") && family != EARLY_ZEN_FAMILY
}

/// Changes the table, the first time that it is called. Threads that race here store the same values.
pub(super) fn steer() {
    static DONE: AtomicBool = AtomicBool::new(false);
    if DONE.load(Relaxed) {
        return;
    }
    if version_is_known() && processor_gains() {
        // SAFETY: GMP allows its initialiser at any time and on any thread. It goes first, or it would undo
        // the stores at GMP's first use. The module's comment has the reasons for those.
        unsafe {
            __gmpn_cpuvec_init();
            for (place, function) in LOOPS {
                __gmpn_cpuvec[place].store(function as *mut (), Relaxed);
            }
        }
    }
    DONE.store(true, Relaxed);
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use rug::Integer;
    use rug::integer::Order;

    use super::*;

    fn schoolbook_product(a: &[u64], b: &[u64]) -> Integer {
        let mut product = vec![0; a.len() + b.len()];
        for (i, &x) in a.iter().enumerate() {
            let mut carry = 0;
            for (j, &y) in b.iter().enumerate() {
                let sum = u128::from(x) * u128::from(y) + u128::from(product[i + j]) + carry;
                (product[i + j], carry) = (sum as u64, sum >> 64);
            }
            product[i + b.len()] = carry as u64;
        }
        Integer::from_digits(&product, Order::Lsf)
    }

    #[test]
    fn the_table_is_that_of_the_linked_version() {
        assert!(version_is_known(), "compare LOOPS with this GMP's struct cpuvec_t and fat.c");
    }

    /// The lengths reach past the thresholds at which GMP leaves these loops for Karatsuba's method.
    #[test]
    fn steered_products_are_right_at_every_length() {
        steer();
        let rng = &mut Rng::with_seed(1);
        // Limbs of all ones make the longest carries.
        let mut limbs =
            |count| -> Vec<u64> { (0..count).map(|_| if rng.bool() { u64::MAX } else { rng.u64(1..) }).collect() };
        for (long, short) in (1..=48).flat_map(|long| (1..=long).map(move |short| (long, short))) {
            let (a, b) = (limbs(long), limbs(short));
            let (x, y) = (Integer::from_digits(&a, Order::Lsf), Integer::from_digits(&b, Order::Lsf));
            assert_eq!(Integer::from(&x * &y), schoolbook_product(&a, &b));
            assert_eq!(Integer::from(x.square_ref()), schoolbook_product(&a, &a));
            assert_eq!(schoolbook_product(&a, &b).div_rem(y.clone()), (x.clone(), Integer::ZERO));
            assert_eq!(y.clone() + &x * b[0], y + schoolbook_product(&a, &b[..1]));
        }
    }
}

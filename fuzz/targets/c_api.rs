//! Any sequence of calls with valid pointers gives statuses: no crash, no internal error, and no
//! result that fails verification.
#![no_main]

use std::ffi::{CStr, c_void};
use std::ptr::{null, null_mut};

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use libfuzzer_sys::fuzz_target;
use zsnf::Matrix;
use zsnf::capi::*;

const STRATEGIES: [&CStr; 13] = [
    c"auto",
    c"auto:small=true",
    c"auto:seed=7",
    c"integer",
    c"integer:pivot=markowitz1,reduce=pairwise",
    c"integer:tietze=true,reduce=mlll,trigger=no-units",
    c"integer:max-bits=8",
    c"modular",
    c"modular:primary=true",
    c"mlll",
    c"kannan-bachem",
    c"chou-collins",
    c"unknown",
];

/// A list of integers in either of the header's two forms.
struct List {
    values: Vec<i64>,
    limbs: Option<Vec<u64>>,
}

impl List {
    fn draw(input: &mut Unstructured, length: usize) -> Result<Self> {
        let form = input.int_in_range(0..=3)?;
        let mut value = || Ok([input.int_in_range(-9..=9)?, input.int_in_range(-2..=2)?][usize::from(form == 3)]);
        let mut values: Vec<i64> = (0..length).map(|_| value()).collect::<Result<_>>()?;
        if form == 2 {
            values = (0..length).map(|_| input.arbitrary()).collect::<Result<_>>()?;
        }
        let limb_count = || values.iter().map(|size| size.abs()).sum();
        let limbs = (form == 3).then(|| (0..limb_count()).map(|_: i64| input.arbitrary()).collect()).transpose()?;
        Ok(Self { values, limbs })
    }

    fn limbs(&self) -> *const u64 {
        self.limbs.as_ref().map_or(null(), |limbs| limbs.as_ptr())
    }
}

fn indices(input: &mut Unstructured, count: usize, largest: usize) -> Result<Vec<usize>> {
    (0..count).map(|_| input.int_in_range(0..=largest)).collect()
}

/// Cancels every so many calls; `data` holds the count, and how many that is.
unsafe extern "C" fn cancel_now_and_then(_progress: *const ProgressReport, data: *mut c_void) -> i32 {
    // SAFETY: `data` is the session's `cancel`, which outlives the handle.
    let [calls, period] = unsafe { &mut *data.cast::<[u32; 2]>() };
    *calls += 1;
    i32::from(*calls % *period == 0)
}

struct Session {
    z: *mut Handle,
    cancel: *mut [u32; 2],
}

impl Session {
    /// Makes one call, and reads whatever it lent.
    fn step(&self, input: &mut Unstructured) -> Result<()> {
        let (mut lent, mut number, mut a) = ([null(); 3], 0, null());
        let [first, second, third] = lent.each_mut().map(Some);
        let (second, third) = if input.arbitrary()? { (second, third) } else { (None, None) };
        // SAFETY: every pointer is null or valid for the length that the header asks for, and lent
        // matrices are used before the next call on the handle.
        unsafe {
            assert_eq!(zsnf_input(self.z, Some(&mut a)), ZSNF_OK);
            let (rows, cols) = (zsnf_matrix_rows(a.as_ref()), zsnf_matrix_cols(a.as_ref()));
            let z = if input.int_in_range(0..=63)? == 63 { null_mut() } else { self.z };
            let length = cols.min(40) + usize::from(input.int_in_range(0..=15)? == 15);
            let status = match input.int_in_range(0..=22)? {
                0 if rows * cols <= 400 => {
                    let list = List::draw(input, rows * cols)?;
                    zsnf_set_dense(z, list.values.as_ptr(), list.limbs())
                }
                0 | 1 => {
                    let count = input.int_in_range(0..=6)?;
                    let (is, js) = (indices(input, count, rows)?, indices(input, count, cols)?);
                    let list = List::draw(input, count)?;
                    zsnf_add_entries(z, count, is.as_ptr(), js.as_ptr(), list.values.as_ptr(), list.limbs())
                }
                2 => {
                    let text = [input.arbitrary::<&[u8]>()?, b"\0"].concat();
                    zsnf_add_decimal(z, input.int_in_range(0..=rows)?, 0, text.as_ptr().cast())
                }
                3 => input.arbitrary::<&[u8]>().map(|bytes| zsnf_read_bytes(z, bytes.as_ptr().cast(), bytes.len()))?,
                4 => set_relators(z, input)?,
                5 => zsnf_set_strategy(z, input.choose(&STRATEGIES)?.as_ptr()),
                6 => {
                    *self.cancel = [0, input.int_in_range(1..=200)?];
                    zsnf_set_progress(z, input.arbitrary::<bool>()?.then_some(cancel_now_and_then), self.cancel.cast())
                }
                7 => zsnf_request(z, input.int_in_range(0..=64)?),
                8 | 9 => match zsnf_run(z) {
                    ZSNF_OK => zsnf_verify(z),
                    failure => failure,
                },
                10 => zsnf_verify(z).max(zsnf_rank(z.as_ref(), Some(&mut number))),
                11 => input.choose(&[zsnf_invariants, zsnf_max_entry, zsnf_schreier_generators])?(z.as_ref(), first),
                12 => input.choose(&[zsnf_transforms, zsnf_inverse_transforms, zsnf_isomorphism])?(
                    z.as_ref(),
                    first,
                    second,
                ),
                13 | 14 => {
                    let (call, list) =
                        (input.choose(&[zsnf_coordinates, zsnf_order, zsnf_solve])?, List::draw(input, length)?);
                    call(z, length, list.values.as_ptr(), list.limbs(), first)
                }
                15 => zsnf_kernel(z, first),
                16 => List::draw(input, 1).map(|p| zsnf_rank_mod(z, p.values[0], p.limbs(), Some(&mut number)))?,
                17 => List::draw(input, 1).map(|p| zsnf_p_part(z, p.values[0], p.limbs(), first))?,
                18 => zsnf_hermite_form(z, first, second),
                19 => zsnf_mlll(z, first, second, third),
                20 => zsnf_statistic(
                    z.as_ref(),
                    zsnf_statistic_name(z.as_ref(), input.int_in_range(0..=9)?),
                    Some(&mut 0.0),
                ),
                21 => zsnf_set_progress_interval(z, input.arbitrary()?),
                _ => zsnf_set_matrix(z, a),
            };
            assert!((ZSNF_OK..ZSNF_ERROR_VERIFICATION).contains(&status), "{:?}", CStr::from_ptr(zsnf_error_message()));
            if status == ZSNF_OK {
                lent.into_iter().filter(|matrix| !matrix.is_null()).for_each(|matrix| read_out(matrix.as_ref()));
                if !lent[0].is_null() && input.int_in_range(0..=7)? == 7 {
                    assert_eq!(zsnf_set_matrix(z, lent[0]), ZSNF_OK);
                }
            }
        }
        Ok(())
    }
}

/// # Safety
/// `z` is null or a live handle.
unsafe fn set_relators(z: *mut Handle, input: &mut Unstructured) -> Result<i32> {
    let (generators, count, index) =
        (input.int_in_range(0..=3)?, input.int_in_range(0..=4)?, input.int_in_range(0..=4)?);
    let lengths = indices(input, count, 4)?;
    let bases = indices(input, lengths.iter().sum(), generators)?;
    let (powers, table) = (List::draw(input, bases.len())?, indices(input, generators * index, index)?);
    let (lengths, values, table) = (lengths.as_ptr(), powers.values.as_ptr(), table.as_ptr());
    // SAFETY: each array has the length that the counts before it state.
    Ok(unsafe {
        zsnf_set_relators(z, generators, count, lengths, bases.as_ptr(), values, powers.limbs(), index, table)
    })
}

fn read_out(matrix: Option<&Matrix>) {
    // SAFETY: the buffers have the sizes that the library asks for.
    unsafe {
        let count = zsnf_matrix_nonzeros(matrix);
        let (mut rows, mut cols, mut sizes) = (vec![0; count], vec![0; count], vec![0; count]);
        let mut limbs = vec![0; zsnf_matrix_limbs(matrix)];
        assert_eq!(
            zsnf_matrix_get_entries(
                matrix,
                rows.as_mut_ptr(),
                cols.as_mut_ptr(),
                sizes.as_mut_ptr(),
                limbs.as_mut_ptr()
            ),
            ZSNF_OK
        );
        assert_eq!(sizes.iter().map(|size| size.unsigned_abs()).sum::<u64>(), limbs.len() as u64);
        if let (Some(&row), Some(&col)) = (rows.last(), cols.last()) {
            let (mut text, mut size) = ([0; 8], 0);
            let status = zsnf_matrix_get_decimal(matrix, row, col, text.as_mut_ptr(), text.len(), Some(&mut size));
            assert_eq!(status == ZSNF_OK, size <= text.len());
        }
    }
}

fuzz_target!(|bytes: &[u8]| {
    let (input, mut cancel) = (&mut Unstructured::new(bytes), [0, 1]);
    let [rows, cols] = [(); 2].map(|()| input.int_in_range(0..=12).unwrap_or(0));
    // SAFETY: the handle is live until it is freed, once, at the end.
    unsafe {
        let session = Session { z: zsnf_new(rows, cols), cancel: &mut cancel };
        assert_eq!([zsnf_set_time_limit(session.z, 0.2), zsnf_set_memory_limit(session.z, 200 << 20)], [ZSNF_OK; 2]);
        assert_eq!(zsnf_set_progress_interval(session.z, 0.0), ZSNF_OK);
        while !input.is_empty() && session.step(input).is_ok() {}
        zsnf_free(session.z);
    }
});

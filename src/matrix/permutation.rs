//! Lists of lines: the sign of a permutation, and what a selection leaves.

/// Whether the permutation that takes each point to its entry in `images` is odd.
pub(crate) fn is_odd_permutation(mut images: Vec<usize>) -> bool {
    let mut odd = false;
    for point in 0..images.len() {
        while images[point] != point {
            let image = images[point];
            images.swap(point, image);
            odd = !odd;
        }
    }
    odd
}

/// The indices below `len` that are not among the `chosen`.
pub(crate) fn others(chosen: &[usize], len: usize) -> Vec<usize> {
    let mut is_chosen = vec![false; len];
    chosen.iter().for_each(|&index| is_chosen[index] = true);
    (0..len).filter(|&index| !is_chosen[index]).collect()
}

/// Line numbers as they are stored, in the type that selects lines.
pub(crate) fn indices(lines: &[u32]) -> Vec<usize> {
    lines.iter().map(|&line| line as usize).collect()
}

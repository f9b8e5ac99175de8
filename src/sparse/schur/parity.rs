//! Sees that a core's rank is high from its rank modulo 2, where one light pass takes hundreds of vectors.
//! That only spares the dearer `rank_estimate`, and no proof rests on it.

use fastrand::Rng;

use super::program::SchurProgram;
use crate::control::Control;
use crate::error::Result;

/// A node's parities under the random inputs of one pass.
type Parities = [u64; 4];
const BITS: usize = 8 * size_of::<Parities>();
/// A random matrix over two elements seldom lacks this much of its full rank.
const SPARE: usize = 16;

fn add(target: &mut [u64], source: &[u64]) {
    target.iter_mut().zip(source).for_each(|(x, y)| *x ^= y);
}

/// The rank of these rows, once they are added up into at most `count`.
fn rank_of(all: &[Vec<u64>], count: usize, control: &Control) -> Result<usize> {
    let mut rows = all[..count.min(all.len())].to_vec();
    all.iter().enumerate().skip(count).for_each(|(k, row)| add(&mut rows[k % count], row));
    let mut rank = 0;
    while let Some(pivot) = rows.pop() {
        let Some(word) = pivot.iter().position(|&bits| bits != 0) else { continue };
        control.checkpoint()?;
        let bit = 1 << pivot[word].trailing_zeros();
        rows.iter_mut().filter(|row| row[word] & bit != 0).for_each(|row| add(&mut row[word..], &pivot[word..]));
        rank += 1;
    }
    Ok(rank)
}

impl SchurProgram {
    /// Appends to each of `sums` the parities of a sum of outputs, under new random inputs.
    fn parity_pass(&self, sums: &mut [Vec<u64>], rng: &mut Rng, control: &Control) -> Result<()> {
        let mut nodes: Vec<Parities> = control.with_capacity(self.inputs + self.inner)?;
        nodes.extend((0..self.inputs).map(|_| std::array::from_fn(|_| rng.u64(..))));
        let first = sums[0].len();
        sums.iter_mut().for_each(|sum| sum.extend(Parities::default()));
        for (k, line) in self.lines.iter().enumerate() {
            control.tick(k)?;
            let mut node = Parities::default();
            line.iter().filter(|term| term.1 % 2 != 0).for_each(|term| add(&mut node, &nodes[term.0 as usize]));
            if k < self.inner { nodes.push(node) } else { add(&mut sums[k % sums.len()][first..], &node) }
        }
        Ok(())
    }

    /// Whether the rank modulo 2 is seen to be at least `rank`.
    pub fn reaches_rank_modulo_two(&self, rank: usize, control: &Control) -> Result<bool> {
        let mut rng = Rng::with_seed(0);
        control.reserve((2 * rank + SPARE).saturating_mul(rank + BITS) / 4)?;
        let mut sums = vec![Vec::new(); 2 * rank + SPARE];
        let mut passes = 0;
        loop {
            let goal = (2 * passes).clamp(1, (rank + SPARE).div_ceil(BITS));
            (passes..goal).try_for_each(|_| self.parity_pass(&mut sums, &mut rng, control))?;
            passes = goal;
            let found = rank_of(&sums, passes * BITS * 3 / 2, control)?;
            if found >= rank || found + SPARE <= passes * BITS {
                return Ok(found >= rank);
            }
        }
    }
}

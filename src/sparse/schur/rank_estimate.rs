//! Guesses whether a core has low rank, and which columns span it, from random combinations of its rows.
//! The guess is proved later, or thrown away.

use fastrand::Rng;

use super::SchurOperator;
use super::evaluate::{Evaluator, LANES, Lane, Node};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::Dense;
use crate::modular::{Echelon, Goal, Modulus, Ring};

/// A combination has coefficients of three bits, so it misses a new direction at most once in 8 times.
/// This many must miss before the rank is taken to be reached.
const MISSES: usize = 6;

fn randomise<T: Lane + From<i8>>(inputs: &mut [Node<T>], rng: &mut Rng) {
    for sixteen in inputs.iter_mut().flat_map(|node| node.0.chunks_exact_mut(16)) {
        let draw = rng.u64(..);
        sixteen.iter_mut().enumerate().for_each(|(k, x)| *x = (((draw >> (4 * k)) & 7) as i8 - 4).into());
    }
}

/// `LANES` random combinations of the core's rows, column by column: exact if they are small, and otherwise
/// residues.
fn combinations(
    evaluator: &mut Evaluator,
    prime: Modulus,
    rng: &mut Rng,
    control: &Control,
) -> Result<Vec<[i32; LANES]>> {
    if !evaluator.words.too_narrow {
        randomise(evaluator.words.inputs(control)?, rng);
        if evaluator.words.run().is_some() {
            return Ok(evaluator.words.outputs().iter().map(|node| node.0).collect());
        }
    }
    randomise(evaluator.floats.inputs(control)?, rng);
    evaluator.modular(prime);
    Ok(evaluator.floats.outputs().iter().map(|node| node.0.map(|x| x as i32)).collect())
}

/// The echelon form of the combinations on these columns.
fn echelon_of(blocks: &[Vec<[i32; LANES]>], cols: &[usize], prime: Modulus, control: &Control) -> Result<Echelon> {
    let mut sample = Dense::zeros(blocks.len() * LANES, cols.len(), control)?;
    let work = 2 * sample.data().len();
    control.for_each(work, sample.data_mut().chunks_mut(LANES * cols.len().max(1)).zip(blocks), |(rows, block)| {
        for (j, &col) in cols.iter().enumerate() {
            (0..LANES).for_each(|i| rows[i * cols.len() + j] = prime.reduce(block[col][i].into()));
        }
        Ok(())
    })?;
    Echelon::new(sample, Ring::field(prime), Goal::Rank, control)
}

impl SchurOperator<'_> {
    /// Columns that likely span the others, short ones where possible; `None` if that takes about
    /// `most` or more.
    pub fn spanning_columns(
        &self,
        most: usize,
        prime: Modulus,
        rng: &mut Rng,
        control: &Control,
    ) -> Result<Option<Vec<usize>>> {
        if self.program.reaches_rank_modulo_two(most, control)? {
            return Ok(None);
        }
        let mut evaluator = Evaluator::new(self.transposed(control)?, true);
        let mut blocks = vec![combinations(&mut evaluator, prime, rng, control)?];
        let lengths: Vec<u64> = blocks[0].iter().map(|x| x.iter().map(|x| u64::from(x.unsigned_abs())).sum()).collect();
        let mut order: Vec<usize> = (0..lengths.len()).filter(|&j| lengths[j] != 0).collect();
        order.sort_by_key(|&j| lengths[j]);
        loop {
            let count = blocks.len() * LANES;
            // A high rank usually shows in a few of the columns already.
            let few: Vec<usize> = order.iter().copied().step_by((order.len() / (count + LANES)).max(1)).collect();
            if few.len() == order.len() || echelon_of(&blocks, &few, prime, control)?.rank + MISSES <= count {
                let echelon = echelon_of(&blocks, &order, prime, control)?;
                if echelon.rank + MISSES <= count {
                    return Ok(Some(echelon.cols[..echelon.rank].iter().map(|&j| order[j]).collect()));
                }
            }
            if count >= most {
                return Ok(None);
            }
            for _ in blocks.len()..(2 * count).min(most).div_ceil(LANES) {
                control.checkpoint()?;
                blocks.push(combinations(&mut evaluator, prime, rng, control)?);
            }
        }
    }
}

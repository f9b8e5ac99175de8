//! Guesses whether a core has low rank, and which columns span it, from random combinations of its rows.
//! The guess is proved later, or thrown away.

use fastrand::Rng;

use super::sweep::{LANES, Node, Schur, Sweep};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::Dense;
use crate::modular::kernels::Modulus;
use crate::modular::{Echelon, Goal, Ring};

impl Schur<'_> {
    /// Columns that likely span the others, short ones where possible; `None` if that takes about
    /// `most` or more.
    pub fn spanning_columns(
        &self,
        most: usize,
        prime: Modulus,
        rng: &mut Rng,
        control: &Control,
    ) -> Result<Option<Vec<usize>>> {
        let (cols, mut sweep) = (self.program.inputs, Sweep::new(self.transposed(control)?, true, control)?);
        let mut randomise = |sweep: &mut Sweep, bits: u32| {
            let random = |draw: u64, k: usize| f64::from(((draw >> (16 * k)) as i16) >> (16 - bits));
            for four in sweep.inputs().iter_mut().flat_map(|node| node.0.chunks_exact_mut(4)) {
                let draw = rng.u64(..);
                four.iter_mut().enumerate().for_each(|(k, x)| *x = random(draw, k));
            }
        };
        // Rounded values do for lengths.
        randomise(&mut sweep, 8);
        sweep.plain(128.0);
        let lengths: Vec<f64> = sweep.outputs().iter().map(|Node(x)| x.iter().map(|x| x * x).sum()).collect();
        let mut order: Vec<usize> = (0..cols).filter(|&j| lengths[j] != 0.0).collect();
        order.sort_by(|&a, &b| lengths[a].total_cmp(&lengths[b]));

        let (mut combinations, mut count, mut wanted) = (Vec::new(), 0, LANES);
        while count < most {
            control.reserve(2 * wanted * order.len() * size_of::<f64>())?;
            while count < wanted {
                control.checkpoint()?;
                randomise(&mut sweep, 16);
                sweep.modular(prime);
                combinations.resize((count + LANES) * order.len(), 0.0);
                for (j, &col) in order.iter().enumerate() {
                    (count..).zip(sweep.outputs()[col].0).for_each(|(i, x)| combinations[i * order.len() + j] = x);
                }
                count += LANES;
            }
            let sample = Dense::from_vec(count, order.len(), combinations.clone());
            let echelon = Echelon::new(sample, Ring::field(prime), Goal::Rank, control)?;
            if echelon.rank < count {
                return Ok(Some(echelon.cols[..echelon.rank].iter().map(|&j| order[j]).collect()));
            }
            wanted = (2 * count).min(most.next_multiple_of(LANES));
        }
        Ok(None)
    }
}

//! A core with many more rows than columns: a few combinations of its rows, which likely present the same
//! group, and an exact test of that group's characters on all rows. Neither writes the core out.

use std::collections::HashSet;

use fastrand::Rng;

use super::evaluate::{Evaluator, EvaluatorPool, LANES, Lane, Nodes};
use super::program::SchurProgram;
use crate::control::Control;
use crate::dense::Decomposition;
use crate::error::Result;
use crate::int::{Int, lcm};
use crate::matrix::{Dense, PackedLines};
use crate::modular::{BASE, DigitMatrix, MAX_MODULUS, Modulus};
use crate::simd::{Isa, vectorized};
use crate::sparse::small_sparse::MAX_LINE_NORM;
use crate::tuning;

/// Limbs of one character, or small characters, that a pass carries. They fill a cache line.
const WIDTH: usize = 8;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Aligned<T>([T; WIDTH]);

/// A node under random inputs: a hash that tells equal rows, and values that tell its length.
#[derive(Clone, Copy, Default)]
struct NodeSketch {
    hash: u64,
    values: [f32; 6],
}

vectorized! {
    /// Evaluates these lines modulo `modulus`, and lists the outputs that are not zero.
    fn residue_pass(
        program: &SchurProgram,
        lines: std::ops::Range<usize>,
        nodes: &mut [Aligned<f64>],
        modulus: Modulus,
        nonzero: &mut Vec<usize>,
    ) {
        for k in lines {
            let mut sums = [0.0; WIDTH];
            for &(node, factor) in program.lines.line_in_pass(k, nodes) {
                sums.iter_mut().zip(&nodes[node as usize].0).for_each(|(sum, x)| *sum += f64::from(factor) * x);
            }
            let sums = sums.map(|sum| modulus.reduce(sum));
            match nodes.get_mut(program.inputs + k) {
                Some(node) => node.0 = sums,
                None if sums != [0.0; WIDTH] => nonzero.push(k - program.inner),
                None => {}
            }
        }
    }
}

/// The largest output for these lists of inputs, unless the numbers are too long for the nodes.
fn largest_output<T: Lane>(
    nodes: &mut Nodes<T>,
    lists: &[Vec<Int>],
    convert: impl Fn(f64) -> T,
    control: &Control,
) -> Result<Option<f64>> {
    if nodes.too_narrow || lists.iter().flatten().any(|value| value.to_f64().abs() >= T::EXACT) {
        return Ok(None);
    }
    let inputs = nodes.inputs(control)?;
    for (lane, values) in lists.iter().enumerate() {
        inputs.iter_mut().zip(values).for_each(|(node, value)| node.0[lane] = convert(value.to_f64()));
    }
    Ok(nodes.run())
}

/// Whether all outputs are exactly zero for each of up to `LANES` lists of inputs.
fn annihilates_all(evaluator: &mut Evaluator, lists: &[Vec<Int>], control: &Control) -> Result<bool> {
    if let Some(largest) = largest_output(&mut evaluator.words, lists, |x| x as i32, control)? {
        return Ok(largest == 0.0);
    }
    if let Some(largest) = largest_output(&mut evaluator.floats, lists, |x| x, control)? {
        return Ok(largest == 0.0);
    }
    let digits = DigitMatrix::from_dense(&Dense::from_vec(lists.len(), lists[0].len(), lists.concat()), control)?;
    let length = (0..lists.len()).map(|lane| digits.slices(lane).len()).max().unwrap_or(0);
    evaluator.annihilates_digits(Modulus::new(BASE as u32), length, control, |inputs, place| {
        for lane in 0..lists.len() {
            let slice = digits.slices(lane).nth(place).unwrap_or(&[]);
            inputs.iter_mut().zip(slice).for_each(|(node, &digit)| node.0[lane] = digit.into());
        }
    })
}

impl SchurProgram {
    /// The nonzero outputs, without repeats up to sign, likely by ascending length.
    fn distinct_outputs(&self, rng: &mut Rng, control: &Control) -> Result<Vec<usize>> {
        let mut nodes: Vec<NodeSketch> = control.with_capacity(self.inputs + self.inner)?;
        let mut random = || NodeSketch { hash: rng.u64(..), values: std::array::from_fn(|_| rng.f32() - 0.5) };
        nodes.extend((0..self.inputs).map(|_| random()));
        control.reserve(48 * self.outputs())?;
        let mut seen = HashSet::from([0]);
        let mut distinct = Vec::new();
        for (k, line) in self.lines.iter().enumerate() {
            control.tick(k)?;
            let mut sum = NodeSketch::default();
            for &(node, factor) in line {
                let term = &nodes[node as usize];
                sum.hash = sum.hash.wrapping_add(term.hash.wrapping_mul(i64::from(factor) as u64));
                sum.values.iter_mut().zip(term.values).for_each(|(x, y)| *x += factor as f32 * y);
            }
            if k < self.inner {
                nodes.push(sum);
            } else if sum.hash != 0 && seen.insert(sum.hash.min(sum.hash.wrapping_neg())) {
                distinct.push((sum.values.iter().map(|x| x * x).sum::<f32>().abs().to_bits(), k - self.inner));
            }
        }
        distinct.sort_unstable();
        Ok(distinct.into_iter().map(|(_, output)| output).collect())
    }

    /// A program with about twice as many outputs as inputs, all of them combinations of this one's: the
    /// shortest as they are, and the others summed in random groups with random signs.
    pub fn condensed(&self, rng: &mut Rng, control: &Control) -> Result<Self> {
        let distinct = self.distinct_outputs(rng, control)?;
        let count = self.inputs + tuning::CONDENSED_SPARE_ROWS;
        let (short, long) = distinct.split_at(distinct.len().min(count));
        let line_of = |output: usize| self.lines.line(self.inner + output);
        control.reserve(24 * self.lines.terms.len())?;
        let mut groups: Vec<Vec<(u32, i32)>> = vec![Vec::new(); count.min(long.len())];
        let mut long = long.to_vec();
        rng.shuffle(&mut long);
        for (turn, &output) in long.iter().enumerate() {
            control.tick(turn)?;
            let sign = if rng.bool() { 1 } else { -1 };
            groups[turn % count].extend(line_of(output).iter().map(|&(node, factor)| (node, sign * factor)));
        }

        let end = self.lines.starts[self.inner];
        let mut lines =
            PackedLines { starts: self.lines.starts[..=self.inner].to_vec(), terms: self.lines.terms[..end].to_vec() };
        // Long sums go through inner nodes, which keeps the lines' norms, and so the evaluation's numbers, small.
        let most_norm = (self.norm as u64).clamp(tuning::PARTIAL_SUM_TERMS as u64, MAX_LINE_NORM - 1);
        let norm_of = |term: &(u32, i32)| u64::from(term.1.unsigned_abs());
        for group in &mut groups {
            control.checkpoint()?;
            while group.iter().map(norm_of).sum::<u64>() > most_norm {
                let mut terms = std::mem::take(group).into_iter().peekable();
                while terms.peek().is_some() {
                    let mut norm = 0;
                    while let Some(term) = terms.next_if(|term| norm + norm_of(term) <= most_norm) {
                        norm += norm_of(&term);
                        lines.terms.push(term);
                    }
                    group.push(((self.inputs + lines.len()) as u32, 1));
                    lines.starts.push(lines.terms.len());
                }
            }
        }
        let inner = lines.len();
        for line in short.iter().map(|&output| line_of(output)).chain(groups.iter().map(Vec::as_slice)) {
            lines.push(line.iter().copied());
        }
        Ok(Self { inputs: self.inputs, inner, norm: lines.largest_norm() as f64, lines })
    }

    /// A number g such that every output, as a row over the inputs, has a 1-norm below 2^g.
    fn norm_bits(&self, control: &Control) -> Result<u64> {
        /// Covers the rounding in one line.
        const ALLOWANCE: f64 = 1e-6;
        let mut logs: Vec<f64> = control.with_capacity(self.inputs + self.inner)?;
        logs.resize(self.inputs, 0.0);
        for (k, line) in self.lines.iter().take(self.inner).enumerate() {
            control.tick(k)?;
            let top = line.iter().map(|term| logs[term.0 as usize]).fold(0.0, f64::max);
            let scaled =
                line.iter().map(|&(node, factor)| f64::from(factor).abs() * (logs[node as usize] - top).exp2());
            logs.push(top + scaled.sum::<f64>().max(1.0).log2() + ALLOWANCE);
        }
        Ok((logs.into_iter().fold(0.0, f64::max) + self.norm.max(1.0).log2()) as u64 + 2)
    }

    /// The outputs that the inputs `values` do not make multiples of `order`. `norm_bits` is that function's.
    ///
    /// Each input over the order is rounded to P binary places, and the program runs modulo 1 in that fixed
    /// point. An output is then within 2^(g - P) of its true value, which is 0 or at least 1 / order away from it.
    fn outputs_missed(&self, values: &[Int], order: &Int, norm_bits: u64, control: &Control) -> Result<Vec<usize>> {
        let passes = (order.bits() + norm_bits + 64 + 3).div_ceil(64 * WIDTH as u64) as usize;
        let places = (64 * WIDTH * passes) as u32;
        let fixed =
            |value: &Int| Int::from_big(value.rem_euclid(order).into_big() << places).div_trunc(order).to_limbs();
        let inputs = control.map(values.len() * passes * passes * 64, values.len(), |j| Ok(fixed(&values[j])))?;
        // From this limb on, an output that is nearly 0 has all its bits equal.
        let first_exact = norm_bits.div_ceil(64) as usize;
        let mut nodes = control.filled(self.inputs + self.inner, Aligned::<u64>::default())?;
        let mut carries = control.filled(self.lines.len(), 0i64)?;
        let mut signs = control.filled(self.outputs(), 0u64)?;
        let mut missed = Vec::new();
        for first in (0..passes * WIDTH).step_by(WIDTH) {
            for (node, limbs) in nodes.iter_mut().zip(&inputs) {
                node.0 = std::array::from_fn(|k| limbs.get(first + k).copied().unwrap_or(0));
            }
            for (k, (line, carry)) in self.lines.iter().zip(&mut carries).enumerate() {
                control.tick(k)?;
                let mut sums = [0i128; WIDTH];
                for &(node, factor) in line {
                    let limbs = sums.iter_mut().zip(&nodes[node as usize].0);
                    match factor {
                        1 => limbs.for_each(|(sum, &limb)| *sum += i128::from(limb)),
                        _ => limbs.for_each(|(sum, &limb)| *sum += i128::from(factor) * i128::from(limb)),
                    }
                }
                let limbs = sums.map(|sum| {
                    let total = sum + i128::from(*carry);
                    *carry = (total >> 64) as i64;
                    total as u64
                });
                let Some(output) = k.checked_sub(self.inner) else {
                    nodes[self.inputs + k].0 = limbs;
                    continue;
                };
                if let Some(&limb) = first_exact.checked_sub(first).and_then(|at| limbs.get(at)) {
                    signs[output] = (limb as i64 >> 63) as u64;
                }
                if limbs.iter().skip(first_exact.saturating_sub(first)).any(|&limb| limb != signs[output]) {
                    missed.push(output);
                }
            }
        }
        Ok(missed)
    }

    /// The same for up to `WIDTH` lists of inputs at once, and a small order.
    fn outputs_missed_modulo(&self, lists: &[Vec<Int>], order: Modulus, control: &Control) -> Result<Vec<usize>> {
        let mut nodes = control.filled(self.inputs + self.inner, Aligned::<f64>::default())?;
        for (lane, values) in lists.iter().enumerate() {
            nodes.iter_mut().zip(values).for_each(|(node, value)| node.0[lane] = order.residue(value));
        }
        let mut missed = Vec::new();
        for lines in self.lines.pieces() {
            control.checkpoint()?;
            residue_pass(Isa::best(), self, lines, &mut nodes, order, &mut missed);
        }
        Ok(missed)
    }

    /// Those of many maps to Z, given by their inputs, that a quick test does not show to be zero on all outputs.
    fn doubtful_maps(&self, maps: Vec<Vec<Int>>, control: &Control) -> Result<Vec<Vec<Int>>> {
        if maps.len() < tuning::LEAST_BATCHED_MAPS {
            return Ok(maps);
        }
        let batches: Vec<&[Vec<Int>]> = maps.chunks(LANES).collect();
        let work = maps.len() * self.lines.terms.len();
        let pool = EvaluatorPool::new(self, false);
        let check = |batch: usize| pool.with(|evaluator| annihilates_all(evaluator, batches[batch], control));
        let are_zero = control.map(work, batches.len(), check)?;
        Ok(maps.into_iter().enumerate().filter(|(k, _)| !are_zero[k / LANES]).map(|(_, map)| map).collect())
    }

    /// The outputs, ascending, that are not zero in a group with the inputs as its generators.
    pub fn outputs_nonzero_in(&self, group: &Decomposition, control: &Control) -> Result<Vec<usize>> {
        control.reserve(group.orders.len() * self.inputs * size_of::<Int>())?;
        let mut characters = vec![vec![Int::ZERO; self.inputs]; group.orders.len()];
        for (j, image) in group.images.iter().enumerate() {
            image.iter().for_each(|(factor, value)| characters[*factor as usize][j] = value.clone());
        }
        let mut common = Int::ONE;
        let mut small = Vec::new();
        let mut large = Vec::new();
        let mut free = Vec::new();
        for (order, values) in group.orders.iter().zip(characters) {
            match Some(lcm(&common, order)).filter(|multiple| !order.is_zero() && *multiple <= MAX_MODULUS.into()) {
                Some(multiple) => {
                    common = multiple;
                    small.push((order, values));
                }
                None if order.is_zero() => free.push(values),
                None => large.push((order, values)),
            }
        }
        let zero = Int::ZERO;
        large.extend(self.doubtful_maps(free, control)?.into_iter().map(|values| (&zero, values)));
        let scaled = |(order, values): (&Int, Vec<Int>)| values.iter().map(|x| x * &common.div_trunc(order)).collect();
        let small: Vec<Vec<Int>> = small.into_iter().map(scaled).collect();
        let small: Vec<&[Vec<Int>]> = small.chunks(WIDTH).collect();
        let common = Modulus::new(common.word().expect("it is small") as u32);
        let norm_bits = if large.is_empty() { 0 } else { self.norm_bits(control)? };
        let tasks = large.len() + small.len();
        let missed = control.map(tasks * WIDTH * self.lines.terms.len(), tasks, |task| {
            control.progress(task)?;
            let Some((order, values)) = large.get(task) else {
                return self.outputs_missed_modulo(small[task - large.len()], common, control);
            };
            // A map to Z is zero on an output if it is so modulo a number that the output cannot reach.
            let reach = values.iter().map(Int::bits).max().unwrap_or(0) + norm_bits;
            let unreachable = Int::from_big(rug::Integer::from(1) << reach as u32);
            self.outputs_missed(values, if order.is_zero() { &unreachable } else { order }, norm_bits, control)
        })?;
        let mut missed: Vec<usize> = missed.into_iter().flatten().collect();
        missed.sort_unstable();
        missed.dedup();
        Ok(missed)
    }
}

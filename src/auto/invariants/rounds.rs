//! Sparse elimination in rounds. Each round may fill the matrix up to a limit, which then doubles; the
//! rounds end when one no longer makes the core cheaper by enough, and few lines cancel.

use std::borrow::Cow;

use super::plan::{Plan, is_sparse};
use super::rule::Candidate;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Component, Matrix, components};
use crate::sparse::{Definition, Markowitz};
use crate::tuning;

/// What a round leaves.
pub(super) enum Yield {
    /// Too few pivots to be worth a new plan.
    TooLittle,
    /// Blocks with at most half of the input's entries each, and a bound on log2 of their minors.
    Blocks(Vec<Component<'static>>, f64),
    /// A matrix with no pivot left for the rounds, and only a few entries in each line.
    Thin(Candidate<'static>),
    Rest(Candidate<'static>),
}

pub(super) struct Rounds<'m> {
    input: &'m Matrix,
    pub with_images: bool,
    /// Set up by the first round.
    elimination: Option<Markowitz>,
    /// The number of entries at which the next round stops.
    fill_limit: usize,
    /// How many rows and columns have become zero without holding a pivot.
    cancelled: usize,
    are_over: bool,
}

impl<'m> Rounds<'m> {
    pub fn new(input: &'m Matrix, with_images: bool) -> Self {
        Self {
            input,
            with_images,
            elimination: None,
            fill_limit: input.nonzeros().len(),
            cancelled: 0,
            are_over: false,
        }
    }

    pub fn input(&self) -> &'m Matrix {
        self.input
    }

    pub fn have_begun(&self) -> bool {
        self.elimination.is_some()
    }

    /// The pivots of all rounds so far.
    pub fn definitions(&self) -> &[Definition] {
        self.elimination.as_ref().map_or(&[], |elimination| &elimination.definitions)
    }

    /// Whether another round is cheap beside a core that would take this many nanoseconds.
    pub fn next_pays(&self, core_cost: f64) -> bool {
        !self.are_over && core_cost > tuning::ROUND_COST * self.fill_limit as f64
    }

    /// Runs one round. `best` is the cheapest plan so far, and `cost` that of the cheapest route.
    pub fn run(&mut self, best: &Plan, cost: f64, control: &Control) -> Result<Yield> {
        let input = self.input;
        control.phase("sparse", input.cols());
        control.statistics().add("sparse_rounds", 1);
        let elimination = match &mut self.elimination {
            Some(elimination) => elimination,
            none => none.insert(Markowitz::new(input, self.with_images, control)?),
        };
        let work = (cost / tuning::ROUND_WORK_COST) as usize;
        let has_more = elimination.run(self.fill_limit, work, control)?;
        let pivots = elimination.definitions.len();
        let is_first = self.fill_limit == input.nonzeros().len();
        if has_more && is_first && pivots < input.rows().min(input.cols()) / tuning::FIRST_ROUND_SHARE {
            self.fill_limit *= 2;
            return Ok(Yield::TooLittle);
        }

        let (matrix, cols) = elimination.rest(control)?;
        // After pivots alone each minor of the rest divides one of the input. Euclid's steps spoil that.
        let log_bound = if elimination.keeps_minors { best.log_bound } else { f64::INFINITY };
        let blocks = components(&matrix, control)?;
        if blocks.iter().all(|block| 2 * block.matrix.nonzeros().len() <= input.nonzeros().len()) {
            let in_input = |mut block: Component| {
                block.cols.iter_mut().for_each(|col| *col = cols[*col as usize]);
                block.into_owned()
            };
            return Ok(Yield::Blocks(blocks.into_iter().map(in_input).collect(), log_bound));
        }
        drop(blocks);

        let plan = Plan::new(&matrix, log_bound, control)?;
        let has_paid = cost - plan.cost > tuning::ROUND_GAIN * elimination.nonzeros as f64;
        // Lines that cancel show a large kernel, whose cost no plan counts. Growing entries often cancel with them.
        let cancelled = input.rows() + input.cols() - matrix.rows() - matrix.cols() - 2 * pivots;
        let newly_cancelled = cancelled - std::mem::replace(&mut self.cancelled, cancelled);
        let is_cancelling = newly_cancelled * tuning::CANCELLED_LINE_SHARE > matrix.rows().min(matrix.cols());
        self.are_over = !(has_more && (has_paid || is_cancelling) && is_sparse(&matrix));
        self.fill_limit = 2 * elimination.nonzeros;
        let is_thin = matrix.nonzeros().len() <= tuning::THIN_LINE * (matrix.rows() + matrix.cols());
        let candidate = Candidate { matrix: Cow::Owned(matrix), cols, pivots, plan };
        Ok(if is_thin && !has_more { Yield::Thin(candidate) } else { Yield::Rest(candidate) })
    }
}

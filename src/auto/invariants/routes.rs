//! Takes a connected matrix along the routes that `rule` names, after the few short cuts that need no plan.

use super::Decomposer;
use super::plan::{Plan, is_sparse};
use super::rounds::{Rounds, Yield};
use super::rule::{Candidate, Route, Search, cost_as_cores};
use super::scaled::shown_exponent;
use crate::dense::{Decomposition, Question};
use crate::error::Result;
use crate::integer::Allowance;
use crate::matrix::{Matrix, components, diagonal_blocks};
use crate::modular::Primes;
use crate::sparse::{
    Ordered, Symmetric, has_many_repeats, in_order_of_fronts, is_scattered, rank_modulo, without_repeats,
};
use crate::tuning;

impl Decomposer<'_, '_> {
    /// The group of a connected matrix without zero lines. `log_bound` bounds log2 of its minors.
    pub(super) fn by_best_route(&mut self, matrix: &Matrix, log_bound: f64) -> Result<Decomposition> {
        if matrix.bits() > tuning::LONG_ENTRY_BITS
            && let Some(group) = self.by_long_lines_last(matrix)?
        {
            return Ok(group);
        }
        if !is_sparse(matrix) {
            return self.of_dense(matrix, log_bound);
        }
        if self.is_better_transposed(matrix) {
            return self.by_best_route(&matrix.transposed_within(self.control)?, log_bound);
        }
        if let Some(exponent) = shown_exponent(matrix) {
            return self.by_exponent(matrix, &exponent);
        }
        if has_many_repeats(matrix)
            && let Some(group) = self.by_dropping_repeats(matrix, log_bound)?
        {
            return Ok(group);
        }
        if tuning::order_matters(matrix.rows(), matrix.cols(), matrix.nonzeros().len()) && is_scattered(matrix) {
            return self.by_search_in_order(matrix, log_bound);
        }
        self.by_search(matrix, log_bound)
    }

    pub(super) fn by_search_in_order(&mut self, matrix: &Matrix, log_bound: f64) -> Result<Decomposition> {
        let (ordered, cols) = in_order_of_fronts(matrix, self.control)?;
        self.control.statistics().add("reordered", 1);
        let group = self.by_search(&ordered, log_bound)?;
        self.assemble(matrix.cols(), vec![(group, cols)], &[])
    }

    /// Follows one route after another, until one reaches the group.
    fn by_search(&mut self, matrix: &Matrix, log_bound: f64) -> Result<Decomposition> {
        let mut search = Search::new(matrix, log_bound, &self.query.question, self.control)?;
        loop {
            let route = search.next_route();
            if let Some(group) = self.follow(route, &mut search)? {
                return Ok(group);
            }
        }
    }

    /// Whether a wide matrix has so many short columns that, as rows, they would show the exponent or repeat.
    fn is_better_transposed(&self, matrix: &Matrix) -> bool {
        if !self.prefers_transpose(matrix.rows(), matrix.cols()) {
            return false;
        }
        let mut counts = vec![0u8; matrix.cols()];
        matrix
            .nonzeros()
            .iter()
            .for_each(|entry| counts[entry.col as usize] = counts[entry.col as usize].saturating_add(1));
        let having = |count: u8| counts.iter().filter(|&&other| other == count).count();
        having(1) >= matrix.rows()
            || tuning::may_repeat(matrix.cols(), matrix.rows())
                && having(2) * tuning::REPEATED_ROW_SHARE > matrix.cols()
    }

    /// `None` if that drops too few rows to start afresh.
    pub(super) fn by_dropping_repeats(&mut self, matrix: &Matrix, log_bound: f64) -> Result<Option<Decomposition>> {
        let (rest, definitions) = without_repeats(matrix, self.control)?;
        let dropped = matrix.rows() - rest.rows();
        if 2 * dropped * tuning::REPEATED_ROW_SHARE < matrix.rows() {
            return Ok(None);
        }
        self.control.statistics().add("repeated_rows", dropped);
        let groups = self.of_blocks(components(&rest, self.control)?, log_bound)?;
        self.assemble(matrix.cols(), groups, &definitions).map(Some)
    }

    /// The group of the input, if this route reaches it.
    fn follow(&mut self, route: Route, search: &mut Search) -> Result<Option<Decomposition>> {
        let cost = search.cost();
        let Search { best, rounds, log_bound, .. } = search;
        match route {
            Route::Blocks(blocks, log_bound) => {
                let groups = self.of_blocks(blocks, log_bound)?;
                return self.assemble(rounds.input().cols(), groups, rounds.definitions()).map(Some);
            }
            Route::OverIntegers(thin) => {
                let work = thin.plan.cost.min(cost) / tuning::ATTEMPT_WORK_COST;
                match self.over_integers(&thin.matrix, Allowance { max_bits: None, max_work: Some(work as usize) })? {
                    Some(group) => return self.of_input(group, &thin, rounds).map(Some),
                    None => search.keep_if_cheaper(*thin),
                }
            }
            Route::LineContents => {
                let most_cost = cost.min(best.plan.cost / tuning::CONTENTS_GAIN);
                return self.by_line_contents(rounds.input(), most_cost, *log_bound);
            }
            Route::ThinCore => {
                if let Some(group) = self.by_thin_core(&best.matrix, &mut best.plan)? {
                    return self.of_input(group, best, rounds).map(Some);
                }
            }
            Route::ImplicitCore => {
                if let Some(group) = self.by_implicit_core(&best.matrix, &mut best.plan)? {
                    return self.of_input(group, best, rounds).map(Some);
                }
            }
            Route::Round => {
                best.plan.forget_program();
                match rounds.run(&best.plan, cost, self.control)? {
                    Yield::TooLittle => {}
                    Yield::Blocks(blocks, log_bound) => search.opened = Some(Route::Blocks(blocks, log_bound)),
                    Yield::Thin(thin) => search.opened = Some(Route::OverIntegers(Box::new(thin))),
                    Yield::Rest(rest) => search.keep_if_cheaper(rest),
                }
            }
            Route::Definite => {
                return self.try_factors(Symmetric::recognise(rounds.input(), self.control)?, &best.plan, cost);
            }
            Route::Gram => return self.try_factors(Symmetric::gram(rounds.input(), self.control)?, &best.plan, cost),
            Route::ModuloPrime => return self.modulo_prime(rounds.input()),
            Route::Balanced => {
                return self.by_balanced_elimination(rounds.input(), cost, *log_bound);
            }
            Route::Triangle(triangle) => return self.by_triangle(rounds.input(), &triangle).map(Some),
            Route::DiagonalBlocks => {
                let are_cheap =
                    |blocks: &Vec<_>| tuning::DIAGONAL_BLOCKS_GAIN * cost_as_cores(blocks, *log_bound) < cost;
                if let Some(blocks) = diagonal_blocks(rounds.input(), self.control)?.filter(are_cheap) {
                    return self.by_diagonal_blocks(rounds.input(), &blocks);
                }
            }
            Route::ScaledCore(scaled) => {
                return self.by_scaled_peeling(rounds.input(), &scaled.peeling, *log_bound).map(Some);
            }
            Route::ExplicitCore => {
                let group = self.by_explicit_core(&best.matrix, &mut best.plan)?;
                return self.of_input(group, best, rounds).map(Some);
            }
        }
        Ok(None)
    }

    /// The group by sparse symmetric factors, if that beats the plan's core and any route of this cost.
    fn try_factors(&mut self, symmetric: Option<Symmetric>, plan: &Plan, cost: f64) -> Result<Option<Decomposition>> {
        let Some(symmetric) = symmetric else { return Ok(None) };
        let Some(ordered) = Ordered::new(&symmetric, cost / tuning::DEFINITE_WORK_COST, self.control)? else {
            return Ok(None);
        };
        let tail = ordered.tail();
        let pays = tail as f64 <= tuning::longest_definite_tail(plan.width)
            || tuning::DEFINITE_GAIN * tuning::core_cost(tail, tail, 1.0, plan.log_bound) < cost;
        if pays { self.by_definite_factors(&symmetric, &ordered) } else { Ok(None) }
    }

    /// The rank modulo the prime asked for; or the rank itself, if a random prime shows it to be full.
    fn modulo_prime(&mut self, matrix: &Matrix) -> Result<Option<Decomposition>> {
        let (prime, is_asked) = match &self.query.question {
            Question::RankModulo(prime) => (prime.clone(), true),
            _ => (Primes::new(&mut self.query.rng).draw()?.get().into(), false),
        };
        let rank = rank_modulo(matrix, &prime, &mut self.query.rng, self.control)?;
        Ok((is_asked || rank == matrix.rows().min(matrix.cols()))
            .then(|| Decomposition { rank, ..Decomposition::default() }))
    }

    /// Carries a candidate's group back through the pivots that led to it.
    fn of_input(&self, group: Decomposition, candidate: &Candidate, rounds: &Rounds) -> Result<Decomposition> {
        if !rounds.have_begun() {
            return Ok(group);
        }
        let definitions = &rounds.definitions()[..candidate.pivots];
        self.assemble(rounds.input().cols(), vec![(group, candidate.cols.clone())], definitions)
    }
}

//! The central decision: by which route the group of a connected matrix is found.
//!
//! Peeling alone often leaves a cheap core. While the core would cost far more than a round of sparse
//! elimination, rounds are run, and what each leaves is peeled anew. Routes that pivot on other entries than
//! units compete with that core by their estimated costs. `Search::next_route` is the whole rule;
//! every route gives a proved answer or none, so the rule affects the time alone.

use std::borrow::Cow;

use super::Decomposer;
use super::plan::{Plan, ScaledPlan, is_sparse};
use super::rounds::{Rounds, Yield};
use super::scaled::shown_exponent;
use crate::control::Control;
use crate::dense::{Decomposition, Question};
use crate::error::Result;
use crate::integer::Allowance;
use crate::matrix::{Component, Matrix, components};
use crate::modular::Primes;
use crate::sparse::{
    Ordered, Symmetric, fronts, has_many_repeats, in_order_of_fronts, is_scattered, rank_modulo, without_repeats,
};
use crate::tuning;

/// A matrix that presents the group once some pivots are taken, and the plan for its core.
pub(super) struct Candidate<'m> {
    pub matrix: Cow<'m, Matrix>,
    /// Where its columns are in the input.
    pub cols: Vec<u32>,
    /// How many pivots of the rounds led to it.
    pub pivots: usize,
    pub plan: Plan,
}

/// What can be done next.
enum Route {
    /// The last round left only small blocks, with this bound on log2 of their minors: take each alone.
    Blocks(Vec<Component<'static>>, f64),
    /// The last round left a thin matrix without units: try elimination over Z. May give up.
    OverIntegers(Box<Candidate<'static>>),
    /// Keep the core as a program, and write only columns that span it. Gives up unless its rank is low.
    ImplicitCore,
    /// Run a round of sparse elimination, in the hope of a cheaper core.
    Round,
    /// Factor the input sparsely. Gives up unless it is symmetric and definite, with a small dense tail.
    Definite,
    /// The same for the input's transpose times itself. Gives up if that is singular, or its entries are long.
    Gram,
    /// Eliminate the input sparsely modulo a prime. Gives up unless that answers the question.
    ModuloPrime,
    /// Eliminate the input over the rationals in a balanced order. Gives up unless it stays thin.
    Balanced,
    /// Work out the scaled core of a triangular block of the input.
    ScaledCore(ScaledPlan),
    /// Write the core out, and hand it to the dense phase.
    ExplicitCore,
}

/// Which of the routes that may give up are still to be tried.
struct Untried {
    definite: bool,
    gram: bool,
    /// The same route as the last resort of a very sparse matrix that would be nearly all core.
    late_gram: bool,
    implicit: bool,
    modulo_prime: bool,
    balanced: bool,
}

/// What is known so far of one matrix.
struct Search<'m> {
    /// The candidate with the cheapest core.
    best: Candidate<'m>,
    scaled: Option<ScaledPlan>,
    rounds: Rounds<'m>,
    /// Bounds log2 of the input's minors.
    log_bound: f64,
    /// A route that the last round opened.
    opened: Option<Route>,
    untried: Untried,
    /// Whether the input is like a band matrix, and balanced elimination then likely the quickest.
    is_narrow: bool,
}

impl<'m> Search<'m> {
    fn new(matrix: &'m Matrix, log_bound: f64, question: &Question, control: &Control) -> Result<Self> {
        let plan = Plan::new(matrix, log_bound, control)?;
        let scaled = ScaledPlan::beside(&plan, matrix, control)?;
        let width = scaled.as_ref().map_or(plan.width, |scaled| scaled.width.min(plan.width));
        let is_at_one_prime = matches!(question, Question::PrimePart(_) | Question::RankModulo(_));
        let untried = Untried {
            definite: !is_at_one_prime
                && width >= tuning::least_definite_width(matrix.rows(), matrix.nonzeros().len())
                && width * width > tuning::DEFINITE_PLACES_PER_ENTRY * matrix.nonzeros().len(),
            // Every core is at least as wide as the kernel, so a narrower one shows that this one's rank is high.
            implicit: plan.width - width <= plan.width / tuning::LOW_RANK_RATIO,
            gram: false,
            late_gram: !is_at_one_prime && tuning::may_have_sparse_gram(matrix.rows(), matrix.nonzeros().len()),
            modulo_prime: matches!(question, Question::Rank | Question::RankModulo(_)),
            balanced: true,
        };
        let best =
            Candidate { matrix: Cow::Borrowed(matrix), cols: (0..matrix.cols() as u32).collect(), pivots: 0, plan };
        let rounds = Rounds::new(matrix, *question == Question::Images);
        let mut search =
            Self { log_bound: best.plan.log_bound, best, scaled, rounds, opened: None, untried, is_narrow: false };
        search.look_at_fronts(!is_at_one_prime, control)?;
        Ok(search)
    }

    /// Opens the routes for thin matrices, where they promise to be the quickest.
    fn look_at_fronts(&mut self, may_factor: bool, control: &Control) -> Result<()> {
        let matrix = self.rounds.input();
        let (entries, lines) = (matrix.nonzeros().len(), matrix.rows().max(matrix.cols()));
        let gram_cost = |fill| match may_factor && matrix.rows() == matrix.cols() {
            true => tuning::gram_cost(lines, entries, fill, self.log_bound),
            false => f64::INFINITY,
        };
        let balanced_cost = |fill| tuning::balanced_cost(entries, lines, fill, self.log_bound);
        if self.cost() <= balanced_cost(entries).min(gram_cost(entries)).max(tuning::ROUND_COST * entries as f64) {
            return Ok(());
        }
        let limit = tuning::NARROW_FRONT.max(lines / tuning::LINES_PER_FRONT_ROW);
        let Some(fronts) = fronts(matrix, limit, control)? else { return Ok(()) };
        let balanced_cost = balanced_cost(fronts.squares);
        let is_narrow = fronts.widest <= tuning::NARROW_FRONT && self.cost() > balanced_cost;
        // Balanced elimination keeps the memory of a long band linear, while lifting's is quadratic.
        let is_too_long = is_narrow && lines as f64 * self.log_bound > tuning::MOST_NARROW_SOLUTION_BITS;
        self.untried.gram =
            !is_too_long && gram_cost(fronts.squares) < if is_narrow { balanced_cost } else { self.cost() };
        self.untried.late_gram &= !self.untried.gram;
        self.is_narrow = is_narrow;
        Ok(())
    }

    /// The nanoseconds of the cheapest route that cannot give up.
    fn cost(&self) -> f64 {
        self.scaled.as_ref().map_or(f64::INFINITY, |scaled| scaled.cost).min(self.best.plan.cost)
    }

    fn is_dear(&self) -> bool {
        self.cost() > tuning::BALANCED_COST * self.rounds.input().nonzeros().len() as f64
    }

    fn next_route(&mut self) -> Route {
        let round_pays = self.rounds.next_pays(self.cost());
        // Estimating a wide core's rank is dear, and so is factoring a matrix with long rows. Rounds first see
        // whether the matrix just collapses.
        let rank_can_wait =
            round_pays && !self.rounds.have_begun() && self.best.plan.width > tuning::EARLY_ESTIMATE_COLS;
        let factors_can_wait = round_pays && self.mean_line() > tuning::EARLY_FACTOR_LINE;
        let scaled_is_best = self.cost() < self.best.plan.cost;
        let try_once = std::mem::take::<bool>;
        if let Some(route) = self.opened.take() {
            route
        } else if (self.is_narrow || scaled_is_best) && try_once(&mut self.untried.modulo_prime) {
            Route::ModuloPrime
        } else if self.is_narrow && !self.untried.gram && try_once(&mut self.untried.balanced) {
            Route::Balanced
        } else if (self.untried.gram || !factors_can_wait) && try_once(&mut self.untried.definite) {
            Route::Definite
        } else if try_once(&mut self.untried.gram) {
            Route::Gram
        } else if !rank_can_wait && try_once(&mut self.untried.implicit) {
            Route::ImplicitCore
        } else if round_pays {
            Route::Round
        } else if self.is_dear() && self.mean_line() <= tuning::TREE_LIKE_LINE && try_once(&mut self.untried.balanced) {
            Route::Balanced
        } else if let Some(scaled) = self.scaled.take_if(|_| scaled_is_best) {
            Route::ScaledCore(scaled)
        } else if self.best.plan.width >= self.rounds.input().cols() / 4 * 3 && try_once(&mut self.untried.late_gram) {
            Route::Gram
        } else {
            Route::ExplicitCore
        }
    }

    /// The input's entries for each line of its shorter side. With few it may never fill, like the matrix of a tree.
    fn mean_line(&self) -> f64 {
        let input = self.rounds.input();
        input.nonzeros().len() as f64 / input.rows().min(input.cols()) as f64
    }

    fn keep_if_cheaper(&mut self, candidate: Candidate<'m>) {
        if candidate.plan.cost < self.best.plan.cost {
            self.best = candidate;
        }
    }
}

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
            return self.by_best_route(&matrix.clone().into_transposed(self.control)?, log_bound);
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

//! The central decision: by which route the group of a connected matrix is found.
//!
//! Peeling alone often leaves a cheap core. While the core would cost far more than a round of sparse
//! elimination, rounds are run, and what each leaves is peeled anew. Routes that pivot on other entries than
//! units compete with that core by their estimated costs. `Search::next_route` is the whole rule;
//! every route gives a proved answer or none, so the rule affects the time alone.

use std::borrow::Cow;

use super::plan::{Plan, ScaledPlan};
use super::rounds::Rounds;
use super::triangular::Triangle;
use crate::bounds::log_minor_bound;
use crate::control::Control;
use crate::dense::Question;
use crate::error::Result;
use crate::matrix::{Component, Matrix};
use crate::sparse::fronts;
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
pub(super) enum Route {
    /// The last round left only small blocks, with this bound on log2 of their minors: take each alone.
    Blocks(Vec<Component<'static>>, f64),
    /// The last round left a thin matrix without units: try elimination over Z. May give up.
    OverIntegers(Box<Candidate<'static>>),
    /// Divide the input's rows and columns by their contents. Gives up unless that makes the core far cheaper.
    LineContents,
    /// Write the core as a sparse matrix. Gives up unless each of its columns reaches few pivots.
    ThinCore,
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
    /// Take the pivots of an input that is triangular, in some order.
    Triangle(Triangle),
    /// Take the order from the input's diagonal blocks. Gives up unless it has several that are cheap and nonsingular.
    DiagonalBlocks,
    /// Work out the scaled core of a triangular block of the input.
    ScaledCore(ScaledPlan),
    /// Write the core out, and hand it to the dense phase.
    ExplicitCore,
}

/// Which of the routes that may give up are still to be tried.
struct Untried {
    diagonal_blocks: bool,
    definite: bool,
    gram: bool,
    /// The same route as the last resort of a very sparse matrix that would be nearly all core.
    late_gram: bool,
    contents: bool,
    thin: bool,
    implicit: bool,
    modulo_prime: bool,
    balanced: bool,
}

/// The nanoseconds that these blocks would take in the dense phase, if no minor exceeds 2^`log_bound`.
pub(super) fn cost_as_cores(blocks: &[Component], log_bound: f64) -> f64 {
    let cost = |matrix: &Matrix| {
        tuning::core_cost(matrix.rows(), matrix.cols(), matrix.bits() as f64, log_bound.min(log_minor_bound(matrix)))
    };
    blocks.iter().map(|block| cost(&block.matrix)).sum()
}

/// What is known so far of one matrix.
pub(super) struct Search<'m> {
    /// The candidate with the cheapest core.
    pub best: Candidate<'m>,
    scaled: Option<ScaledPlan>,
    triangle: Option<Triangle>,
    pub rounds: Rounds<'m>,
    /// Bounds log2 of the input's minors.
    pub log_bound: f64,
    /// A route that the last round opened.
    pub opened: Option<Route>,
    untried: Untried,
    /// Whether the input is like a band matrix, and balanced elimination then likely the quickest.
    is_narrow: bool,
}

impl<'m> Search<'m> {
    pub fn new(matrix: &'m Matrix, log_bound: f64, question: &Question, control: &Control) -> Result<Self> {
        let plan = Plan::new(matrix, log_bound, control)?;
        let scaled = ScaledPlan::beside(&plan, matrix, control)?;
        let width = scaled.as_ref().map_or(plan.width, |scaled| scaled.width.min(plan.width));
        let is_at_one_prime = matches!(question, Question::PrimePart(_) | Question::RankModulo(_));
        let untried = Untried {
            diagonal_blocks: !is_at_one_prime && matrix.rows() == matrix.cols(),
            definite: !is_at_one_prime
                && width >= tuning::least_definite_width(matrix.rows(), matrix.nonzeros().len())
                && width * width > tuning::DEFINITE_PLACES_PER_ENTRY * matrix.nonzeros().len(),
            // Every core is at least as wide as the kernel, so a narrower one shows that this one's rank is high.
            implicit: plan.width - width <= plan.width / tuning::LOW_RANK_RATIO,
            contents: plan.cost > tuning::ROUND_COST * matrix.nonzeros().len() as f64
                && (2..=tuning::LONG_ENTRY_BITS).contains(&matrix.bits()),
            thin: true,
            gram: false,
            late_gram: !is_at_one_prime && tuning::may_have_sparse_gram(matrix.rows(), matrix.nonzeros().len()),
            modulo_prime: matches!(question, Question::Rank | Question::RankModulo(_)),
            balanced: true,
        };
        let best =
            Candidate { matrix: Cow::Borrowed(matrix), cols: (0..matrix.cols() as u32).collect(), pivots: 0, plan };
        let rounds = Rounds::new(matrix, question.needs_images());
        let mut search = Self {
            log_bound: best.plan.log_bound,
            best,
            scaled,
            triangle: None,
            rounds,
            opened: None,
            untried,
            is_narrow: false,
        };
        if !is_at_one_prime && search.cost() > tuning::ROUND_COST * matrix.nonzeros().len() as f64 {
            search.triangle = Triangle::new(matrix, tuning::LEAST_TRIANGLE_PIVOTS, question.needs_images(), control)?;
        }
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
    pub fn cost(&self) -> f64 {
        let others = [self.scaled.as_ref().map(|plan| plan.cost), self.triangle.as_ref().map(|plan| plan.cost)];
        others.into_iter().flatten().fold(self.best.plan.cost, f64::min)
    }

    fn is_dear(&self) -> bool {
        self.cost() > tuning::BALANCED_COST * self.rounds.input().nonzeros().len() as f64
    }

    pub fn next_route(&mut self) -> Route {
        let cost = self.cost();
        let round_pays = self.rounds.next_pays(cost);
        // Estimating a wide core's rank is dear, and so is factoring a matrix with long rows. Rounds first see
        // whether the matrix just collapses.
        let rank_can_wait =
            round_pays && !self.rounds.have_begun() && self.best.plan.width > tuning::EARLY_ESTIMATE_COLS;
        let contents_can_wait = self.untried.implicit && !self.has_wide_core();
        let factors_can_wait = round_pays && self.mean_line() > tuning::EARLY_FACTOR_LINE;
        let scaled_is_best = self.scaled.as_ref().is_some_and(|scaled| scaled.cost < self.best.plan.cost);
        let triangle_is_best = self.triangle.as_ref().is_some_and(|triangle| triangle.cost <= cost);
        let (is_dear, mean_line) = (self.is_dear(), self.mean_line());
        let is_dear_within = |line: f64| is_dear && mean_line <= line;
        let try_once = std::mem::take::<bool>;
        // What a round leaves of a triangular matrix is no longer triangular, so its blocks must be cheap as they are.
        let beats_triangle = |route: &Route| match route {
            Route::Blocks(blocks, log_bound) if triangle_is_best => cost_as_cores(blocks, *log_bound) < cost,
            _ => true,
        };
        if let Some(route) = self.opened.take().filter(beats_triangle) {
            route
        } else if triangle_is_best && !self.rounds.have_begun() {
            // Most of a Hermite form often goes in one round, without fill.
            Route::Round
        } else if let Some(triangle) = self.triangle.take_if(|_| triangle_is_best) {
            Route::Triangle(triangle)
        } else if (self.is_narrow || scaled_is_best) && try_once(&mut self.untried.modulo_prime) {
            Route::ModuloPrime
        } else if self.is_narrow && !self.untried.gram && try_once(&mut self.untried.balanced) {
            Route::Balanced
        } else if (self.untried.gram || !factors_can_wait) && try_once(&mut self.untried.definite) {
            Route::Definite
        } else if try_once(&mut self.untried.gram) {
            Route::Gram
        } else if !contents_can_wait && try_once(&mut self.untried.contents) {
            Route::LineContents
        } else if self.has_wide_core() && try_once(&mut self.untried.thin) {
            Route::ThinCore
        } else if !rank_can_wait && try_once(&mut self.untried.implicit) {
            Route::ImplicitCore
        } else if round_pays {
            Route::Round
        } else if is_dear_within(tuning::DIAGONAL_BLOCKS_LINE) && try_once(&mut self.untried.diagonal_blocks) {
            Route::DiagonalBlocks
        } else if is_dear_within(tuning::TREE_LIKE_LINE) && try_once(&mut self.untried.balanced) {
            Route::Balanced
        } else if let Some(scaled) = self.scaled.take_if(|_| scaled_is_best) {
            Route::ScaledCore(scaled)
        } else if self.best.plan.width >= self.rounds.input().cols() / 4 * 3 && try_once(&mut self.untried.late_gram) {
            Route::Gram
        } else {
            Route::ExplicitCore
        }
    }

    /// Whether the passes for all the columns of the best core would be dear. Only with images is it never transposed.
    fn has_wide_core(&self) -> bool {
        let Candidate { matrix, plan, .. } = &self.best;
        let surplus = if self.rounds.with_images { matrix.cols().saturating_sub(matrix.rows()) } else { 0 };
        plan.width + surplus > tuning::EARLY_ESTIMATE_COLS
    }

    /// The input's entries for each line of its shorter side. With few it may never fill, like the matrix of a tree.
    fn mean_line(&self) -> f64 {
        let input = self.rounds.input();
        input.nonzeros().len() as f64 / input.rows().min(input.cols()) as f64
    }

    pub fn keep_if_cheaper(&mut self, candidate: Candidate<'m>) {
        if candidate.plan.cost < self.best.plan.cost {
            self.best = candidate;
            self.untried.thin = true;
        }
    }
}

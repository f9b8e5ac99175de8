//! The invariants of a matrix whose columns are mostly the edges of a graph on its rows.
//!
//! The relation matrix of a surface group's subgroup is of this kind, since an edge lies on two faces. A column with
//! just two entries, both units, joins their rows; one with a single unit joins its row to a ground. Along a spanning
//! forest, the rows of a tree have signs under which its columns cancel. That signed sum replaces the tree's root. The
//! other rows are then unit pivots, taken from the root outwards, in columns that no remaining row has; so they go, with
//! those columns, and each gives an invariant 1. The ground's tree leaves no row at all.
//!
//! It costs one union-find, where peeling would spend ten times as long on choosing among equal pivots. The sums are
//! long rows, which would hamper the later phases, so it is used only where it removes nearly all the rows. A matrix
//! has the invariants of its transpose, so rows and columns may also change roles.

use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Matrix, Partition};
use crate::smith::Smith;
use crate::tuning;

/// A node is a row with a sign: 2 (row + 1) for plus, and one more for minus. The ground takes 0 and 1, and so is
/// the root of its tree.
const GROUND: u32 = 0;

fn node(row: u32, is_negative: bool) -> u32 {
    2 * (row + 1) + u32::from(is_negative)
}

/// What the entries seen so far make of a column.
#[derive(Clone, Copy)]
enum Column {
    Empty,
    /// The nodes of its units, of which the second may be the ground.
    Edge(u32, u32),
    Other,
}

/// The Smith form of `matrix` from that of its contraction, which `smith_form` finds; `None` if it does not pay.
pub(super) fn by_contraction(
    matrix: &Matrix,
    control: &Control,
    smith_form: impl FnOnce(&Matrix) -> Result<Smith>,
) -> Result<Option<Smith>> {
    let as_given = contract(matrix, |row, col| (row, col), control)?;
    let is_link = |row: &&[Entry]| row.len() <= 2;
    let has_links = || matrix.nonzero_rows().filter(is_link).count() >= edges_needed(matrix.cols());
    let contraction = match as_given {
        None if is_thin(matrix, (matrix.cols(), matrix.rows())) && has_links() => {
            contract(matrix, |row, col| (col, row), control)?
        }
        contraction => contraction,
    };
    let Some((contracted, pivots)) = contraction else { return Ok(None) };
    control.statistics().add("contracted", pivots);
    let rest = smith_form(&contracted)?;
    let others = rest.invariants().iter().flat_map(|(value, count)| std::iter::repeat_n(value.clone(), *count));
    let diagonal = std::iter::repeat_n(Int::ONE, pivots).chain(others);
    Ok(Some(Smith { proved: rest.proved, ..Smith::new(matrix.rows(), matrix.cols(), diagonal) }))
}

fn edges_needed(rows: usize) -> usize {
    rows - rows / tuning::CONTRACTION_FACTOR
}

/// Whether a matrix, read in this shape, could have so many columns that are edges.
fn is_thin(matrix: &Matrix, (rows, cols): (usize, usize)) -> bool {
    let nonzeros = matrix.nonzeros().len();
    (tuning::CONTRACTION_ROWS..1 << 30).contains(&rows)
        && (edges_needed(rows)..=nonzeros).contains(&cols)
        && nonzeros <= 3 * cols
}

/// A row for each tree but the ground's, and the number of pivots. The forest's columns stay, as zeros. `orient` takes
/// the matrix's row and column to those that are meant here.
fn contract(
    matrix: &Matrix,
    orient: impl Fn(u32, u32) -> (u32, u32),
    control: &Control,
) -> Result<Option<(Matrix, usize)>> {
    let (rows, cols) = orient(matrix.rows() as u32, matrix.cols() as u32);
    let (rows, cols) = (rows as usize, cols as usize);
    if !is_thin(matrix, (rows, cols)) {
        return Ok(None);
    }
    let mut columns = control.filled(cols, Column::Empty)?;
    for (turn, entry) in matrix.nonzeros().iter().enumerate() {
        control.tick(turn)?;
        let (row, col) = orient(entry.row, entry.col);
        let unit = node(row, entry.value.is_negative());
        let column = &mut columns[col as usize];
        *column = match *column {
            Column::Empty if entry.value.is_unit() => Column::Edge(unit, GROUND),
            Column::Edge(first, GROUND) if entry.value.is_unit() => Column::Edge(first, unit),
            _ => Column::Other,
        };
    }

    // Two nodes are in one set if the sum takes their rows with those signs, or both with the opposite ones.
    control.reserve(3 * rows * size_of::<u32>())?;
    let mut signs = Partition::new(2 * (rows + 1));
    let mut joined = 0;
    for (turn, column) in columns.into_iter().enumerate() {
        control.tick(turn)?;
        if let Column::Edge(first, second) = column
            && signs.find(first) / 2 != signs.find(second) / 2
        {
            signs.join(first, second ^ 1);
            signs.join(first ^ 1, second);
            joined += 1;
        }
    }
    if joined < edges_needed(rows) {
        return Ok(None);
    }

    // The trees are numbered through their roots.
    let mut numbers = vec![0; rows + 1];
    let mut trees = 0;
    for row in (0..rows as u32).filter(|&row| signs.find(node(row, false)) == node(row, false)) {
        numbers[row as usize + 1] = trees;
        trees += 1;
    }
    let mut entries = control.with_capacity(matrix.nonzeros().len())?;
    for (turn, Entry { row, col, value }) in matrix.nonzeros().iter().enumerate() {
        control.tick(turn)?;
        let (row, col) = orient(*row, *col);
        let root = signs.find(node(row, false));
        if root / 2 != GROUND {
            let value = if root.is_multiple_of(2) { value.clone() } else { -value };
            entries.push(Entry { row: numbers[root as usize / 2], col, value });
        }
    }
    Ok(Some((Matrix::assemble(trees as usize, cols, entries), joined)))
}

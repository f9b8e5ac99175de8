//! Simplicial and cubical complexes: their faces, each with a number, and their boundary maps.

mod cube_table;
mod cubes;
mod face_count;
mod simplices;
mod tree;

pub(super) use cubes::Cubes;
pub(super) use simplices::Simplices;

/// A list of cells, each written as a few integers.
///
/// | complex | cell |
/// | --- | --- |
/// | simplicial | its vertices, which are any distinct integers in any order |
/// | cubical | both ends of its interval on each axis, as in `[0, 1, 4, 4]` for \[0, 1\] x \[4, 4\] |
/// | given by matrices | its degree and its number |
///
/// ```
/// let circle: zsnf::CellList = [[1, 2], [2, 3], [1, 3]].into_iter().collect();
/// assert_eq!(circle.len(), 3);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CellList {
    /// Where each cell ends in `values`.
    ends: Vec<usize>,
    values: Vec<i64>,
}

impl CellList {
    /// The empty list.
    pub fn new() -> Self {
        Self::default()
    }

    /// Appends a cell.
    pub fn push(&mut self, cell: &[i64]) {
        self.values.extend_from_slice(cell);
        self.ends.push(self.values.len());
    }

    /// The number of cells.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no cell.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The cells in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[i64]> + Clone {
        (0..self.len()).map(|k| &self.values[k.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[k]])
    }
}

impl<T: AsRef<[i64]>> FromIterator<T> for CellList {
    fn from_iter<I: IntoIterator<Item = T>>(cells: I) -> Self {
        let mut list = Self::new();
        cells.into_iter().for_each(|cell| list.push(cell.as_ref()));
        list
    }
}

/// What the cells of a complex are.
pub(super) enum Cells {
    /// The complex was given by matrices.
    Numbered,
    Simplices(Simplices),
    Cubes(Cubes),
}

impl Cells {
    /// The name in a message of what was given as a cell.
    pub fn describe(&self, cell: &[i64]) -> String {
        match (self, cell) {
            (Self::Numbered, [degree, number]) => format!("cell {number} of degree {degree}"),
            (Self::Numbered, _) => format!("{cell:?} in place of a degree and a number"),
            (Self::Simplices(_), _) => format!("the simplex {cell:?} of degree {}", cell.len() - 1),
            (Self::Cubes(_), _) => {
                let intervals: Vec<String> = cell.chunks(2).map(|ends| format!("{ends:?}")).collect();
                let degree = cell.chunks_exact(2).filter(|ends| ends[0] != ends[1]).count();
                format!("the cube {} of degree {degree}", intervals.join(" x "))
            }
        }
    }
}

//! The rules that choose a pivot.

use std::cmp::Ordering;

/// The k of a row or column metric.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Norm {
    Zero,
    One,
    Two,
    Infinity,
}

/// How the metrics of a candidate's row and column make its score.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Combination {
    Row,
    Col,
    Sum,
    Product,
    /// The product, with the candidate itself left out of both metrics.
    Markowitz,
}

/// Every rule gives a tie to the first entry in row-major order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PivotRule {
    First,
    Max,
    Min,
    /// The least score among the entries of least magnitude.
    Metric(Combination, Norm),
}

impl PivotRule {
    /// Turns the order of two magnitudes into the order of preference, best first.
    #[inline]
    pub(super) fn rank(self, magnitudes: Ordering) -> Ordering {
        match self {
            Self::First => Ordering::Equal,
            Self::Max => magnitudes.reverse(),
            Self::Min | Self::Metric(..) => magnitudes,
        }
    }

    pub(super) fn takes_least(self) -> bool {
        matches!(self, Self::Min | Self::Metric(..))
    }
}

/// The metric of one line; for k = 2, its square.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Metric {
    total: f64,
    nonzeros: u32,
}

impl Norm {
    /// Magnitudes are capped so that no score overflows to infinity.
    #[inline]
    fn weight(self, entry: f64) -> f64 {
        let magnitude = entry.abs().min(1e70);
        match self {
            Self::Zero => magnitude.min(1.0),
            Self::One | Self::Infinity => magnitude,
            Self::Two => magnitude * magnitude,
        }
    }

    #[inline]
    pub(super) fn measure(self, entries: impl Iterator<Item = f64>) -> Metric {
        entries.fold(Metric::default(), |metric, entry| {
            let weight = self.weight(entry);
            let total = if self == Self::Infinity { metric.total.max(weight) } else { metric.total + weight };
            Metric { total, nonzeros: metric.nonzeros + u32::from(entry != 0.0) }
        })
    }

    /// The metric of a line without `least`, one of its entries of least magnitude.
    #[inline]
    fn without(self, line: Metric, least: f64) -> f64 {
        match self {
            _ if line.nonzeros == 1 => 0.0,
            Self::Infinity => line.total,
            _ => line.total - self.weight(least),
        }
    }
}

impl Combination {
    #[inline]
    pub(super) fn score(self, norm: Norm, entry: f64, row: Metric, col: Metric) -> f64 {
        match self {
            Self::Row => row.total,
            Self::Col => col.total,
            Self::Sum if norm == Norm::Two => row.total.sqrt() + col.total.sqrt(),
            Self::Sum => row.total + col.total,
            Self::Product => row.total * col.total,
            Self::Markowitz => norm.without(row, entry) * norm.without(col, entry),
        }
    }
}

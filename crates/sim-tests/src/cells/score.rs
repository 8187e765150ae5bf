//! The function f in the statistic Y = f(X(1)) + ... + f(X(k)).

/// What one cell adds to a [`Multinomial`](super::Multinomial) statistic, given its count x.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Score {
    /// `(x - mean)^2 / mean`, for Pearson's chi-square.
    Pearson,
    /// `2 x ln(x / mean)`, for the log-likelihood ratio.
    LogLikelihood,
    /// `x - 1` if the cell holds a point, for the number of collisions.
    Collisions,
    /// 1 if the cell holds exactly this many points. 0 counts the empty cells.
    Exactly(u64),
    /// Any function of a count and the mean count that is finite and grows no faster than a power.
    Custom(fn(u64, f64) -> f64),
}

impl Score {
    /// The score of a cell that holds `count` points, where cells hold `mean` on average.
    pub fn of(self, count: u64, mean: f64) -> f64 {
        let x = count as f64;
        match self {
            Self::Pearson => (x - mean).powi(2) / mean,
            Self::LogLikelihood if count == 0 => 0.0,
            Self::LogLikelihood => 2.0 * x * (x / mean).ln(),
            Self::Collisions => count.saturating_sub(1) as f64,
            Self::Exactly(points) => f64::from(count == points),
            Self::Custom(f) => f(count, mean),
        }
    }

    /// Whether uneven counts always raise the statistic.
    pub(super) fn is_convex(self) -> bool {
        matches!(self, Self::Pearson | Self::LogLikelihood | Self::Collisions | Self::Exactly(0))
    }

    /// The usual distance between neighbouring values of the statistic.
    pub(super) fn step(self, mean: f64) -> f64 {
        let near = (mean.round() as u64).max(1);
        let [below, at, above] = [near - 1, near, near + 1].map(|count| self.of(count, mean));
        match self {
            Self::Collisions | Self::Exactly(_) => 1.0,
            _ => (below - 2.0 * at + above).abs(),
        }
    }

    /// The value of the parameter `f`.
    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Pearson => "pearson",
            Self::LogLikelihood => "log-likelihood",
            Self::Collisions => "collisions",
            Self::Exactly(_) => "exactly",
            Self::Custom(_) => "custom",
        }
    }

    pub(super) fn subject(self) -> String {
        match self {
            Self::Pearson => "Pearson's chi-square".into(),
            Self::LogLikelihood => "The log-likelihood ratio".into(),
            Self::Collisions => "The number of collisions".into(),
            Self::Exactly(0) => "The number of empty cells".into(),
            Self::Exactly(points) => format!("The number of cells with a count of {points}"),
            Self::Custom(_) => "The sum of the cells' scores".into(),
        }
    }
}

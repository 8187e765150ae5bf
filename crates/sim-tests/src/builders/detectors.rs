//! The [`detectors`](crate::detectors).

use super::builders;

builders! {
    /// Lattice structure, as in a truncated or combined linear congruential generator.
    Lattice = "lattice" {
        /// In how many ways the source is read: whole, by its low bits, at a stride.
        views as "views": u32,
    }
    /// A linear recurrence over GF(2) in any bit.
    Gf2Recurrence = "gf2-recurrence" {
        /// The highest degree that is searched.
        degree as "degree": u32,
    }
    /// A linear part under a nonlinear one, by the ranks of matrices of bits.
    DependentBits = "dependent-bits" {
        /// The side of a matrix.
        size as "size": u32,
    }
    /// A sum, difference or xor that ties three values together.
    LagRelation = "lag-relation" {
        /// The longest lag that is searched.
        lags as "lags": u32,
    }
    /// A value that is a signed sum of a few earlier ones.
    LagSum = "lag-sum" {
        /// The longest lag that is searched.
        lags as "lags": u32,
    }
    /// A sequence that starts over.
    Cycle = "cycle" {}
    /// Repeats of a recent value.
    Repeats = "repeats" {}
    /// Too few or too many collisions among words.
    DistinctValues = "distinct-values" {
        /// About how many values are held in memory.
        keep as "keep": u32,
    }
    /// Too few or too many collisions among a few bits of successive words.
    DistinctTuples = "distinct-tuples" {
        /// About how many values are held in memory.
        keep as "keep": u32,
    }
    /// A bias in one bit, steady or drifting.
    BitBias = "bit-bias" {}
    /// A faint correlation in any bit at an unknown lag.
    LongLag = "long-lag" {
        /// The longest lag that is searched.
        lags as "lags": u32,
    }
    /// Correlation between any two bits.
    BitPairs = "bit-pairs" {
        /// The longest lag that is searched.
        lags as "lags": u32,
    }
    /// A faint relation among the bits of three words.
    BitTriples = "bit-triples" {
        /// The longest lag that is searched.
        lags as "lags": u32,
    }
    /// Uneven patterns in a few bits of neighbouring words.
    BitPatterns = "bit-patterns" {
        /// The bits in a pattern.
        bits as "bits": u32,
    }
    /// Dependence among Hamming weights.
    WeightPatterns = "weight-patterns" {}
    /// Dependence among residues modulo 3.
    ResiduePatterns = "residue-patterns" {}
    /// Structure in the differences and xors of words.
    Differences = "differences" {}
    /// The waits until a 16-bit word comes again.
    WordGaps = "word-gaps" {}
    /// 16-bit words that come too evenly or too unevenly.
    WordCounts = "word-counts" {}
    /// An additive recurrence with up to eight taps at long lags, seen in its top bits.
    ManyTaps = "many-taps" {
        /// The work for each byte read, as a multiple of the usual.
        effort as "effort": u32,
    }
    /// A sparse linear recurrence of high order modulo a prime below 2^32.
    PrimeRecurrence = "prime-recurrence" {
        /// The highest order.
        order as "order": u32,
    }
    /// A sparse multiple recursive generator, or a lagged one plus a congruential one.
    SparseLattice = "sparse-lattice" {
        /// The work for each byte read, as a multiple of the usual.
        effort as "effort": u32,
    }
    /// A lagged generator joined with a congruential one or a shift register.
    Combined = "combined" {
        /// The work for each byte read, as a multiple of the usual.
        effort as "effort": u32,
    }
    /// A generator that is linear over GF(2), joined with the top bits of a congruential one.
    StridedRecurrence = "strided-recurrence" {
        /// The highest degree that is searched. It takes 65,536 values for each.
        degree as "degree": u32,
    }
    /// A congruential generator whose output is shuffled through a table.
    ShuffledLattice = "shuffled-lattice" {}
    /// Uneven patterns of 24 bits, taken a few at a time from successive bytes or words.
    FoldedPatterns = "folded-patterns" {}
    /// A faintly wrong spread of Hamming distances at lags that are powers of two.
    Avalanche = "avalanche" {}
    /// A biased parity of up to four bits at any positions, as lags and rotations leave.
    SparseParity = "sparse-parity" {
        /// The work for each byte read, as a multiple of the usual.
        effort as "effort": u32,
    }
    /// Related neighbours of equal words, as in a small chaotic generator.
    Twins = "twins" {
        /// In how many ways 32 bits are taken from the words.
        views as "views": u32,
    }
    /// Whole words that come too evenly, as when the period is short.
    ShortPeriod = "short-period" {
        /// The base-2 logarithm of the number of counters, which take a byte each.
        bits as "bits": u32,
    }
}

//! The maps `x -> a x + c mod m`, whose powers are jumps.

use crate::internal::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Affine {
    pub a: u128,
    pub c: u128,
    pub m: Modulus,
}

impl Affine {
    #[inline]
    pub fn apply(self, x: u128) -> u128 {
        self.m.add(self.m.mul(self.a, x), self.c)
    }

    /// This map, and then `next`.
    #[inline]
    pub fn then(self, next: Self) -> Self {
        Self { a: self.m.mul(next.a, self.a), c: next.apply(self.c), m: self.m }
    }

    pub fn power(self, distance: &Distance) -> Result<Self, JumpError> {
        let step = if distance.is_backward() { self.inverse()? } else { self };
        Ok(distance.bits().fold(Self { a: 1, c: 0, m: self.m }, |map, bit| {
            let doubled = map.then(map);
            if bit { doubled.then(step) } else { doubled }
        }))
    }

    fn inverse(self) -> Result<Self, JumpError> {
        let Self { a, c, m } = self;
        let reason = || format!("the multiplier {a} shares a factor with the modulus {m}");
        let a = m.inverse(a).ok_or_else(|| JumpError::NotInvertible { reason: reason() })?;
        Ok(Self { a, c: m.neg(m.mul(a, c)), m })
    }
}

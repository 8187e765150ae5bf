//! Parameters and a seed, read on behalf of one entry.

use super::{CatalogError, Entry, Seed};
use crate::ParameterError;
use crate::spec::{Spec, abridged};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::RangeInclusive;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

/// Theory takes parameters up to this size, also where no generator could run.
const MAX_PARAMETER_BITS: u64 = 4096;
/// Bounds the depth of combinators, and the work of seeding their parts.
const MAX_NESTED: usize = 10;

pub(crate) struct Request<'a> {
    /// The parameters given, and the defaults of the others.
    pub spec: Spec,
    pub seed: &'a Seed,
}

impl<'a> Request<'a> {
    pub fn new(entry: &Entry, spec: &Spec, seed: &'a Seed) -> Result<Self, CatalogError> {
        let keys: Vec<_> = entry.parameters.iter().map(|parameter| parameter.key).collect();
        spec.allow_only(&keys)?;
        let mut spec = spec.clone();
        for parameter in entry.parameters {
            if spec.text(parameter.key).is_none() {
                let default = parameter.default.ok_or_else(|| spec.missing(parameter.key))?;
                spec.push(parameter.key, default);
            }
        }
        Ok(Self { spec, seed })
    }

    fn present<T>(&self, key: &str, value: Option<T>) -> Result<T, CatalogError> {
        Ok(value.ok_or_else(|| self.spec.missing(key))?)
    }

    pub fn integer<T>(&self, key: &str, allowed: RangeInclusive<T>) -> Result<T, CatalogError>
    where
        T: TryFrom<BigInt> + PartialOrd + Display,
    {
        self.present(key, self.spec.integer_in(key, allowed)?)
    }

    pub fn list(&self, key: &str) -> Result<Vec<BigInt>, CatalogError> {
        self.present(key, self.spec.integers(key)?)
    }

    pub fn choice<T: Copy>(&self, key: &str, words: &[(&str, T)]) -> Result<T, CatalogError> {
        self.present(key, self.spec.choice(key, words)?)
    }

    /// A list of lags of at most `longest`, all different, rising.
    pub fn lags(&self, key: &str, longest: usize) -> Result<Vec<usize>, CatalogError> {
        let outside =
            |lag| self.spec.invalid(key, format!("{} is not between 1 and {longest}", short(lag)));
        let list = self.list(key)?;
        let lags = list.iter().map(|lag| {
            usize::try_from(lag)
                .ok()
                .filter(|lag| (1..=longest).contains(lag))
                .ok_or_else(|| outside(lag))
        });
        Ok(crate::error::rising_lags(&lags.collect::<Result<Vec<_>, _>>()?, longest)?)
    }

    pub fn nested(&self, key: &str) -> Result<Spec, CatalogError> {
        if self.spec.text(key).is_some_and(|text| text.matches(':').count() > MAX_NESTED) {
            let reason = format!("it holds more than {MAX_NESTED} generators with parameters");
            return Err(self.spec.invalid(key, reason).into());
        }
        self.present(key, self.spec.nested(key)?)
    }

    pub fn modulus(&self, key: &str) -> Result<BigUint, CatalogError> {
        self.checked_modulus(key, self.present(key, self.spec.integer(key)?)?)
    }

    pub fn checked_modulus(&self, key: &str, m: BigInt) -> Result<BigUint, CatalogError> {
        if m < 2.into() || (&m - 1u8).bits() > MAX_PARAMETER_BITS {
            let reason = format!("{} is not between 2 and 2^{MAX_PARAMETER_BITS}", short(&m));
            return Err(self.spec.invalid(key, reason).into());
        }
        Ok(m.into_parts().1)
    }

    /// A parameter of any size and sign, modulo `m`.
    pub fn residue(&self, key: &str, m: &BigUint) -> Result<BigUint, CatalogError> {
        Ok(residue(&self.present(key, self.spec.integer(key)?)?, m))
    }

    /// The seed, which must be one integer.
    pub fn one_seed(&self) -> Result<&BigInt, CatalogError> {
        match self.seed.words() {
            [seed] => Ok(seed),
            words => Err(seed_error(format!("has {} words, but must be one integer", words.len()))),
        }
    }

    pub fn seed_in<T>(&self, allowed: RangeInclusive<T>) -> Result<T, CatalogError>
    where
        T: TryFrom<BigInt> + PartialOrd + Display,
    {
        let seed = self.one_seed()?;
        let fitting = T::try_from(seed.clone()).ok().filter(|seed| allowed.contains(seed));
        let (low, high) = (allowed.start(), allowed.end());
        Ok(fitting.ok_or_else(|| ParameterError::outside("the seed", short(seed), low, high))?)
    }

    pub fn seed_u64(&self) -> Result<u64, CatalogError> {
        self.seed_in(0..=u64::MAX)
    }

    /// The seed as C converts it to an unsigned long: a negative one wraps.
    pub fn seed_as_c_long(&self) -> Result<u64, CatalogError> {
        Ok(self.seed_in(i128::from(i64::MIN)..=u64::MAX.into())? as u64)
    }

    pub fn seed_below(&self, m: &BigUint) -> Result<BigUint, CatalogError> {
        below("the seed", self.one_seed()?, m)
    }

    /// The words of a seed that is a whole state of `len` words, or `None` for one integer.
    pub fn state_below(
        &self,
        len: usize,
        m: &BigUint,
    ) -> Result<Option<Vec<BigUint>>, CatalogError> {
        match self.seed.words() {
            [_] => Ok(None),
            words if words.len() == len => {
                words.iter().map(|word| below("a word of the seed", word, m).map(Some)).collect()
            }
            words => {
                Err(seed_error(format!("has {} words, but must have 1 or {len}", words.len())))
            }
        }
    }

    /// `len` words below `m`, spread from a seed of one integer.
    pub fn spread(&self, len: usize, m: &BigUint) -> Result<Vec<BigUint>, CatalogError> {
        let max = u64::try_from(m - 1u8).unwrap_or(u64::MAX);
        Ok(widen(&crate::SplitMix64::spread(self.seed_u64()?, len, max)))
    }

    /// [`state_below`](Self::state_below), for words of `bits`, at most 64.
    pub fn state(&self, len: usize, bits: u32) -> Result<Option<Vec<u64>>, CatalogError> {
        let words = self.state_below(len, &(BigUint::from(1u8) << bits))?;
        Ok(words.map(|words| narrow(&words)))
    }
}

fn seed_error(problem: String) -> CatalogError {
    ParameterError::new("the seed", problem).into()
}

fn below(subject: &'static str, word: &BigInt, m: &BigUint) -> Result<BigUint, CatalogError> {
    let fitting = word.to_biguint().filter(|word| word < m);
    Ok(fitting
        .ok_or_else(|| ParameterError::outside(subject, short(word), 0, short(&(m - 1u8))))?)
}

fn short(number: &impl Display) -> String {
    abridged(&number.to_string())
}

pub(crate) fn residue(x: &BigInt, m: &BigUint) -> BigUint {
    x.mod_floor(&m.clone().into()).into_parts().1
}

/// The largest residue of `m`, if a generator can run with that many `bits`.
pub(crate) fn runnable(m: &BigUint, bits: u64) -> Result<u128, CatalogError> {
    let max = m - 1u8;
    if max.bits() > bits {
        let problem =
            format!("is above 2^{bits}: theory covers such a generator, but it cannot run");
        return Err(ParameterError::new("the modulus", problem).into());
    }
    Ok(low_u128(&max))
}

pub(crate) fn low_u128(x: &BigUint) -> u128 {
    x.iter_u64_digits().take(2).enumerate().map(|(i, digit)| u128::from(digit) << (64 * i)).sum()
}

pub(crate) fn narrow(words: &[BigUint]) -> Vec<u64> {
    words.iter().map(|word| low_u128(word) as u64).collect()
}

pub(crate) fn widen<T: Copy + Into<BigUint>>(words: &[T]) -> Vec<BigUint> {
    words.iter().map(|&word| word.into()).collect()
}

//! A proof while it is written.

use super::Step;
use crate::factor::{Factorer, Factorization, Primality};
use crate::{Length, Short};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;
use std::collections::BTreeSet;

pub(super) struct Argument<'a> {
    pub factorer: &'a mut Factorer,
    pub steps: Vec<Step>,
    pub probable_primes: BTreeSet<BigUint>,
    pub unfactored: BTreeSet<BigUint>,
    pub out_of_effort: bool,
}

impl<'a> Argument<'a> {
    pub fn new(factorer: &'a mut Factorer) -> Self {
        Self {
            factorer,
            steps: Vec::new(),
            probable_primes: BTreeSet::new(),
            unfactored: BTreeSet::new(),
            out_of_effort: false,
        }
    }

    /// Records a fact.
    pub fn state(&mut self, subject: impl Into<String>, reason: impl Into<String>) {
        self.steps.push(Step { subject: subject.into(), holds: None, reason: reason.into() });
    }

    /// Records a condition, and passes on whether it holds.
    pub fn check(
        &mut self,
        subject: impl Into<String>,
        holds: bool,
        reason: impl Into<String>,
    ) -> bool {
        self.steps.push(Step {
            subject: subject.into(),
            holds: Some(holds),
            reason: reason.into(),
        });
        holds
    }

    /// Factors the modulus, and records what it is.
    pub fn factor_modulus(&mut self, modulus: &BigUint) -> Factorization {
        let factors = self.factorer.factor(modulus);
        let kind = match factors.primality() {
            Primality::Proved if factors.is_prime() => ", a prime",
            Primality::Probable if factors.is_prime() => ", a probable prime",
            Primality::Unfactored => ", where the part in brackets is not factored",
            _ => "",
        };
        self.state("Modulus", format!("m = {}{kind}.", equation(&factors)));
        factors
    }

    /// Records that a computation was not started.
    pub fn give_up(&mut self, task: &str) {
        self.out_of_effort = true;
        self.state("Not attempted", format!("{task} would take more than the effort allowed."));
    }

    /// Says whether an element of this `order` generates a cyclic `group`, and if not, which prime fails.
    pub fn check_generates(
        &mut self,
        subject: &str,
        element: &str,
        size: &str,
        group: &Factorization,
        order: &Factorization,
    ) {
        let index = group.value() / order.value();
        if let Some(q) = group.factors().iter().find(|q| !index.gcd(&q.base).is_one()) {
            let (q, order) = (Short(&index.gcd(&q.base)).to_string(), Length::of_order(order));
            let reason = format!(
                "{element}^(({size})/{q}) is already 1. The order of {element} is {order}, at most 1/{} of {size}.",
                Short(&index)
            );
            self.check(
                subject,
                false,
                if order.exact().is_some() { reason.replace("at most ", "") } else { reason },
            );
        } else if group.is_prime() {
            self.check(
                subject,
                true,
                format!("{size} is prime, so the order of {element} can be nothing less."),
            );
        } else if order.is_complete() {
            self.check(
                subject,
                true,
                format!("{element}^(({size})/q) is not 1 for any prime q of {size}."),
            );
        } else {
            self.state(format!("Unproved: {subject}"), format!("It passes for each prime of {size} that was found, but the part in brackets is not factored."));
        }
    }

    /// Notes the bases of `factors` that are not proved prime.
    pub fn rely_on(&mut self, factors: &Factorization) {
        for factor in factors.factors() {
            match factor.primality {
                Primality::Proved => false,
                Primality::Probable => self.probable_primes.insert(factor.base.clone()),
                Primality::Unfactored => self.unfactored.insert(factor.base.clone()),
            };
        }
    }

    /// Reads an order, and notes what it rests on.
    pub fn length(&mut self, order: &Factorization) -> Length {
        self.rely_on(order);
        Length::of_order(order)
    }
}

/// "2, 3 and 7".
pub(super) fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    let mut items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    let last = match items.len() {
        13.. => format!("{} more", items.drain(10..).count()),
        _ => items.pop().unwrap_or_default(),
    };
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// "24 = 2^3 × 3", or just "7".
pub(super) fn equation(factors: &Factorization) -> String {
    let (value, product) = (Short(&factors.value()).to_string(), factors.to_string());
    if factors.is_prime() || value == product {
        value
    } else if product == format!("[{value}]") {
        product
    } else {
        format!("{value} = {product}")
    }
}

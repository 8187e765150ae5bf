//! Polynomials and linear recurrences over GF(2).

//! The language as a user meets it.

mod draws;
mod expressions;
mod statements;

//! A channel for each hop of a band, on few channels and within each receiver's budget.

mod assignment;
mod bound;
pub mod problem;
pub mod search;

//! Interference between hops.

mod angle;
pub mod envelope;
mod grid;
pub mod interference;
mod meeting;
pub mod station;

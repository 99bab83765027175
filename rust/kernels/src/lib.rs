//! The numerics of hopsheet. Nothing here knows Python.
//!
//! A kernel is a function of one hop. [`batch`] runs it over many, on every core and with the
//! widest vectors that the processor has. Distances are km, heights m and frequencies GHz.
//! NaN in gives NaN out, and no input panics; limits and messages belong to the caller.
#![forbid(unsafe_code)]

pub mod batch;
pub mod channels;
pub mod clearance;
pub mod constants;
pub mod earth;
mod elementary;
pub mod fading;
pub mod free_space;
pub mod geodesy;
mod logarithm;
pub mod long_haul;
pub mod network;
pub mod profile;
mod search;
pub mod short_line;
pub mod simd;
pub mod survey;
pub mod terrain;

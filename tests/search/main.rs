//! The search under a time limit, on a simulated clock and with simulated threads.

mod planted;
mod plants;
mod shipping;
mod simulation;
mod timed;

//! A run: one search, its folder and its checkpoints.

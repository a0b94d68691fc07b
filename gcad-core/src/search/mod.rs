//! Strategies over the engine.

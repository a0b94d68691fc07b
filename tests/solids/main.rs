//! Solids, buildings, their files and their views.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a failed helper is a failed test")]

mod building;
mod command;
mod errors;
mod explorer;
mod operators;
mod papers;
#[path = "../support/mod.rs"]
mod support;
mod views;

use gcad_core::program::Program;
use gcad_core::solid::{Model, Solids};

/// A program in the repository, which must check clean.
fn load(path: &str) -> Program {
    let program = Program::load(support::repo(path).as_ref(), &gcad_core::source::Disk).unwrap();
    assert_eq!(gcad_core::check::check(&program), []);
    program
}

/// The model of one expression.
fn shape(expression: &str) -> Model {
    let program = Program::from_text(&format!("(solid it () {expression})"));
    Solids::of(&program).model("it", &[]).unwrap_or_else(|error| panic!("{expression}: {error}"))
}

#[track_caller]
fn assert_near(found: f64, wanted: f64) {
    assert!(
        (found - wanted).abs() <= 1e-5 * wanted.abs().max(1.0),
        "found {found}, wanted {wanted}"
    );
}

/// Checks the number of cells, the volume and the surface area. A film shows only in the last.
#[track_caller]
fn assert_figures(model: &Model, cells: usize, volume: f64, area: f64) {
    let solid = &model.elements[0];
    assert_eq!(solid.cell_count(), cells, "cells");
    assert_near(solid.volume(), volume);
    assert_near(solid.area(), area);
}

#[track_caller]
fn assert_extent(model: &Model, wanted: [[f64; 3]; 2]) {
    let found = model.extent().unwrap();
    let is_near =
        found.as_flattened().iter().zip(wanted.as_flattened()).all(|(a, b)| (a - b).abs() < 1e-4);
    assert!(is_near, "found {found:?}, wanted {wanted:?}");
}

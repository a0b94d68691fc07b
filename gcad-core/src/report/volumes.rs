use super::{Section, Table};
use crate::drawing::Drawing;
use crate::program::Program;

pub(super) fn tables(
    _: &Program,
    _: &Drawing,
    _: impl Fn(Section) -> bool,
    _: &mut Vec<String>,
) -> Vec<Table> {
    Vec::new()
}

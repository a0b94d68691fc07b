//! Spaces that a brief cannot tell apart.

use rustc_hash::FxHashSet;

use super::brief::Brief;
use super::formula::Formula;
use super::layout::Set;

/// Answers whether swapping two spaces leaves a brief as it is.
pub(super) struct Symmetry<'a> {
    brief: &'a Brief,
    formulas: Vec<(Set, Formula)>,
    known: FxHashSet<Formula>,
}

impl<'a> Symmetry<'a> {
    /// For the brief without the clause at this position.
    pub(super) fn new(brief: &'a Brief, ignored: Option<usize>) -> Symmetry<'a> {
        let clauses = brief.clauses.iter().enumerate().filter(|&(index, _)| Some(index) != ignored);
        let formulas: Vec<_> = (clauses.flat_map(|(_, clause)| clause.formula.clone().conjuncts()))
            .map(|formula| (formula.scope(), formula.renamed(&|block| block)))
            .collect();
        let known = formulas.iter().map(|(_, formula)| formula.clone()).collect();
        Symmetry { brief, formulas, known }
    }

    /// It goes by the text of the rules, so it may miss a symmetry but never invents one.
    pub(super) fn can_swap(&self, a: usize, b: usize) -> bool {
        let traits = |space: usize| (self.brief.floors_of(space), self.brief.weights.areas[space]);
        let swap = |block| {
            if block == a {
                b
            } else if block == b {
                a
            } else {
                block
            }
        };
        let mut affected = self.formulas.iter().filter(|(scope, _)| scope & (1 << a | 1 << b) != 0);
        traits(a) == traits(b)
            && affected.all(|(_, formula)| self.known.contains(&formula.renamed(&swap)))
    }
}

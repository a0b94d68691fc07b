//! Symmetry breaking: finding the spaces that a brief cannot tell apart.
//!
//! Two spaces are symmetric if swapping their names maps the set of formulas onto itself.

use rustc_hash::FxHashSet;

use super::brief::{Brief, Role};
use super::formula::Formula;
use super::layout::{Block, Layout, Set, X, Y};

/// The groups that are interchangeable in fact, and not only by declaration. A search places such a
/// group in one order only, which spares it all the others, and names its spaces afterwards.
pub(super) struct Classes(Vec<Vec<usize>>);

impl FromIterator<Vec<usize>> for Classes {
    fn from_iter<I: IntoIterator<Item = Vec<usize>>>(classes: I) -> Classes {
        Classes(classes.into_iter().collect())
    }
}

impl Classes {
    /// Those of at least so many spaces on floors without gaps, and what the brief demands besides
    /// their order.
    pub(super) fn of(brief: &Brief, least: usize) -> (Classes, Vec<Formula>) {
        let mut classes = Vec::new();
        let mut formulas = Vec::new();
        // A space in two groups keeps both from being classes, and this bounds the work on the
        // rest.
        let mut seen: Set = 0;
        for (index, clause) in brief.clauses.iter().enumerate() {
            let mut is_class = |spaces: &[usize]| {
                let scope = clause.formula.scope();
                let is_new = seen & scope == 0 && spaces.len() >= least;
                seen |= scope;
                is_new
                    && brief.floors.iter().any(|it| !it.has_gaps && it.spaces.word() & scope != 0)
                    && {
                        let symmetry = Symmetry::new(brief, Some(index));
                        spaces.windows(2).all(|pair| symmetry.can_swap(pair[0], pair[1]))
                    }
            };
            match &clause.role {
                Role::Order(spaces) if is_class(spaces) => classes.push(spaces.clone()),
                Role::Order(_) | Role::Limit(_) | Role::Rule => {
                    formulas.extend(clause.formula.clone().conjuncts());
                }
            }
        }
        (Classes(classes), formulas)
    }

    /// The spaces of each class, in the order in which they rise.
    pub(super) fn iter(&self) -> impl Iterator<Item = &Vec<usize>> {
        self.0.iter()
    }

    /// The layout in which each class rises.
    pub(super) fn named(&self, mut blocks: Box<[Block]>) -> Layout {
        for class in &self.0 {
            let mut rising: Vec<_> = class.iter().map(|&space| blocks[space]).collect();
            rising.sort_unstable_by_key(|block| (block.low(X), block.low(Y)));
            class.iter().zip(rising).for_each(|(&space, block)| blocks[space] = block);
        }
        Layout { blocks }
    }
}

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_spaces_with_the_same_rules_and_weights_can_swap() {
        let brief = Brief::from_text(
            "(plan p (floor f (x 6) (y 6) (room a) (room b) (room c) (room d))
               (on a west) (on b west) (on c east) (on d west) (minimize (room-area d 1)))",
        );
        let symmetry = Symmetry::new(&brief, None);
        assert_eq!([1, 2, 3].map(|other| symmetry.can_swap(0, other)), [true, false, false]);
    }
}

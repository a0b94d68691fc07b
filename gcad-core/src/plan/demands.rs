//! What a brief asks, by the spaces that each clause is about. Its bubble diagram is drawn from this.

use super::brief::{Brief, Role, Space};
use super::layout::Layout;
use super::needs::{Party, Rule};
use crate::design::GoalDesign;
use crate::source::Span;
use crate::space::Direction;

/// A rule, a limit or a wish. One about a counted name is a demand for each of its spaces.
#[derive(Default)]
pub(crate) struct Demand {
    /// `None` for a rule that an amendment added.
    pub(crate) span: Option<Span>,
    /// Its text, where the source at `span` does not tell it.
    pub(crate) text: Option<String>,
    pub(crate) is_wish: bool,
    /// Whether the plan meets it. A plan in real units tells that only of its wishes.
    pub(crate) is_met: Option<bool>,
    /// All that it names, as positions in [`Brief::spaces`].
    pub(crate) spaces: Vec<usize>,
    pub(crate) pairings: Vec<Pairing>,
    /// What it asks of a space's place without any alternative, in a word.
    pub(crate) traits: Vec<(usize, &'static str)>,
}

/// A part of a demand that relates two spaces.
pub(crate) struct Pairing {
    pub(crate) spaces: [usize; 2],
    pub(crate) relation: Relation,
    /// Whether another part of an `any` may hold in its place.
    pub(crate) is_alternative: bool,
    /// Whether a plan in modules has it.
    pub(crate) is_met: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    /// They share a wall, or a door in one.
    Contact,
    Open,
    Near,
    Apart,
}

/// Where a part stands in its rule.
#[derive(Clone, Copy, Default)]
struct Context {
    is_alternative: bool,
    is_negated: bool,
}

impl Space {
    /// Its name, where it is first declared.
    pub(crate) fn place(&self) -> Span {
        self.span
    }
}

impl Brief {
    /// Its rules and limits, then its wishes, each held against `plan` as far as that can tell.
    pub(crate) fn demands(&self, plan: Option<&GoalDesign>) -> Vec<Demand> {
        let layout = plan.and_then(|plan| self.layout_of(plan));
        let gathered = |rule: &Rule| {
            let mut demand = Demand::default();
            self.gather(rule, Context::default(), layout.as_ref(), &mut demand);
            demand
        };
        // In modules each rule has a clause, and besides those only the limits of the contour have one.
        let clauses = self.clauses.iter().enumerate();
        let mut clauses = clauses.filter(|(_, it)| it.role != Role::Limit(self.contour()));
        let mut demands = Vec::new();
        for stated in &self.needs.rules {
            let clause = clauses.next();
            let typed =
                clause.and_then(|(index, _)| self.typed.iter().find(|(at, _)| *at == index));
            let verdict = clause.zip(layout.as_ref());
            demands.push(Demand {
                span: typed.is_none().then_some(stated.span),
                text: typed.map(|(_, text)| text.clone()),
                is_met: verdict.map(|((_, clause), layout)| clause.formula.holds(&layout.blocks)),
                ..gathered(&stated.rule)
            });
        }
        let mut verdicts = plan.map(Brief::wishes).unwrap_or_default().into_iter();
        demands.extend(self.needs.wishes.iter().map(|wish| Demand {
            span: Some(wish.span),
            text: Some(format!("(prefer {})", wish.text)),
            is_wish: true,
            is_met: verdicts.next().map(|(_, is_met)| is_met),
            ..gathered(&wish.rule)
        }));
        demands
    }

    fn gather(&self, rule: &Rule, context: Context, layout: Option<&Layout>, demand: &mut Demand) {
        let mut parts = |rules: &[Rule], context| {
            rules.iter().for_each(|rule| self.gather(rule, context, layout, demand));
        };
        if let Rule::Any(rules) | Rule::All(rules) = rule {
            // Under a `not`, the two change places.
            let is_choice = matches!(rule, Rule::Any(_)) != context.is_negated;
            let is_alternative = context.is_alternative || is_choice;
            return parts(rules, Context { is_alternative, ..context });
        }
        if let Rule::Not(rule) = rule {
            let context = Context { is_negated: !context.is_negated, ..context };
            return parts(std::slice::from_ref(rule), context);
        }
        let Gist { spaces, relation, word } = Gist::of(rule);
        if let (Some(relation), [first, others @ ..]) = (relation, &spaces[..]) {
            let relation = match (relation, context.is_negated) {
                (relation, false) => relation,
                (Relation::Apart, true) => Relation::Near,
                (Relation::Contact | Relation::Open | Relation::Near, true) => Relation::Apart,
            };
            let holds = layout.map(|layout| self.formula(rule).holds(&layout.blocks));
            demand.pairings.extend(others.iter().map(|&other| Pairing {
                spaces: [*first, other],
                relation,
                is_alternative: context.is_alternative,
                is_met: holds.map(|holds| holds != context.is_negated),
            }));
        }
        let word = word.filter(|_| !context.is_alternative && !context.is_negated);
        demand.traits.extend(spaces.first().copied().zip(word));
        demand.spaces.extend(spaces);
    }
}

/// What a rule that has no parts is about.
struct Gist {
    spaces: Vec<usize>,
    /// Between the first space and each other.
    relation: Option<Relation>,
    word: Option<&'static str>,
}

impl Gist {
    fn of(rule: &Rule) -> Gist {
        let about = |spaces: &[usize]| Gist { spaces: spaces.to_vec(), relation: None, word: None };
        let between =
            |spaces: &[usize], relation| Gist { relation: Some(relation), ..about(spaces) };
        let worded = |space, word| Gist { word: Some(word), ..about(&[space]) };
        let with = |space: usize, other: &Party, relation| match *other {
            Party::Space(other) => between(&[space, other], relation),
            Party::Obstacle(_) => about(&[space]),
        };
        match *rule {
            Rule::Size { space, .. }
            | Rule::MinSide { space, .. }
            | Rule::Aspect { space, .. }
            | Rule::At { space, .. }
            | Rule::Inside { space, .. }
            | Rule::Window { space } => about(&[space]),
            Rule::Ratio { sizes, .. } => about(&sizes.map(|(space, _)| space)),
            Rule::Order(ref spaces) => about(spaces),
            Rule::On { space, side } => worded(space, side.map_or("outer", Direction::name)),
            Rule::Enter { space } => worded(space, "entrance"),
            Rule::Adjacent { space, ref other, .. } => with(space, other, Relation::Contact),
            Rule::Apart { space, ref other, .. } => with(space, other, Relation::Apart),
            Rule::Near { space, ref other, .. } => with(space, other, Relation::Near),
            Rule::Door { spaces, .. } => between(&spaces, Relation::Contact),
            Rule::Joined { spaces, .. } | Rule::Open { spaces } => between(&spaces, Relation::Open),
            Rule::Flight { stairs, ends: [foot, head], .. } => {
                between(&[stairs, foot, head], Relation::Contact)
            }
            Rule::Any(_) | Rule::All(_) | Rule::Not(_) => about(&[]),
        }
    }
}

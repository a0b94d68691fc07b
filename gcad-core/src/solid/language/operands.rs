//! Reading an operator's arguments, as its row of the table says.

use super::operators::{Action, Operator, Slot};
use super::resolve::{Resolver, colour, misshapen, name_of};
use super::{Expression, Kind, Value};
use crate::limits::solid::AXES;
use crate::limits::solid::NAMES;
use crate::program::vocabulary::Read;
use crate::source::Span;
use crate::syntax::Node;

impl Resolver<'_> {
    pub(super) fn operation(
        &mut self,
        span: Span,
        operator: &'static Operator,
        nodes: &[Node],
    ) -> Read<Kind> {
        if !operator.arity.contains(&nodes.len()) {
            return Err(misshapen(span, operator.clause.usage));
        }
        let outer = self.scope.len();
        let mut operands = Vec::new();
        let bindings: Vec<[&Node; 2]> = match (&operator.action, nodes) {
            (Action::For, [name, list, _]) => vec![[name, list]],
            (Action::Let, [pairs, _]) => {
                let pairs = pairs.as_list().filter(|pairs| outer + pairs.len() <= NAMES);
                let pair = |node| {
                    if let Some([name, value]) = Node::as_list(node) {
                        Some([name, value])
                    } else {
                        None
                    }
                };
                let pairs = pairs.and_then(|pairs| pairs.iter().map(pair).collect());
                pairs.ok_or_else(|| misshapen(nodes[0].span, "a list of (NAME value) pairs"))?
            }
            _ => {
                for (position, node) in nodes.iter().enumerate() {
                    operands.push(self.operand(operator.slot(position), node));
                }
                return Ok(Kind::Operation(operator, operands));
            }
        };
        let named = |[name, value]: [&'_ Node; 2]| {
            Ok((name_of(name).ok_or_else(|| misshapen(name.span, "a name"))?, value.clone()))
        };
        for (name, value) in bindings.into_iter().map(named).collect::<Read<Vec<_>>>()? {
            operands.push(self.expression(&value));
            self.bind(name, span);
        }
        operands.extend(nodes.last().map(|body| self.expression(body)));
        self.scope.truncate(outer);
        Ok(Kind::Operation(operator, operands))
    }

    fn operand(&mut self, slot: Slot, node: &Node) -> Expression {
        let among = |slot: Slot, node: &Node| {
            slot.words().iter().position(|word| node.as_text() == Some(word))
        };
        let number = |position: usize| Kind::Constant(Value::Number(position as f64));
        let kind = match (slot, name_of(node), node.as_list().unwrap_or_default()) {
            (Slot::Axis, ..) => {
                among(slot, node).map(number).map_or_else(|| self.numbered_axis(node), Ok)
            }
            (Slot::Element, name, _) => name
                .filter(|_| among(slot, node).is_some())
                .map(|name| Kind::Constant(Value::Word(name.text)))
                .ok_or_else(|| misshapen(node.span, "`vertex`, `edge` or `face`, or their plural")),
            (Slot::Name, name, _) => name
                .map(|name| Kind::Constant(Value::Word(name.text)))
                .ok_or_else(|| misshapen(node.span, "a name")),
            (Slot::Colour, Some(name), _) if self.variable(&name.text).is_none() => colour(&name),
            (Slot::Rule, _, [axis, ends @ ..]) if among(Slot::Axis, axis).is_some() => {
                let ends: Option<Vec<_>> = ends.iter().map(|end| among(Slot::Rule, end)).collect();
                match (among(Slot::Axis, axis), ends.as_deref()) {
                    (Some(axis), Some(&[first, second])) => Ok(Kind::List(
                        [axis, first, second]
                            .map(|at| Expression { span: node.span, kind: number(at) })
                            .into(),
                    )),
                    _ => Err(misshapen(
                        node.span,
                        "(axis END END), where an END is low, middle or high",
                    )),
                }
            }
            _ => return self.expression(node),
        };
        self.recorded(node.span, kind)
    }

    /// An axis that is counted from 1, as an expression that counts it from 0.
    fn numbered_axis(&mut self, node: &Node) -> Read<Kind> {
        let is_axis = node.as_number().is_some_and(|it| (1..=AXES).any(|axis| axis as f64 == it))
            || node.as_text().is_some_and(|word| self.variable(word).is_some())
            || node.as_list().is_some();
        let minus = Operator::named("-").filter(|_| is_axis).ok_or_else(|| {
            misshapen(node.span, &format!("an axis: x, y, z, or a number from 1 to {AXES}"))
        })?;
        let one = Expression { span: node.span, kind: Kind::Constant(Value::Number(1.0)) };
        Ok(Kind::Operation(minus, vec![self.expression(node), one]))
    }
}

//! The keys of the Trade-offs screen.

use std::cmp::Ordering::{self, Greater, Less};

use gcad_core::browse::Standing::{self, Dominated, Front};

use crate::explorer::keymap::{Binding, bind};

#[derive(Clone, Copy)]
pub(in crate::explorer) enum Action {
    /// To the next point of at least this standing: to the right, or with `Less` to the left.
    Across(Ordering, Standing),
    /// Likewise up, or with `Less` down.
    Upwards(Ordering, Standing),
    /// To an end of the front, on the current axis.
    End(Ordering),
    NextAxis,
    /// To the axis beside the current one, among parallel axes.
    Beside(isize),
    AtLeast,
    AtMost,
    Range,
    Filter,
    ClearFilter,
    Figure,
    AddAxis,
    RemoveAxis,
    Swap,
    Invert,
    View,
    Zoom,
    Show,
    Compare,
}

pub(super) const KEYS: &[Binding<Action>] = &[
    bind("h left", "left", Action::Across(Less, Front), "Go left along the front").hint("front"),
    bind("j down", "down", Action::Upwards(Less, Front), "Go down along the front").hint("front"),
    bind("k up", "up", Action::Upwards(Greater, Front), "Go up along the front").hint("front"),
    bind("l right", "right", Action::Across(Greater, Front), "Go right along the front")
        .hint("front"),
    bind(
        "h left",
        "axis-left",
        Action::Beside(-1),
        "Among parallel axes, take the one on the left",
    )
    .hint("axis"),
    bind(
        "l right",
        "axis-right",
        Action::Beside(1),
        "Among parallel axes, take the one on the right",
    )
    .hint("axis"),
    bind("esc", "clear", Action::ClearFilter, "Clear the filter, with all ranges").hint("clear"),
    bind("a", "other-axis", Action::NextAxis, "In the scatter plot, take the other axis")
        .hint("axis"),
    bind(">", "at-least", Action::AtLeast, "Keep only what has this much on the axis, or more")
        .hint("limit"),
    bind("<", "at-most", Action::AtMost, "Keep only what has this much on the axis, or less")
        .hint("limit"),
    bind("=", "range", Action::Range, "Type the axis's range, as in `80..100`, `80..` or `..100`")
        .hint("range")
        .asks("Range"),
    bind("f", "figure", Action::Figure, "Choose the figure that the axis shows").hint("figure"),
    bind("v", "view", Action::View, "Switch between the scatter plot and parallel axes")
        .hint("view"),
    bind(
        "F",
        "type-figure",
        Action::Figure,
        "Type it, as in `area(ROOM=WC)` or `count(BLOCK=BED)`",
    )
    .asks("Figure"),
    bind("+", "add-axis", Action::AddAxis, "Add a parallel axis").hint("add"),
    bind("-", "remove-axis", Action::RemoveAxis, "Remove the axis").hint("remove"),
    bind("s", "swap", Action::Swap, "Swap the axis with the next one").hint("swap"),
    bind("i", "invert", Action::Invert, "Say whether more or less of the figure is better")
        .hint("invert"),
    bind("z", "zoom", Action::Zoom, "Fit the axes to the front, or to all solutions again")
        .hint("zoom"),
    bind("/", "filter", Action::Filter, "Edit the filter, which the list of solutions shares")
        .hint("filter")
        .asks("Filter"),
    bind("enter", "show", Action::Show, "Open the solution on the map").hint("map"),
    bind("c", "compare-with", Action::Compare, "Mark it, or compare it with the marked one"),
    bind("H shift-left", "any-left", Action::Across(Less, Dominated), "Go left, off the front too"),
    bind(
        "J shift-down",
        "any-down",
        Action::Upwards(Less, Dominated),
        "Go down, off the front too",
    ),
    bind("K shift-up", "any-up", Action::Upwards(Greater, Dominated), "Go up, off the front too"),
    bind(
        "L shift-right",
        "any-right",
        Action::Across(Greater, Dominated),
        "Go right, off the front too",
    ),
    bind("g home", "first", Action::End(Less), "The point of the front with the least on the axis"),
    bind("G end", "last", Action::End(Greater), "The point of the front with the most on the axis"),
];

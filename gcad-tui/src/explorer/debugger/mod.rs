//! The debugger's screen.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::explorer::context::{Context, LAST_GOAL};
use crate::explorer::keymap::{Binding, bind};
use crate::explorer::screen::{Outcome, Screen, Tab};
use crate::explorer::widgets::{MapPane, footer, pane};

#[derive(Default)]
pub(super) struct Debugger {
    map: MapPane,
}

#[derive(Clone, Copy)]
pub(super) enum Action {
    Zoom(f64),
}

impl Screen for Debugger {
    type Action = Action;
    const TAB: Tab = Tab::Debug;
    const KEYS: &'static [Binding<Action>] = &[
        bind("+ =", "zoom-in", Action::Zoom(1.5), "Zoom in").hint("zoom"),
        bind("-", "zoom-out", Action::Zoom(1.0 / 1.5), "Zoom out").hint("zoom"),
    ];

    fn act(&mut self, action: Action, _text: &str, _cx: &mut Context) -> Outcome {
        match action {
            Action::Zoom(factor) => self.map.zoom(factor, None),
        }
        Ok(())
    }

    fn draw(&mut self, area: Rect, buffer: &mut Buffer, cx: &Context) {
        let inner = pane(buffer, area, Self::TAB.title(), cx.theme);
        if let Some(shown) = cx.selected() {
            let drawing = shown.drawing(LAST_GOAL);
            let canvas = self.map.draw(buffer, inner, drawing, cx.theme);
            footer(buffer, area, canvas.scale_bar(drawing));
        }
    }
}

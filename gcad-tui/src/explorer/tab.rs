//! The names and the keys of the screens.

/// One screen, as the tab bar and the other screens know it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tab {
    Solutions,
    Map,
    Objects,
    Compare,
    Run,
    Debug,
    View3d,
    Brief,
    Rooms,
    TradeOffs,
    Files,
}

impl Tab {
    pub(super) fn title(self) -> &'static str {
        match self {
            Tab::Solutions => "Solutions",
            Tab::Map => "Map",
            Tab::Objects => "Objects",
            Tab::Compare => "Compare",
            Tab::Run => "Run",
            Tab::Debug => "Debug",
            Tab::View3d => "3D",
            Tab::Brief => "Brief",
            Tab::Rooms => "Rooms",
            Tab::TradeOffs => "Trade-offs",
            Tab::Files => "Files",
        }
    }

    /// The key that opens it from any screen.
    pub(super) const fn key(self) -> &'static str {
        match self {
            Tab::Solutions => "1",
            Tab::Map => "2",
            Tab::Objects => "3",
            Tab::Compare => "4",
            Tab::Run => "5",
            Tab::Debug => "6",
            Tab::View3d => "7",
            Tab::Brief => "8",
            Tab::Rooms => "9",
            // The digits are used up, and several screens have their own `0` and `t`.
            Tab::TradeOffs => "T",
            Tab::Files => "o",
        }
    }
}

//! What can be chosen about a file.

use super::error::Error;
use super::format::Format;
use crate::drawing::{Paper, Printing, TradeOff};

/// From a watch's parts to a map of a region. Any other scale is a slip.
const SCALES: std::ops::RangeInclusive<f64> = 1e-3..=1e6;

/// What can be chosen besides the format.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// A line under the title, such as which solution this is.
    pub caption: String,
    /// The pixels of a PNG, or the columns of a text plan.
    pub width: Option<u32>,
    /// Draws a text plan with ASCII alone.
    pub ascii: bool,
    /// Shows the space that is kept free.
    pub clearances: bool,
    /// Draws a sheet at 1 to so many. With a paper and no scale, it is the largest usual one that fits.
    pub scale: Option<f64>,
    /// Draws a sheet on this paper. With a scale and no paper, it is the smallest that fits.
    pub paper: Option<Paper>,
    /// Plotted under a contact sheet.
    #[doc(hidden)]
    pub trade_off: Option<TradeOff>,
}

impl Options {
    /// How to print a sheet in a format, if it is to be to scale.
    pub(super) fn printing(&self, format: Format) -> Result<Option<Printing>, Error> {
        let is_asked = self.scale.is_some() || self.paper.is_some();
        if self.scale.is_some_and(|scale| !SCALES.contains(&scale)) {
            return Err(Error::Request("a scale lies between 1000:1 and 1:1000000".to_owned()));
        }
        if is_asked && format.of_sheet().is_none() {
            return Err(Error::Request(
                "a scale and a paper are for .pdf, .svg, .png and .dxf".to_owned(),
            ));
        }
        let printing = Printing {
            scale: self.scale,
            paper: self.paper,
            clearances: self.clearances,
            schedule: false,
        };
        Ok((is_asked || format == Format::Pdf).then_some(printing))
    }
}

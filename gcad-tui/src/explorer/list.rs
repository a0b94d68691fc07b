//! The run's solutions as the user has filtered and sorted them.
//!
//! There is one such list. The Solutions screen shows it as a table and the Trade-offs screen as a plot, and both
//! edit its filter.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use gcad_core::browse::{Column, Filter, Listing, Row};
use gcad_core::search::{Run, Solution};

use super::job::{Job, Waker};
use super::session::Session;

/// A run of no more solutions is listed or plotted within one frame, unless that has to unpack them.
pub(super) const FEW_SOLUTIONS: usize = 200;

#[derive(Default)]
pub(super) struct SolutionList {
    columns: Vec<Column>,
    /// The column to sort by. With none it is the rank.
    sorted: Option<Column>,
    is_descending: bool,
    /// Whether near-identical designs are listed apart, and not in families.
    is_unfolded: bool,
    filter_text: String,
    filter: Option<Arc<Filter>>,
    /// The revision of the session that the listing was last asked for.
    run_revision: u64,
    listing: Arc<Listing>,
    listing_job: Job<Listing>,
    rows: Vec<Row>,
    revision: u64,
    /// The solutions of the rows, if they are not simply those of the run.
    order: Option<Vec<Arc<Solution>>>,
}

impl SolutionList {
    pub(super) fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// It may be a few moments older than the run.
    pub(super) fn listing(&self) -> &Arc<Listing> {
        &self.listing
    }

    /// A row for every solution that passes.
    pub(super) fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub(super) fn solution(&self, row: &Row) -> &Arc<Solution> {
        &self.listing.solutions()[row.position]
    }

    /// The solutions in the order of the list, for the keys that step through them on any screen.
    pub(super) fn in_order<'a>(&'a self, run: &'a Run) -> &'a [Arc<Solution>] {
        self.order.as_ref().unwrap_or(&run.solutions)
    }

    /// A number that changes whenever the rows do.
    pub(super) fn revision(&self) -> u64 {
        self.revision
    }

    /// Whether a newer listing is being made.
    pub(super) fn is_pending(&self) -> bool {
        self.listing_job.is_pending()
    }

    /// Empty if there is no filter.
    pub(super) fn filter_text(&self) -> &str {
        &self.filter_text
    }

    pub(super) fn sorted_name(&self) -> &str {
        self.sorted.as_ref().map_or("rank", Column::name)
    }

    pub(super) fn is_descending(&self) -> bool {
        self.is_descending
    }

    /// Takes a new filter, or with no text none. Returns a warning if one of its words looks misspelt.
    pub(super) fn set_filter(
        &mut self,
        text: &str,
        session: &Session,
        waker: &Waker,
    ) -> Result<Option<String>, String> {
        let run = session.run();
        let filter = (!text.is_empty()).then(|| Filter::parse(text, run)).transpose()?;
        let warning = filter.as_ref().and_then(|filter| filter.misspelling(run));
        self.filter_text = text.to_owned();
        self.filter = filter.map(Arc::new);
        self.listing_job.cancel();
        self.relist(session, waker);
        Ok(warning)
    }

    /// Sorts by a column, the best first. The same one again turns the order round.
    pub(super) fn sort(&mut self, name: &str, run: &Run) -> Result<(), String> {
        let columns = Column::all(run);
        let column = Column::named(&columns, name).ok_or(format!("There is no column {name}"))?;
        let is_again = column.name() == self.sorted_name();
        self.is_descending = if is_again { !self.is_descending } else { column.is_objective() };
        self.sorted = Some(column.clone());
        self.arrange();
        Ok(())
    }

    pub(super) fn reverse(&mut self) {
        self.is_descending ^= true;
        self.arrange();
    }

    pub(super) fn toggle_families(&mut self) {
        self.is_unfolded ^= true;
        self.arrange();
    }

    /// Another run has come on show, whose own order holds until the next update.
    pub(super) fn forget_order(&mut self) {
        self.order = None;
    }

    /// Catches up with the run. Only the screens that show the list pay for that.
    pub(super) fn update(&mut self, session: &Session, waker: &Waker) {
        if self.run_revision != session.revision() {
            self.relist(session, waker);
        }
        if let Some(listing) = self.listing_job.take() {
            self.listing = Arc::new(listing);
            self.arrange();
        }
    }

    fn relist(&mut self, session: &Session, waker: &Waker) {
        self.run_revision = session.revision();
        let run = session.run().clone();
        let columns = Column::distinct(&run);
        if !run.solutions.is_empty() && columns != self.columns {
            self.columns = columns;
            self.reread_names(&run);
        }
        let filter = self.filter.clone();
        let is_slow = filter.as_ref().is_some_and(|filter| filter.is_slow());
        if run.solutions.is_empty() || (run.solutions.len() <= FEW_SOLUTIONS && !is_slow) {
            self.listing_job.cancel();
            self.listing = Arc::new(Listing::new(&run, filter.as_deref(), &AtomicBool::new(false)));
            self.arrange();
        } else {
            self.listing_job
                .queue(waker, move |cancel| Listing::new(&run, filter.as_deref(), cancel));
        }
    }

    /// In another program, the names in the filter and the order may mean something else, or nothing.
    fn reread_names(&mut self, run: &Run) {
        self.filter = Filter::parse(&self.filter_text, run).ok().map(Arc::new);
        if self.filter.is_none() {
            self.filter_text.clear();
        }
        self.sorted = Column::named(&Column::all(run), self.sorted_name()).cloned();
    }

    fn arrange(&mut self) {
        let column = self.sorted.as_ref().or(self.columns.first());
        let rows = column.map(|it| self.listing.rows(it, self.is_descending, !self.is_unfolded));
        self.rows = rows.unwrap_or_default();
        self.revision += 1;
        let is_plain = self.filter.is_none() && self.sorted_name() == "rank" && !self.is_descending;
        let solutions = self.rows.iter().map(|row| self.solution(row).clone());
        self.order = (!is_plain).then(|| solutions.collect());
    }
}

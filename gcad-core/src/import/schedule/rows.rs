//! The rows of a schedule: rooms, and the headings, totals and remarks between them.
//!
//! Rows are read from the top, and each is taken as the first of these that fits: a repeated
//! heading or a remark, a total, a row with no area, which may head a section, or a room. A total
//! is known by its words, and where those leave doubt by whether its number is the sum of the rooms
//! just above it.

use super::columns::{Columns, Role};
use super::quantity::{self, Quantity, Unreadable, area_unit, length_unit};
use super::table::{Cell, Origin, Row};
use crate::import::words::Words;
use crate::import::{Notes, Refusal, figure, some_of};
use crate::space::LengthUnit;
use crate::text::shortened;

const TOTAL: &str = "total totals subtotal sum summe zwischensumme gesamt gesamtflache gesamtsumme insgesamt \
    totale totaal totalt somme suma razem итого всего *合计* *合計* *总计*";
/// Words that name no room when they stand alone, as in `Net area`.
const SUMMARY: &str = "net gross grossing area floor usable internal building factor allowance nsf gsf nia gia gfa average";
const NOTHING: [&str; 8] = ["-", "–", "—", "n/a", "na", "none", "null", "#n/a"];
/// Sums that differ by less than this share come from rounding.
const ROUNDING: f64 = 0.01;

/// A row that is a room, with its area still in the schedule's own numbers.
#[derive(Debug)]
pub(super) struct Entry {
    pub(super) row: usize,
    pub(super) name: String,
    pub(super) area: Quantity,
    pub(super) count: usize,
    pub(super) department: Option<String>,
    pub(super) id: Option<String>,
    pub(super) kind: Option<String>,
    pub(super) neighbours: Option<String>,
    pub(super) window: Option<bool>,
    pub(super) level: Option<String>,
}

pub(super) fn read(columns: &Columns, notes: &mut Notes) -> Result<Vec<Entry>, Refusal> {
    let numeric = [Role::Area, Role::MaxArea, Role::TotalArea, Role::Width, Role::Length];
    let positions: Vec<_> = numeric.into_iter().filter_map(|role| columns.position(role)).collect();
    let cells = columns.rows.iter().flat_map(|row| positions.iter().filter_map(|&at| row.cell(at)));
    // Where commas part the cells, the spreadsheet wrote decimal points.
    let by_separator = (columns.table.origin == Origin::Text { separator: b',' }).then_some('.');
    let mut reader = Reader {
        columns,
        mark: quantity::decimal_mark(cells).or(by_separator),
        unit: None,
        section: None,
        entries: Vec::new(),
        totals: Vec::new(),
        without_area: Vec::new(),
        notes,
    };
    for row in columns.rows {
        reader.row(row)?;
    }
    let Reader { mut entries, totals, without_area, .. } = reader;
    if !totals.is_empty() {
        notes.facts.push(format!("totals, which are no rooms: {}", some_of(&totals)));
    }
    if !without_area.is_empty() {
        notes
            .warnings
            .push(format!("these have no area, so they are no rooms: {}", without_area.join(", ")));
    }
    fill_departments_down(&mut entries, notes);
    Ok(entries)
}

struct Reader<'a> {
    columns: &'a Columns<'a>,
    mark: Option<char>,
    /// From a second line of headings.
    unit: Option<LengthUnit>,
    /// The last row that held nothing but a name.
    section: Option<String>,
    entries: Vec<Entry>,
    totals: Vec<String>,
    without_area: Vec<String>,
    notes: &'a mut Notes,
}

impl Reader<'_> {
    fn cell<'r>(&self, row: &'r Row, role: Role) -> Option<&'r Cell> {
        let cell = row.cell(self.columns.position(role)?)?;
        (!NOTHING.contains(&&*cell.text.to_lowercase())).then_some(cell)
    }

    fn text(&self, row: &Row, role: Role) -> Option<String> {
        self.cell(row, role).map(|cell| cell.text.clone())
    }

    fn row(&mut self, row: &Row) -> Result<(), Refusal> {
        let name = self.text(row, Role::Name);
        let first = row.filled().next().map_or("", |cell| &cell.text);
        let label =
            format!("row {} ({})", row.number, shortened(name.as_deref().unwrap_or(first), 40));
        if self.is_heading(row) || first.starts_with('#') && row.filled().count() == 1 {
            return Ok(());
        }
        self.check_shape(row)?;
        if let Some(is_total) = self.total(row, name.as_deref(), first) {
            if is_total {
                self.check_total(row, &label);
            }
            self.totals.push(label);
            return Ok(());
        }
        let count = self.count(row)?;
        let area = if count == 0 { None } else { self.area(row, count, &label)? };
        let Some(area) = area.filter(|area| area.least > 0.0) else {
            if count == 0 {
                self.notes.facts.push(format!("{label} has a count of 0, and was left out"));
            } else {
                if row.filled().count() == 1 {
                    self.section = Some(first.to_owned());
                }
                self.without_area.push(label);
            }
            return Ok(());
        };
        let name = name.or_else(|| self.text(row, Role::Use)).or_else(|| self.text(row, Role::Id));
        let Some(name) = name else {
            if self.is_sum(area.least * count as f64) {
                self.totals.push(format!("row {}", row.number));
                return Ok(());
            }
            return Err(Refusal::new(format!("row {} has an area but no name", row.number)));
        };
        let is_yes = |cell: &Cell| !Words::of(&cell.text).has("no n false 0 nein non not");
        let has_departments = self.columns.position(Role::Department).is_some();
        self.entries.push(Entry {
            row: row.number,
            name,
            area,
            count,
            department: self
                .text(row, Role::Department)
                .or(self.section.clone().filter(|_| has_departments || self.has_sections())),
            id: self.text(row, Role::Id),
            kind: self.text(row, Role::Use),
            neighbours: self.text(row, Role::Neighbours),
            window: self.cell(row, Role::Window).map(is_yes),
            level: self.text(row, Role::Level),
        });
        Ok(())
    }

    /// Rows with only a name head sections if the first room stands under one. Otherwise they lack their area.
    fn has_sections(&self) -> bool {
        self.entries.first().is_none_or(|first| first.department.is_some())
    }

    /// Whether it repeats the headings, as on a second page, or adds their units.
    fn is_heading(&mut self, row: &Row) -> bool {
        let words = |row: &Row| row.filled().map(|cell| Words::of(&cell.text)).collect::<Vec<_>>();
        let area = self.cell(row, Role::Area).or(self.cell(row, Role::TotalArea));
        let unit =
            area.filter(|cell| !quantity::is_numeric(cell)).and_then(|it| area_unit(&it.text));
        if self.entries.is_empty() && self.cell(row, Role::Name).is_none() && unit.is_some() {
            self.unit = unit;
            return true;
        }
        self.columns.heading_row.is_some_and(|headings| words(headings) == words(row))
            || words(row).iter().all(|cell| cell.all().is_empty())
    }

    /// A separator or a quote in the wrong place shifts cells, or swallows rows.
    fn check_shape(&self, row: &Row) -> Result<(), Refusal> {
        let Origin::Text { separator } = self.columns.table.origin else { return Ok(()) };
        let width = self.columns.all.len();
        let swallows = |cell: &Cell| {
            let is_row = |line: &str| line.matches(char::from(separator)).count() + 1 >= width;
            cell.text.lines().skip(1).any(is_row)
                && row.cells.last().is_some_and(|last| last.text == cell.text)
        };
        if row.cells.iter().any(swallows) {
            return Err(Refusal::new(format!(
                "row {} opens a quote that is not closed",
                row.number
            )));
        }
        let last_is_neighbours = self.columns.position(Role::Neighbours) == Some(width - 1);
        let has_number = row.filled().any(quantity::is_numeric);
        if (width..row.cells.len()).any(|at| row.cell(at).is_some()) && has_number {
            let cause = if last_is_neighbours { "a list" } else { "a decimal comma or a name" };
            return Err(Refusal::new(format!(
                "row {} has more cells than there are headings",
                row.number
            ))
            .with(format!("Put quotes around {cause} that holds the separator.")));
        }
        Ok(())
    }

    /// `Some` for a row that sums up others, and `true` in it for a plain total.
    fn total(&self, row: &Row, name: Option<&str>, first: &str) -> Option<bool> {
        let words = Words::of(name.unwrap_or(first));
        let area = self.cell(row, Role::TotalArea).or(self.cell(row, Role::Area));
        let value = area.and_then(|cell| quantity::read(cell, self.mark).ok());
        let is_bare = words.is_only(&format!("{TOTAL} {SUMMARY} grand sub of all room m2 sf"));
        // `Total body scanner` is a room, unless its area is a sum.
        let is_last = words.position(TOTAL).is_some_and(|at| at + 1 == words.all().len());
        if words.has(TOTAL)
            && (is_bare
                || is_last
                || name.is_none()
                || value.is_none_or(|it| self.is_sum(it.least)))
        {
            return Some(!words.has("gross gsf gfa"));
        }
        if words.has(TOTAL)
            && self.columns.rows.last().is_some_and(|last| last.number == row.number)
        {
            return Some(true);
        }
        let is_share = area.is_some_and(|cell| cell.text.ends_with('%'));
        (words.is_only(SUMMARY) && words.all().len() > 1
            || is_share
            || Words::of(first).is_only(TOTAL))
        .then_some(false)
    }

    /// Whether a number is the sum of the last rooms, with or without their counts.
    fn is_sum(&self, value: f64) -> bool {
        let mut sums = [0.0; 2];
        self.entries.iter().rev().any(|entry| {
            sums[0] += entry.area.least;
            sums[1] += entry.area.least * entry.count as f64;
            sums.iter().any(|sum| (sum - value).abs() <= ROUNDING * value)
        })
    }

    fn check_total(&mut self, row: &Row, label: &str) {
        let cell = self.cell(row, Role::TotalArea).or(self.cell(row, Role::Area));
        if let Some(Ok(total)) = cell.map(|cell| quantity::read(cell, self.mark))
            && !self.is_sum(total.least)
        {
            let sum = self.entries.iter().map(|it| it.area.least * it.count as f64).sum();
            self.notes.warnings.push(format!(
                "{label} says {}, but the rooms above it add up to {}",
                figure(total.least),
                figure(sum)
            ));
        }
    }

    fn quantity(&self, row: &Row, role: Role) -> Result<Option<Quantity>, Refusal> {
        let (Some(position), Some(cell)) = (self.columns.position(role), self.cell(row, role))
        else {
            return Ok(None);
        };
        let refused = |cause: &str| {
            let column = self.columns.label(position);
            Refusal::new(format!(
                "row {}, {column}: \"{}\" {cause}",
                row.number,
                shortened(&cell.text, 40)
            ))
        };
        let mut quantity = quantity::read(cell, self.mark).map_err(|fault| match fault {
            Unreadable::NoNumber => refused("is not a number"),
            Unreadable::Ambiguous => refused("could have decimals or thousands")
                .with("Write it without a mark between thousands, or with more or fewer than three decimals."),
        })?;
        if quantity.least < 0.0 {
            return Err(refused("is negative"));
        }
        if quantity.most.is_some_and(|most| most < quantity.least) {
            return Err(refused("ends below its start"));
        }
        if role == Role::Count && (quantity.least.fract() != 0.0 || quantity.most.is_some()) {
            return Err(refused("is not a whole number of rooms"));
        }
        let heading = &self.columns.all[position].heading;
        let is_length = matches!(role, Role::Width | Role::Length);
        let in_heading = if is_length { length_unit(heading) } else { area_unit(heading) };
        let in_row = self.cell(row, Role::Unit).and_then(|cell| area_unit(&cell.text));
        quantity.unit = quantity.unit.or(in_row).or(in_heading).or(self.unit);
        Ok(Some(quantity))
    }

    fn count(&self, row: &Row) -> Result<usize, Refusal> {
        Ok(self.quantity(row, Role::Count)?.map_or(1, |count| count.least as usize))
    }

    /// The area of one room of the row.
    fn area(&mut self, row: &Row, count: usize, label: &str) -> Result<Option<Quantity>, Refusal> {
        let each = self.quantity(row, Role::Area)?;
        let most = self.quantity(row, Role::MaxArea)?;
        if let Some(mut each) = each {
            let total = self.quantity(row, Role::TotalArea).ok().flatten();
            if let Some(total) = total
                .filter(|it| (it.least - each.least * count as f64).abs() > ROUNDING * it.least)
            {
                self.notes.warnings.push(format!(
                    "{label}: {count} times {} is not the total of {}; the count and the area of one were taken",
                    figure(each.least),
                    figure(total.least)
                ));
            }
            each.most = most.map(|most| most.least).or(each.most);
            if each.most.is_some_and(|most| most < each.least) {
                return Err(Refusal::new(format!("{label}: the most area is below the least")));
            }
            return Ok(Some(each));
        }
        if let Some(total) = self.quantity(row, Role::TotalArea)? {
            let share = |area: f64| area / count as f64;
            return Ok(Some(Quantity {
                least: share(total.least),
                most: total.most.map(share),
                ..total
            }));
        }
        let sides = self.quantity(row, Role::Width)?.zip(self.quantity(row, Role::Length)?);
        let product = sides.map(|(width, length)| {
            let ratio = length.unit.zip(width.unit).map_or(1.0, |(a, b)| a.metres() / b.metres());
            Quantity {
                least: width.least * length.least * ratio,
                most: None,
                unit: width.unit.or(length.unit),
            }
        });
        Ok(product.or(most))
    }
}

/// Merged cells name a department once, beside the first of its rooms.
fn fill_departments_down(entries: &mut [Entry], notes: &mut Notes) {
    let mut named: Vec<_> = entries.iter().filter_map(|entry| entry.department.as_ref()).collect();
    let count = named.len();
    named.sort_unstable();
    named.dedup();
    let starts_named = entries.first().is_some_and(|first| first.department.is_some());
    if starts_named && named.len() == count && count > 1 && count < entries.len() {
        for index in 1..entries.len() {
            if entries[index].department.is_none() {
                entries[index].department = entries[index - 1].department.clone();
            }
        }
        notes.facts.push("a room with no department got the one above it".into());
    }
}

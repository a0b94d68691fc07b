//! Finding the row of headings, and what each column holds.
//!
//! Each of the first rows is tried as the headings. Under it the roles take their columns greedily,
//! in a fixed order, by the words of a heading and by whether its cells are numbers. A column that
//! the user named is taken first. The reading that recognises most headings wins, and the earliest
//! among equals. If two columns suit the area equally, the user is asked.
//!
//! The points in the ranks only order the columns for one role, and were chosen by eye.

use std::str::FromStr;

use super::quantity::{self, area_unit};
use super::table::{Row, Table};
use crate::import::Refusal;
use crate::import::words::Words;

/// The headings are sought among so many rows.
const HEADING_ROWS: usize = 40;
/// What a column holds is judged by so many rows.
const SAMPLE_ROWS: usize = 200;

const NAME: &str = "name *name nom nome nombre naam navn namn nazwa *bezeichnung designation \
    название наименование *名称* *室名*";
const ROOM: &str = "room rm space raum raume zimmer piece local locale locaux espace espacio estancia \
    habitacion ambiente stanza vano ruimte rum rom pomieszczenie помещени* *房间* *部屋* δωματιο χωρος";
const LABEL: &str = "description program* item label title accommodation activity element";
const AREA: &str = "area size footage *flache *flaeche grosse surface superficie oppervlak* opp areal \
    yta powierzchnia plocha nfa nia gfa gia nla площадь *面积* *面積* εμβαδον";
const TOTAL: &str = "total* tot subtotal sum gesamt* summe totaal extended итого";
const COUNT: &str = "quantity quantities qty qnty count amount copies instances anzahl anz menge stuck \
    quantite qte nombre nb cantidad quantita quantidade aantal antal ilosc liczba количество кол *数量* \
    no_of nr_of number_of num_of #_of how_many";
const PEOPLE: &str =
    "people person* occupan* staff seat headcount head user student pupil bed desk door window";
const NUMBER: &str = "id no nr num number *nummer numero code ref key # pos";
const NEIGHBOURS: &str = "adjacen* adj neighbo* near nearby next_to close_to beside proximity connect* \
    relation* *nachbar* angrenz* neben voisin* adyacen* adiacen* vecino* naast";
const DEPARTMENT: &str =
    "department dept dep abteilung departement departamento reparto dipartimento afdeling отдел";
const GROUP: &str =
    "zone group *gruppe cluster division *bereich service suite wing category section team";
const USE: &str = "use usage type typ function funktion nutzung* uso";

/// What a column of a schedule can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// The room's name.
    Name,
    /// The area of one room, or the least.
    Area,
    /// The most area of one room.
    MaxArea,
    /// The area of all the rooms of a row.
    TotalArea,
    /// How many rooms a row stands for.
    Count,
    /// The group that the room belongs to.
    Department,
    /// The names or ids of the rooms that it should be next to.
    Neighbours,
    /// What other rows call it.
    Id,
    /// The kind of room.
    Use,
    /// With the length, it stands in for an area.
    Width,
    /// With the width, it stands in for an area.
    Length,
    /// The unit of the row's area.
    Unit,
    /// Whether it needs a window.
    Window,
    /// The storey.
    Level,
}

impl Role {
    /// In the order in which they take their columns.
    const ALL: [(Role, &str); 14] = [
        (Role::Neighbours, "neighbours"),
        (Role::TotalArea, "total-area"),
        (Role::MaxArea, "max-area"),
        (Role::Area, "area"),
        (Role::Count, "count"),
        (Role::Name, "name"),
        (Role::Department, "department"),
        (Role::Id, "id"),
        (Role::Use, "use"),
        (Role::Width, "width"),
        (Role::Length, "length"),
        (Role::Unit, "unit"),
        (Role::Window, "window"),
        (Role::Level, "level"),
    ];

    pub(super) fn name(self) -> &'static str {
        Role::ALL.iter().find(|(role, _)| *role == self).map_or("", |(_, name)| name)
    }

    /// How well a column suits the role. The best of those that suit it at all is taken.
    fn rank(self, column: &Column) -> Option<i32> {
        let has = |patterns: &str| column.words.has(patterns);
        let point = |patterns: &str| i32::from(has(patterns));
        let is_area = (has(AREA) || area_unit(&column.heading).is_some())
            && !has("% percent* ratio factor cost price rate difference per_person")
            && !has(DEPARTMENT)
            && column.is_numeric;
        let is_grouping = has(DEPARTMENT) || has(GROUP);
        let is_text = !column.is_numeric && column.is_filled;
        let area_rank = 2 * point("required proposed target planned new soll*")
            + point("net* nsf nia nfa nasf each per unit min*")
            - 2 * point("gross brutto* gsf gfa existing current actual ist wall window glazing");
        match self {
            Role::Neighbours => (has(NEIGHBOURS) && !is_grouping && !has("not avoid")).then_some(0),
            Role::TotalArea => (is_area && has(TOTAL)
                || column.is_numeric && column.words.is_only(TOTAL))
            .then_some(area_rank + i32::from(is_area)),
            Role::MaxArea => (is_area && has("max* upper")).then_some(0),
            Role::Area => (is_area && !has(TOTAL)).then_some(area_rank),
            Role::Count if !column.is_numeric || has(PEOPLE) => None,
            Role::Count if has(COUNT) => Some(1),
            // `No.` counts rooms in some schedules and numbers them in others, where none repeats.
            Role::Count => (column.words.is_only("no nr num number # n room space unit")
                && column.looks_counted)
                .then_some(0),
            Role::Name if is_grouping || has(NEIGHBOURS) || has("level floor building project") => {
                None
            }
            Role::Name if has(NUMBER) && !has(NAME) => None,
            Role::Name if is_text => {
                let rank = 4 * point(NAME)
                    + 3 * point(ROOM)
                    + 2 * point(LABEL)
                    + point(USE)
                    + point("area");
                (rank > 0).then_some(rank - 2 * i32::from(has(USE) && rank > 1))
            }
            Role::Name => (column.is_filled && (has(NAME) || has(ROOM))).then_some(-1),
            Role::Department => (is_grouping
                && !has(NEIGHBOURS)
                && (is_text || !has(NUMBER) && !is_area && !has(AREA))
                && column.is_filled)
                .then_some(2 * point(DEPARTMENT) - point(NUMBER)),
            Role::Id => (has(NUMBER) && !is_grouping && !has(COUNT) && !has("level floor"))
                .then_some(point("id")),
            Role::Use => (has(USE) && is_text).then_some(0),
            Role::Width => {
                (has("width w breite largeur ancho") && column.is_numeric && !has("door"))
                    .then_some(0)
            }
            Role::Length => (has("length depth l d lange tiefe longueur largo")
                && column.is_numeric)
                .then_some(0),
            Role::Unit => (column.words.is_only("unit uom einheit unite area of measure")
                && is_text)
                .then_some(0),
            Role::Window => has("window daylight* natural_light tageslicht fenster").then_some(0),
            Role::Level => (column
                .words
                .is_only("level floor storey story geschoss etage niveau planta name no number")
                && !column.words.is_only("name no number"))
            .then_some(0),
        }
    }
}

impl FromStr for Role {
    type Err = String;

    fn from_str(text: &str) -> Result<Role, String> {
        let text = text.to_lowercase().replace("neighbors", "neighbours");
        let found = Role::ALL.iter().find(|(_, name)| *name == text);
        found.map(|&(role, _)| role).ok_or_else(|| {
            format!("a column can be the {}", Role::ALL.map(|(_, name)| name).join(", "))
        })
    }
}

pub(super) struct Column {
    pub(super) heading: String,
    pub(super) role: Option<Role>,
    words: Words,
    is_filled: bool,
    /// At least half of what it holds are numbers.
    is_numeric: bool,
    /// It holds whole numbers, and some more than once.
    looks_counted: bool,
}

impl Column {
    fn new(heading: String, position: usize, rows: &[Row]) -> Column {
        let cells: Vec<_> =
            rows.iter().take(SAMPLE_ROWS).filter_map(|row| row.cell(position)).collect();
        let numbers = cells.iter().filter(|cell| quantity::is_numeric(cell)).count();
        let mut whole: Vec<u8> = cells.iter().filter_map(|cell| cell.text.parse().ok()).collect();
        let count = whole.len();
        whole.sort_unstable();
        whole.dedup();
        Column {
            words: Words::of(&heading),
            heading,
            role: None,
            is_filled: !cells.is_empty(),
            is_numeric: numbers > 0 && 2 * numbers >= cells.len(),
            looks_counted: whole.len() < count && count == numbers,
        }
    }
}

/// The columns of a table, and the rows under their headings.
pub(super) struct Columns<'a> {
    pub(super) table: &'a Table,
    pub(super) all: Vec<Column>,
    /// `None` if the table has no headings.
    pub(super) heading_row: Option<&'a Row>,
    pub(super) rows: &'a [Row],
    /// Two columns that could each be the area.
    doubt: Option<[usize; 2]>,
}

impl<'a> Columns<'a> {
    /// The reading that gives the most columns a role, if any has names and areas.
    pub(super) fn find(table: &'a Table, named: &[(Role, String)]) -> Option<Columns<'a>> {
        let under = |index: usize| Columns::under(table, Some(index), named);
        let readings = (0..table.rows.len().min(HEADING_ROWS)).rev().filter_map(under);
        readings.max_by_key(Columns::known).or_else(|| Columns::under(table, None, named))
    }

    fn under(
        table: &'a Table,
        row: Option<usize>,
        named: &[(Role, String)],
    ) -> Option<Columns<'a>> {
        let heading_row = row.map(|index| &table.rows[index]);
        let rows = &table.rows[row.map_or(0, |index| index + 1)..];
        if heading_row.is_some_and(|row| {
            2 * row.filled().filter(|it| quantity::is_numeric(it)).count() >= row.filled().count()
        }) {
            return None;
        }
        let width = heading_row.or(rows.first())?.cells.len();
        let column = |position: usize| {
            let heading = heading_row.and_then(|row| row.cell(position));
            let words: Vec<_> = heading.iter().flat_map(|it| it.text.split_whitespace()).collect();
            Column::new(words.join(" "), position, rows)
        };
        let all = (0..width).map(column).collect();
        let mut columns = Columns { table, all, heading_row, rows, doubt: None };
        for (role, name) in named {
            let by_heading = columns
                .all
                .iter()
                .position(|it| !it.heading.is_empty() && it.words == Words::of(name));
            let position = by_heading.or_else(|| name.parse::<usize>().ok()?.checked_sub(1))?;
            columns.all.get_mut(position)?.role = Some(*role);
        }
        Role::ALL.iter().for_each(|&(role, _)| columns.assign(role));
        columns.assign_the_obvious();
        (columns.position(Role::Name).is_some() && columns.has_areas()).then_some(columns)
    }

    fn assign(&mut self, role: Role) {
        if self.position(role).is_some() {
            return;
        }
        let free = self.all.iter().enumerate().filter(|(_, column)| column.role.is_none());
        let mut ranked: Vec<_> = free.filter_map(|(at, it)| Some((-role.rank(it)?, at))).collect();
        ranked.sort_unstable();
        if let (Role::Area, [(best, first), (next, second), ..]) = (role, &ranked[..]) {
            // The same areas in two units leave no doubt.
            let [unit, other_unit] = [first, second].map(|&at| area_unit(&self.all[at].heading));
            self.doubt = (best == next && unit == other_unit).then_some([*first, *second]);
        }
        if let Some(&(_, position)) = ranked.first() {
            self.all[position].role = Some(role);
        }
    }

    /// Under headings in unknown words, the first column of text names the rooms. If that leaves
    /// just one column of numbers, those are their areas.
    fn assign_the_obvious(&mut self) {
        let free = |columns: &Columns, is_numeric: bool| -> Vec<usize> {
            let suits =
                |it: &Column| it.role.is_none() && it.is_filled && it.is_numeric == is_numeric;
            (0..columns.all.len()).filter(|&at| suits(&columns.all[at])).collect()
        };
        let names = free(self, false).first().copied().or(self.position(Role::Id));
        if let (None, Some(first)) = (self.position(Role::Name), names) {
            self.all[first].role = Some(Role::Name);
        }
        if let (false, &[only]) = (self.has_areas(), &free(self, true)[..])
            && !self.all[only].words.has(PEOPLE)
            && self.all.iter().filter(|it| it.is_filled).count() == 2
        {
            self.all[only].role = Some(Role::Area);
        }
    }

    fn has_areas(&self) -> bool {
        let has = |role| self.position(role).is_some();
        has(Role::Area)
            || has(Role::TotalArea)
            || has(Role::MaxArea)
            || has(Role::Width) && has(Role::Length)
    }

    /// How many columns have the role that their heading suggests.
    pub(super) fn known(&self) -> usize {
        self.all.iter().filter(|it| it.role.is_some_and(|role| role.rank(it).is_some())).count()
    }

    pub(super) fn position(&self, role: Role) -> Option<usize> {
        self.all.iter().position(|column| column.role == Some(role))
    }

    pub(super) fn label(&self, position: usize) -> String {
        match &*self.all[position].heading {
            "" => format!("column {}", position + 1),
            heading => format!("\"{heading}\""),
        }
    }

    pub(super) fn check_doubt(&self) -> Result<(), Refusal> {
        let Some([first, second]) = self.doubt.map(|both| both.map(|it| self.label(it))) else {
            return Ok(());
        };
        Err(Refusal::new(format!("both {first} and {second} could be the area"))
            .with(format!("Pick one, as in --column area={first}.")))
    }

    /// Which columns were taken for what, and which were not.
    pub(super) fn describe(&self) -> Vec<String> {
        let mut taken = Vec::new();
        let mut ignored = Vec::new();
        for (position, column) in self.all.iter().enumerate().filter(|(_, it)| it.is_filled) {
            match column.role {
                Some(role) => taken.push(format!("{} = {}", role.name(), self.label(position))),
                None => ignored.push(self.label(position)),
            }
        }
        let mut lines = vec![format!("columns taken: {}", taken.join(", "))];
        lines.extend(
            (!ignored.is_empty()).then(|| format!("columns not used: {}", ignored.join(", "))),
        );
        lines
    }
}

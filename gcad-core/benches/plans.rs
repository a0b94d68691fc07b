//! Solves the example briefs on one thread, and checks the office's figures, which take too long for a test.
//!
//! An argument picks the briefs whose names contain it. `cpsat/compare.py` compares with CP-SAT.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use gcad_core::check::check;
use gcad_core::plan::{Brief, Method, Solver, Wanted};
use gcad_core::program::Program;
use gcad_core::source::Disk;
use gcad_core::text::grouped;

const SMALL: [&str; 6] = ["pfefferkorn", "lauriere", "tong", "squares9", "maculet", "house"];
const ALL: Wanted = Wanted::Topologies(usize::MAX);

fn main() -> io::Result<()> {
    let filter = std::env::args().skip(1).find(|it| !it.starts_with('-')).unwrap_or_default();
    for name in SMALL.into_iter().filter(|name| name.contains(&filter)) {
        time(&format!("{name}, all topologies"), &load(name)?, ALL, 21);
    }
    if "check".contains(&filter) {
        time_check("check, 500 spaces in metres", "(units m)");
        time_check("check, 500 spaces in modules", "");
    }
    if "office".contains(&filter) {
        let office = load("office")?;
        let least = |solver: Solver| solver.found().next().map(|found| found.cost);
        assert_eq!(
            least(time("office, least corridor", &office, Wanted::Topologies(1), 1)),
            Some(16.0)
        );
        time("office, best 20", &office, Wanted::Topologies(20), 1);
        let walls = office
            .amended("(minimize (wall-length 1))")
            .map_err(|_| io::Error::other("bad weights"))?;
        assert_eq!(
            least(time("office, least wall", &walls, Wanted::Topologies(1), 1)),
            Some(149.0)
        );
        assert_eq!(time("office, all topologies", &office, ALL, 1).found().len(), 672_152);
        let layouts = time("office, all layouts", &office, Wanted::Layouts(usize::MAX), 1);
        assert_eq!(layouts.found().len(), 3_975_018);
    }
    Ok(())
}

fn load(name: &str) -> io::Result<Brief> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../examples/plans/{name}.gcad"));
    Brief::alone(&Program::load(&path, &Disk)?).ok_or_else(|| io::Error::other("not a brief"))
}

/// Prints the median time that the checker takes on a brief at the limit of spaces.
fn time_check(label: &str, units: &str) {
    let program = Program::from_text(&format!(
        "(plan p {units} (floor f (x 120) (y 60) (room a (count 499) (area 9 12) (min-side 2))
           (corridor hall)) (adjacent hall a))"
    ));
    let once = |_| {
        let start = Instant::now();
        assert!(check(&program).is_empty());
        start.elapsed()
    };
    let mut times: Vec<_> = (0..21).map(once).collect();
    times.sort();
    println!("{label:<45} {:>10.2} ms", 1e3 * times[times.len() / 2].as_secs_f64());
}

/// Prints the median time of so many searches, and returns the last.
fn time(label: &str, brief: &Brief, wanted: Wanted, repeats: usize) -> Solver {
    let mut seconds = Vec::new();
    loop {
        let start = Instant::now();
        let solver = Solver::new(Arc::new(brief.clone()), wanted, Method::Quickest).finish();
        seconds.push(start.elapsed().as_secs_f64());
        if seconds.len() == repeats {
            seconds.sort_by(f64::total_cmp);
            let listed = grouped(solver.found().len() as f64);
            let median = 1e3 * seconds[repeats / 2];
            println!("{label:<28} {listed:>9} listed {median:>10.2} ms");
            return solver;
        }
    }
}

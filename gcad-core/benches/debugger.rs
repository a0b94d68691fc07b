//! The time of a step and of a jump, and the memory, in traces of 100,000 steps.
//!
//! Each time covers the move and all that the screen asks for after it: the event with its regions and candidates,
//! the stack, the symbols and the design so far.

use std::hint::black_box;
use std::sync::Arc;
use std::time::{Duration, Instant};

use gcad_core::debug::{Motion, Timeline, Way};
use gcad_core::program::Program;

const MOVES: usize = 300;

const COUNTING: &str = include_str!("traces/counting.gcad");
const TILING: &str = include_str!("traces/tiling.gcad");

fn main() {
    for (name, text) in [("counting", COUNTING), ("tiling", TILING)] {
        let start = Instant::now();
        let mut timeline = Timeline::fresh(Arc::new(Program::from_text(text)));
        let last = timeline.last_step();
        println!(
            "{name}: {last} steps, {:?}, traced in {:.0?}",
            timeline.outcome(),
            start.elapsed()
        );
        assert!(last >= 100_000);
        for way in [Way::Forwards, Way::Backwards] {
            for motion in [Motion::Into, Motion::Over, Motion::Out, Motion::Choice] {
                // Late in the trace, where the state is largest.
                measure(&format!("{motion:?} {way:?}"), &mut timeline, |timeline, round| {
                    timeline.go_to(last - 1 - (round * 7_919) % (last / 10));
                    let start = Instant::now();
                    timeline.go(motion, way);
                    start
                });
            }
        }
        measure("Jump", &mut timeline, |timeline, round| {
            let start = Instant::now();
            timeline.go_to(round * 61_803 % (last + 1));
            start
        });
        println!("  peak memory so far: {}", peak_memory().unwrap_or("unknown".to_owned()));
    }
}

/// `act` makes one move, and returns when it began.
fn measure(name: &str, timeline: &mut Timeline, act: impl Fn(&mut Timeline, usize) -> Instant) {
    let mut times: Vec<Duration> = (0..MOVES)
        .map(|round| {
            let start = act(timeline, round);
            let moment = timeline.moment();
            let symbols = timeline.symbols(moment.stack.len().saturating_sub(1));
            black_box((moment, symbols, timeline.design(), timeline.marks(160)));
            start.elapsed()
        })
        .collect();
    times.sort();
    println!("  {name:<17} median {:>8.2?}  worst {:>8.2?}", times[MOVES / 2], times[MOVES - 1]);
}

fn peak_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kibibytes: f64 = line.trim().strip_suffix("kB")?.trim().parse().ok()?;
    Some(format!("{:.0} MB", kibibytes * 1024.0 / 1e6))
}

//! Times rivals in turn, and lays the results out as Markdown.

use std::fmt;
use std::hint::black_box;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

const FEWEST_ROUNDS: usize = 3;
const SHORTEST_SAMPLE_NS: f64 = 20_000.0;

/// Each group sets this.
pub static MILLISECONDS_PER_ROW: AtomicU64 = AtomicU64::new(0);
/// What `--only` gives.
pub static ONLY: OnceLock<Vec<String>> = OnceLock::new();

/// Whether `--only` lets a row run.
pub fn is_wanted(name: &str) -> bool {
    ONLY.get().is_none_or(|only| {
        only.is_empty() || only.iter().any(|text| format!("{name}$").contains(text))
    })
}

/// One engine's whole workload. It returns a count that all engines must agree on.
pub type Work<'a> = &'a dyn Fn() -> usize;

pub struct Table {
    pub title: &'static str,
    pub unit: &'static str,
    /// Kleene, the baseline, and any other peers.
    pub engines: &'static [&'static str],
    pub rows: Vec<Row>,
    /// Whether the rows are of one kind, so that a summary of them means something.
    pub is_summarised: bool,
}

pub struct Row {
    pub name: String,
    /// Each engine's cost in the table's unit. Empty if the row needs the corpus and there is none.
    pub costs: Vec<f64>,
}

impl Row {
    /// The best time of each engine over many interleaved rounds, in nanoseconds for each of
    /// `units`.
    pub fn race(name: &str, units: usize, engines: &[Work]) -> Self {
        Self::race_beside(name, units, engines, &[])
    }

    /// A race in which `others` count in their own way. One that does not run the row costs NaN.
    pub fn race_beside(
        name: &str,
        units: usize,
        agreeing: &[Work],
        others: &[Option<Work>],
    ) -> Self {
        let answers: Vec<usize> = agreeing.iter().map(|work| work()).collect();
        assert!(
            answers.iter().all(|answer| *answer == answers[0]),
            "the engines disagree on {name}: {answers:?}"
        );
        let engines: Vec<Option<Work>> =
            agreeing.iter().copied().map(Some).chain(others.iter().copied()).collect();
        let time_per_row = Duration::from_millis(MILLISECONDS_PER_ROW.load(Relaxed));
        let (mut best, begun, mut rounds) = (vec![f64::NAN; engines.len()], Instant::now(), 0);
        while rounds < FEWEST_ROUNDS || begun.elapsed() < time_per_row {
            for (work, best) in engines.iter().zip(&mut best) {
                // An engine that takes longer than the whole row may is timed once.
                let Some(work) =
                    work.filter(|_| best.is_nan() || *best < time_per_row.as_nanos() as f64)
                else {
                    continue;
                };
                // Brief work is repeated, so that reading the clock does not count.
                let (repeats, start) =
                    (((SHORTEST_SAMPLE_NS / *best) as usize).max(1), Instant::now());
                (0..repeats).for_each(|_| _ = black_box(work()));
                *best = best.min(start.elapsed().as_nanos() as f64 / repeats as f64);
            }
            rounds += 1;
        }
        Self { name: name.to_owned(), costs: best.iter().map(|time| time / units as f64).collect() }
    }

    pub fn ignored(name: &str) -> Self {
        Self { name: name.to_owned(), costs: Vec::new() }
    }

    /// Keeps only the least of the costs at `settings`, which are those of one peer.
    pub fn with_best_of(mut self, settings: Range<usize>) -> Self {
        let least = self.costs[settings.clone()].iter().copied().fold(f64::NAN, f64::min);
        self.costs.splice(settings, [least]);
        self
    }

    /// The baseline's cost over Kleene's.
    pub fn ratio(&self) -> Option<f64> {
        Some(self.costs.get(1)? / self.costs[0])
    }
}

/// The least of each cost over several passes.
pub fn best_of(passes: usize, run: fn() -> Vec<Table>) -> Vec<Table> {
    let mut best = run();
    for _ in 1..passes {
        let again = run().into_iter().flat_map(|table| table.rows).flat_map(|row| row.costs);
        let costs =
            best.iter_mut().flat_map(|table| &mut table.rows).flat_map(|row| &mut row.costs);
        costs.zip(again).for_each(|(best, again)| *best = best.min(again));
    }
    best
}

/// Three significant digits.
pub fn rounded(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 9.0) as usize;
    format!("{value:.decimals$}")
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "| {}, {} | {} | Ratio |", self.title, self.unit, self.engines.join(" | "))?;
        writeln!(f, "| --- |{}", " ---: |".repeat(self.engines.len() + 1))?;
        for row in &self.rows {
            let cost = |engine: usize| {
                row.costs
                    .get(engine)
                    .filter(|cost: &&f64| !cost.is_nan())
                    .map_or(String::new(), |&cost| rounded(cost))
            };
            let costs: Vec<String> = (0..self.engines.len()).map(cost).collect();
            let ratio = row
                .ratio()
                .map_or("ignored: set KLEENE_CORPUS".to_owned(), |ratio| rounded(ratio) + "×");
            writeln!(f, "| {} | {} | {ratio} |", row.name.replace('|', "\\|"), costs.join(" | "))?;
        }
        Ok(())
    }
}

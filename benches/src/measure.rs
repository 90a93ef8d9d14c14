//! Times rivals in turn, and lays the results out as Markdown.

use std::fmt;
use std::hint::black_box;
use std::time::{Duration, Instant};

const FEWEST_ROUNDS: usize = 3;
const TIME_PER_ROW: Duration = Duration::from_millis(500);

/// One engine's whole workload. It returns a count that all engines must agree on.
pub type Work<'a> = &'a dyn Fn() -> usize;

pub struct Table {
    pub title: &'static str,
    pub unit: &'static str,
    /// Kleene, the baseline, and any other peers.
    pub engines: &'static [&'static str],
    pub rows: Vec<Row>,
    /// Whether the rows are of one kind, so that their mean means something and they are charted.
    pub is_charted: bool,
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
        let answers: Vec<usize> = engines.iter().map(|work| work()).collect();
        assert!(
            answers.iter().all(|answer| *answer == answers[0]),
            "the engines disagree on {name}: {answers:?}"
        );
        let (mut best, begun, mut rounds) = (vec![Duration::MAX; engines.len()], Instant::now(), 0);
        while rounds < FEWEST_ROUNDS || begun.elapsed() < TIME_PER_ROW {
            for (work, best) in engines.iter().zip(&mut best) {
                let start = Instant::now();
                black_box(work());
                *best = start.elapsed().min(*best);
            }
            rounds += 1;
        }
        Self {
            name: name.to_owned(),
            costs: best.iter().map(|time| time.as_nanos() as f64 / units as f64).collect(),
        }
    }

    pub fn ignored(name: &str) -> Self {
        Self { name: name.to_owned(), costs: Vec::new() }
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
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 4.0) as usize;
    format!("{value:.decimals$}")
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "| {}, {} | {} | Ratio |", self.title, self.unit, self.engines.join(" | "))?;
        writeln!(f, "| --- |{}", " ---: |".repeat(self.engines.len() + 1))?;
        for row in &self.rows {
            let cost = |engine| row.costs.get(engine).map_or(String::new(), |&cost| rounded(cost));
            let costs: Vec<String> = (0..self.engines.len()).map(cost).collect();
            let ratio = row
                .ratio()
                .map_or("ignored: set KLEENE_CORPUS".to_owned(), |ratio| rounded(ratio) + "×");
            writeln!(f, "| {} | {} | {ratio} |", row.name.replace('|', "\\|"), costs.join(" | "))?;
        }
        let logs: Vec<f64> = self.rows.iter().filter_map(Row::ratio).map(f64::ln).collect();
        if self.is_charted && logs.len() > 2 {
            let mean = (logs.iter().sum::<f64>() / logs.len() as f64).exp();
            writeln!(
                f,
                "| Geometric mean |{} **{}×** |",
                "  |".repeat(self.engines.len()),
                rounded(mean)
            )?;
        }
        Ok(())
    }
}

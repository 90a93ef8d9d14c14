//! A line for each table and peer: the mean, the median and the worst of its ratios.

use crate::measure::{Row, Table, rounded};
use std::ops::Range;

const HEADER: &str = "| Work | Against | Rows | Mean | Median | Worst | Worst row |\n\
    | --- | --- | ---: | ---: | ---: | ---: | --- |\n";

pub fn summary(tables: &[Table]) -> String {
    let mut text = String::new();
    for table @ Table { engines, .. } in tables.iter().filter(|table| table.is_summarised) {
        let each = (1..engines.len()).map(|peer| (engines[peer], peer..peer + 1));
        let best = (engines.len() > 2).then_some(("the best of each row", 1..engines.len()));
        text.extend(each.chain(best).filter_map(|(name, peers)| line(table, name, peers)));
    }
    if text.is_empty() { text } else { HEADER.to_owned() + &text }
}

/// Over the rows that one of `peers` runs, if there are any.
fn line(table: &Table, name: &str, peers: Range<usize>) -> Option<String> {
    let ratio = |row: &Row| {
        let best = row.costs.get(peers.clone())?.iter().copied().reduce(f64::min)?;
        Some(best / row.costs[0]).filter(|ratio| !ratio.is_nan())
    };
    let mut rows =
        Vec::from_iter(table.rows.iter().filter_map(|row| Some((ratio(row)?, &row.name))));
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (&(worst, worst_row), count) = (rows.first()?, rows.len());
    let mean = (rows.iter().map(|row| row.0.ln()).sum::<f64>() / count as f64).exp();
    let median = (rows[(count - 1) / 2].0 + rows[count / 2].0) / 2.0;
    let [mean, median, worst] = [mean, median, worst].map(rounded);
    let (title, worst_row) = (table.title, worst_row.replace('|', "\\|"));
    Some(format!("| {title} | {name} | {count} | {mean}× | {median}× | {worst}× | {worst_row} |\n"))
}

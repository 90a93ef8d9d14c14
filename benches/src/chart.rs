//! The ratios as an SVG bar chart, on a logarithmic scale.

use crate::measure::{Table, rounded};

const WIDTH: f64 = 820.0;
const LINE: f64 = 19.0;
/// Where a ratio of 1 is, and how far a doubling takes a bar.
const ORIGIN: f64 = 420.0;
const DOUBLING: f64 = 62.0;

pub fn draw(tables: &[Table]) -> String {
    let x = |ratio: f64| (ORIGIN + DOUBLING * ratio.log2()).min(WIDTH - 50.0);
    let (mut marks, mut y) = (String::new(), 2.0 * LINE);
    for table in tables.iter().filter(|table| table.is_charted) {
        y += 1.4 * LINE;
        marks += &text(
            10.0,
            y,
            "font-weight='bold'",
            &format!("{}, against {}", table.title, table.engines[1]),
        );
        for (name, ratio) in table.rows.iter().filter_map(|row| Some((&row.name, row.ratio()?))) {
            y += LINE;
            let (left, width, colour) = (
                x(ratio).min(ORIGIN),
                (x(ratio) - ORIGIN).abs(),
                if ratio < 1.0 { "#c4541c" } else { "#2a6fb0" },
            );
            marks += &text(ORIGIN - DOUBLING, y, "text-anchor='end'", name);
            marks += &format!(
                "<rect x='{left:.1}' y='{:.1}' width='{width:.1}' height='13' fill='{colour}'/>\n",
                y - 11.0
            );
            marks += &text(left + width + 5.0, y, "", &(rounded(ratio) + "×"));
        }
    }
    let (height, mut grid) = (y + LINE, text(10.0, LINE, "", "How many times faster Kleene is"));
    for ratio in [1.0, 2.0, 4.0, 8.0, 16.0, 32.0] {
        let stroke = if ratio == 1.0 { "#555" } else { "#e2e2e2" };
        grid +=
            &format!("<path d='M{:.1} {:.1}V{y:.1}' stroke='{stroke}'/>\n", x(ratio), 2.4 * LINE);
        grid += &text(x(ratio), 2.0 * LINE, "text-anchor='middle'", &format!("{ratio}×"));
    }
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{height:.0}' font-family='sans-serif' font-size='12'>\n\
         <rect width='100%' height='100%' fill='white'/>\n{grid}{marks}</svg>\n"
    )
}

fn text(x: f64, y: f64, style: &str, content: &str) -> String {
    let escaped =
        content.replace('`', "").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    format!("<text x='{x:.1}' y='{y:.1}' {style}>{escaped}</text>\n")
}

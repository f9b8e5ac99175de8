//! An SVG plot of the largest entry so far against the pivots done.

use zsnf::Result;

use crate::runs::Case;

const CURVES: [(&str, &str); 5] = [
    ("integer:pivot=first,remainder=first", "#d55e00"),
    ("integer:pivot=min,remainder=first", "#e69f00"),
    ("kannan-bachem", "#cc79a7"),
    ("integer:pivot=min", "#009e73"),
    ("integer:pivot=markowitz1", "#0072b2"),
];

/// The plot ends at entries of 2^`OCTAVES` bits.
const OCTAVES: u32 = 10;
const LEFT: f64 = 60.0;
const BOTTOM: f64 = 370.0;
const WIDTH: f64 = 640.0;
const HEIGHT: f64 = 350.0;

/// `(pivots done, bits)` at each record size. A run that stops at `max-bits` says where that was.
fn records(case: &Case, strategy: &str) -> Result<Vec<(u64, u64)>> {
    let (separator, pivots) = (if strategy.contains(':') { ',' } else { ':' }, case.matrix.cols() as u64);
    let (mut points, mut bits) = (vec![(0, 1)], 1);
    while bits < 1 << OCTAVES {
        let run = case.run(&format!("{strategy}{separator}max-bits={}", bits + bits / 8))?;
        bits = run.max_entry().map_or(1, |entry| entry.bits()).min(1 << OCTAVES);
        let left = run.count("pivots_left");
        points.push((pivots - left.unwrap_or(0), bits));
        if left.is_none() {
            break;
        }
    }
    Ok(points)
}

pub fn entry_size_by_step(case: &Case) -> Result<String> {
    let pivots = case.matrix.cols() as u64;
    let x = |done: u64| LEFT + WIDTH * done as f64 / pivots as f64;
    let y = |bits: u64| BOTTOM - HEIGHT * (bits as f64).log2() / f64::from(OCTAVES);
    let text =
        |x: f64, y: f64, style: &str, words: &str| format!(r#"<text x="{x:.0}" y="{y:.0}" {style}>{words}</text>"#);
    let mut parts = vec![
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="720" height="420" font-family="sans-serif" font-size="13">"#
            .into(),
        r#"<rect width="720" height="420" fill="white"/>"#.into(),
        text(LEFT + WIDTH / 2.0, BOTTOM + 40.0, r#"text-anchor="middle""#, "pivots done"),
        text(
            -BOTTOM + HEIGHT / 2.0,
            16.0,
            r#"text-anchor="middle" transform="rotate(-90)""#,
            "bits of the largest entry so far",
        ),
    ];
    for bits in (0..=OCTAVES).map(|octave| 1 << octave) {
        let colour = if bits == 32 { "#777" } else { "#e4e4e4" };
        parts.push(format!(r#"<path d="M{LEFT} {:.0}h{WIDTH}" stroke="{colour}"/>"#, y(bits)));
        parts.push(text(LEFT - 6.0, y(bits) + 4.0, r#"text-anchor="end""#, &bits.to_string()));
    }
    for done in (0..=pivots).step_by(25) {
        parts.push(text(x(done), BOTTOM + 18.0, r#"text-anchor="middle""#, &done.to_string()));
    }
    for (row, (strategy, colour)) in (0..).zip(CURVES) {
        let steps = records(case, strategy)?.into_iter().map(|(done, bits)| format!("H{:.0}V{:.0}", x(done), y(bits)));
        let path: String = steps.collect();
        parts.push(format!(r#"<path d="M{LEFT} {BOTTOM}{path}" fill="none" stroke="{colour}" stroke-width="2"/>"#));
        parts.push(text(LEFT + 10.0, 36.0 + 17.5 * f64::from(row), &format!(r#"fill="{colour}""#), strategy));
    }
    Ok(parts.join("\n") + "\n</svg>\n")
}

//! Writes the generating cycles of `--cycles`, which can have hundreds of millions of terms.

use std::io::{self, Write as _};

use zsnf::{ChainComplex, HomologyGroup, Int};

use crate::Stdout;

#[derive(Clone, Copy)]
pub enum Notation {
    /// A line for each cycle, such as ` + [1, 2] - 3[2, 4]`.
    Text,
    /// Lists such as `[["1", [1, 2]], ["-3", [2, 4]]]`, with commas between them.
    Json,
}

impl Notation {
    /// What stands before a term's simplex.
    fn coefficient(self, value: &Int) -> String {
        let sign = if value.is_negative() { '-' } else { '+' };
        match self {
            Self::Text if value.abs() == Int::ONE => format!(" {sign} "),
            Self::Text => format!(" {sign} {}", value.abs()),
            Self::Json => format!("[\"{value}\", "),
        }
    }

    fn simplex(self, vertices: &[i64]) -> String {
        match self {
            Self::Text => format!("{vertices:?}"),
            Self::Json => format!("{vertices:?}]"),
        }
    }
}

/// The coefficients from minus this number up to it are formatted only once.
const SMALL: i64 = 256;

pub fn write(complex: &ChainComplex, group: &HomologyGroup, notation: Notation, out: &mut Stdout) -> io::Result<()> {
    let (opening, separator, closing) = match notation {
        Notation::Text => ("   ", "", "\n"),
        Notation::Json => ("[", ", ", "]"),
    };
    let small: Vec<String> = (-SMALL..=SMALL).map(|value| notation.coefficient(&value.into())).collect();
    let describe = |cell| notation.simplex(&complex.cell(group.degree(), cell).expect("a cycle lies on cells")).into();
    // A simplex may be in thousands of cycles.
    let mut simplices: Vec<Option<Box<str>>> = vec![None; complex.rank(group.degree())];
    for (number, terms) in (0..).map_while(|number| group.generator(number)).enumerate() {
        write!(out, "{}{opening}", if number == 0 { "" } else { separator })?;
        terms.enumerate().try_for_each(|(place, (cell, coefficient))| {
            if place > 0 {
                out.write_all(separator.as_bytes())?;
            }
            match coefficient.to_i64().filter(|value| (-SMALL..=SMALL).contains(value)) {
                Some(value) => out.write_all(small[(value + SMALL) as usize].as_bytes())?,
                None => out.write_all(notation.coefficient(&coefficient).as_bytes())?,
            }
            out.write_all(simplices[cell].get_or_insert_with(|| describe(cell)).as_bytes())
        })?;
        out.write_all(closing.as_bytes())?;
    }
    Ok(())
}

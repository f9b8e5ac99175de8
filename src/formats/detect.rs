//! Finds where the matrix starts, below any titles, and which format it is in.

use super::lexer::{Kind, Lexer, Place, Position, Token};
use super::limits::{MAX_CALLS, MAX_FILLER};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};

pub(super) enum Format {
    Sms,
    Market,
    /// Inside so many calls such as `matrix(`.
    Brackets {
        calls: usize,
    },
    Table,
}

/// A line that starts with so many numbers is a row, however it goes on.
const CLEARLY_A_ROW: usize = 8;
/// Functions that make a matrix from its rows and do nothing else to it.
const CONSTRUCTORS: [&str; 8] =
    ["matrix", "array", "asarray", "mat", "tensor", "matrixform", "immutablematrix", "fmpz_mat"];
const BANNER: &[u8] = b"%MatrixMarket";
/// Words that stand where a number is missing, and so are no sign of a title.
const MISSING_VALUES: [&str; 7] = ["na", "nan", "n/a", "inf", "null", "none", "fail"];

/// What a line above the matrix is made of.
#[derive(Clone, Copy, Default)]
struct Line {
    place: Place,
    cells: usize,
    words: usize,
    numbers: usize,
    /// Numbers in a row, at the end so far and at most.
    run: usize,
    longest_run: usize,
}

impl Line {
    fn count(&mut self, token: Token, text: &[u8]) {
        let is_text = token.kind == Kind::Text;
        let text = String::from_utf8_lossy(if is_text { &text[..text.len().min(64)] } else { b"0" });
        let missing = text.starts_with('#') || MISSING_VALUES.iter().any(|word| text.eq_ignore_ascii_case(word));
        let numeric = text.trim_start_matches(|c: char| !c.is_alphanumeric()).starts_with(char::is_numeric);
        self.cells += 1;
        if missing || numeric {
            (self.numbers, self.run) = (self.numbers + 1, self.run + 1);
            self.longest_run = self.longest_run.max(self.run);
        } else {
            self.words += usize::from(text.contains(char::is_alphabetic));
            self.run = 0;
        }
    }

    /// Whether skipping this line might drop a row of the matrix, with a label or a slip in it.
    fn may_be_a_row(&self, cols: usize) -> bool {
        self.longest_run >= cols.max(1)
            || self.cells == cols && 2 * self.numbers >= cols
            || self.numbers > 2 && 2 * self.numbers > self.cells
    }
}

/// The lines that were skipped.
#[derive(Default)]
pub(super) struct Titles {
    with_numbers: Vec<Line>,
    /// Cells in the last title, which may name the columns.
    pub names: usize,
}

impl Titles {
    fn add(&mut self, line: Line, control: &Control) -> Result<()> {
        if line.cells > 0 {
            self.names = line.cells;
        }
        if line.numbers > 0 {
            if self.with_numbers.len() == self.with_numbers.capacity() {
                control.reserve(size_of_val(&self.with_numbers[..]))?;
            }
            self.with_numbers.push(line);
        }
        Ok(())
    }

    /// Fails unless every title is clearly no row of a matrix of this width.
    pub fn check(&self, cols: usize) -> Result<()> {
        self.with_numbers.iter().find(|line| line.may_be_a_row(cols)).map_or(Ok(()), |line| {
            Err(line.place.error(
                "this line mixes numbers and words, so it may be a title or a row; \
                 put # before a title, or leave only the numbers of a row",
            ))
        })
    }

    fn no_matrix(&self) -> Error {
        match self.with_numbers.first() {
            Some(line) => line.place.error("no matrix found: this line mixes numbers and words, and no row follows"),
            None => Error::input("no matrix found: the file holds no numbers"),
        }
    }
}

/// What comes before an opening bracket, which tells `A = [` from the `[` of `Out[1]` or `Table [2]`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Before {
    /// The start of a line, `=`, a prompt, `return`, or a constructor's `(` or `(ZZ,`.
    Introduction,
    Constructor,
    Ring,
    Other,
}

fn introduces(text: &[u8], calls: usize) -> Before {
    let name = text.rsplit(|&byte| byte == b'.').next().unwrap_or(text);
    if CONSTRUCTORS.iter().any(|known| name.eq_ignore_ascii_case(known.as_bytes())) {
        Before::Constructor
    } else if calls > 0 && matches!(text, b"ZZ" | b"Integers") {
        Before::Ring
    } else if text == b"return" || text.ends_with(b":") || text.ends_with(b">") {
        Before::Introduction
    } else {
        Before::Other
    }
}

/// Leaves the lexer where the format's parser starts.
pub(super) fn format(lexer: &mut Lexer) -> Result<(Format, Titles)> {
    let (mut titles, mut calls) = (Titles::default(), 0);
    loop {
        let (found, start) = match scan_line(lexer, &mut calls)? {
            Scan::Matrix(format, start) => (format, start),
            Scan::Title(line, last) => {
                titles.add(line, lexer.control)?;
                if last {
                    return Err(titles.no_matrix());
                }
                continue;
            }
        };
        lexer.rewind(start);
        return Ok((found, titles));
    }
}

enum Scan {
    Matrix(Format, Position),
    /// With whether the file ends there.
    Title(Line, bool),
}

/// `calls` counts the constructors that are open, on this line or those before.
fn scan_line(lexer: &mut Lexer, calls: &mut usize) -> Result<Scan> {
    let (start, mut line, mut before) = (lexer.keep_from_here(), Line::default(), Before::Introduction);
    let (mut marks, mut ends_in_letter) = (0, false);
    loop {
        let position = lexer.position();
        let token = lexer.next()?;
        if position.offset > MAX_FILLER {
            let cause = format!("past the limit of {} MiB of text before the matrix", MAX_FILLER >> 20);
            return Err(token.place.error_of(ErrorKind::SizeLimit, cause));
        }
        if line.cells + marks == 0 {
            line.place = token.place;
        }
        before = match token.kind {
            Kind::Banner => return Ok(Scan::Matrix(Format::Market, lexer.position())),
            Kind::LineEnd | Kind::End => {
                if before != Before::Introduction {
                    *calls = 0;
                }
                // `Out[1]=` and `%1 =` name the matrix below; their numbers are not data.
                let is_label = before == Before::Introduction && line.numbers == 1;
                return Ok(if (line.cells, line.numbers, marks) == (3, 2, 0) && ends_in_letter {
                    Scan::Matrix(Format::Sms, start)
                } else if line.numbers > 0 && line.words == 0 && !is_label {
                    Scan::Matrix(Format::Table, start)
                } else {
                    let title = if is_label { Line::default() } else { line };
                    Scan::Title(title, token.kind == Kind::End)
                });
            }
            Kind::Small(_) | Kind::Text => {
                line.count(token, lexer.text());
                if line.words == 0 && line.numbers == CLEARLY_A_ROW {
                    return Ok(Scan::Matrix(Format::Table, start));
                }
                let text = if token.kind == Kind::Text { lexer.text() } else { b"" };
                if text.windows(BANNER.len()).any(|part| part.eq_ignore_ascii_case(BANNER)) {
                    return Err(token.place.error("stray characters before the Matrix Market banner"));
                }
                ends_in_letter = matches!(text, [letter] if letter.is_ascii_alphabetic());
                introduces(text, *calls)
            }
            Kind::Mark(mark) => {
                marks += 1;
                match (mark, before) {
                    (b'[' | b'{', Before::Introduction) => {
                        return Ok(Scan::Matrix(Format::Brackets { calls: *calls }, position));
                    }
                    (b'(', Before::Constructor) if *calls == MAX_CALLS => {
                        let cause = format!("past the limit of {MAX_CALLS} nested calls");
                        return Err(token.place.error_of(ErrorKind::SizeLimit, cause));
                    }
                    (b'(', Before::Constructor) => {
                        *calls += 1;
                        Before::Introduction
                    }
                    (b'=', _) | (b',', Before::Ring) => Before::Introduction,
                    _ => Before::Other,
                }
            }
        };
    }
}

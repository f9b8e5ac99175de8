//! Matrices in brackets: `[[1, 2], [3, 4]]`, `{{1, 2}, {3, 4}}`, `[1, 2; 3, 4]`, and `[1 2]` above `[3 4]`.

use super::builder::Rows;
use super::lexer::{Kind, Lexer, Token};
use super::number::{EMPTY_CELL, Notation};
use super::table::Separator;
use crate::error::Result;
use crate::matrix::Matrix;

/// The bracket that closes `token`, if that opens a list.
fn closer(token: Token) -> Option<u8> {
    match token.kind {
        Kind::Mark(b'[') => Some(b']'),
        Kind::Mark(b'{') => Some(b'}'),
        Kind::Mark(b'(') => Some(b')'),
        _ => None,
    }
}

struct Parser<'l, 'a, 'c> {
    lexer: &'l mut Lexer<'a, 'c>,
    /// The first token not yet used.
    token: Token,
    rows: Rows,
    separator: Separator,
}

/// Reads from the first bracket, which stands inside so many `calls`.
pub(super) fn read(lexer: &mut Lexer, calls: usize) -> Result<Matrix> {
    let token = lexer.next()?;
    let mut parser = Parser { lexer, token, rows: Rows::default(), separator: Separator::default() };
    let close = parser.open()?;
    if closer(parser.token).is_some() {
        parser.list_of_rows(close)?;
    } else {
        parser.printed_rows(token, close)?;
    }
    parser.ending(calls)?;
    Ok(parser.rows.into_matrix())
}

impl Parser<'_, '_, '_> {
    fn advance(&mut self) -> Result<()> {
        self.token = self.lexer.next_on_any_line()?;
        Ok(())
    }

    /// Passes `mark` if it comes next.
    #[inline]
    fn take(&mut self, mark: u8) -> Result<bool> {
        let found = self.token.kind == Kind::Mark(mark);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn expect(&mut self, mark: u8) -> Result<()> {
        if self.take(mark)? {
            Ok(())
        } else {
            Err(self.lexer.unexpected(self.token, &format!("`{}`", char::from(mark))))
        }
    }

    /// Passes an opening bracket, and returns the one that will close it.
    fn open(&mut self) -> Result<u8> {
        if self.token.kind == Kind::Text {
            // Its own refusal says more, as for NumPy's `...`.
            self.lexer.value(self.token, Notation::Unknown)?;
        }
        let close = closer(self.token).ok_or_else(|| self.lexer.unexpected(self.token, "a row in brackets"))?;
        self.advance()?;
        Ok(close)
    }

    /// Reads one row's cells, up to what ends it. Returns whether a line break alone parted two of them.
    fn cells(&mut self) -> Result<bool> {
        let (mut mark, mut wrapped, mut line) = (b' ', false, 0);
        while self.token.is_cell() {
            let mut cell = self.token;
            let value = self.lexer.value(cell, Notation::Unknown)?;
            if self.rows.filled > 0 {
                cell.blanks += u32::from(cell.place.line > line);
                self.separator.check(mark, cell)?;
                wrapped |= mark == b' ' && cell.place.line > line;
            }
            self.rows.push(value, cell.place, self.lexer.control)?;
            line = self.lexer.line();
            self.advance()?;
            mark = if self.take(b',')? { b',' } else { b' ' };
        }
        if self.token.kind == Kind::Mark(b',') {
            return Err(self.token.place.error(EMPTY_CELL));
        } else if closer(self.token).is_some() {
            return Err(self.token.place.error("brackets nested too deep: a matrix is a list of rows of numbers"));
        }
        Ok(wrapped)
    }

    /// Ends a row at its closing bracket.
    fn close_row(&mut self, close: u8) -> Result<()> {
        let place = self.token.place;
        self.expect(close)?;
        self.rows.end_row(place)
    }

    /// `[1, 2], [3, 4]]`; NumPy and fplll leave out the commas.
    fn list_of_rows(&mut self, close: u8) -> Result<()> {
        while !self.take(close)? {
            let close = self.open()?;
            self.cells()?;
            self.close_row(close)?;
            self.take(b',')?;
        }
        Ok(())
    }

    /// What follows `first` when it holds numbers: rows parted by semicolons, or one row with others below.
    fn printed_rows(&mut self, first: Token, close: u8) -> Result<()> {
        let wrapped = self.cells()?;
        if self.rows.filled == 0 {
            // `[]` and PARI's `[;]` have no rows.
            self.take(b';')?;
            return self.expect(close);
        }
        if self.token.kind == Kind::Mark(b';') {
            while self.token.kind == Kind::Mark(b';') {
                self.rows.end_row(self.token.place)?;
                self.advance()?;
                self.cells()?;
            }
            return if self.rows.filled == 0 { self.expect(close) } else { self.close_row(close) };
        }
        loop {
            let line = self.token.place.line;
            self.close_row(close)?;
            let comma = self.take(b',')?;
            if self.token.kind != first.kind {
                break;
            } else if !comma && self.token.place.line == line {
                return Err(self.token.place.error("a second bracket on this line; give one matrix, one row a line"));
            }
            self.advance()?;
            self.cells()?;
        }
        if wrapped && self.rows.count == 1 {
            return Err(first
                .place
                .error("these lines may be one row or several; end each row with `;` or bracket it"));
        }
        Ok(())
    }

    /// The rest of the file: the ends of the calls, with options such as `dtype=int64`, and semicolons.
    fn ending(&mut self, calls: usize) -> Result<()> {
        for _ in 0..calls {
            self.take(b',')?;
            while self.token.kind == Kind::Text && matches!(self.lexer.text(), b"dtype" | b"sparse") {
                self.advance()?;
                self.expect(b'=')?;
                if self.token.kind == Kind::Text {
                    self.advance()?;
                }
                self.take(b',')?;
            }
            self.expect(b')')?;
        }
        while self.take(b';')? {}
        match self.token.kind {
            Kind::End => Ok(()),
            _ => Err(self.lexer.unexpected(self.token, "nothing after the matrix")),
        }
    }
}

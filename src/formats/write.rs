//! Writing SMS, to a stream or to a file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use flate2::Compression;
use flate2::write::GzEncoder;

use super::in_file;
use crate::error::{Error, ErrorKind, Result};
use crate::matrix::Matrix;

impl Matrix {
    /// Writes the matrix as SMS: a line `rows cols M`, a line `i j value` for each nonzero entry,
    /// counted from 1, and `0 0 0`.
    pub fn write_sms(&self, mut output: impl Write) -> Result<()> {
        write_sms(self, &mut output).map_err(cannot_write)
    }

    /// Writes the matrix as SMS to a file, gzipped if its name ends in `.gz`. After a failure the
    /// path holds what it held before. A pipe or a device is written to directly.
    pub fn write_file(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let written = replace(path, |mut file| {
            if path.extension().is_some_and(|extension| extension == "gz") {
                let mut encoder = GzEncoder::new(file, Compression::fast());
                write_sms(self, &mut encoder)?;
                encoder.try_finish()
            } else {
                write_sms(self, &mut file)
            }
        });
        written.map_err(|error| in_file(path, &cannot_write(error)))
    }
}

fn cannot_write(error: io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("cannot write: {error}"))
}

fn write_sms(matrix: &Matrix, output: &mut dyn Write) -> io::Result<()> {
    let mut output = BufWriter::with_capacity(1 << 16, output);
    writeln!(output, "{} {} M", matrix.rows(), matrix.cols())?;
    for (row, col, value) in matrix.entries() {
        writeln!(output, "{} {} {value}", row + 1, col + 1)?;
    }
    writeln!(output, "0 0 0")?;
    output.flush()
}

/// Fills a new file beside `path`, and renames it over `path` once it is on the disk.
fn replace(path: &Path, fill: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if let Some(existing) = &existing {
        // Opening also refuses a file that the user may not write to, which a rename would replace.
        let file = File::options().append(true).open(path)?;
        if !existing.is_file() || path.starts_with("/dev/fd") || path.parent() == Some(Path::new("/dev")) {
            return fill(&file);
        }
    }
    // A symbolic link keeps pointing at the file.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let (draft, file) = create_beside(&target)?;
    let result = existing
        .map_or(Ok(()), |existing| file.set_permissions(existing.permissions()))
        .and_then(|()| fill(&file))
        .and_then(|()| file.sync_data())
        .and_then(|()| fs::rename(&draft, &target));
    if result.is_err() {
        // The first error is the one to report.
        let _ = fs::remove_file(&draft);
    }
    result
}

fn create_beside(target: &Path) -> io::Result<(PathBuf, File)> {
    static DRAFTS: AtomicU64 = AtomicU64::new(0);
    loop {
        let draft = target.with_file_name(format!(".zsnf-{}-{}.tmp", std::process::id(), DRAFTS.fetch_add(1, Relaxed)));
        match File::create_new(&draft) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => return created.map(|file| (draft, file)),
        }
    }
}

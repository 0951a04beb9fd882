//! From a file to a matrix: bytes, then a sheet of cells, then its header, then its rows.

#[cfg(feature = "workbooks")]
mod archive;
mod body;
mod header;
mod marks;
#[cfg(feature = "workbooks")]
mod old_excel;
mod sheet;
mod text;
#[cfg(feature = "workbooks")]
mod workbook;

use crate::{Error, Matrix, Name, Warning, limits};
use sheet::Sheet;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

const ZIP: &[u8] = b"PK\x03\x04";
const OLD_EXCEL: &[u8] = b"\xD0\xCF\x11\xE0";

impl Matrix {
    /// Reads a CSV or TSV file or, with the feature `workbooks`, an Excel or ODS file. The content
    /// decides which it is. Of a workbook it takes the first visible sheet with a matrix.
    ///
    /// # Errors
    /// If the file cannot be read, is too large, or holds an unknown mark or a duplicate name.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        read(path.as_ref(), None).map_err(|error| error.in_file(path.as_ref()))
    }

    /// Reads the sheet of a workbook that has this name.
    ///
    /// # Errors
    /// As [`Matrix::read`], and if there is no such sheet.
    pub fn read_sheet(path: impl AsRef<Path>, sheet: &str) -> Result<Self, Error> {
        read(path.as_ref(), Some(sheet)).map_err(|error| error.in_file(path.as_ref()))
    }

    /// Reads the text of a CSV or TSV file.
    ///
    /// # Errors
    /// As [`Matrix::read`].
    pub fn parse(text: &str) -> Result<Self, Error> {
        from_text(text.as_bytes())
    }

    /// Makes a matrix of rows of cells, laid out as in a file.
    ///
    /// ```
    /// let rows = [["Object", "Attribute", "Wait"], ["Queue", "length", "x"]];
    /// assert_eq!(devs_opi::Matrix::from_rows(rows)?.indices()[0].short(), "Wait");
    /// # Ok::<(), devs_opi::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Matrix::read`].
    pub fn from_rows(
        rows: impl IntoIterator<Item: IntoIterator<Item: AsRef<str>>>,
    ) -> Result<Self, Error> {
        let mut sheet = Sheet::default();
        for (row, cells) in rows.into_iter().enumerate() {
            for (column, text) in cells.into_iter().enumerate() {
                sheet.push(row, column, text.as_ref())?;
            }
        }
        body::read(&sheet)
    }
}

fn read(path: &Path, sheet: Option<&str>) -> Result<Matrix, Error> {
    let bytes = bytes(path).map_err(Error::new)?;
    if bytes.starts_with(ZIP) || bytes.starts_with(OLD_EXCEL) {
        #[cfg(feature = "workbooks")]
        return workbook::read(&bytes, sheet);
        #[cfg(not(feature = "workbooks"))]
        return Err(Error::new(
            "this is a workbook: turn on the feature `workbooks` of devs-opi, or save it as CSV",
        ));
    }
    match sheet {
        Some(name) => Err(Error::new(format!(
            "this is text, so it has no sheet `{name}`"
        ))),
        None => from_text(&bytes),
    }
}

fn from_text(bytes: &[u8]) -> Result<Matrix, Error> {
    let text = devs_text::decode(bytes).map_err(Error::new)?;
    let mut matrix = body::read(&text::sheet(&text)?)?;
    if str::from_utf8(bytes).is_err() && !bytes.contains(&0) {
        let names = matrix
            .objects
            .iter()
            .chain(&matrix.indices)
            .map(Name::to_string);
        let attributes = matrix.rows.iter().map(|row| row.attribute.clone());
        let garbled = names.chain(attributes).find(|name| looks_garbled(name));
        matrix.warnings.extend(garbled.map(Warning::CodePage));
    }
    Ok(matrix)
}

/// Western words seldom have three accented letters in a row; other code pages give little else.
fn looks_garbled(name: &str) -> bool {
    let mut runs = name.split(|c: char| c.is_ascii());
    runs.any(|run| run.chars().count() >= 3)
}

fn bytes(path: &Path) -> io::Result<Vec<u8>> {
    let (file, mut bytes) = (File::open(path)?, Vec::new());
    let fits = file.metadata()?.len() <= limits::FILE_BYTES
        && file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes)? as u64 <= limits::FILE_BYTES;
    let limit = limits::FILE_BYTES >> 20;
    let refusal = || io::Error::other(format!("the file is larger than the limit of {limit} MiB"));
    fits.then_some(bytes).ok_or_else(refusal)
}

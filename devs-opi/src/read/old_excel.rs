//! Measures an `.xls` workbook before it is read. calamine makes room for every sheet's whole
//! rectangle of cells on opening one, so a few stray cells can take gigabytes.

use super::archive::damaged;
use crate::{Error, limits};
use calamine::{Xls, XlsOptions};
use std::io::{Cursor, Read};

/// The records that begin and end a sheet, or a chart in one.
const BEGIN: u16 = 0x0809;
const END: u16 = 0x000A;
/// The records of filled cells, which all start with a row and a column.
const CELLS: [u16; 8] = [0x06, RUN, 0xD6, 0xFD, 0x0203, 0x0204, 0x0205, 0x027E];
/// Several numbers in a row. It ends with its last column.
const RUN: u16 = 0xBD;

pub(super) fn open(bytes: &[u8]) -> Result<Xls<Cursor<&[u8]>>, Error> {
    let (cells, limit) = (records(bytes).map_or(0, |it| span(&it)), limits::XLS_CELLS);
    if cells > limit {
        return Err(Error::new(format!(
            "the sheets span {cells} cells, more than the limit of {limit}: look for stray cells \
             far from the matrix, or save it as .xlsx"
        )));
    }
    // This bounds a file that could not be measured. calamine counts formulas twice.
    let mut options = XlsOptions::default();
    options.max_cells = 2 * limit;
    Xls::new_with_options(Cursor::new(bytes), options).map_err(damaged)
}

fn records(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).ok()?;
    let name = ["Workbook", "Book"]
        .into_iter()
        .find(|name| file.is_stream(name))?;
    let (stream, mut records) = (file.open_stream(name).ok()?, Vec::new());
    let read = stream.take(limits::FILE_BYTES).read_to_end(&mut records);
    read.ok().map(|_| records)
}

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// The cells in the rectangles around the filled cells of all sheets.
fn span(mut records: &[u8]) -> usize {
    let (mut total, mut depth) = (0_usize, 0_usize);
    let mut corners: Option<[u16; 4]> = None;
    while let (Some(kind), Some(length)) = (word(records, 0), word(records, 2))
        && let Some((data, rest)) = records[4..].split_at_checked(length.into())
    {
        records = rest;
        match kind {
            BEGIN => depth += 1,
            END => depth = depth.saturating_sub(1),
            _ if depth == 1 && CELLS.contains(&kind) => {
                let (Some(row), Some(first)) = (word(data, 0), word(data, 2)) else {
                    continue;
                };
                let last = word(data, data.len() - 2).filter(|_| kind == RUN);
                let last = last.unwrap_or(first).max(first);
                let [top, bottom, left, right] = corners.unwrap_or([row, row, first, last]);
                corners = Some([
                    top.min(row),
                    bottom.max(row),
                    left.min(first),
                    right.max(last),
                ]);
            }
            _ => {}
        }
        if let Some([top, bottom, left, right]) = corners.take_if(|_| depth == 0) {
            let (height, width) = (usize::from(bottom - top) + 1, usize::from(right - left) + 1);
            total = total.saturating_add(height.saturating_mul(width));
        }
    }
    total
}

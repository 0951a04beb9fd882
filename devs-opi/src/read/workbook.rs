//! Excel and ODS.

use super::archive::{self, damaged};
use super::header::Table;
use super::sheet::Sheet;
use super::{ZIP, body, old_excel};
use crate::name::tidy;
use crate::{Error, Matrix, Warning};
use calamine::{Data, Reader, SheetType, SheetVisible, Sheets};
use std::io::Cursor;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

pub(super) fn read(bytes: &[u8], wanted: Option<&str>) -> Result<Matrix, Error> {
    if bytes.starts_with(ZIP) {
        archive::check(bytes)?;
    }
    let read = || {
        let workbook = &mut if bytes.starts_with(ZIP) {
            calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(damaged)?
        } else {
            Sheets::Xls(old_excel::open(bytes)?)
        };
        match wanted {
            Some(wanted) => named(workbook, wanted),
            None => first(workbook),
        }
    };
    // calamine indexes by what the file says, which a damaged file can make too large.
    std::panic::catch_unwind(read).unwrap_or_else(|_| Err(damaged("its parts do not fit together")))
}

fn named(workbook: &mut Workbook<'_>, wanted: &str) -> Result<Matrix, Error> {
    let names = workbook.sheet_names();
    let is_wanted = |name: &&String| name.to_lowercase() == wanted.to_lowercase();
    let Some(name) = names.iter().find(is_wanted) else {
        let known: Vec<&str> = names.iter().map(String::as_str).collect();
        return Err(Error::unknown("sheet", wanted, &known));
    };
    let matrix = cells(workbook, name).and_then(|sheet| body::read(&sheet));
    matrix.map_err(|error| error.in_sheet(&tidy(name)))
}

/// Reads the first visible sheet with the heading `Object`, or else the first with any header.
fn first(workbook: &mut Workbook<'_>) -> Result<Matrix, Error> {
    let mut listed = workbook.sheets_metadata().to_vec();
    listed.retain(|each| each.typ == SheetType::WorkSheet && each.visible == SheetVisible::Visible);
    let mut best: Option<(Fit, String, Result<Sheet, Error>)> = None;
    let mut second = None;
    for each in listed {
        let sheet = cells(workbook, &each.name);
        let (fit, name) = (
            sheet.as_ref().map_or(Fit::Unreadable, fit),
            tidy(&each.name),
        );
        match &best {
            Some((better, ..)) if fit < *better => {}
            Some((equal, ..)) if fit == *equal => second = second.or(Some(name)),
            _ => (best, second) = (Some((fit, name, sheet)), None),
        }
    }
    let (_, name, sheet) = best.ok_or_else(|| Error::new("the workbook has no visible sheet"))?;
    let matrix = sheet.and_then(|sheet| body::read(&sheet));
    let mut matrix = matrix.map_err(|error| error.in_sheet(&name))?;
    let warning = second.map(|other| Warning::SecondSheet(name, other));
    matrix.warnings.extend(warning);
    Ok(matrix)
}

/// How likely a sheet is to be the matrix.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Fit {
    Empty,
    NoHeader,
    Header,
    Unreadable,
    Labelled,
}

fn fit(sheet: &Sheet) -> Fit {
    let rows = &sheet.rows();
    let table = Table { sheet, rows };
    match table.header() {
        _ if rows.is_empty() => Fit::Empty,
        Err(_) => Fit::NoHeader,
        Ok(_) if table.labelled().is_some() => Fit::Labelled,
        Ok(_) => Fit::Header,
    }
}

/// The newer Excel formats are streamed, so that a cell far from the others costs no memory.
fn cells(workbook: &mut Workbook<'_>, name: &str) -> Result<Sheet, Error> {
    let mut sheet = Sheet::default();
    let mut push = |(row, column): (u32, u32), value: &Data| match value {
        Data::String(text) => sheet.push(row as usize, column as usize, text),
        other => sheet.push(row as usize, column as usize, &other.to_string()),
    };
    match workbook {
        Sheets::Xlsx(workbook) => {
            let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
            while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
                let value = Data::from(cell.value);
                if cell.formula.is_some() && value == Data::Empty {
                    let cause = "this formula has no stored result: open the workbook and save it";
                    return Err(Error::at(cell.pos.0 as usize, cell.pos.1 as usize, cause));
                }
                push(cell.pos, &value)?;
            }
        }
        Sheets::Xlsb(workbook) => {
            let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
            while let Some(cell) = cells.next_cell().map_err(damaged)? {
                push(cell.get_position(), &cell.get_value().clone().into())?;
            }
        }
        _ => {
            let range = workbook.worksheet_range(name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                push((top + row as u32, left + column as u32), value)?;
            }
        }
    }
    Ok(sheet)
}

//! Files as people keep them.

use crate::{BANK, bank_matrix, fixture, objects};
use devs_opi::{Error, Matrix, Warning};

fn read(bytes: impl AsRef<[u8]>) -> Result<Matrix, Error> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    Matrix::read(&file)
}

/// The bank with each cell rewritten.
fn rewritten(cell: impl Fn(usize, usize, &str) -> String) -> String {
    let row = |(row, line): (usize, &str)| {
        let cells = line
            .split(',')
            .enumerate()
            .map(|(column, text)| cell(row, column, text));
        cells.collect::<Vec<_>>().join(",") + "\n"
    };
    BANK.lines().enumerate().map(row).collect()
}

#[test]
fn every_way_of_marking_gives_the_same_matrix() {
    let marks = [
        "O",
        "x",
        "X",
        "1",
        "1.0",
        "yes",
        "Yes",
        "true",
        "TRUE",
        "✓",
        "✔\u{FE0F}",
        "☑",
        " o ",
    ];
    let blanks = ["0", "no", "NO", "false", "False", "-", "–", " ", "\u{A0}"];
    for (mark, blank) in marks.into_iter().zip(blanks.into_iter().cycle()) {
        let text = rewritten(|_, column, cell| match cell {
            "o" => mark.into(),
            "" if column > 1 => blank.into(),
            _ => cell.into(),
        });
        assert_eq!(
            Matrix::parse(&text),
            Ok(bank_matrix()),
            "{mark} and {blank}"
        );
    }
}

#[test]
fn every_layout_gives_the_same_matrix() {
    let unlabelled = BANK.replace("Object,Attribute", ",");
    let first = |row: usize, head: &str, rest: &str| if row == 0 { head } else { rest }.to_owned();
    let layouts = [
        BANK.replace(',', ";"),
        BANK.replace(',', "\t"),
        BANK.replace('\n', "\r\n"),
        BANK.replace('\n', "\n\n,,,,,,\n"),
        BANK.replace(',', ",,"),
        format!("sep=;\n{}", BANK.replace(',', ";")),
        format!(
            "Bank, second draft\nVersion;1\n\n{}",
            BANK.replace(',', ";")
        ),
        format!("Object,the bank\n{BANK}"),
        format!("Figure 7\nVersion,1\n{unlabelled}"),
        format!("Object,Attribute,Performance index\n{unlabelled}"),
        format!(",,Performance index\n{BANK}"),
        BANK.replace("Object,Attribute", "OBJECTS,attributes"),
        BANK.replace("Object,Attribute", "Objekt,Merkmal"),
        unlabelled,
        rewritten(|_, _, cell| format!(" \"{cell}\"")),
        rewritten(|_, column, cell| format!("{}{cell}", if column == 0 { ",," } else { "" })),
        rewritten(|row, column, cell| match column {
            0 => format!("{},{cell}", first(row, "No.", "7")),
            6 => format!("{cell},{}", first(row, "Notes", "ask Kim")),
            _ => cell.into(),
        }),
        rewritten(|row, column, cell| match (column, cell) {
            (0, "") => BANK
                .lines()
                .nth(row - 1)
                .unwrap()
                .split(',')
                .next()
                .unwrap()
                .into(),
            _ => cell.into(),
        }),
    ];
    for text in layouts {
        assert_eq!(Matrix::parse(&text), Ok(bank_matrix()), "{text}");
    }
}

#[test]
fn every_encoding_gives_the_same_matrix() {
    let text = "Object;Attribute;Débit\nCafé;größe;x\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{text}")
            .encode_utf16()
            .flat_map(bytes)
            .collect()
    };
    let files: [Vec<u8>; 4] = [
        format!("\u{FEFF}{text}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        text.chars().map(|c| c as u8).collect(),
    ];
    for bytes in files {
        let matrix = read(bytes).unwrap();
        assert_eq!(
            matrix.assemble(["Débit"]).unwrap().to_string(),
            "  Café: größe\n"
        );
        assert_eq!(matrix.warnings(), []);
    }
    let cyrillic = read(b"Object,A\n\xC1\xE0\xED\xEA,x").unwrap();
    assert_eq!(cyrillic.warnings(), [Warning::CodePage("Áàíê".into())]);
}

#[test]
fn a_mistake_gives_its_row_and_column() {
    let long = format!("{},a,o", "n".repeat(1001));
    let cases = [
        ("Q,a,o,maybe", (4, 4), "(D4): unknown mark `maybe`"),
        ("Q,\"a\nb\",o\n\nR,a,2", (6, 3), "unknown mark `2`"),
        (
            "Q,a,o\nR,a,o\nQ,b,o",
            (6, 1),
            "duplicate object `Q`: it is already in row 4",
        ),
        (
            "Queue (Q),a,o\nQuay (Q),a,o",
            (5, 1),
            "duplicate object `Q`",
        ),
        ("Q,,o\nQ,,,o", (5, 1), "duplicate object `Q`"),
        ("Q,a,o\n,a,,o", (5, 2), "duplicate attribute `a`"),
        (",a,o", (4, 2), "no object is named"),
        ("Q,a,o\n,,,o", (5, 4), "names no object and no attribute"),
        ("Q,a,o,,o", (4, 5), "names no index"),
        ("Q,\"a,o\nR,b,o\n", (4, 2), "never closed"),
        ("Q, \"a, b\",o", (4, 2), "a space before this quote"),
        (&long, (4, 1), "limit of 1000 bytes"),
    ];
    for (body, cell, cause) in cases {
        let error = Matrix::parse(&format!("Title\n\nObject,Attribute,A,B\n{body}")).unwrap_err();
        assert_eq!(error.cell(), Some(cell), "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
    let twice = Matrix::parse("Object,Attribute,Wait (W),Work (W)\nQ,a,o,o").unwrap_err();
    assert_eq!(twice.cell(), Some((1, 4)));
}

#[test]
fn what_is_no_matrix_is_refused_with_the_cause() {
    let workbook = std::fs::read(fixture("bank.xlsx")).unwrap();
    let with_zero = BANK.replacen(' ', "\0", 1);
    let cases: [(&[u8], &str); 7] = [
        (b"", "every cell is empty"),
        (b"Some words.\nMore words.", "there is no header"),
        (b"Q,length,o,o\nR,rate,o,o", "there is no header"),
        (b"Object,Attribute,A", "no objects"),
        (with_zero.as_bytes(), "zero bytes"),
        (&workbook[..workbook.len() / 2], "damaged"),
        (b"\xD0\xCF\x11\xE0 and no more", "damaged"),
    ];
    for (bytes, cause) in cases {
        let error = read(bytes).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn names_lose_line_breaks_and_control_characters() {
    let matrix = Matrix::parse("Object,A\n\"Front\n desk\u{202E}\u{1B}\",x").unwrap();
    assert_eq!(objects(&matrix.assemble_all()), ["Front desk"]);
}

#[test]
fn workbooks_from_other_writers_give_the_same_matrix() {
    for name in ["bank.xlsx", "bank.xls", "bank.ods"] {
        // Under a name without an extension, so that the content must decide.
        assert_eq!(
            read(std::fs::read(fixture(name)).unwrap()),
            Ok(bank_matrix()),
            "{name}"
        );
    }
    let warning = Warning::SecondSheet("Matrix".into(), "Typo".into());
    assert_eq!(
        Matrix::read(fixture("bank.xlsx")).unwrap().warnings(),
        [warning]
    );
}

#[test]
fn a_mistake_in_a_workbook_gives_its_sheet_and_cell() {
    let cases = [
        (
            "typo",
            "sheet `Typo`: row 5, column 5 (E5): unknown mark `maybe`",
        ),
        ("Formula", "(E5): this formula has no stored result"),
        (
            "Stray",
            "(XFD1048576): `x` is in a column that names no index",
        ),
        ("Matirx", "did you mean `Matrix`?"),
    ];
    for (sheet, expected) in cases {
        let error = Matrix::read_sheet(fixture("bank.xlsx"), sheet)
            .unwrap_err()
            .to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn what_is_too_large_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((64 << 20) + 1).unwrap();
    let mut workbook = std::fs::read(fixture("bank.xlsx")).unwrap();
    let entry = workbook
        .windows(4)
        .position(|at| at == b"PK\x01\x02")
        .unwrap();
    let unpacked_size = entry + 24..entry + 28;
    workbook[unpacked_size].copy_from_slice(&(257_u32 << 20).to_le_bytes());
    let cases = [
        (Matrix::read(&file), "limit of 64 MiB"),
        (read(workbook), "unpacks to more than the limit of 256 MiB"),
        (
            Matrix::read(fixture("repeated.ods")),
            "limit of 10000000 cells",
        ),
        // A matrix of 6 cells, and eight sheets with cells in opposite corners, 65,536 by 256.
        (Matrix::read(fixture("corners.xls")), "span 134217734 cells"),
        (
            Matrix::parse(&(",".repeat(16_384) + "x")),
            "limit of 16384 columns",
        ),
    ];
    for (result, cause) in cases {
        let error = result.unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

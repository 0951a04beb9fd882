//! Grids from CSV and PNG files.

use crate::Folder;
use crate::rules::*;
use devs_cells::prelude::*;
use png::ColorType;

pub fn png(width: u32, colour: ColorType, bytes: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(
        &mut file,
        width,
        (bytes.len() / colour.samples()) as u32 / width,
    );
    encoder.set_color(colour);
    encoder.set_palette(&[9, 8, 7, 1, 2, 3][..]);
    encoder
        .write_header()
        .unwrap()
        .write_image_data(bytes)
        .unwrap();
    file
}

fn numbers(content: impl AsRef<[u8]>) -> Result<([usize; 2], Vec<f64>), String> {
    let folder = Folder::new();
    let raster =
        Raster::read_csv(folder.with("m.csv", content)).map_err(|error| folder.hide(error))?;
    Ok((raster.shape(), raster.values().to_vec()))
}

#[test]
fn a_grid_reads_the_same_however_it_was_saved() {
    let clean = "1,2.5,0\n-4,1e3,6\n";
    let utf16 = Vec::from_iter(
        "\u{feff}1\t2.5\t0\r\n-4\t1000\t6"
            .encode_utf16()
            .flat_map(u16::to_le_bytes),
    );
    for content in [
        clean.as_bytes(),
        &utf16,
        b"\xEF\xBB\xBF1;2,5;0\r\n-4;1000;6\r\n;;\r\n",
        b"Heights, in metres;;\n\n1;2,500;0\n-4;1000;6\n",
        b"sep=;\n;west;middle;east;\n;1;2.5;0;\n;-4;1000;6;\n",
        b"# made by a script\n 1   2.5 0\n-4 1000.0 6",
        b"\"1\",\"2,5\",\"0\"\n\n -4 , +1000 , 6\n",
    ] {
        assert_eq!(
            numbers(content),
            Ok(([3, 2], vec![1.0, 2.5, 0.0, -4.0, 1000.0, 6.0])),
            "{}",
            String::from_utf8_lossy(content)
        );
    }
}

#[test]
fn a_mistake_in_a_grid_names_its_line_and_column() {
    for (content, expected) in [
        (
            "1,2\n\n3\n",
            "line 3 has 1 values, and the grid's first row has 2",
        ),
        (
            "5,,\n1,2,3\n",
            "line 2 has 3 values, and the grid's first row has 1",
        ),
        ("1,2,3\n4,,6\n", "line 2, column 2: the value is missing"),
        (
            "1,2\n3,n/a\n",
            "line 2, column 2: invalid type: string \"n/a\", expected f64",
        ),
        ("1,inf\n", "line 1, column 2: `inf` is not a finite number"),
        (
            "1,\"1,234\"\n",
            "line 1, column 2: `1,234` may have a separator of thousands",
        ),
        (
            "0,5;1.234\n",
            "line 1, column 2: `1.234` may have a separator of thousands",
        ),
        ("\n", "it holds no grid"),
    ] {
        let error = numbers(content).unwrap_err();
        assert!(error.starts_with(&format!("m.csv: {expected}")), "{error}");
    }
}

#[test]
fn names_become_variants_and_a_map_must_fit_its_grid() {
    let folder = Folder::new();
    let map = Raster::<Delay>::read_csv(folder.with(
        "m.csv",
        "Kinds\nhybrid,Inertial\nTRANSPORT,hybrid\nhybrid,hybrid",
    ))
    .unwrap();
    assert!(map.cells(|&delay| delay != Delay::Hybrid).eq([1, 2]));
    let space = |shape| {
        flood(shape, 0.0)
            .states_from(&map, |&delay, mark| {
                mark.value = f64::from(delay == Delay::Transport)
            })
            .build()
    };
    assert_eq!(
        space(map.shape()).unwrap().state([0, 1]),
        Some(&mark(1.0, 0.0))
    );
    assert_eq!(
        folder.hide(space([3, 2]).unwrap_err()),
        "`states_from`: m.csv has 2 columns and 3 rows, and the grid has 3 and 2"
    );
}

#[test]
fn every_kind_of_png_gives_its_colours_on_white() {
    let folder = Folder::new();
    let read = |bytes: &[u8]| {
        Raster::read_png(folder.with("m.png", bytes))
            .map(|it| it.values().to_vec())
            .map_err(|error| folder.hide(error))
    };
    for (colour, bytes, expected) in [
        (ColorType::Indexed, &[1, 0][..], [[1, 2, 3], [9, 8, 7]]),
        (ColorType::Rgb, &[1, 2, 3, 4, 5, 6], [[1, 2, 3], [4, 5, 6]]),
        (
            ColorType::Rgba,
            &[1, 2, 3, 255, 4, 5, 6, 0],
            [[1, 2, 3], [255; 3]],
        ),
        (
            ColorType::GrayscaleAlpha,
            &[7, 255, 0, 51],
            [[7; 3], [204; 3]],
        ),
    ] {
        assert_eq!(read(&png(2, colour, bytes)).unwrap(), expected);
    }
    assert!(
        read(b"1,2\n3,4\n5,6\n")
            .unwrap_err()
            .starts_with("m.png: it cannot be read as a PNG file")
    );
    let mut huge = Vec::new();
    drop(png::Encoder::new(&mut huge, 1 << 20, 1 << 20).write_header());
    assert_eq!(
        read(&huge).unwrap_err(),
        "m.png: its 1048576 by 1048576 pixels pass the limit of 100,000,000"
    );
}

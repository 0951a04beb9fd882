//! Films, and their PNG and GIF files.

use crate::rules::*;
use crate::{Folder, run};
use devs_cells::prelude::*;
use devs_cells::{Builder, Film};

const DRY: [u8; 3] = [200, 100, 0];
const WET: [u8; 3] = [0, 0, 255];

fn film(space: Builder<Probe>, until: f64) -> Film {
    let mut space = space
        .colours("value", Palette::classes([0.0, 0.5, 1.0], [DRY, WET]))
        .build()
        .unwrap();
    space.record();
    run(space, until).film()
}

/// The colours at the centres of so many columns and rows.
fn centres(path: &std::path::Path, columns: usize, rows: usize) -> Vec<[u8; 3]> {
    let image = Raster::read_png(path).unwrap();
    let [width, height] = image.shape();
    let at = |cell: usize| {
        (2 * (cell / columns) + 1) * height / (2 * rows) * width
            + (2 * (cell % columns) + 1) * width / (2 * columns)
    };
    (0..columns * rows)
        .map(|cell| image.values()[at(cell)])
        .collect()
}

#[test]
fn each_instant_with_a_change_has_a_frame_in_the_png_files_and_in_the_gif() {
    let (folder, short, film) = (
        Folder::new(),
        film(flood([3, 2], 9.0), 0.0),
        film(flood([3, 2], 9.0), NEVER),
    );
    assert_eq!(
        (film.times(), film.notes()),
        (&[0.0, 0.0, 1.0, 2.0][..], &[][..])
    );
    assert!(film.fields().eq(["value", "delay", "seen"]));
    film.write_frames(folder.path("frames"), "value").unwrap();
    assert_eq!(
        centres(&folder.path("frames/frame_0001.png"), 3, 2),
        [WET, WET, DRY, WET, DRY, DRY]
    );
    assert!(
        std::fs::read_to_string(folder.path("frames/frames.csv"))
            .unwrap()
            .ends_with("frame_0002.png,1\nframe_0003.png,2\n")
    );

    film.write_gif(folder.path("run.gif"), "value").unwrap();
    let mut gif = gif::DecodeOptions::new()
        .read_info(std::fs::File::open(folder.path("run.gif")).unwrap())
        .unwrap();
    assert_eq!(
        (
            gif.width(),
            gif.height(),
            &gif.global_palette().unwrap()[3..6]
        ),
        (600, 400, &WET[..])
    );
    let wet = std::iter::from_fn(|| {
        Some(
            gif.read_next_frame()
                .unwrap()?
                .buffer
                .iter()
                .filter(|&&colour| colour == 1)
                .count()
                / 40_000,
        )
    });
    assert!(wet.eq([1, 3, 5, 6]));

    short.write_frames(folder.path("frames"), "value").unwrap();
    assert_eq!(std::fs::read_dir(folder.path("frames")).unwrap().count(), 3);
    assert_eq!(
        film.write_png(folder.path("x.png"), "depth")
            .unwrap_err()
            .to_string(),
        "the state has no field `depth`; it has `value`, `delay`, `seen`"
    );
}

#[test]
fn layers_lie_side_by_side_and_every_second_row_of_hexagons_to_the_right() {
    let (folder, white) = (Folder::new(), [255; 3]);
    let picture = |space, columns, rows| {
        film(space, 0.0)
            .write_png(folder.path("x.png"), "value")
            .unwrap();
        centres(&folder.path("x.png"), columns, rows)
    };
    assert_eq!(
        picture(flood([2, 2, 2], 9.0), 5, 2),
        [WET, WET, white, WET, DRY, WET, DRY, white, DRY, DRY]
    );
    let hexagons = Space::grid(
        [2, 2],
        Neighbourhood::hexagonal(1, 0.0),
        Probe::Still,
        Mark::default(),
    )
    .state([0, 1], mark(1.0, 0.0));
    assert_eq!(
        picture(hexagons, 5, 2),
        [DRY, DRY, DRY, DRY, white, white, WET, WET, DRY, DRY]
    );
}

#[test]
fn a_long_run_keeps_evenly_spaced_frames_that_are_true_and_says_so() {
    let (folder, film) = (Folder::new(), film(flood([1200], 5000.0), 1100.5));
    assert_eq!(
        film.notes(),
        ["A frame shows the last state in each span of time of length 4."]
    );
    assert!(
        film.times()[1..]
            .iter()
            .copied()
            .eq((0..=275).map(|frame| f64::from(4 * frame)))
    );
    film.write_png(folder.path("x.png"), "value").unwrap();
    assert_eq!(
        centres(&folder.path("x.png"), 1200, 1).partition_point(|&colour| colour == WET),
        1102
    );
}

//! A film as PNG and GIF files, laid out as the report lays it out.

use super::Film;
use super::palette::class;
use crate::Error;
use crate::error::refuse;
use devs_core::stats::{AnimatedField, Animation};
use devs_text::AtomicFile;
use std::fmt::Write as _;
use std::path::Path;

/// A small grid is enlarged by a whole factor to about so many pixels.
const SIDE: usize = 600;
const NO_VALUE: [u8; 3] = [200, 200, 200];
const NO_CELL: [u8; 3] = [255, 255, 255];
/// How long a GIF shows a frame, and its last, in hundredths of a second.
const HOLD: (u16, u16) = (10, 150);

impl Film {
    /// Writes the last frame of `field` as a PNG file.
    ///
    /// # Errors
    /// If there is no such field, or the file cannot be written.
    pub fn write_png(&self, path: impl AsRef<Path>, field: &str) -> Result<(), Error> {
        let mut screen = Screen::new(self, field)?;
        (0..self.times().len()).for_each(|frame| screen.advance(frame));
        screen.write_png(path.as_ref())
    }

    /// Writes each frame of `field` into `folder`, as `frame_0000.png` and so on, and their times
    /// as `frames.csv`. Further frames of an earlier film there are removed.
    ///
    /// # Errors
    /// If there is no such field, or a file cannot be written.
    pub fn write_frames(&self, folder: impl AsRef<Path>, field: &str) -> Result<(), Error> {
        let (folder, mut screen) = (folder.as_ref(), Screen::new(self, field)?);
        std::fs::create_dir_all(folder).map_err(|error| Error::writing(folder, error))?;
        let (name, mut list) = (
            |frame: usize| format!("frame_{frame:04}.png"),
            String::from("file,time\n"),
        );
        for (frame, time) in self.times().iter().enumerate() {
            screen.advance(frame);
            screen.write_png(&folder.join(name(frame)))?;
            // Writing to a string cannot fail.
            let _ = writeln!(list, "{},{time}", name(frame));
        }
        let path = folder.join("frames.csv");
        let earlier: String = std::fs::read_to_string(&path).unwrap_or_default();
        for stale in (self.times().len()..)
            .map(name)
            .take_while(|name| earlier.contains(name))
        {
            let _ = std::fs::remove_file(folder.join(stale));
        }
        devs_text::write(&path, list).map_err(|error| Error::writing(&path, error))
    }

    /// Writes `field` as an animated GIF, at ten frames a second.
    ///
    /// # Errors
    /// If there is no such field, or the file cannot be written.
    pub fn write_gif(&self, path: impl AsRef<Path>, field: &str) -> Result<(), Error> {
        let (path, mut screen) = (path.as_ref(), Screen::new(self, field)?);
        let (Ok(width), Ok(height)) = (u16::try_from(screen.width), u16::try_from(screen.height))
        else {
            return Err(Error::writing(
                path,
                "a GIF has at most 65,535 pixels a side",
            ));
        };
        let mut write = || -> Result<(), Box<dyn std::error::Error>> {
            let mut encoder =
                gif::Encoder::new(AtomicFile::create(path)?, width, height, &screen.palette())?;
            encoder.set_repeat(gif::Repeat::Infinite)?;
            for frame in 0..self.times().len() {
                screen.advance(frame);
                let delay: u16 = if frame + 1 < self.times().len() {
                    HOLD.0
                } else {
                    HOLD.1
                };
                encoder.write_frame(&gif::Frame {
                    width,
                    height,
                    delay,
                    buffer: screen.pixels().into(),
                    ..gif::Frame::default()
                })?;
            }
            Ok(encoder.into_inner()?.commit()?)
        };
        write().map_err(|error| Error::writing(path, error))
    }

    pub(crate) fn field(&self, name: &str) -> Result<&AnimatedField, Error> {
        let Some(field) = self.0.fields.iter().find(|field| field.name == name) else {
            refuse!(
                "the state has no field `{name}`; it has `{}`",
                Vec::from_iter(self.fields()).join("`, `")
            );
        };
        Ok(field)
    }
}

/// One field of one frame after another.
struct Screen<'a> {
    field: &'a AnimatedField,
    width: usize,
    height: usize,
    /// The place of each pixel. One past the last stands for none.
    places: Vec<u32>,
    /// The place in the palette of each of those.
    colours: Vec<u8>,
}

impl<'a> Screen<'a> {
    fn new(film: &'a Film, field: &str) -> Result<Self, Error> {
        let (field, tiling) = (film.field(field)?, Tiling::of(&film.0));
        let (width, height): (usize, usize) = tiling.size();
        let place = |pixel: usize| {
            tiling
                .place(pixel % width, pixel / width)
                .unwrap_or(tiling.places) as u32
        };
        let mut colours: Vec<u8> = vec![field.colours.len() as u8; tiling.places];
        colours.push(field.colours.len() as u8 + 1);
        Ok(Self {
            field,
            width,
            height,
            places: (0..width * height).map(place).collect(),
            colours,
        })
    }

    fn advance(&mut self, frame: usize) {
        let AnimatedField {
            changes,
            breaks,
            colours,
            ..
        } = self.field;
        for &(place, value) in &changes[frame] {
            self.colours[place as usize] = if value.is_finite() {
                class(breaks, value)
            } else {
                colours.len()
            } as u8;
        }
    }

    fn palette(&self) -> Vec<u8> {
        self.field
            .colours
            .iter()
            .chain(&[NO_VALUE, NO_CELL])
            .flatten()
            .copied()
            .collect()
    }

    fn pixels(&self) -> Vec<u8> {
        self.places
            .iter()
            .map(|&place| self.colours[place as usize])
            .collect()
    }

    fn write_png(&self, path: &Path) -> Result<(), Error> {
        let write = || -> Result<(), Box<dyn std::error::Error>> {
            let mut bytes: Vec<u8> = Vec::new();
            let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, self.height as u32);
            encoder.set_color(png::ColorType::Indexed);
            encoder.set_palette(self.palette());
            let mut writer = encoder.write_header()?;
            writer.write_image_data(&self.pixels())?;
            writer.finish()?;
            Ok(devs_text::write(path, bytes)?)
        };
        write().map_err(|error| Error::writing(path, error))
    }
}

/// Where the places lie. The layers of further axes are tiles side by side, a place apart, and the
/// cells of a graph fill a square row by row.
struct Tiling {
    places: usize,
    columns: usize,
    rows: usize,
    tiles: (usize, usize),
    /// The pixels of a place, across and down.
    scale: (usize, usize),
    is_hexagonal: bool,
}

impl Tiling {
    /// From one row of hexagons to the next, and from a hexagon's top to its centre, in widths.
    const PITCH: f64 = 0.866_025_403_784_438_6;
    const TIP: f64 = 0.58;

    fn of(animation: &Animation) -> Self {
        let places: usize = animation.shape.iter().product();
        let side = |area: f64| area.sqrt().ceil() as usize;
        let (columns, rows): (usize, usize) = match animation.names.is_empty() {
            true => (
                animation.shape[0],
                animation.shape.get(1).copied().unwrap_or(1),
            ),
            false => (side(places as f64), places.div_ceil(side(places as f64))),
        };
        let layers: usize = places.div_ceil(columns * rows);
        let across: usize = side(layers as f64 * rows as f64 / columns as f64).min(layers);
        let is_hexagonal: bool = animation.is_hexagonal && places <= 1 << 20;
        let tiles: (usize, usize) = (across, layers.div_ceil(across));
        let (width, height) = (tiles.0 * (columns + 1) - 1, tiles.1 * (rows + 1) - 1);
        let scale: usize = (SIDE / width.max(height)).max(if is_hexagonal { 4 } else { 1 });
        // A single row is drawn as a strip that can be seen.
        let scale: (usize, usize) = (
            scale,
            if height == 1 && !is_hexagonal {
                scale.max(24)
            } else {
                scale
            },
        );
        Self {
            places,
            columns,
            rows,
            tiles,
            scale,
            is_hexagonal,
        }
    }

    fn size(&self) -> (usize, usize) {
        let (width, height): (f64, f64) = match self.is_hexagonal {
            true => (
                self.columns as f64 + 0.5,
                (self.rows - 1) as f64 * Self::PITCH + 2.0 * Self::TIP,
            ),
            false => (
                (self.tiles.0 * (self.columns + 1) - 1) as f64,
                (self.tiles.1 * (self.rows + 1) - 1) as f64,
            ),
        };
        (
            (width * self.scale.0 as f64).ceil() as usize,
            (height * self.scale.1 as f64).ceil() as usize,
        )
    }

    fn place(&self, x: usize, y: usize) -> Option<usize> {
        let (tile, column, row): (usize, usize, usize) = if self.is_hexagonal {
            let (column, row): (f64, f64) = self.nearest_hexagon(x, y);
            (
                0,
                usize::try_from(column as i64).ok()?,
                usize::try_from(row as i64).ok()?,
            )
        } else {
            let (x, y, pitch) = (
                x / self.scale.0,
                y / self.scale.1,
                (self.columns + 1, self.rows + 1),
            );
            (
                y / pitch.1 * self.tiles.0 + x / pitch.0,
                x % pitch.0,
                y % pitch.1,
            )
        };
        let place: usize = (tile * self.rows + row) * self.columns + column;
        (column < self.columns && row < self.rows && place < self.places).then_some(place)
    }

    fn nearest_hexagon(&self, x: usize, y: usize) -> (f64, f64) {
        let in_widths = |pixel: usize| (pixel as f64 + 0.5) / self.scale.0 as f64;
        let (x, y): (f64, f64) = (in_widths(x) - 0.5, in_widths(y) - Self::TIP);
        let [upper, lower] = [0.0, 1.0].map(|below| {
            let row: f64 = (y / Self::PITCH).floor() + below;
            let shift: f64 = row.rem_euclid(2.0) / 2.0;
            let column: f64 = (x - shift).round();
            (
                (column + shift - x).hypot(row * Self::PITCH - y),
                (column, row),
            )
        });
        if upper.0 <= lower.0 { upper.1 } else { lower.1 }
    }
}

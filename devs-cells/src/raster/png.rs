//! A grid from the pixels of a PNG file.

use super::Raster;
use crate::Error;
use crate::error::refuse;
use png::{Decoder, Transformations};
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

const MOST_PIXELS: u64 = 100_000_000;

impl Raster<[u8; 3]> {
    /// Reads the red, green and blue of each pixel, as it looks on white.
    ///
    /// # Errors
    /// The file and the cause.
    pub fn read_png(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path: &Path = path.as_ref();
        read(path).map_err(|error| error.at(path.display()))
    }
}

fn read(path: &Path) -> Result<Raster<[u8; 3]>, Error> {
    let unreadable =
        |error: png::DecodingError| Error::new(error).at("it cannot be read as a PNG file");
    let mut decoder = Decoder::new(BufReader::new(File::open(path).map_err(Error::new)?));
    decoder.set_transformations(Transformations::normalize_to_color8());
    let (width, height): (u32, u32) = decoder.read_header_info().map_err(unreadable)?.size();
    if u64::from(width) * u64::from(height) > MOST_PIXELS {
        refuse!("its {width} by {height} pixels pass the limit of 100,000,000");
    }
    let mut reader = decoder.read_info().map_err(unreadable)?;
    let mut bytes: Vec<u8> = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut bytes).map_err(unreadable)?;
    let on_white = |shade: u8, alpha: u8| {
        255 - ((u32::from(255 - shade) * u32::from(alpha) + 127) / 255) as u8
    };
    let colour = |pixel: &[u8]| match *pixel {
        [grey, alpha] => [on_white(grey, alpha); 3],
        [red, green, blue] => [red, green, blue],
        [red, green, blue, alpha] => [red, green, blue].map(|shade| on_white(shade, alpha)),
        _ => [pixel[0]; 3],
    };
    let values = bytes[..frame.buffer_size()]
        .chunks_exact(frame.color_type.samples())
        .map(colour)
        .collect();
    Ok(Raster {
        path: path.into(),
        width: frame.width as usize,
        values,
    })
}

impl Raster<[u8; 3]> {
    pub(crate) fn try_map<T>(
        self,
        mut convert: impl FnMut([u8; 3]) -> Result<T, Error>,
    ) -> Result<Raster<T>, Error> {
        let Self {
            path,
            width,
            values,
        } = self;
        let place = |pixel: usize| {
            format!(
                "{}: the pixel ({},{})",
                path.display(),
                pixel % width,
                pixel / width
            )
        };
        let values = values
            .into_iter()
            .enumerate()
            .map(|(pixel, colour)| convert(colour).map_err(|error| error.at(place(pixel))));
        Ok(Raster {
            values: values.collect::<Result<_, _>>()?,
            path,
            width,
        })
    }
}

//! The colours of a field.

use crate::Error;
use crate::error::refuse;
use devs_core::stats::AnimatedField;

/// With the two colours for no value and for no cell, these fit a PNG's or a GIF's palette.
const MOST_COLOURS: usize = 250;
const SHADES: usize = 64;
/// From dark blue to yellow, with rising lightness.
const RAMP: [[u8; 3]; 5] = [
    [32, 34, 84],
    [44, 100, 150],
    [40, 160, 140],
    [140, 205, 90],
    [250, 232, 80],
];
const DISTINCT: [[u8; 3]; 10] = [
    [47, 111, 208],
    [224, 123, 18],
    [27, 154, 114],
    [201, 67, 138],
    [122, 91, 208],
    [160, 138, 16],
    [28, 157, 184],
    [208, 72, 58],
    [93, 138, 42],
    [125, 135, 150],
];

/// The colours of one field of the state, each as red, green and blue.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Palette(Scheme);

#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
enum Scheme {
    Gradient(Vec<[u8; 3]>),
    Classes(Vec<f64>, Vec<[u8; 3]>),
    Named(Vec<(String, [u8; 3])>),
}

impl Palette {
    /// For numbers: a blend through `colours`, from the least value of the run to the greatest.
    pub fn gradient(colours: impl Into<Vec<[u8; 3]>>) -> Self {
        Self(Scheme::Gradient(colours.into()))
    }

    /// For numbers: one colour from each of the ascending `breaks` up to the next.
    pub fn classes(breaks: impl Into<Vec<f64>>, colours: impl Into<Vec<[u8; 3]>>) -> Self {
        Self(Scheme::Classes(breaks.into(), colours.into()))
    }

    /// For the variants of an enum, `true` and `false`, or texts: a colour for each name.
    pub fn named<'a>(colours: impl IntoIterator<Item = (&'a str, [u8; 3])>) -> Self {
        Self(Scheme::Named(
            colours
                .into_iter()
                .map(|(name, colour)| (name.into(), colour))
                .collect(),
        ))
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        match &self.0 {
            Scheme::Gradient(colours) if colours.len() < 2 => {
                refuse!("a gradient needs at least two colours")
            }
            Scheme::Classes(_, colours) if !(1..=MOST_COLOURS).contains(&colours.len()) => {
                refuse!(
                    "there are {} colours, and there can be 1 to {MOST_COLOURS}",
                    colours.len()
                )
            }
            Scheme::Classes(breaks, colours) if breaks.len() != colours.len() + 1 => {
                refuse!(
                    "{} colours need {} breaks, and there are {}",
                    colours.len(),
                    colours.len() + 1,
                    breaks.len()
                )
            }
            Scheme::Classes(breaks, _)
                if !(breaks.is_sorted() && breaks.iter().all(|edge| edge.is_finite())) =>
            {
                refuse!("the breaks {breaks:?} must be finite, and ascend")
            }
            _ => Ok(()),
        }
    }
}

/// Gives `field` its colours and breaks: those of `palette` if they suit its values.
pub(super) fn paint(field: &mut AnimatedField, palette: Option<&Palette>) {
    let scheme: Option<&Scheme> = palette.map(|palette| &palette.0);
    if !field.labels.is_empty() {
        let colour = |(place, label): (usize, &String)| {
            let chosen: Option<[u8; 3]> = match scheme {
                Some(Scheme::Named(colours)) => colours
                    .iter()
                    .find(|(name, _)| name == label)
                    .map(|&(_, colour)| colour),
                // Cadmium's viewer has truth values as 0 and 1.
                Some(Scheme::Classes(breaks, colours)) if label.parse::<bool>().is_ok() => {
                    Some(colours[class(breaks, place as f64)])
                }
                _ => None,
            };
            chosen.unwrap_or(match &**label {
                "false" => RAMP[0],
                "true" => RAMP[4],
                _ => DISTINCT[place % DISTINCT.len()],
            })
        };
        field.colours = field.labels.iter().enumerate().map(colour).collect();
        field.breaks = (0..=field.labels.len()).map(|place| place as f64).collect();
    } else if let Some(Scheme::Classes(breaks, colours)) = scheme {
        (field.breaks, field.colours) = (breaks.clone(), colours.clone());
    } else {
        let stops: &[[u8; 3]] = if let Some(Scheme::Gradient(colours)) = scheme {
            colours
        } else {
            &RAMP
        };
        let values = field
            .changes
            .iter()
            .flatten()
            .map(|&(_, value)| value)
            .filter(|value| value.is_finite());
        let (low, high) = (
            values.clone().reduce(f64::min).unwrap_or(0.0),
            values.reduce(f64::max).unwrap_or(0.0),
        );
        let shades: usize = if low < high { SHADES } else { 1 };
        let share = |step: usize| step as f64 / shades as f64;
        field.breaks = (0..=shades)
            .map(|step| low * (1.0 - share(step)) + high * share(step))
            .collect();
        field.colours = (0..shades)
            .map(|step| blend(stops, step as f64 / (SHADES - 1) as f64))
            .collect();
    }
}

/// The class of `value`, among the one or more that `breaks` bound.
pub(super) fn class(breaks: &[f64], value: f64) -> usize {
    breaks[1..breaks.len() - 1].partition_point(|&edge| edge <= value)
}

fn blend(stops: &[[u8; 3]], share: f64) -> [u8; 3] {
    let at: f64 = share * (stops.len() - 1) as f64;
    let (from, to) = (stops[at.floor() as usize], stops[at.ceil() as usize]);
    [0, 1, 2].map(|channel| {
        (f64::from(from[channel]) * (1.0 - at.fract()) + f64::from(to[channel]) * at.fract())
            .round() as u8
    })
}

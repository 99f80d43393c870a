//! Draws the templates' pictures in code, so that no image files have to ship.

use std::io::Cursor;

use image::{ImageFormat, ImageResult, Rgb, RgbImage};

/// A picture's width and height, in pixels.
const SIZE: u32 = 240;

/// A light and a dark colour that go together.
const PALETTES: [[[u8; 3]; 2]; 7] = [
    [[226, 234, 245], [52, 92, 156]],
    [[247, 232, 216], [184, 96, 56]],
    [[222, 238, 228], [46, 118, 92]],
    [[238, 228, 243], [112, 78, 148]],
    [[249, 240, 208], [170, 126, 30]],
    [[247, 226, 228], [168, 66, 88]],
    [[218, 238, 240], [32, 116, 130]],
];

/// A head and shoulders, as a PNG. The `number` picks the colours.
pub(super) fn portrait(number: usize) -> ImageResult<Vec<u8>> {
    draw(number, |x, y| {
        let head = x.hypot(y + 0.2) - 0.34;
        let shoulders = (x * 0.9).hypot(y - 0.92) - 0.68;
        head.min(shoulders)
    })
}

/// A flower within a border, as a PNG. The `number` picks the colours, the petals and the border.
pub(super) fn tile(number: usize) -> ImageResult<Vec<u8>> {
    let petals = [4.0, 8.0, 12.0][number % 3];
    draw(number, |x, y| {
        let radius = x.hypot(y);
        let angle = y.atan2(x);
        let flower = (radius - 0.5 - 0.14 * (petals * angle).cos()).max(0.16 - radius) * 0.6;
        let corner = (x.abs() - 1.0).hypot(y.abs() - 1.0);
        let border = match number % 4 {
            0 => (corner - 0.42).abs() - 0.07,
            1 => (x.abs() + y.abs() - 1.3).abs() - 0.08,
            2 => corner - 0.45,
            _ => (x.abs().max(y.abs()) - 0.84).abs() - 0.04,
        };
        flower.min(border)
    })
}

/// Draws a dark shape on a light background, as a PNG.
///
/// `distance` is a signed distance function. For `x` and `y` from -1 to 1, it returns the distance
/// to the shape's edge, which is negative inside the shape. The minimum of two distances is the
/// union of two shapes.
fn draw(number: usize, distance: impl Fn(f32, f32) -> f32) -> ImageResult<Vec<u8>> {
    let [light, dark] = PALETTES[number % PALETTES.len()];
    let half_size = SIZE as f32 / 2.0;
    let coordinate = |pixel: u32| (pixel as f32 + 0.5) / half_size - 1.0;

    let image = RgbImage::from_fn(SIZE, SIZE, |x, y| {
        let pixels_from_edge = distance(coordinate(x), coordinate(y)) * half_size;
        // A pixel on the edge is partly covered, which makes the edge smooth.
        let coverage = (0.5 - pixels_from_edge).clamp(0.0, 1.0);
        let blend = |channel: usize| {
            (f32::from(light[channel]) * (1.0 - coverage) + f32::from(dark[channel]) * coverage)
                as u8
        };
        Rgb([blend(0), blend(1), blend(2)])
    });

    let mut png = Cursor::new(Vec::new());
    image.write_to(&mut png, ImageFormat::Png)?;
    Ok(png.into_inner())
}

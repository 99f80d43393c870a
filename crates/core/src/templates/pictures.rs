//! The templates' pictures are drawn, so that no image files have to ship.

use std::io::Cursor;

use image::{ImageFormat, ImageResult, Rgb, RgbImage};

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

pub(super) fn portrait(number: usize) -> ImageResult<Vec<u8>> {
    draw(number, |x, y| (x.hypot(y + 0.2) - 0.34).min((x * 0.9).hypot(y - 0.92) - 0.68))
}

pub(super) fn tile(number: usize) -> ImageResult<Vec<u8>> {
    let petals = [4.0, 8.0, 12.0][number % 3];
    draw(number, |x, y| {
        let (radius, angle) = (x.hypot(y), y.atan2(x));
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

/// `distance` is that from the shape's edge, negative within it, on a square from -1 to 1.
fn draw(number: usize, distance: impl Fn(f32, f32) -> f32) -> ImageResult<Vec<u8>> {
    let [light, dark] = PALETTES[number % PALETTES.len()];
    let half = SIZE as f32 / 2.0;
    let image = RgbImage::from_fn(SIZE, SIZE, |x, y| {
        let pixels = distance((x as f32 + 0.5) / half - 1.0, (y as f32 + 0.5) / half - 1.0) * half;
        let cover = (0.5 - pixels).clamp(0.0, 1.0);
        Rgb([0, 1, 2]
            .map(|c| (f32::from(light[c]) * (1.0 - cover) + f32::from(dark[c]) * cover) as u8))
    });
    let mut png = Cursor::new(Vec::new());
    image.write_to(&mut png, ImageFormat::Png)?;
    Ok(png.into_inner())
}

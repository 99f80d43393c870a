//! Images are kept whole, once each, beside a preview small enough to show many of.

use std::io::{Cursor, Read};
use std::path::Path;

use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, ImageResult};

use crate::error::{Error, Result};
use crate::id::ImageId;
use crate::limits::MAX_IMAGE_BYTES;
use crate::value::Reference;

pub const IMAGE_EXTENSIONS: [&str; 5] = ["png", "jpg", "jpeg", "gif", "webp"];
const PREVIEW_PIXELS: u32 = 512;

/// Whether a path is named like an image. The file is not looked at.
pub fn is_image(path: &Path) -> bool {
    path.extension()
        .is_some_and(|own| IMAGE_EXTENSIONS.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

/// An image on its way into the database.
pub(crate) struct NewImage {
    pub(crate) id: ImageId,
    pub(crate) original: Vec<u8>,
    pub(crate) preview: Vec<u8>,
}

/// A PNG or JPEG of at most 512 pixels a side.
pub struct Preview(pub Vec<u8>);

impl NewImage {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let mut original = Vec::new();
        std::fs::File::open(path)
            .and_then(|file| file.take(MAX_IMAGE_BYTES + 1).read_to_end(&mut original))
            .map_err(|cause| Error::reading(path, cause))?;
        if original.len() as u64 > MAX_IMAGE_BYTES {
            return Err(Error::LargeImage { path: path.into() });
        }
        let preview = preview(&original)
            .map_err(|cause| Error::NotAnImage { path: path.into(), cause: cause.to_string() })?;
        Ok(Self::new(original, preview))
    }

    pub(crate) fn new(original: Vec<u8>, preview: Vec<u8>) -> Self {
        let id = ImageId::from_bits(crate::id::hash(&[&original]));
        Self { id, original, preview }
    }

    /// What a cell holds to show this image.
    pub(crate) fn cell(&self, name: &str) -> String {
        Reference::to_image(name, self.id)
    }
}

impl Preview {
    pub fn media_type(&self) -> &'static str {
        image::guess_format(&self.0).unwrap_or(ImageFormat::Png).to_mime_type()
    }
}

fn preview(original: &[u8]) -> ImageResult<Vec<u8>> {
    let mut decoder =
        ImageReader::new(Cursor::new(original)).with_guessed_format()?.into_decoder()?;
    // `into_decoder` leaves it to its caller to refuse a small file that unpacks to gigabytes.
    image::Limits::default().reserve(decoder.total_bytes())?;
    let orientation = decoder.orientation()?;
    let mut image = DynamicImage::from_decoder(decoder)?;
    if image.width().max(image.height()) > PREVIEW_PIXELS {
        image = image.thumbnail(PREVIEW_PIXELS, PREVIEW_PIXELS);
    }
    image.apply_orientation(orientation);
    let mut bytes = Cursor::new(Vec::new());
    if image.color().has_alpha() {
        image.into_rgba8().write_to(&mut bytes, ImageFormat::Png)?;
    } else {
        image.into_rgb8().write_with_encoder(JpegEncoder::new_with_quality(&mut bytes, 85))?;
    }
    Ok(bytes.into_inner())
}

//! Image storage. The database stores each original image once, together with a preview that is
//! small enough for a gallery to show many.

use std::io::{Cursor, Read};
use std::path::Path;

use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, ImageResult};
use rusqlite::{Connection, OptionalExtension};

use crate::error::{Error, ItemKind, Result};
use crate::id::ImageId;
use crate::limits::MAX_IMAGE_BYTES;
use crate::value::Reference;

/// The file name extensions of the images that can be stored.
pub const IMAGE_EXTENSIONS: [&str; 5] = ["png", "jpg", "jpeg", "gif", "webp"];
const PREVIEW_PIXELS: u32 = 512;
const PREVIEW_JPEG_QUALITY: u8 = 85;

/// Whether a path has the extension of an image. Does not access the file.
pub fn is_image(path: &Path) -> bool {
    let Some(extension) = path.extension() else { return false };
    IMAGE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// An image that is about to be stored.
pub(crate) struct NewImage {
    pub(crate) id: ImageId,
    pub(crate) original: Vec<u8>,
    pub(crate) preview: Vec<u8>,
}

/// A PNG or JPEG of at most 512 pixels a side.
pub struct Preview(pub Vec<u8>);

impl NewImage {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let unreadable = |cause| Error::reading(path, cause);
        let file = std::fs::File::open(path).map_err(unreadable)?;
        let mut original = Vec::new();
        // Reading one byte past the limit is enough to detect a file that is too large.
        file.take(MAX_IMAGE_BYTES + 1).read_to_end(&mut original).map_err(unreadable)?;
        if original.len() as u64 > MAX_IMAGE_BYTES {
            return Err(Error::LargeImage { path: path.into() });
        }
        let preview = make_preview(&original)
            .map_err(|cause| Error::NotAnImage { path: path.into(), cause: cause.to_string() })?;
        Ok(Self::new(original, preview))
    }

    pub(crate) fn new(original: Vec<u8>, preview: Vec<u8>) -> Self {
        let id = ImageId::from_bits(crate::id::hash(&[&original]));
        Self { id, original, preview }
    }

    /// Returns the cell text that refers to this image, with `name` as its label.
    pub(crate) fn cell(&self, name: &str) -> String {
        Reference::to_image(name, self.id)
    }
}

impl Preview {
    pub fn media_type(&self) -> &'static str {
        image::guess_format(&self.0).unwrap_or(ImageFormat::Png).to_mime_type()
    }
}

pub(crate) enum ImagePart {
    Original,
    Preview,
}

/// The bytes of a stored image.
pub(crate) fn read_image(
    connection: &Connection,
    image: ImageId,
    part: ImagePart,
) -> Result<Vec<u8>> {
    let sql = match part {
        ImagePart::Original => "SELECT original FROM _kartei_images WHERE id = ?",
        ImagePart::Preview => "SELECT preview FROM _kartei_images WHERE id = ?",
    };
    let mut statement = connection.prepare_cached(sql)?;
    let bytes = statement.query_row([image.to_string()], |row| row.get(0)).optional()?;
    bytes.ok_or(Error::deleted(ItemKind::Image))
}

/// Encodes the preview as a JPEG, or as a PNG if the image has an alpha channel.
fn make_preview(original: &[u8]) -> ImageResult<Vec<u8>> {
    let mut decoder =
        ImageReader::new(Cursor::new(original)).with_guessed_format()?.into_decoder()?;
    // Reject a small file that decodes to gigabytes. `into_decoder` does not check this itself.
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
        let encoder = JpegEncoder::new_with_quality(&mut bytes, PREVIEW_JPEG_QUALITY);
        image.into_rgb8().write_with_encoder(encoder)?;
    }
    Ok(bytes.into_inner())
}

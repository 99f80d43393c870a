//! Storing images in a database, and reading them back.

use std::io::Write;
use std::path::{Path, PathBuf};

use tokio::task::spawn_blocking;

use super::Database;
use crate::action::Origin;
use crate::error::{Error, Result};
use crate::id::ImageId;
use crate::read::Reader;
use crate::storage::{ImagePart, NewImage, Preview, read_image, replace_file};

/// Copies an image file into the database, and returns the cell text that refers to it.
pub async fn store(database: &Database, path: PathBuf) -> Result<String> {
    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let image = spawn_blocking(move || NewImage::read(&path)).await??;
    let cell = image.cell(&name);
    let storing = database.plan(Origin::Window, |plan| {
        plan.store_image(image);
        Ok(())
    });
    storing.await?;
    Ok(cell)
}

pub fn preview(reader: &Reader, image: ImageId) -> Result<Preview> {
    let bytes = read_image(&*reader.snapshot()?, image, ImagePart::Preview)?;
    Ok(Preview(bytes))
}

/// Writes the original image file to `path`, byte for byte.
pub fn save(reader: &Reader, image: ImageId, path: &Path) -> Result<()> {
    let original = read_image(&*reader.snapshot()?, image, ImagePart::Original)?;
    replace_file(path, |mut file| {
        file.write_all(&original).map_err(|cause| Error::writing(path, cause))
    })
}

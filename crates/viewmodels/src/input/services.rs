//! What an input needs of the operating system: file dialogs for images, and the browser.

use std::path::Path;
use std::sync::Arc;

use kartei_core::{Database, Reference, WebAddress};
use kartei_mvvm::Result;

use crate::services::{FilePicker, System};

/// Moves images between files and a database, and opens web addresses.
#[derive(Clone)]
pub(crate) struct InputServices {
    picker: Arc<dyn FilePicker>,
    system: Arc<dyn System>,
}

impl InputServices {
    pub(crate) fn new(picker: Arc<dyn FilePicker>, system: Arc<dyn System>) -> Self {
        Self { picker, system }
    }

    /// Asks for an image file and stores it. Returns the cell text that refers to the image, or
    /// `None` if the user cancels.
    pub(crate) async fn choose_image(&self, database: &Database) -> Result<Option<String>> {
        let Some(path) = self.picker.image_to_add().await? else { return Ok(None) };
        Ok(Some(kartei_core::images::store(database, path).await?))
    }

    /// Asks where to save a stored image, and writes it there.
    pub(super) async fn save_image(&self, database: &Database, image: Reference<'_>) -> Result<()> {
        let name = Path::new(image.label).file_name().unwrap_or_default().to_string_lossy();
        let Some(path) = self.picker.place_for(&name).await? else { return Ok(()) };

        let image = image.image();
        let target = path.clone();
        database.read(move |reader| kartei_core::images::save(reader, image, &target)).await?;
        self.picker.saved(&path).await
    }

    /// Opens the address in the browser or the mail program.
    pub(super) fn open_address(&self, address: &WebAddress) -> Result<()> {
        self.system.open(address)
    }
}

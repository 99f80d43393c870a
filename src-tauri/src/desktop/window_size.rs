//! Shrinks a window that is larger than the screens.
//!
//! If a window's monitor has gone since the last start, the window is moved into sight, but it
//! keeps the size that it had on that monitor.

use tauri::{PhysicalSize, Window};

/// If `size` exceeds all screens combined, shrinks the window to at most 90% of the first screen's
/// work area, and centres it. A maximised window is left alone.
pub(super) fn keep_within_screens(window: &Window, size: PhysicalSize<u32>) -> tauri::Result<()> {
    let screens = window.available_monitors()?;
    let Some(first_screen) = screens.first() else { return Ok(()) };

    let total_width: u32 = screens.iter().map(|screen| screen.size().width).sum();
    let total_height: u32 = screens.iter().map(|screen| screen.size().height).sum();
    let fits = size.width <= total_width && size.height <= total_height;
    if fits || window.is_maximized()? {
        return Ok(());
    }

    let work_area = first_screen.work_area().size;
    let width = size.width.min(work_area.width * 9 / 10);
    let height = size.height.min(work_area.height * 9 / 10);
    window.set_size(PhysicalSize::new(width, height))?;
    window.center()
}

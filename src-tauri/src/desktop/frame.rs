//! A window's title, theme and menu bar. All of it happens on the main thread.

use std::collections::HashMap;

use kartei_viewmodels::{Frame, Menu, MenuItem, WindowEvent};
use parking_lot::Mutex;
use tauri::menu::{self, MenuEvent, PredefinedMenuItem, Submenu};
use tauri::{AppHandle, Builder, Manager, PhysicalSize, Theme, Window, Wry};

/// By the windows' labels. One may be described before it exists.
#[derive(Default)]
struct Frames(Mutex<HashMap<String, Decoration>>);

#[derive(Clone, Default)]
struct Decoration {
    frame: Frame,
    bar: Option<Bar>,
    /// As it was last applied.
    is_dark: Option<bool>,
}

#[derive(Clone)]
struct Bar {
    menu: menu::Menu<Wry>,
    items: Vec<menu::MenuItem<Wry>>,
}

pub(super) fn extend(builder: Builder<Wry>) -> Builder<Wry> {
    let plugin = tauri::plugin::Builder::<Wry>::new("frame").on_window_ready(|window| {
        apply(&window);
        window.clone().on_window_event(move |event| match event {
            // macOS has one menu bar, which is that of the window in front.
            tauri::WindowEvent::Focused(true) if cfg!(target_os = "macos") => apply(&window),
            tauri::WindowEvent::Resized(size) => log_failure(keep_within_screens(&window, *size)),
            tauri::WindowEvent::Destroyed => {
                drop(window.state::<Frames>().0.lock().remove(window.label()))
            }
            _ => {}
        });
    });
    builder.manage(Frames::default()).plugin(plugin.build()).on_menu_event(chosen)
}

pub(crate) fn decorate(app: &AppHandle, label: String, frame: Frame) {
    let handle = app.clone();
    let sent = app.run_on_main_thread(move || {
        handle.state::<Frames>().0.lock().entry(label.clone()).or_default().frame = frame;
        if let Some(window) = handle.get_webview_window(&label) {
            apply(&window.as_ref().window());
        }
    });
    log_failure(sent);
}

fn apply(window: &Window) {
    let frames = window.state::<Frames>();
    let Some(Decoration { frame: Frame { title, menus, is_dark }, bar, is_dark: was_dark }) =
        frames.0.lock().get(window.label()).cloned()
    else {
        return;
    };
    let items = menus.iter().flat_map(|menu| menu.sections.iter().flatten());
    let applied = bar.map_or_else(|| build(window, &menus), Ok).and_then(|bar| {
        if let Some(known) = frames.0.lock().get_mut(window.label()) {
            (known.bar, known.is_dark) = (Some(bar.clone()), is_dark);
        }
        if is_dark != was_dark {
            window.set_theme(
                is_dark.map(|is_dark| if is_dark { Theme::Dark } else { Theme::Light }),
            )?;
        }
        bar.items
            .iter()
            .zip(items)
            .try_for_each(|(native, item)| native.set_enabled(item.is_enabled))?;
        if cfg!(target_os = "macos") && window.is_focused()? {
            bar.menu.set_as_app_menu()?;
        }
        window.set_title(&title)
    });
    log_failure(applied);
}

fn build(window: &Window, menus: &[Menu]) -> tauri::Result<Bar> {
    let (bar, mut items) = (menu::Menu::new(window)?, Vec::new());
    if cfg!(target_os = "macos") {
        bar.append(
            &menu::SubmenuBuilder::new(window, "Kartei")
                .about(None)
                .separator()
                .services()
                .separator()
                .hide()
                .hide_others()
                .build()?,
        )?;
    }
    for Menu { title, sections } in menus {
        let submenu = Submenu::new(window, format!("&{title}"), true)?;
        for (index, section) in sections.iter().enumerate() {
            if index > 0 {
                submenu.append(&PredefinedMenuItem::separator(window)?)?;
            }
            for item in section {
                items.push(native(window, item).inspect(|item| log_failure(submenu.append(item)))?);
            }
        }
        // Without these, macOS gives text boxes no keys for the clipboard.
        if cfg!(target_os = "macos") && *title == "Edit" {
            submenu.append(
                &menu::SubmenuBuilder::new(window, "Text")
                    .cut()
                    .copy()
                    .paste()
                    .select_all()
                    .build()?,
            )?;
        }
        bar.append(&submenu)?;
    }
    window.set_menu(bar.clone())?;
    Ok(Bar { menu: bar, items })
}

/// The system takes an accelerator's key before the page sees it, so only global ones can be shown.
fn native(window: &Window, item: &MenuItem) -> tauri::Result<menu::MenuItem<Wry>> {
    let accelerator =
        item.shortcut.filter(|_| item.is_global).map(|keys| keys.replace("Mod", "CmdOrCtrl"));
    menu::MenuItem::with_id(
        window,
        format!("{}/{}", window.label(), item.id),
        item.label,
        item.is_enabled,
        accelerator,
    )
}

/// A window that comes back after its monitor has gone is moved into sight, but keeps its size.
fn keep_within_screens(window: &Window, size: PhysicalSize<u32>) -> tauri::Result<()> {
    let screens = window.available_monitors()?;
    let (width, height) = screens.iter().fold((0, 0), |(width, height), screen| {
        (width + screen.size().width, height + screen.size().height)
    });
    match screens
        .first()
        .filter(|_| size.width > width || size.height > height)
        .map(|screen| screen.work_area().size)
    {
        Some(room) if !window.is_maximized()? => window
            .set_size(PhysicalSize::new(
                size.width.min(room.width * 9 / 10),
                size.height.min(room.height * 9 / 10),
            ))
            .and_then(|()| window.center()),
        _ => Ok(()),
    }
}

fn chosen(app: &AppHandle, event: MenuEvent) {
    if let Some((label, id)) = event.id().0.split_once('/') {
        crate::forward_window_event(app, label, WindowEvent::Menu(id.to_owned()));
    }
}

fn log_failure(result: tauri::Result<()>) {
    if let Err(error) = result {
        tracing::warn!(%error, "a window's frame could not be set");
    }
}

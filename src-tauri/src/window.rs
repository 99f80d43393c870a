use kartei_mvvm::Vm;
use kartei_mvvm_tauri::MvvmExt;
use kartei_viewmodels::Shell;
use tauri::{App, DragDropEvent, WebviewWindow, WebviewWindowBuilder, WindowEvent};

pub(crate) const LABEL: &str = "main";

pub(crate) fn open(app: &App, shell: Vm<Shell>) -> tauri::Result<()> {
    app.bind(LABEL, shell.clone());
    let window = WebviewWindowBuilder::from_config(app, &app.config().app.windows[0])?
        .on_document_title_changed(|window, title| log_failure(window.set_title(&title)))
        .build()?;
    window.clone().on_window_event(move |event| match event {
        WindowEvent::DragDrop(drag) => dragged(&shell, drag),
        WindowEvent::CloseRequested { api, .. } => {
            api.prevent_close();
            tauri::async_runtime::spawn(close(window.clone(), shell.clone()));
        }
        _ => {}
    });
    Ok(())
}

fn dragged(shell: &Vm<Shell>, drag: &DragDropEvent) {
    match drag {
        DragDropEvent::Over { .. } => {}
        DragDropEvent::Enter { paths, .. } => {
            shell.update(|shell| shell.is_drop_target = !paths.is_empty())
        }
        _ => shell.update(|shell| shell.is_drop_target = false),
    }
    if let DragDropEvent::Drop { paths, .. } = drag {
        shell.execute(Shell::OPEN_PATHS, paths.clone());
    }
}

/// If what was being typed cannot be saved, the window stays open and shows why.
async fn close(window: WebviewWindow, shell: Vm<Shell>) {
    if shell.execute(Shell::SHUT_DOWN, ()).await.is_done() {
        log_failure(window.destroy());
    }
}

fn log_failure(result: tauri::Result<()>) {
    if let Err(error) = result {
        tracing::warn!(%error, "the window did not respond");
    }
}

use kartei_mvvm::Vm;
use kartei_mvvm_tauri::MvvmExt;
use kartei_viewmodels::Shell;
use tauri::{App, DragDropEvent, WebviewWindowBuilder, WindowEvent};

pub(crate) const LABEL: &str = "main";

pub(crate) fn open(app: &App, shell: Vm<Shell>) -> tauri::Result<()> {
    app.bind(LABEL, shell.clone());
    let window = WebviewWindowBuilder::from_config(app, &app.config().app.windows[0])?
        .on_document_title_changed(|window, title| log_failure(window.set_title(&title)))
        .build()?;
    window.on_window_event(move |event| {
        if let WindowEvent::DragDrop(drag) = event {
            dragged(&shell, drag);
        }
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

fn log_failure(result: tauri::Result<()>) {
    if let Err(error) = result {
        tracing::warn!(%error, "the window did not respond");
    }
}

//! The plugin's two Tauri commands: `connect` starts a webview's connection, and `send` carries the
//! webview's calls.
//!
//! Both are async, so that view-models do not run on the thread that draws the window. Calls still
//! keep their order, because the client sends only one batch at a time.

use kartei_mvvm::Refusal;
use kartei_mvvm::bridge::{Batch, Patch, Snapshot};
use tauri::ipc::Channel;
use tauri::{Manager, Runtime, Webview};
use tauri_specta::{Builder, ErrorHandlingMode, collect_commands};

use crate::registry::Registry;

#[tauri::command]
#[specta::specta]
async fn connect<R: Runtime>(
    webview: Webview<R>,
    patches: Channel<Patch>,
) -> Result<Snapshot, Refusal> {
    webview.state::<Registry>().connect(webview.label(), patches)
}

#[tauri::command]
#[specta::specta]
async fn send<R: Runtime>(webview: Webview<R>, batch: Batch) -> Result<Option<Patch>, Refusal> {
    let connection = webview.state::<Registry>().connection(webview.label())?;
    connection.receive(batch)
}

/// Lists the commands, both for Tauri's invoke handler and for the client's generated TypeScript.
pub(crate) fn builder<R: Runtime>() -> Builder<R> {
    Builder::new()
        .plugin_name(crate::PLUGIN_NAME)
        .error_handling(ErrorHandlingMode::Throw)
        .disable_serde_phases()
        .commands(collect_commands![connect::<tauri::Wry>, send::<tauri::Wry>])
}

#[cfg(test)]
mod tests {
    use specta_typescript::Typescript;

    #[test]
    fn bindings_are_current() {
        let fresh = tempfile::NamedTempFile::new().unwrap();
        super::builder::<tauri::Wry>().export(Typescript::default(), fresh.path()).unwrap();
        let committed =
            concat!(env!("CARGO_MANIFEST_DIR"), "/../../ui/packages/mvvm/src/bridge.generated.ts");
        kartei_mvvm::testing::assert_current(committed, &std::fs::read_to_string(fresh).unwrap());
    }
}

use kartei_mvvm::{ViewModel, view_model};
use serde::Serialize;
use specta::Type;

const MAX_SHOWN: usize = 3;

/// Errors and warnings. Each stays until it is dismissed.
#[derive(ViewModel, Default)]
pub(crate) struct Notices {
    #[observable]
    items: Vec<Notice>,
    last_id: u32,
}

#[derive(Serialize, Type)]
struct Notice {
    id: u32,
    tone: Tone,
    message: String,
    details: Vec<String>,
}

#[derive(Serialize, Type)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Tone {
    Warning,
    Error,
}

#[view_model]
impl Notices {
    #[command]
    fn dismiss(&mut self, id: u32) {
        self.items.retain(|notice| notice.id != id);
    }

    pub(crate) fn show(&mut self, tone: Tone, message: String, details: Vec<String>) {
        self.items.retain(|notice| notice.message != message);
        self.items.drain(..self.items.len().saturating_sub(MAX_SHOWN - 1));
        self.last_id += 1;
        self.items.push(Notice { id: self.last_id, tone, message, details });
    }
}

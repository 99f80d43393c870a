//! The dialog that sets up a source, or changes one.

use std::sync::Arc;

use kartei_core::{Catalogue, Fetched, Monitor, Network, Notation, Secret, Source};
use kartei_mvvm::{
    Closer, Cx, Dialog, Result, Toasts, Validate, Validation, ViewModel, Vm, view_model,
};
use serde::{Deserialize, Serialize};
use specta::Type;

use super::sample::SourceSample;
use crate::controls::{Item, secret_storage_note, warn_if_not_stored};
use crate::helpers::monitor;
use crate::window::{AnyDialog, WindowScope};

const DEFAULT_KEY_HEADER: &str = "X-API-Key";

/// The times between refreshes that are offered, in minutes, with their labels.
const SCHEDULES: [(u32, &str); 6] = [
    (0, "By hand"),
    (1, "Every minute"),
    (5, "Every 5 minutes"),
    (15, "Every 15 minutes"),
    (60, "Every hour"),
    (1_440, "Every day"),
];

/// Sets up a source, or changes one. The user must preview it before accepting.
#[derive(ViewModel)]
pub(crate) struct SourceDialog {
    #[observable(two_way)]
    #[validate(custom = check_address)]
    url: String,
    #[observable(two_way)]
    sign_in: SignIn,
    /// The name of the header for [`SignIn::Header`].
    #[observable(two_way)]
    header: String,
    /// If this is blank, the secret already stored for the address is used.
    #[observable(two_way)]
    secret: String,
    #[observable(two_way)]
    allows_plain_http: bool,
    /// The path to the records within JSON. Left blank, it is guessed.
    #[observable(two_way)]
    list: String,
    /// The path to the next page's address within JSON. Left blank, it is guessed.
    #[observable(two_way)]
    next: String,
    #[observable(two_way)]
    #[validate(custom = check_name)]
    name: String,
    /// The column used to match the source's rows to the table's records.
    #[observable(two_way)]
    key: String,
    /// The time between refreshes. With 0, the table is refreshed only by hand.
    #[observable(two_way)]
    minutes: u32,
    /// A note on where the secret will be stored.
    #[observable]
    secret_note: &'static str,
    /// Why the last preview failed.
    #[observable]
    failure: Option<String>,
    last_preview: Option<Preview>,
    /// The source that is being changed. None for a new table.
    original: Option<Source>,
    catalogue: Arc<Catalogue>,
    notation: Notation,
    network: Network,
    toasts: Vm<Toasts>,
    validation: Validation,
    closer: Closer<SourceChoice>,
}

/// How the secret is sent to the source.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
enum SignIn {
    None,
    Bearer,
    Header,
}

/// The inputs that affect what the source returns. A preview is stale once they change.
#[derive(PartialEq)]
struct PreviewRequest {
    source: Source,
    typed_secret: String,
}

/// A preview that has succeeded.
struct Preview {
    request: PreviewRequest,
    fetched: Arc<Fetched>,
    sample: SourceSample,
}

/// The dialog's result, including the records fetched for the preview.
pub(crate) struct SourceChoice {
    pub(crate) name: String,
    pub(crate) source: Source,
    pub(crate) fetched: Arc<Fetched>,
}

#[view_model]
impl SourceDialog {
    pub(crate) async fn show<T: ViewModel>(
        asker: &Cx<T>,
        window: &WindowScope,
        network: Network,
        notation: Notation,
        catalogue: Arc<Catalogue>,
        original: Option<Source>,
    ) -> Option<SourceChoice> {
        let Source { url, key, list, next, header, allows_plain_http, minutes, .. } =
            original.clone().unwrap_or_default();
        let sign_in = match header.as_str() {
            "" => SignIn::None,
            Source::BEARER => SignIn::Bearer,
            _ => SignIn::Header,
        };
        let header = if sign_in == SignIn::Header { header } else { DEFAULT_KEY_HEADER.to_owned() };

        let build = |cx: &Cx<Self>, closer| {
            let secrets = network.secrets.clone();
            cx.spawn(async move |cx| {
                let note = secret_storage_note(&secrets).await;
                Ok(cx.update(|dialog| dialog.secret_note = note)?)
            });
            Self {
                url,
                sign_in,
                header,
                allows_plain_http,
                list,
                next,
                key,
                minutes,
                original,
                catalogue,
                network,
                closer,
                secret: String::new(),
                name: String::new(),
                secret_note: "",
                notation,
                toasts: window.toasts.clone(),
                failure: None,
                last_preview: None,
                validation: Validation::default(),
            }
        };
        window.dialogs.show(asker, AnyDialog::new, build).await
    }

    #[computed]
    fn is_new(&self) -> bool {
        self.original.is_none()
    }

    /// Whether the secret would be sent unencrypted over the network. If so, the user has to allow
    /// plain http.
    #[computed]
    fn is_exposed(&self) -> bool {
        self.sign_in != SignIn::None
            && self.request().is_some_and(|request| request.source.is_exposed())
    }

    /// None until the current inputs have been previewed.
    #[computed]
    fn sample(&self) -> Option<SourceSample> {
        self.current_preview().map(|preview| preview.sample.clone())
    }

    #[computed]
    fn schedules(&self) -> Vec<Item<u32>> {
        let mut items: Vec<_> =
            SCHEDULES.into_iter().map(|(minutes, label)| Item::new(minutes, label)).collect();
        // The command line can set any number of minutes.
        let is_offered = SCHEDULES.iter().any(|&(minutes, _)| minutes == self.minutes);
        if !is_offered {
            items.push(Item::new(self.minutes, format!("Every {} minutes", self.minutes)));
        }
        items
    }

    #[command(can_execute = has_address)]
    async fn preview(cx: Cx<Self>) -> Result<()> {
        cx.update(|dialog| dialog.failure = None)?;
        let Some(request) = cx.read(Self::request)? else { return Ok(()) };
        let network = cx.read(|dialog| dialog.network.clone())?;

        let result = request.fetch(&network, &monitor(&cx)).await;
        cx.update(|dialog| match result {
            Ok(fetched) => dialog.show_preview(request, fetched),
            Err(error) => dialog.show_failure(error.to_string()),
        })?;
        Ok(())
    }

    #[command(can_execute = can_accept)]
    async fn accept(cx: Cx<Self>) -> Result<()> {
        let Some(choice) = cx.read(Self::choice)? else { return Ok(()) };
        let typed_secret = cx.read(|dialog| Secret::new(&dialog.secret).ok())?;

        let uses_secret = !choice.source.header.is_empty();
        if uses_secret && let Some(secret) = typed_secret {
            let secrets = cx.read(|dialog| dialog.network.secrets.clone())?;
            let is_stored = choice.source.keep_secret(&secrets, secret).await;
            let toasts = cx.read(|dialog| dialog.toasts.clone())?;
            warn_if_not_stored(is_stored, &secrets, &toasts).await;
        }
        cx.update(|dialog| dialog.closer.close(choice))?;
        Ok(())
    }

    #[command]
    fn cancel(&mut self) {
        self.closer.cancel();
    }

    /// None while the address is not valid.
    fn request(&self) -> Option<PreviewRequest> {
        let header = match self.sign_in {
            SignIn::None => "",
            SignIn::Bearer => Source::BEARER,
            SignIn::Header => self.header.trim(),
        };
        let source = Source {
            header: header.to_owned(),
            list: self.list.trim().to_owned(),
            next: self.next.trim().to_owned(),
            allows_plain_http: self.allows_plain_http,
            ..Source::at(&self.url).ok()?
        };
        Some(PreviewRequest { source, typed_secret: self.secret.clone() })
    }

    /// Returns the last preview, unless its inputs have changed since.
    fn current_preview(&self) -> Option<&Preview> {
        let request = self.request()?;
        self.last_preview.as_ref().filter(|preview| preview.request == request)
    }

    fn choice(&self) -> Option<SourceChoice> {
        let fetched = self.current_preview()?.fetched.clone();
        let source =
            Source { key: self.key.clone(), minutes: self.minutes, ..fetched.source().clone() };
        Some(SourceChoice { name: self.name.clone(), source, fetched })
    }

    /// Shows the fetched records. For a new table, also suggests a key and a name if they are
    /// missing.
    fn show_preview(&mut self, request: PreviewRequest, fetched: Fetched) {
        let sample = SourceSample::of(&fetched, self.notation);
        if !sample.has_column(&self.key) {
            // An existing table cannot switch to another key, because its record ids are derived
            // from the key.
            if !self.is_new() {
                let key = &self.key;
                self.show_failure(format!(
                    "This source has no “{key}”, by which the table's records are matched."
                ));
                return;
            }
            self.key = fetched.likely_key().to_owned();
        }
        if self.name.is_empty() {
            self.name = self.catalogue.free_table_name(&fetched.source().title());
        }
        self.last_preview = Some(Preview { request, fetched: Arc::new(fetched), sample });
    }

    fn show_failure(&mut self, message: String) {
        self.last_preview = None;
        self.failure = Some(message);
    }

    fn has_address(&self) -> bool {
        self.request().is_some()
    }

    fn can_accept(&self) -> bool {
        self.is_valid() && self.current_preview().is_some()
    }

    fn check_address(&self, url: &str) -> Result<(), String> {
        match Source::at(url) {
            Ok(_) => Ok(()),
            Err(error) => Err(error.to_string()),
        }
    }

    fn check_name(&self, name: &str) -> Result<(), String> {
        // An existing table keeps its name.
        if !self.is_new() {
            return Ok(());
        }
        self.catalogue.check_table_name(name, None).map_err(|error| error.to_string())
    }
}

impl PreviewRequest {
    async fn fetch(&self, network: &Network, monitor: &Monitor) -> kartei_core::Result<Fetched> {
        let secret = if self.typed_secret.is_empty() {
            self.source.secret(&network.secrets).await
        } else {
            Some(Secret::new(&self.typed_secret)?)
        };
        self.source.fetch(secret.as_ref(), &network.http, monitor).await
    }
}

impl Dialog for SourceDialog {
    type Result = SourceChoice;
}

use std::sync::Arc;

use kartei_core::{Catalogue, Fetched, FieldType, Network, Notation, Secret, Source};
use kartei_mvvm::{
    Closer, Cx, Dialog, Result, Toasts, Validate, Validation, ViewModel, Vm, view_model,
};
use serde::{Deserialize, Serialize};
use specta::Type;

use crate::controls::{Item, secret_storage_note, warn_if_not_stored};
use crate::helpers::monitor;
use crate::window::{AnyDialog, WindowScope};

const SCHEDULES: [(u32, &str); 6] = [
    (0, "By hand"),
    (1, "Every minute"),
    (5, "Every 5 minutes"),
    (15, "Every 15 minutes"),
    (60, "Every hour"),
    (1_440, "Every day"),
];

/// Sets up a source, or changes one. Nothing can be accepted that has not been previewed.
#[derive(ViewModel)]
pub(crate) struct SourceDialog {
    #[observable(two_way)]
    #[validate(custom = is_address)]
    url: String,
    #[observable(two_way)]
    sign_in: SignIn,
    #[observable(two_way)]
    header: String,
    /// Blank to use the one that is stored.
    #[observable(two_way)]
    secret: String,
    #[observable(two_way)]
    allows_plain_http: bool,
    #[observable(two_way)]
    list: String,
    #[observable(two_way)]
    next: String,
    #[observable(two_way)]
    #[validate(custom = is_free_name)]
    name: String,
    #[observable(two_way)]
    key: String,
    #[observable(two_way)]
    minutes: u32,
    #[observable]
    secret_note: &'static str,
    #[observable]
    failure: Option<String>,
    previewed: Option<Previewed>,
    /// None for a new table.
    original: Option<Source>,
    catalogue: Arc<Catalogue>,
    notation: Notation,
    network: Network,
    toasts: Vm<Toasts>,
    validation: Validation,
    closer: Closer<SourceChoice>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
enum SignIn {
    None,
    Bearer,
    Header,
}

struct Previewed {
    /// What was typed.
    asked: (Source, String),
    fetched: Arc<Fetched>,
    sample: SourceSample,
}

#[derive(Clone, Serialize, Type)]
#[serde(rename_all = "camelCase")]
struct SourceSample {
    headline: String,
    remarks: Vec<String>,
    is_stream: bool,
    columns: Vec<SampleColumn>,
}

#[derive(Clone, Serialize, Type)]
struct SampleColumn {
    name: String,
    kind: FieldType,
    cells: Vec<String>,
}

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
        let (sign_in, header) = match header.as_str() {
            "" => (SignIn::None, "X-API-Key".to_owned()),
            Source::BEARER => (SignIn::Bearer, "X-API-Key".to_owned()),
            _ => (SignIn::Header, header),
        };
        let build = |cx: &Cx<Self>, closer| {
            let secrets = network.secrets.clone();
            cx.spawn(async move |cx| {
                let note = secret_storage_note(&secrets).await;
                Ok(cx.update(|own| own.secret_note = note)?)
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
                previewed: None,
                validation: Validation::default(),
            }
        };
        window.dialogs.show(asker, AnyDialog::new, build).await
    }

    #[computed]
    fn is_new(&self) -> bool {
        self.original.is_none()
    }

    /// Whether the user has to allow plain http.
    #[computed]
    fn is_exposed(&self) -> bool {
        self.sign_in != SignIn::None && self.asked().is_some_and(|(source, _)| source.is_exposed())
    }

    /// None until what is typed has been previewed.
    #[computed]
    fn sample(&self) -> Option<SourceSample> {
        self.current().map(|previewed| previewed.sample.clone())
    }

    #[computed]
    fn schedules(&self) -> Vec<Item<u32>> {
        let own = SCHEDULES
            .iter()
            .all(|usual| usual.0 != self.minutes)
            .then(|| Item::new(self.minutes, format!("Every {} minutes", self.minutes)));
        SCHEDULES.into_iter().map(|(minutes, label)| Item::new(minutes, label)).chain(own).collect()
    }

    #[command(can_execute = has_address)]
    async fn preview(cx: Cx<Self>) -> Result<()> {
        let (Some(asked), network) = cx.update(|own| {
            own.failure = None;
            (own.asked(), own.network.clone())
        })?
        else {
            return Ok(());
        };
        let fetching = async {
            let secret = match Secret::new(&asked.1) {
                Err(_) if asked.1.is_empty() => asked.0.secret(&network.secrets).await,
                typed => Some(typed?),
            };
            asked.0.fetch(secret.as_ref(), &network.http, &monitor(&cx)).await
        };
        let fetched = fetching.await;
        Ok(cx.update(|own| match fetched {
            Ok(fetched) => own.show_preview(asked, fetched),
            Err(error) => (own.previewed, own.failure) = (None, Some(error.to_string())),
        })?)
    }

    #[command(can_execute = can_accept)]
    async fn accept(cx: Cx<Self>) -> Result<()> {
        let (Some(choice), secret, secrets) =
            cx.read(|own| (own.choice(), Secret::new(&own.secret), own.network.secrets.clone()))?
        else {
            return Ok(());
        };
        if let Some(secret) = secret.ok().filter(|_| !choice.source.header.is_empty()) {
            let is_kept = choice.source.keep_secret(&secrets, secret).await;
            warn_if_not_stored(is_kept, &secrets, &cx.read(|own| own.toasts.clone())?).await;
        }
        Ok(cx.update(|own| own.closer.close(choice))?)
    }

    #[command]
    fn cancel(&mut self) {
        self.closer.cancel();
    }

    fn asked(&self) -> Option<(Source, String)> {
        let header = match self.sign_in {
            SignIn::None => "",
            SignIn::Bearer => Source::BEARER,
            SignIn::Header => self.header.trim(),
        };
        let [header, list, next] = [header, self.list.trim(), self.next.trim()].map(str::to_owned);
        let source = Source {
            header,
            list,
            next,
            allows_plain_http: self.allows_plain_http,
            ..Source::at(&self.url).ok()?
        };
        Some((source, self.secret.clone()))
    }

    fn current(&self) -> Option<&Previewed> {
        self.previewed.as_ref().filter(|previewed| self.asked().as_ref() == Some(&previewed.asked))
    }

    fn choice(&self) -> Option<SourceChoice> {
        let fetched = self.current()?.fetched.clone();
        let source =
            Source { key: self.key.clone(), minutes: self.minutes, ..fetched.source().clone() };
        Some(SourceChoice { name: self.name.clone(), source, fetched })
    }

    fn show_preview(&mut self, asked: (Source, String), fetched: Fetched) {
        let columns: Vec<_> = fetched
            .columns()
            .map(|(name, kind, cells)| SampleColumn { name: name.to_owned(), kind, cells })
            .collect();
        if columns.iter().all(|column| column.name != self.key) {
            if !self.is_new() {
                (self.previewed, self.failure) = (
                    None,
                    Some(format!(
                        "This source has no “{}”, by which the table's records are matched.",
                        self.key
                    )),
                );
                return;
            }
            fetched.likely_key().clone_into(&mut self.key);
        }
        let source = fetched.source();
        if self.name.is_empty() {
            self.name = self.catalogue.free_table_name(&source.title());
        }
        let (records, is_stream) =
            (self.notation.counted(fetched.records(), "record"), source.is_stream());
        let headline = match source.list.as_str() {
            _ if is_stream => format!("A stream, with {records} so far"),
            "" => records,
            list => format!("{records} in “{list}”"),
        };
        let sample =
            SourceSample { headline, remarks: fetched.remarks().to_vec(), is_stream, columns };
        self.previewed = Some(Previewed { asked, fetched: Arc::new(fetched), sample });
    }

    fn has_address(&self) -> bool {
        self.asked().is_some()
    }

    fn can_accept(&self) -> bool {
        self.is_valid() && self.current().is_some()
    }

    fn is_address(&self, url: &str) -> Result<(), String> {
        Source::at(url).map(drop).map_err(|error| error.to_string())
    }

    fn is_free_name(&self, name: &str) -> Result<(), String> {
        if self.is_new() {
            self.catalogue.check_table_name(name, None).map_err(|error| error.to_string())
        } else {
            Ok(())
        }
    }
}

impl Dialog for SourceDialog {
    type Result = SourceChoice;
}

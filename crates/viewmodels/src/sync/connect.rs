use kartei_core::{Network, Remote, Secret, Syncer};
use kartei_mvvm::{
    Closer, Cx, Dialog, Result, Toasts, Validate, Validation, ViewModel, Vm, view_model,
};

use crate::controls::{secret_storage_note, warn_if_not_stored};
use crate::window::{AnyDialog, WindowScope};

/// Asks for a server, a remote and a token, and closes once the server has accepted them.
#[derive(ViewModel)]
pub(crate) struct ConnectDialog {
    #[observable(two_way)]
    #[validate(custom = is_address)]
    server: String,
    #[observable(two_way)]
    #[validate(custom = is_name)]
    remote: String,
    #[observable(two_way)]
    #[validate(custom = is_token)]
    token: String,
    #[observable(two_way)]
    allows_plain_http: bool,
    /// What becomes of the token.
    #[observable]
    token_note: &'static str,
    /// Why the last try failed.
    #[observable]
    failure: Option<String>,
    purpose: ConnectPurpose,
    network: Network,
    toasts: Vm<Toasts>,
    validation: Validation,
    closer: Closer<Remote>,
}

#[derive(Clone)]
pub(crate) enum ConnectPurpose {
    Share(Syncer),
    /// The caller makes the database.
    Join,
    Token(Syncer, Remote),
}

#[view_model]
impl ConnectDialog {
    pub(crate) async fn show<T: ViewModel>(
        asker: &Cx<T>,
        window: &WindowScope,
        network: Network,
        purpose: ConnectPurpose,
    ) -> Option<Remote> {
        let known = if let ConnectPurpose::Token(_, remote) = &purpose {
            Some(remote.clone())
        } else {
            None
        };
        let build = |cx: &Cx<Self>, closer| {
            let secrets = network.secrets.clone();
            cx.spawn(async move |cx| {
                let note = secret_storage_note(&secrets).await;
                Ok(cx.update(|own| own.token_note = note)?)
            });
            Self {
                allows_plain_http: known.is_some(),
                server: known.as_ref().map_or("", Remote::server).to_owned(),
                remote: known.as_ref().map_or("", Remote::name).to_owned(),
                token: String::new(),
                token_note: "",
                failure: None,
                purpose,
                network,
                toasts: window.toasts.clone(),
                validation: Validation::default(),
                closer,
            }
        };
        window.dialogs.show(asker, AnyDialog::new, build).await
    }

    #[computed]
    fn title(&self) -> &'static str {
        match self.purpose {
            ConnectPurpose::Share(_) => "Share this database",
            ConnectPurpose::Join => "Join a shared database",
            ConnectPurpose::Token(..) => "Enter the token",
        }
    }

    #[computed]
    fn explanation(&self) -> String {
        match &self.purpose {
            ConnectPurpose::Share(_) => "Its tables, records and views go to a server that you run, where your other devices can join it. Each works offline too.".to_owned(),
            ConnectPurpose::Join => "Kartei makes a database on this device, and keeps it in step with the server.".to_owned(),
            ConnectPurpose::Token(_, remote) => format!("This database syncs with {remote}."),
        }
    }

    #[computed]
    fn accept_label(&self) -> &'static str {
        match self.purpose {
            ConnectPurpose::Share(_) => "Share",
            ConnectPurpose::Join => "Join",
            ConnectPurpose::Token(..) => "Connect",
        }
    }

    #[computed]
    fn asks_for_address(&self) -> bool {
        !matches!(self.purpose, ConnectPurpose::Token(..))
    }

    /// Whether the user has to allow plain http.
    #[computed]
    fn is_exposed(&self) -> bool {
        Remote::is_exposed(&self.server).is_ok_and(|is_exposed| is_exposed)
    }

    #[command(can_execute = is_complete)]
    async fn accept(cx: Cx<Self>) -> Result<()> {
        let (remote, token, purpose, network) = cx.update(|own| {
            own.failure = None;
            (
                Remote::new(&own.server, &own.remote, own.allows_plain_http),
                Secret::new(&own.token),
                own.purpose.clone(),
                own.network.clone(),
            )
        })?;
        let toasts = cx.read(|own| own.toasts.clone())?;
        let connecting = async {
            let (remote, token) = (remote?, token?);
            let is_kept =
                if let ConnectPurpose::Share(syncer) | ConnectPurpose::Token(syncer, _) = purpose {
                    syncer.connect(remote.clone(), token).await?
                } else {
                    remote.check(&network.http, &token).await?;
                    remote.trust(&network.consents)?;
                    remote.keep_token(&network.secrets, token).await
                };
            warn_if_not_stored(is_kept, &network.secrets, &toasts).await;
            Ok::<_, kartei_core::Error>(remote)
        };
        let connected = connecting.await;
        Ok(cx.update(|own| match connected {
            Ok(remote) => own.closer.close(remote),
            Err(error) => own.failure = Some(error.to_string()),
        })?)
    }

    #[command]
    fn cancel(&mut self) {
        self.closer.cancel();
    }

    fn is_complete(&self) -> bool {
        self.is_valid() && (self.allows_plain_http || !self.is_exposed())
    }

    fn is_address(&self, server: &str) -> Result<(), String> {
        Remote::is_exposed(server).map(drop).map_err(|error| error.to_string())
    }

    fn is_name(&self, name: &str) -> Result<(), String> {
        Remote::check_name(name).map_err(|error| error.to_string())
    }

    fn is_token(&self, token: &str) -> Result<(), String> {
        Secret::new(token).map(drop).map_err(|error| error.to_string())
    }
}

impl Dialog for ConnectDialog {
    type Result = Remote;
}

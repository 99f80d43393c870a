//! The dialog that asks for a server, a remote and a token.

use kartei_core::{Network, Remote, Secret, Syncer};
use kartei_mvvm::{
    Closer, Cx, Dialog, Result, Toasts, Validate, Validation, ViewModel, Vm, view_model,
};

use crate::controls::{secret_storage_note, warn_if_not_stored};
use crate::window::{AnyDialog, WindowScope};

/// The dialog closes once the server has accepted the token. Its result is the remote.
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
    /// Tells the user whether the token will be kept in a keychain.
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

/// Why the dialog is shown.
#[derive(Clone)]
pub(crate) enum ConnectPurpose {
    /// An open database is to start syncing.
    Share(Syncer),
    /// A new database is to be filled from a remote. The dialog's caller makes that database.
    Join,
    /// A database that syncs already needs a token for its remote.
    Token(Syncer, Remote),
}

/// One try at connecting, with what the user has entered.
struct Attempt {
    remote: Remote,
    token: Secret,
    purpose: ConnectPurpose,
    network: Network,
    toasts: Vm<Toasts>,
}

#[view_model]
impl ConnectDialog {
    pub(crate) async fn show<T: ViewModel>(
        asker: &Cx<T>,
        window: &WindowScope,
        network: Network,
        purpose: ConnectPurpose,
    ) -> Option<Remote> {
        let known_remote = match &purpose {
            ConnectPurpose::Token(_, remote) => Some(remote.clone()),
            ConnectPurpose::Share(_) | ConnectPurpose::Join => None,
        };
        let build = |cx: &Cx<Self>, closer| {
            let secrets = network.secrets.clone();
            cx.spawn(async move |cx| {
                let note = secret_storage_note(&secrets).await;
                Ok(cx.update(|dialog| dialog.token_note = note)?)
            });
            Self {
                // For a known remote, the user has allowed plain http before, if that was needed.
                allows_plain_http: known_remote.is_some(),
                server: known_remote.as_ref().map_or("", Remote::server).to_owned(),
                remote: known_remote.as_ref().map_or("", Remote::name).to_owned(),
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
        matches!(Remote::is_exposed(&self.server), Ok(true))
    }

    #[command(can_execute = is_complete)]
    async fn accept(cx: Cx<Self>) -> Result<()> {
        let attempt = cx.update(|dialog| {
            dialog.failure = None;
            dialog.attempt()
        })?;
        let outcome = match attempt {
            Ok(attempt) => attempt.connect().await,
            Err(error) => Err(error),
        };
        cx.update(|dialog| match outcome {
            Ok(remote) => dialog.closer.close(remote),
            Err(error) => dialog.failure = Some(error.to_string()),
        })?;
        Ok(())
    }

    #[command]
    fn cancel(&mut self) {
        self.closer.cancel();
    }

    fn attempt(&self) -> kartei_core::Result<Attempt> {
        Ok(Attempt {
            remote: Remote::new(&self.server, &self.remote, self.allows_plain_http)?,
            token: Secret::new(&self.token)?,
            purpose: self.purpose.clone(),
            network: self.network.clone(),
            toasts: self.toasts.clone(),
        })
    }

    fn is_complete(&self) -> bool {
        self.is_valid() && (self.allows_plain_http || !self.is_exposed())
    }

    fn is_address(&self, server: &str) -> Result<(), String> {
        verdict(Remote::is_exposed(server))
    }

    fn is_name(&self, name: &str) -> Result<(), String> {
        verdict(Remote::check_name(name))
    }

    fn is_token(&self, token: &str) -> Result<(), String> {
        verdict(Secret::new(token))
    }
}

impl Dialog for ConnectDialog {
    type Result = Remote;
}

impl Attempt {
    async fn connect(self) -> kartei_core::Result<Remote> {
        let Self { remote, token, purpose, network, toasts } = self;
        let is_token_stored = match purpose {
            ConnectPurpose::Share(syncer) | ConnectPurpose::Token(syncer, _) => {
                syncer.connect(remote.clone(), token).await?
            }
            ConnectPurpose::Join => {
                remote.check(&network.http, &token).await?;
                remote.trust(&network.consents)?;
                remote.keep_token(&network.secrets, token).await
            }
        };
        warn_if_not_stored(is_token_stored, &network.secrets, &toasts).await;
        Ok(remote)
    }
}

/// Turns the outcome of one of core's checks into that of a validation rule.
fn verdict<T>(checked: Result<T, impl ToString>) -> Result<(), String> {
    match checked {
        Ok(_) => Ok(()),
        Err(error) => Err(error.to_string()),
    }
}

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
    #[validate(custom = check_address)]
    server: String,
    #[observable(two_way)]
    #[validate(custom = check_remote_name)]
    remote: String,
    #[observable(two_way)]
    #[validate(custom = check_token)]
    token: String,
    #[observable(two_way)]
    allows_plain_http: bool,
    /// Tells the user whether the token will be kept in a keychain.
    #[observable]
    token_note: &'static str,
    /// Why the last attempt failed.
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
    /// Start syncing an open database.
    Share(Syncer),
    /// Fill a new database from a remote. The dialog's caller creates the database.
    Join,
    /// Enter the token for a database that already syncs.
    Token(Syncer, Remote),
}

/// The inputs for one connection attempt.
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
                // If a known remote needs plain http, the user has already allowed it.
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

    /// Whether traffic to the server would cross the network unencrypted. If so, the user has to
    /// allow plain http.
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

    fn check_address(&self, server: &str) -> Result<(), String> {
        to_validation_result(Remote::is_exposed(server))
    }

    fn check_remote_name(&self, name: &str) -> Result<(), String> {
        to_validation_result(Remote::check_name(name))
    }

    fn check_token(&self, token: &str) -> Result<(), String> {
        to_validation_result(Secret::new(token))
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

/// Converts the result of a check in core into the result that a validation rule returns.
fn to_validation_result<T>(checked: Result<T, impl ToString>) -> Result<(), String> {
    match checked {
        Ok(_) => Ok(()),
        Err(error) => Err(error.to_string()),
    }
}

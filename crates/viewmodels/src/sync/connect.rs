use kartei_core::{Network, Remote, Secret, Syncer};
use kartei_mvvm::{
    Closer, Cx, Dialog, Result, Toasts, Validate, Validation, ViewModel, Vm, view_model,
};

use crate::dialogs::AppDialog;
use crate::secrets::{tell_if_unkept, where_secrets_go};
use crate::services::WindowServices;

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
    purpose: Purpose,
    network: Network,
    toasts: Vm<Toasts>,
    validation: Validation,
    closer: Closer<Remote>,
}

#[derive(Clone)]
pub(crate) enum Purpose {
    Share(Syncer),
    /// The caller makes the database.
    Join,
    Token(Syncer, Remote),
}

#[view_model]
impl ConnectDialog {
    pub(crate) async fn show<T: ViewModel>(
        asker: &Cx<T>,
        window: &WindowServices,
        purpose: Purpose,
    ) -> Option<Remote> {
        let network = window.desk.services.network.clone();
        let known =
            if let Purpose::Token(_, remote) = &purpose { Some(remote.clone()) } else { None };
        let build = |cx: &Cx<Self>, closer| {
            let secrets = network.secrets.clone();
            cx.spawn(async move |cx| {
                let note = where_secrets_go(&secrets).await;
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
        window.dialogs.show(asker, AppDialog::Connect, build).await
    }

    #[computed]
    fn title(&self) -> &'static str {
        match self.purpose {
            Purpose::Share(_) => "Share this database",
            Purpose::Join => "Join a shared database",
            Purpose::Token(..) => "Enter the token",
        }
    }

    #[computed]
    fn explanation(&self) -> String {
        match &self.purpose {
            Purpose::Share(_) => "Its tables, records and views go to a server that you run, where your other devices can join it. Each works offline too.".to_owned(),
            Purpose::Join => "Kartei makes a database on this device, and keeps it in step with the server.".to_owned(),
            Purpose::Token(_, remote) => format!("This database syncs with {remote}."),
        }
    }

    #[computed]
    fn accept_label(&self) -> &'static str {
        match self.purpose {
            Purpose::Share(_) => "Share",
            Purpose::Join => "Join",
            Purpose::Token(..) => "Connect",
        }
    }

    #[computed]
    fn asks_for_address(&self) -> bool {
        !matches!(self.purpose, Purpose::Token(..))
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
            let is_kept = if let Purpose::Share(syncer) | Purpose::Token(syncer, _) = purpose {
                syncer.connect(remote.clone(), token).await?
            } else {
                remote.check(&network.http, &token).await?;
                remote.trust(&network.consents)?;
                remote.keep_token(&network.secrets, token).await
            };
            tell_if_unkept(is_kept, &network.secrets, &toasts).await;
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

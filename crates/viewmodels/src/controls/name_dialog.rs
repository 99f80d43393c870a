//! The dialog that asks for the name of a table or view.

use kartei_core::Catalogue;
use kartei_mvvm::{Closer, Cx, Dialog, Rule, Validate, Validation, ViewModel, view_model};

use crate::window::{AnyDialog, DatabaseScope};

/// Asks for the name of a table or view.
#[derive(ViewModel)]
pub(crate) struct NameDialog {
    #[observable]
    title: &'static str,
    #[observable]
    accept_label: &'static str,
    #[observable(two_way)]
    #[validate(rules = rules)]
    name: String,
    rules: Vec<Rule<String>>,
    validation: Validation,
    closer: Closer<String>,
}

/// The labels of a [`NameDialog`], and its initial name.
pub(crate) struct NameQuestion {
    pub(crate) title: &'static str,
    pub(crate) accept_label: &'static str,
    pub(crate) name: String,
}

#[view_model]
impl NameDialog {
    #[command(can_execute = is_valid)]
    fn accept(&mut self) {
        self.closer.close(self.name.clone());
    }

    #[command]
    fn cancel(&mut self) {
        self.closer.cancel();
    }
}

impl Dialog for NameDialog {
    type Result = String;
}

impl NameQuestion {
    /// Shows the dialog. Returns a name that passes `check`, or `None` if the user cancels.
    pub(crate) async fn ask<T: ViewModel>(
        self,
        cx: &Cx<T>,
        scope: &DatabaseScope,
        check: impl Fn(&Catalogue, &str) -> kartei_core::Result<()> + Send + Sync + 'static,
    ) -> Option<String> {
        let catalogue = scope.database.catalogue();
        let name_rule = Rule::new(move |name: &String| {
            check(&catalogue, name).map_err(|error| error.to_string())
        });
        let build = |_: &_, closer| NameDialog {
            title: self.title,
            accept_label: self.accept_label,
            name: self.name,
            rules: vec![name_rule],
            validation: Validation::default(),
            closer,
        };
        scope.window.dialogs.show(cx, AnyDialog::new, build).await
    }
}

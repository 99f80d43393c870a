//! Type-erased access to a view-model. Members are looked up by name.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Weak};

use futures_util::future::BoxFuture;
use serde_json::Value;

use crate::bridge::{Change, CommandState, Json};
use crate::command::Runs;
use crate::error::{catch_panic, catch_panic_async};
use crate::node::Node;
use crate::property::{Observer, PropertyValue};
use crate::{Cx, Failure, Outcome, Refusal, Result, ViewModel};

/// Sends the outcome of a call to the view that made the call.
pub(crate) type Respond = Box<dyn FnOnce(Outcome<Json>) + Send>;

/// A callback that receives the name and value of each property.
type PropertyVisitor<'a> = dyn FnMut(&'static str, PropertyValue) -> Result<()> + 'a;

/// The result of reading one property or command. Each member has its own result, so that a panic
/// in one member does not hide the other members.
pub(crate) struct MemberResult<V> {
    pub(crate) name: &'static str,
    pub(crate) result: Result<V>,
}

/// A [`Node`] with the type of its view-model erased. The bridge and windows work with this.
pub(crate) trait AnyNode: Send + Sync {
    fn id(&self) -> u32;

    fn class_name(&self) -> &'static str;

    /// Returns the [`Change::Create`] from which a view creates its proxy for this view-model.
    fn create_change(&self) -> Change;

    /// Calls `visit` for each property. A result is an error if the property or `visit` failed.
    fn visit_properties(&self, visit: &mut PropertyVisitor) -> Vec<MemberResult<()>>;

    fn command_states(&self) -> Vec<MemberResult<CommandState>>;

    fn set_property(self: Arc<Self>, name: &str, value: Value) -> Outcome<()>;

    fn execute_command(self: Arc<Self>, name: &str, arguments: Vec<Value>, respond: Respond);

    fn cancel_command(&self, name: &str) -> Outcome<()>;

    /// Runs the close guards in order, and resolves to true if they all allow the window to close.
    fn request_close(self: Arc<Self>) -> BoxFuture<'static, bool>;

    /// Cancels commands and stops messages, for this view-model and its nested view-models.
    ///
    /// Returns whether this view-model was deactivated. Does nothing and returns false if it is
    /// already inactive, or if `page_id` is not in its [`lineage`](Node::lineage), which means that
    /// it is neither that page nor was created within that page.
    fn deactivate(&self, page_id: u32) -> bool;

    /// Resumes message delivery to this view-model and to the children deactivated with it.
    fn activate(&self);
}

impl<T: ViewModel> AnyNode for Node<T> {
    fn id(&self) -> u32 {
        self.id
    }

    fn class_name(&self) -> &'static str {
        T::class().name
    }

    fn create_change(&self) -> Change {
        let class = T::class();
        let writable = class
            .properties
            .iter()
            .filter(|property| property.write.is_some())
            .map(|property| property.name)
            .collect();
        let labelled = class
            .commands
            .iter()
            .filter_map(|command| Some((command.name, command.presentation?)))
            .collect();
        Change::Create { vm: self.id, class: class.name, writable, labelled }
    }

    fn visit_properties(&self, visit: &mut PropertyVisitor) -> Vec<MemberResult<()>> {
        let properties = &T::class().properties;
        self.read(|model| {
            let mut results = Vec::with_capacity(properties.len());
            for property in properties {
                let name = property.name;
                let result = catch_panic(|| {
                    (property.observe)(model, Observer::new(&mut |value| visit(name, value)))
                });
                results.push(MemberResult { name, result });
            }
            results
        })
    }

    fn command_states(&self) -> Vec<MemberResult<CommandState>> {
        let commands = &T::class().commands;
        self.read(|model| {
            let mut states = Vec::with_capacity(commands.len());
            for command in commands {
                let name = command.name;
                let result = catch_panic(|| {
                    let can_execute = (command.can_execute)(model, self);
                    Ok(self.read_runs(|runs| runs.state(name, can_execute)))
                });
                states.push(MemberResult { name, result });
            }
            states
        })
    }

    fn set_property(self: Arc<Self>, name: &str, value: Value) -> Outcome<()> {
        let Some(property) = T::class().find_property(name) else {
            return Outcome::unknown_member(name);
        };
        let Some(write) = property.write else {
            return Outcome::Refused(Refusal::ReadOnly);
        };
        match catch_panic(|| Ok(self.update(|model| write(model, value)))) {
            Ok(Ok(())) => Outcome::Done(()),
            Ok(Err(mismatch)) => Outcome::Refused(Refusal::WrongType(mismatch.to_string())),
            Err(hook_panic) => {
                self.host.report_call_failure(Failure::of::<T>(property.name, hook_panic))
            }
        }
    }

    fn execute_command(self: Arc<Self>, name: &str, arguments: Vec<Value>, respond: Respond) {
        let callable = T::class().find_command(name).and_then(|command| command.callable.as_ref());
        match callable {
            Some(callable) => (callable.start)(&self, arguments, respond),
            None => respond(Outcome::unknown_member(name)),
        }
    }

    fn cancel_command(&self, name: &str) -> Outcome<()> {
        if T::class().find_command(name).is_none() {
            return Outcome::unknown_member(name);
        }
        self.update_runs(|runs| runs.cancel(name));
        Outcome::Done(())
    }

    fn request_close(self: Arc<Self>) -> BoxFuture<'static, bool> {
        Box::pin(async move {
            let cx = Cx::of(&self);
            let guards = self.close_guards.lock().in_order();
            for guard in guards {
                match catch_panic_async(async { guard(cx.clone()).await }).await {
                    Ok(true) => {}
                    Ok(false) => return false,
                    Err(error) => {
                        cx.report_failure(error);
                        return false;
                    }
                }
            }
            true
        })
    }

    fn deactivate(&self, page_id: u32) -> bool {
        if !self.lineage.contains(&page_id) {
            return false;
        }
        let was_active = self.is_active.swap(false, Ordering::Relaxed);
        if !was_active {
            return false;
        }
        self.update_runs(Runs::cancel_all);

        // Errors are ignored here, because the bridge reports a failing property when it reads the
        // property for a view.
        let mut children = Vec::new();
        self.visit_properties(&mut |_, value| {
            children.extend(value.children()?);
            Ok(())
        });

        let mut deactivated = Vec::new();
        for child in &children {
            if child.deactivate(page_id) {
                deactivated.push(Arc::downgrade(child));
            }
        }
        *self.deactivated_children.lock() = deactivated;
        true
    }

    fn activate(&self) {
        self.is_active.store(true, Ordering::Relaxed);
        let children = std::mem::take(&mut *self.deactivated_children.lock());
        for child in children.iter().filter_map(Weak::upgrade) {
            child.activate();
        }
    }
}

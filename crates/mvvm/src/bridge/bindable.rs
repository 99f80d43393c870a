use std::sync::atomic::Ordering;
use std::sync::{Arc, Weak};

use futures_util::future::BoxFuture;
use serde_json::Value;

use super::{Change, CommandState, Json};
use crate::command::Runs;
use crate::error::{catch, catch_async};
use crate::node::Node;
use crate::property::{Content, Observer};
use crate::{Cx, Failure, Outcome, Refusal, Result, ViewModel};

/// Takes the outcome of a call to the view that made it.
pub(crate) type Respond = Box<dyn FnOnce(Outcome<Json>) + Send>;

type Observe<'a> = dyn FnMut(&'static str, Content) -> Result<()> + 'a;

/// A view-model of any type, as the bridge sees it.
pub(crate) trait Bindable: Send + Sync {
    fn id(&self) -> u32;
    fn class_name(&self) -> &'static str;
    fn introduction(&self) -> Change;
    /// Shows each property to `observe`, and returns how that went.
    fn properties(&self, observe: &mut Observe) -> Vec<(&'static str, Result<()>)>;
    fn commands(&self) -> Vec<(&'static str, Result<CommandState>)>;
    fn set(self: Arc<Self>, property: &str, value: Value) -> Outcome<()>;
    fn execute(self: Arc<Self>, command: &str, arguments: Vec<Value>, respond: Respond);
    fn cancel(&self, command: &str) -> Outcome<()>;
    fn request_close(self: Arc<Self>) -> BoxFuture<'static, bool>;
    /// Does nothing, and gives false, unless it is active and was created within `page`.
    fn deactivate(&self, page: u32) -> bool;
    fn activate(&self);
}

impl<T: ViewModel> Bindable for Node<T> {
    fn id(&self) -> u32 {
        self.id
    }

    fn class_name(&self) -> &'static str {
        T::class().name
    }

    fn introduction(&self) -> Change {
        let writable = T::class().properties.iter().filter(|property| property.write.is_some());
        Change::Create {
            vm: self.id,
            class: T::class().name,
            writable: writable.map(|property| property.name).collect(),
            labelled: T::class()
                .commands
                .iter()
                .filter_map(|command| Some((command.name, command.presentation?)))
                .collect(),
        }
    }

    fn properties(&self, observe: &mut Observe) -> Vec<(&'static str, Result<()>)> {
        self.read(|model| {
            let properties = T::class().properties.iter();
            properties
                .map(|property| {
                    (
                        property.name,
                        catch(|| {
                            (property.observe)(
                                model,
                                Observer(&mut |content| observe(property.name, content)),
                            )
                        }),
                    )
                })
                .collect()
        })
    }

    fn commands(&self) -> Vec<(&'static str, Result<CommandState>)> {
        self.read(|model| {
            let states = T::class().commands.iter().map(|command| {
                let is_enabled = catch(|| Ok((command.is_enabled)(model, self)));
                (
                    command.name,
                    is_enabled.map(|is_enabled| {
                        self.read_runs(|runs| runs.state(command.name, is_enabled))
                    }),
                )
            });
            states.collect()
        })
    }

    fn set(self: Arc<Self>, name: &str, value: Value) -> Outcome<()> {
        let Some(property) = T::class().properties.iter().find(|property| property.name == name)
        else {
            return unknown_member(name);
        };
        let Some(write) = property.write else {
            return Outcome::Refused(Refusal::ReadOnly);
        };
        match catch(|| Ok(self.update(|model| write(model, value)))) {
            Ok(Ok(())) => Outcome::Done(()),
            Ok(Err(mismatch)) => Outcome::Refused(Refusal::WrongType(mismatch.to_string())),
            Err(hook_panic) => self.host.fail(Failure::of::<T>(property.name, hook_panic)),
        }
    }

    fn execute(self: Arc<Self>, name: &str, arguments: Vec<Value>, respond: Respond) {
        let command = T::class().commands.iter().find(|command| command.name == name);
        match command.and_then(|command| command.callable.as_ref()) {
            Some(callable) => (callable.start)(&self, arguments, respond),
            None => respond(unknown_member(name)),
        }
    }

    fn request_close(self: Arc<Self>) -> BoxFuture<'static, bool> {
        Box::pin(async move {
            let cx = Cx::of(&self);
            let guards: Vec<_> = {
                let guards = self.close_guards.lock();
                guards.asking.iter().chain(&guards.leaving).cloned().collect()
            };
            for guard in guards {
                let verdict = catch_async(async { guard(cx.clone()).await }).await;
                if verdict.map_err(|error| cx.report(error)) != Ok(true) {
                    return false;
                }
            }
            true
        })
    }

    fn deactivate(&self, page: u32) -> bool {
        if !self.lineage.contains(&page) || !self.is_active.swap(false, Ordering::Relaxed) {
            return false;
        }
        self.update_runs(Runs::cancel_all);
        let mut nested = Vec::new();
        // A property that fails is reported by the views that show it.
        self.properties(&mut |_, content| {
            content.children().map(|children| nested.extend(children))
        });
        *self.suspended.lock() =
            nested.iter().filter(|child| child.deactivate(page)).map(Arc::downgrade).collect();
        true
    }

    fn activate(&self) {
        self.is_active.store(true, Ordering::Relaxed);
        let suspended = std::mem::take(&mut *self.suspended.lock());
        suspended.iter().filter_map(Weak::upgrade).for_each(|child| child.activate());
    }

    fn cancel(&self, name: &str) -> Outcome<()> {
        if T::class().commands.iter().any(|command| command.name == name) {
            self.update_runs(|runs| runs.cancel(name));
            Outcome::Done(())
        } else {
            unknown_member(name)
        }
    }
}

pub(super) fn unknown_member<T>(name: &str) -> Outcome<T> {
    Outcome::Refused(Refusal::UnknownMember(name.to_owned()))
}

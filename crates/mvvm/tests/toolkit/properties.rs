//! Observable fields, computed properties and hooks.

use kartei_mvvm::testing::TestHost;
use kartei_mvvm::{Cx, Outcome, Refusal, ViewModel, view_model};

use crate::take_changes;

#[derive(ViewModel, Default)]
struct Person {
    #[observable(two_way, changing = renaming, changed = renamed)]
    first_name: String,
    #[observable]
    last_name: String,
    #[observable(changed = measured)]
    sizes: Vec<f64>,
    log: Vec<String>,
    seen_while_changing: std::cell::RefCell<Vec<String>>,
}

#[view_model]
impl Person {
    #[computed]
    fn initial(&self) -> Option<char> {
        assert_ne!(self.first_name, "boom", "no initial");
        self.first_name.chars().next()
    }

    #[computed]
    fn is_named(&self) -> bool {
        !self.last_name.is_empty()
    }

    #[command(can_execute = is_named)]
    fn forget(&mut self) {
        self.last_name.clear();
    }

    fn renaming(&self, old: &str, new: &str) {
        self.seen_while_changing.borrow_mut().push(format!("{old}>{new} at '{}'", self.first_name));
    }

    fn renamed(&mut self, old: &str, new: &str, _: &Cx<Self>) {
        self.log.push(format!("{old}>{new} at '{}'", self.first_name));
        self.first_name = new.trim().to_owned();
    }

    fn measured(&mut self, _: &[f64], new: &[f64], _: &Cx<Self>) {
        self.log.push(format!("{new:?}"));
    }
}

#[tokio::test]
async fn a_view_writes_only_two_way_fields() {
    let host = TestHost::new();
    let view = host.bind(&host.create(|_| Person::default()));

    assert!(view.set("firstName", "Ada").is_done());
    assert_eq!(view.set("lastName", "x"), Outcome::Refused(Refusal::ReadOnly));
    assert_eq!(view.set("initial", "x"), Outcome::Refused(Refusal::ReadOnly));
    assert_eq!(view.set("log", ["x"]), Outcome::Refused(Refusal::UnknownMember("log".into())));
    assert!(matches!(view.set("firstName", 7), Outcome::Refused(Refusal::WrongType(_))));
    assert_eq!(take_changes(&view), [[r#"firstName = "Ada""#, r#"initial = "A""#]]);
}

#[tokio::test]
async fn an_equal_value_does_nothing_even_with_nan() {
    let host = TestHost::new();
    let person = host.create(|_| Person { sizes: vec![f64::NAN, 1.0], ..Person::default() });
    let view = host.bind(&person);

    person.update(|person| {
        person.first_name = String::new();
        person.sizes = vec![f64::NAN, 1.0];
    });
    assert!(view.take_patches().is_empty());

    person.update(|person| person.sizes = vec![f64::NAN, 2.0]);
    assert_eq!(person.read(|person| person.log.clone()), ["[NaN, 2.0]"]);
}

#[tokio::test]
async fn hooks_get_the_old_and_the_new_value_and_may_correct_it() {
    let host = TestHost::new();
    let person = host.create(|_| Person { first_name: "A".into(), ..Person::default() });
    let view = host.bind(&person);

    person.update(|person| person.first_name = "B ".into());

    person.read(|person| {
        assert_eq!(*person.seen_while_changing.borrow(), ["A>B  at 'A'", "B >B at 'B '"]);
        assert_eq!(person.log, ["A>B  at 'B '", "B >B at 'B'"]);
    });
    assert_eq!(view.get("firstName"), "B");
}

#[tokio::test]
async fn one_update_is_one_patch_of_only_what_changed() {
    let host = TestHost::new();
    let person = host.create(|_| Person { first_name: "Ada".into(), ..Person::default() });
    let view = host.bind(&person);

    person.update(|person| {
        person.first_name = "Ann".into();
        person.last_name = "Lee".into();
    });

    let expected =
        [r#"firstName = "Ann""#, r#"lastName = "Lee""#, "isNamed = true", "forget enabled: true"];
    assert_eq!(take_changes(&view), [expected]);
}

#[tokio::test]
async fn a_panic_in_a_computed_property_is_reported_once_and_spares_the_rest() {
    let host = TestHost::new();
    let person = host.create(|_| Person::default());
    let view = host.bind(&person);

    view.set("firstName", "boom");
    person.update(|person| person.last_name = "Lee".into());

    assert_eq!(view.get("lastName"), "Lee");
    assert_eq!(host.take_failures().len(), 1);
}

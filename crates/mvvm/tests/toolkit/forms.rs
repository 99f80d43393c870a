//! Validation and dirty tracking.

use std::time::Duration;

use kartei_mvvm::testing::{TestHost, TestView};
use kartei_mvvm::{
    Baseline, Cx, Rule, TrackChanges, Validate, Validation, ViewModel, Vm, view_model,
};
use serde_json::json;

use crate::take_changes;

#[derive(ViewModel, Default)]
struct Booking {
    #[observable(two_way, tracked)]
    #[validate(required, length = 2..=5, custom_async = is_free)]
    name: String,
    #[observable(two_way)]
    #[validate(email)]
    email: Option<String>,
    #[observable(two_way)]
    #[validate(url)]
    site: String,
    #[observable(two_way)]
    #[validate(pattern = "[A-Z]{2}|-", message = "Two capitals.")]
    #[validate(rules = code_rules)]
    code: String,
    #[observable(two_way, tracked)]
    #[validate(range = 0..10)]
    from: u32,
    #[observable(two_way)]
    #[validate(custom = is_after_from)]
    until: u32,
    code_rules: Vec<Rule<String>>,
    validation: Validation,
    baseline: Baseline,
}

#[view_model]
impl Booking {
    fn is_after_from(&self, until: &u32) -> Result<(), String> {
        if *until >= self.from { Ok(()) } else { Err("Too early.".into()) }
    }

    async fn is_free(_: Cx<Self>, name: String) -> Result<(), String> {
        tokio::time::sleep(Duration::from_secs(name.len() as u64)).await;
        if name == "taken" { Err("Taken.".into()) } else { Ok(()) }
    }
}

fn start() -> (TestHost, Vm<Booking>, TestView) {
    let host = TestHost::new();
    let booking = host.create(|_| Booking { until: 5, ..Booking::default() });
    let view = host.bind(&booking);
    (host, booking, view)
}

#[tokio::test(start_paused = true)]
async fn each_rule_flags_what_breaks_it_and_lets_go_again() {
    let (_host, _, view) = start();
    let cases = [
        ("name", json!(" "), "This is required.", json!("Ada")),
        ("name", json!("é"), "Use at least 2 and at most 5 characters.", json!("ééééé")),
        (
            "email",
            json!("ada@home"),
            "Enter an email address such as name@example.com.",
            json!(null),
        ),
        (
            "site",
            json!("javascript:x"),
            "Enter a web address such as https://example.com.",
            json!("https://example.com/a"),
        ),
        ("code", json!("ABC"), "Two capitals.", json!("AB")),
        ("from", json!(10), "Enter a value that is at least 0 and under 10.", json!(1)),
    ];
    for (field, bad, message, good) in cases {
        view.set(field, bad);
        assert_eq!(view.get(&format!("errors.{field}")), message);
        view.set(field, good);
        assert_eq!(view.get("hasErrors"), false, "{field}");
    }
}

#[tokio::test]
async fn rules_rerun_when_another_field_or_the_rules_themselves_change() {
    let (_host, booking, view) = start();
    view.set("from", 6);
    assert_eq!(view.get("errors.until"), "Too early.");
    view.set("until", 7);
    assert_eq!(view.get("hasErrors"), false);

    booking.update(|booking| booking.code_rules.push(Rule::required().message("Needed now.")));
    assert_eq!(view.get("errors.code"), "Needed now.");
    assert!(Rule::required().check(&Some(String::new())).is_err());
    assert!(Rule::required().check(&Some(false)).is_ok());
    assert!(Rule::<String>::pattern("a)(b").is_err());
}

#[tokio::test(start_paused = true)]
async fn only_the_async_answer_about_the_latest_value_counts() {
    let (host, booking, view) = start();
    view.set("name", "taken");
    view.set("name", "ok");
    assert_eq!(view.get("isValidating"), true);
    assert_eq!(view.get("isValid"), false);
    host.advance(Duration::from_secs(9)).await;
    assert_eq!(view.get("isValid"), true);

    let is_valid = booking.update(|booking| {
        booking.name = "taken".into();
        booking.validate_all()
    });
    assert!(!is_valid);
    view.until("errors.name", "Taken.").await;
}

#[tokio::test]
async fn a_fresh_form_shows_nothing_until_asked_and_tells_only_of_real_changes() {
    let (_host, booking, view) = start();
    assert_eq!(view.get("hasErrors"), false);
    assert_eq!(view.get("isValid"), false);

    assert!(booking.update(|booking| booking.try_set(Booking::FROM, 99)).is_err());
    assert!(view.take_patches().is_empty());
    assert!(!booking.update(Validate::validate_all));
    assert_eq!(
        booking.read(|booking| booking.error(Booking::NAME)).as_deref(),
        Some("This is required.")
    );

    view.set("code", "x");
    view.take_patches();
    view.set("code", "y");
    assert_eq!(take_changes(&view), [[r#"code = "y""#]]);

    booking.update(|booking| {
        booking.clear_errors();
        booking.code = "z".into();
    });
    assert_eq!(view.get("hasErrors"), false);
}

#[tokio::test]
async fn tracked_fields_are_dirty_until_accepted_or_reverted() {
    let (_host, booking, view) = start();
    view.set("until", 9);
    assert_eq!(view.get("isDirty"), false);
    view.set("from", 1);
    assert_eq!(view.get("isDirty"), true);
    booking.update(TrackChanges::accept_changes);
    assert_eq!(view.get("isDirty"), false);

    view.set("from", 2);
    booking.update(TrackChanges::revert_changes);
    assert_eq!(view.get("from"), 1);
    assert_eq!(view.get("until"), 9);
    assert_eq!(view.get("isDirty"), false);
}

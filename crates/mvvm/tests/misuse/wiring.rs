use kartei_mvvm::{Host, ViewModel, view_model};

struct Accounts;

#[derive(ViewModel)]
struct Signup {
    accounts: Accounts,
}

#[view_model]
impl Signup {}

fn missing_service(host: &Host) {
    host.create(|_| Signup {});
}

fn borrow_that_outlives_its_turn(host: &Host) {
    let signup = host.create(|_| Signup { accounts: Accounts });
    let _accounts = signup.read(|signup| &signup.accounts);
}

fn main() {}

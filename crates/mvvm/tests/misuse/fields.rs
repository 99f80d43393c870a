use kartei_mvvm::ViewModel;

#[derive(ViewModel)]
enum NotAStruct {}

#[derive(ViewModel)]
struct Unnamed(#[observable] u32);

#[derive(ViewModel)]
struct Borrows<'a> {
    text: &'a str,
}

#[derive(ViewModel)]
struct UnknownOption {
    #[observable(twoway)]
    text: String,
}

#[derive(ViewModel)]
struct Twice {
    #[observable]
    #[observable(two_way)]
    text: String,
}

#[derive(ViewModel)]
struct NoBaseline {
    #[observable(tracked)]
    text: String,
}

#[derive(ViewModel)]
struct NoValidation {
    #[observable]
    #[validate(required)]
    text: String,
}

#[derive(ViewModel)]
struct Unobserved {
    #[validate(required)]
    text: String,
}

#[derive(ViewModel)]
struct UnknownRule {
    #[observable]
    #[validate(requird)]
    text: String,
}

#[derive(ViewModel)]
struct NoRange {
    #[observable]
    #[validate(length = 3)]
    text: String,
}

#[derive(ViewModel)]
struct BadPattern {
    #[observable]
    #[validate(pattern = "(")]
    text: String,
}

#[derive(ViewModel)]
struct LoneMessage {
    #[observable]
    #[validate(message = "No.")]
    text: String,
}

#[derive(ViewModel)]
struct TwoAsyncRules {
    #[observable]
    #[validate(custom_async = a, custom_async = b)]
    text: String,
}

fn main() {}

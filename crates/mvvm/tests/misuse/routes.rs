use kartei_mvvm::Route;

#[derive(Route)]
struct NotAnEnum;

#[derive(Route)]
enum NoPattern {
    Home,
}

#[derive(Route)]
enum NoSlash {
    #[route("home")]
    Home,
}

#[derive(Route)]
enum Unnamed {
    #[route("/{id}")]
    Shop(u32),
}

#[derive(Route)]
enum UnknownField {
    #[route("/{name}")]
    Shop { id: u32 },
}

#[derive(Route)]
enum UnusedField {
    #[route("/")]
    Shop { id: u32 },
}

#[derive(Route)]
enum NotOptional {
    #[route("/?{id}")]
    Shop { id: u32 },
}

#[derive(Route)]
enum HalfSegment {
    #[route("/shop-{id}")]
    Shop { id: u32 },
}

#[derive(Route)]
enum ChildNotLast {
    #[route("/{..page}/more")]
    Shop { page: NoSlash },
}

fn main() {}

use kartei_mvvm::{Cx, view_model};

struct Form;

#[view_model]
impl Form {
    #[computed]
    fn a(&mut self) -> u32 { 1 }
}

#[view_model]
impl Form {
    #[computed]
    #[command]
    fn b(&self) {}
}

#[view_model]
impl Form {
    #[command]
    async fn c(&mut self) {}
}

#[view_model]
impl Form {
    #[command]
    fn d() {}
}

#[view_model]
impl Form {
    #[command]
    fn e(&self, _text: &str) {}
}

#[view_model]
impl Form {
    #[command]
    fn f(&self, (_a, _b): (u32, u32)) {}
}

#[view_model]
impl Form {
    #[command]
    fn g<T>(&self) {}
}

#[view_model]
impl Form {
    #[command(latest)]
    fn h(&self) {}
}

#[view_model]
impl Form {
    #[command(parallel, latest)]
    async fn i(_cx: Cx<Self>) {}
}

#[view_model]
impl Form {
    #[command(enabled = x)]
    fn j(&self) {}
}

#[view_model]
impl Form {
    #[command(icon = "disk")]
    fn k(&self) {}
}

#[view_model]
impl Form {
    #[command(label = "Save", shortcut = "ctrl+s")]
    fn l(&self) {}
}

#[view_model]
impl Form {
    #[command(label = "Save", shortcut = "F2")]
    fn m(&self, _id: u32) {}
}

#[view_model]
impl Drop for Form {
    fn drop(&mut self) {}
}

fn main() {}

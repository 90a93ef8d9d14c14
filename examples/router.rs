//! Routes requests with `switch!`, which proves that every route can be reached.
//!
//! ```text
//! cargo run --example router                  # some sample paths
//! cargo run --example router -- PATH..
//! ```

#[derive(Debug)]
#[expect(dead_code, reason = "the fields are only printed")]
enum Route<'p> {
    Home,
    NewUser,
    User { id: u64, tab: Option<&'p str> },
    Archive { year: &'p str, slug: &'p str },
    Asset(&'p str),
    Page(&'p str),
}

kleene::define! { SLUG = "[a-z0-9]+(?:-[a-z0-9]+)*"; }

fn route(path: &str) -> Option<Route<'_>> {
    Some(kleene::switch!(path,
        "/" => Route::Home,
        "/users/new" => Route::NewUser,
        // `tab` is an `Option`, because its group may take no part.
        "/users/(?<id>[0-9]+)(?:/(?<tab>posts|likes))?" => Route::User { id: id.parse().ok()?, tab },
        "/(?<year>[0-9]{4})/" + group(slug, SLUG) => Route::Archive { year, slug },
        // An arm that binds nothing may be any language. This one cannot climb out of its folder.
        "/static/[a-z./]+" - r".*\.\..*" => Route::Asset(path),
        "/" + SLUG - "/admin" => Route::Page(path),
        _ => return None,
    ))
}

fn main() {
    let given: Vec<String> =
        std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into()).collect();
    let samples = [
        "/",
        "/users/new",
        "/users/7/likes",
        "/1956/nerve-nets",
        "/static/a.css",
        "/static/../key",
        "/about",
    ];
    for path in if given.is_empty() { samples.map(String::from).into() } else { given } {
        match route(&path) {
            Some(route) => println!("{path:?} is {route:?}"),
            None => println!("{path:?} is not found"),
        }
    }
}

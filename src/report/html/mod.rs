//! The HTML report, and the pieces that the self-check page shares with it. `maud` escapes all text.

pub(super) mod answers;
pub(super) mod index;

use maud::{DOCTYPE, Markup, html};

fn page(title: &str, style: Markup, body: Markup) -> Markup {
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline' 'self' file:";
                title { (title) }
                (style)
            }
            body { main.report { (body) } }
        }
    }
}

//! The text of an answer that was typed into an LMS's editor.

use super::pattern::pattern;

pub(crate) fn is_html(text: &str) -> bool {
    text.trim_start().starts_with('<') && pattern!(r"(?i-u)</(p|div|pre|body|span)>|<br ?/>").is_match(text)
}

/// Keeps the lines, the table cells, and what is raised or lowered.
pub(crate) fn to_text(html: &str) -> String {
    let html = pattern!(r"(?is)<head\b.*?</head>|<style\b.*?</style>|<script\b.*?</script>|<!--.*?-->")
        .replace_all(html, "");
    let html =
        pattern!(r"(?i)(</t[dh]>|<t[rdh]\b[^>]*>|<br ?/?>|</p>|</div>)\s*\n\s*").replace_all(&html, "$1");
    let mut in_cell = false;
    let text = pattern!(r"<(/?[A-Za-z][A-Za-z0-9]*|![A-Za-z]+)(\s[^<>]*)?/?>").replace_all(
        &html,
        |tag: &regex::Captures| {
            match tag[1].to_lowercase().as_str() {
                "td" | "th" => in_cell = true,
                "/td" | "/th" => in_cell = false,
                _ => {}
            }
            match tag[1].to_lowercase().as_str() {
                "td" | "th" => "| ",
                "/tr" => "|\n",
                "br" | "/p" | "/div" | "/li" | "/pre" | "/h1" | "/h2" | "/h3" | "/h4" if !in_cell => "\n",
                "sup" => "^{",
                "sub" => "_{",
                "/sup" | "/sub" => "}",
                _ => "",
            }
        },
    );
    html_escape::decode_html_entities(&text).into_owned()
}

//! Set notation, and its direct reading on one word.
#![no_main]

libfuzzer_sys::fuzz_target!(|set: &str| {
    let text = format!("answer = 'tm'\nalphabet = 'ab01'\n[target]\naccept = ['ab']\nset = '''{set}'''");
    let _ = nerode::Exercise::from_toml("q", &text);
});

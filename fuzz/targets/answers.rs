//! Every reader of answers, since the content picks the format. The input's length picks the kind and the alphabet.
#![no_main]

use std::sync::LazyLock;

use nerode::Exercise;

static EXERCISES: LazyLock<Vec<Exercise>> = LazyLock::new(|| {
    let alphabets = [r#"["a", "b", "0", "1"]"#, r##"["a", "(", ")", ",", "|", "#", "id", "é", " "]"##];
    let exercise =
        |kind, alphabet| format!("answer = '{kind}'\nalphabet = {alphabet}\ntarget.accept = ['a']");
    let texts = ["nfa", "regex", "cfg", "pda", "tm", "grammar"]
        .into_iter()
        .flat_map(|kind| alphabets.map(|alphabet| exercise(kind, alphabet)));
    texts.map(|text| Exercise::from_toml("q", &text).expect("a valid exercise")).collect()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(diagnostics) = EXERCISES[bytes.len() % EXERCISES.len()].read(bytes) {
        assert_eq!(diagnostics[0].severity, nerode::Severity::Error);
    }
});

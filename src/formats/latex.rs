//! What LaTeX commands print, as far as answers use them.

use super::pattern::pattern;

/// How a command is folded into plain text.
pub(super) enum Command {
    Prints(&'static str),
    /// It only styles its argument, so it goes together with that argument's braces.
    Styles,
    /// It goes together with its arguments.
    Structure,
}

pub(super) fn command(name: &str) -> Option<Command> {
    Some(Command::Prints(match name {
        "to" | "rightarrow" | "longrightarrow" | "Rightarrow" | "Longrightarrow" | "mapsto" | "rarr"
        | "implies" => "→",
        "leftarrow" | "gets" => "←",
        "mid" | "vert" | "|" | "textbar" | "lvert" | "rvert" => "|",
        "epsilon" | "varepsilon" | "eps" | "Eps" | "emptystring" | "textepsilon" => "ε",
        "lambda" => "λ",
        "Lambda" => "Λ",
        "delta" => "δ",
        "Delta" => "Δ",
        "Sigma" => "Σ",
        "Gamma" => "Γ",
        "phi" | "varphi" => "φ",
        "emptyset" | "varnothing" | "empty" => "∅",
        "cup" | "bigcup" => "∪",
        "cap" => "∩",
        "setminus" => "∖",
        "in" => "∈",
        "notin" => "∉",
        "ge" | "geq" | "geqslant" => "≥",
        "le" | "leq" | "leqslant" => "≤",
        "ne" | "neq" => "≠",
        "land" | "wedge" => " and ",
        "lor" | "vee" => " or ",
        "neg" | "lnot" => " not ",
        "bmod" | "mod" => " mod ",
        "cdot" | "circ" | "bullet" => "·",
        "times" => "×",
        "ast" | "star" | "textasteriskcentered" => "*",
        "prime" => "'",
        "langle" | "textless" => "<",
        "rangle" | "textgreater" => ">",
        "lbrace" | "{" => "{",
        "rbrace" | "}" => "}",
        "sqcup" | "textvisiblespace" | "blank" => "⊔",
        "Box" | "square" => "□",
        "triangleright" | "rhd" | "vartriangleright" => "▷",
        "triangleleft" | "lhd" | "vartriangleleft" => "◁",
        "vdash" => "⊢",
        "bot" | "perp" => "⊥",
        "sim" | "textasciitilde" => "~",
        "textasciicircum" => "^",
        "backslash" | "textbackslash" => "\\",
        "colon" => ":",
        "coloneqq" => ":=",
        "#" => "#",
        "$" | "textdollar" => "$",
        "_" => "_",
        "&" => "&",
        "%" => "%",
        "\\" | "newline" | "cr" | "par" | "item" => "\n",
        "," | ";" | ":" | " " | "quad" | "qquad" | "enspace" => " ",
        "!" | "(" | ")" | "[" | "]" | "left" | "right" | "big" | "Big" | "bigl" | "bigr" | "Bigl"
        | "Bigr" | "hline" | "toprule" | "midrule" | "bottomrule" | "centering" | "noindent"
        | "displaystyle" | "small" | "footnotesize" | "scriptsize" | "tiny" | "large" | "tt" | "bf"
        | "it" | "rm" | "nonumber" | "notag" | "maketitle" => "",
        "text" | "textrm" | "texttt" | "textbf" | "textit" | "textsf" | "mathrm" | "mathtt" | "mathbf"
        | "mathit" | "mathsf" | "mathcal" | "mathbb" | "mbox" | "emph" | "ensuremath" | "operatorname"
        | "boxed" | "shortstack" | "substack" | "makecell" | "section" | "subsection" => {
            return Some(Command::Styles);
        }
        "begin" | "end" | "cline" | "caption" | "documentclass" | "usepackage" | "label" | "hspace"
        | "color" | "textcolor" | "vspace" | "title" | "author" | "date" => {
            return Some(Command::Structure);
        }
        _ => return None,
    }))
}

/// The name of the command that `text` starts with, after its backslash.
pub(super) fn name(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('\\')?;
    let letters = rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len());
    Some(&rest[..letters.max(rest.chars().next()?.len_utf8())])
}

/// What stands inside the bracket that `text` starts with, and what follows it. Braces hide other brackets.
pub(crate) fn group(text: &str, open: char, close: char) -> Option<(&str, &str)> {
    let inner = text.strip_prefix(open)?;
    let (mut braces, mut depth, mut escaped) = (0usize, 0usize, false);
    for (at, c) in inner.char_indices() {
        match c {
            _ if std::mem::take(&mut escaped) => {}
            '\\' => escaped = true,
            _ if c == close && braces + depth == 0 => return Some((&inner[..at], &inner[at + 1..])),
            '{' => braces += 1,
            '}' => braces = braces.checked_sub(1)?,
            _ if c == open && braces == 0 => depth += 1,
            _ if c == close && braces == 0 => depth -= 1,
            _ => {}
        }
    }
    None
}

/// The text with spaces in place of its comments, so that offsets stay as they were.
pub(super) fn without_comments(text: &str) -> String {
    let blank = |found: &regex::Captures| {
        if found[0].len() == 2 && found[0].starts_with('\\') {
            found[0].to_owned()
        } else {
            found[0].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect()
        }
    };
    pattern!(r"\\[\\%]|%.*|(?s:\\begin\{comment\}.*?\\end\{comment\})").replace_all(text, blank).into_owned()
}

// SPDX-License-Identifier: GPL-2.0
//! Linker scripts that stand in for a library, as libc.so does.

/// The files in the script's `INPUT` and `GROUP` commands; none if it is no such script.
pub fn inputs(data: &[u8]) -> Vec<&str> {
    let mut rest = std::str::from_utf8(data).unwrap_or_default();
    let mut files = Vec::new();
    let (mut previous, mut depth) = ("", 0);
    while let Some(token) = next_token(&mut rest) {
        match token {
            "(" if depth > 0 || matches!(previous, "INPUT" | "GROUP") => depth += 1,
            ")" if depth > 0 => depth -= 1,
            "AS_NEEDED" | "," => {}
            file if depth > 0 => files.push(file.trim_matches('"')),
            _ => {}
        }
        previous = token;
    }
    files
}

fn next_token<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let mut text = rest.trim_start();
    while let Some(comment) = text.strip_prefix("/*") {
        text = comment.split_once("*/")?.1.trim_start();
    }
    let ends_word = |c: char| c.is_whitespace() || "(),".contains(c);
    let length = match text.chars().next()? {
        '(' | ')' | ',' => 1,
        '"' => text[1..].find('"')? + 2,
        _ => text.find(ends_word).unwrap_or(text.len()),
    };
    let (token, after) = text.split_at(length);
    *rest = after;
    Some(token)
}

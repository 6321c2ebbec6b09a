// SPDX-License-Identifier: GPL-2.0

//! Reads constants and layouts out of the C headers, at compile time.
//!
//! bindgen is not there for a kernel without `CONFIG_RUST`, nor for the host's tests. A name that
//! the headers lack fails the build. Use these functions in constants only; they are marked inline
//! so that no code is emitted for them.

const UAPI: &[u8] = include_bytes!("../../../include/uapi/linux/ras_fixup.h");
const SHARED: &[u8] = include_bytes!("../../../include/linux/ras_core.h");

/// What follows the first `word` that has one of `followers` right after it.
#[inline]
const fn after<'a>(mut text: &'a [u8], word: &[u8], followers: &[u8; 2]) -> Option<&'a [u8]> {
    while let [before, rest @ ..] = text {
        text = rest;
        let mut at = 0;
        while at < word.len() && at < text.len() && text[at] == word[at] {
            at += 1;
        }
        let starts_word = !before.is_ascii_alphanumeric() && *before != b'_';
        if at == word.len() && starts_word && (text[at] == followers[0] || text[at] == followers[1])
        {
            return Some(text.split_at(at).1);
        }
    }
    None
}

/// The number at the start of `text`: decimal, hexadecimal or `(1 << n)`.
#[inline]
const fn number(text: &[u8]) -> Option<u32> {
    match text {
        [b' ' | b'\t' | b'=', rest @ ..] => number(rest),
        [b'(', b'1', b' ', b'<', b'<', b' ', rest @ ..] => Some(1 << digits(rest, 10)),
        [b'0', b'x', rest @ ..] => Some(digits(rest, 16)),
        [b'0'..=b'9', ..] => Some(digits(text, 10)),
        _ => None,
    }
}

#[inline]
const fn digits(text: &[u8], radix: u32) -> u32 {
    let (mut value, mut at) = (0, 0);
    while let Some(digit) = (text[at] as char).to_digit(radix) {
        (value, at) = (value * radix + digit, at + 1);
    }
    value
}

/// A comment may name a constant too, but with no number after it.
#[inline]
const fn defined(mut text: &[u8], name: &str) -> Option<u32> {
    while let Some(rest) = after(text, name.as_bytes(), b" \t") {
        if let Some(value) = number(rest) {
            return Some(value);
        }
        text = rest;
    }
    None
}

/// The value of a macro or an enumerator.
#[inline]
pub const fn constant(name: &str) -> u32 {
    match defined(SHARED, name) {
        Some(value) => value,
        None => defined(UAPI, name).expect("no such constant"),
    }
}

/// How many words of a structure in `ras_core.h` come before its member `name`, or before its end
/// if `name` is empty.
#[inline]
pub const fn member(structure: &str, name: &str) -> u32 {
    words_before(structure.as_bytes(), name.as_bytes())
}

/// The size of the member that `line` declares.
#[inline]
const fn words_in(line: &[u8]) -> u32 {
    let [b'\t', b's', b't', b'r', b'u', b'c', b't', b' ', rest @ ..] = line else {
        return 1;
    };
    let mut len = 0;
    while rest[len] != b' ' {
        len += 1;
    }
    match rest.split_at(len) {
        (_, [_, b'*', ..]) => 1,
        (structure, _) => words_before(structure, b""),
    }
}

#[inline]
const fn words_before(structure: &[u8], name: &[u8]) -> u32 {
    let mut text = SHARED;
    while !matches!(text, [b' ', b'{', ..]) {
        text = after(text, structure, b"  ").expect("no such structure");
    }
    let wanted = match after(text, name, b";[") {
        Some(rest) if !name.is_empty() => rest.len(),
        _ => 0,
    };
    let (mut count, mut line) = (0, text);
    while let [byte, rest @ ..] = text {
        match *byte {
            _ if text.len() == wanted => break,
            b'}' => break,
            b'\n' => line = rest,
            b';' => count += words_in(line),
            _ => {}
        }
        text = rest;
    }
    assert!(name.is_empty() || text.len() == wanted, "no such member");
    count
}

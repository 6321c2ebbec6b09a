// SPDX-License-Identifier: GPL-2.0
//! Reads files, and takes archives apart.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use object::archive::{MAGIC, THIN_MAGIC};
use object::read::archive::ArchiveFile;

use crate::error::{Error, Result};

/// Calls `visit` with the name and contents of the file or of each of its members.
pub fn for_each_object(path: &Path, mut visit: impl FnMut(String, Result<&[u8]>)) {
    let name = path.display().to_string();
    let outcome = read(path).and_then(|data| {
        if is_archive(&data) {
            return for_each_member(path, &data, &mut visit);
        }
        visit(name.clone(), Ok(&data));
        Ok(())
    });
    if let Err(error) = outcome {
        visit(name, Err(error));
    }
}

fn is_archive(data: &[u8]) -> bool {
    data.starts_with(&MAGIC) || data.starts_with(&THIN_MAGIC)
}

fn not_nested(member: &[u8]) -> Result<&[u8]> {
    if is_archive(member) {
        return Err(Error::new("an archive inside an archive; extract it first"));
    }
    Ok(member)
}

fn read(path: &Path) -> Result<Vec<u8>> {
    if path.is_dir() {
        return Err(Error::new(
            "not a regular file; to survey a directory, name no files",
        ));
    }
    // A device or a pipe might never end.
    if !fs::metadata(path)?.is_file() {
        return Err(Error::new("not a regular file"));
    }
    Ok(fs::read(path)?)
}

fn for_each_member(
    path: &Path,
    data: &[u8],
    visit: &mut impl FnMut(String, Result<&[u8]>),
) -> Result<()> {
    let mut members = ArchiveFile::parse(data)?.members().peekable();
    if members.peek().is_none() {
        return Err(Error::new("the archive has no members"));
    }
    for member in members {
        let member = member?;
        let member_path = Path::new(OsStr::from_bytes(member.name()));
        let name = format!("{}({})", path.display(), member_path.display());
        if !member.is_thin() {
            visit(name, not_nested(member.data(data)?));
            continue;
        }
        match read(&path.with_file_name("").join(member_path)) {
            Ok(contents) => visit(name, not_nested(&contents)),
            Err(error) => visit(name, Err(error)),
        }
    }
    Ok(())
}

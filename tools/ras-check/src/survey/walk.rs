// SPDX-License-Identifier: GPL-2.0
//! Visits each regular file below some directories once.

use std::collections::HashSet;
use std::fs::{self, Metadata};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use crate::error::Result;

/// No symbolic link is followed, other than those in `tops`. In a root file system, a link
/// leads either to a file that is visited anyway or to one of the host's.
pub fn for_each_file(tops: &[PathBuf], mut visit: impl FnMut(&Path, Result<Metadata>)) {
    let mut seen = HashSet::new();
    let tops = tops.iter().rev();
    let mut pending: Vec<_> = tops.map(|top| (top.clone(), top.metadata())).collect();
    while let Some((path, metadata)) = pending.pop() {
        match metadata {
            Err(error) => visit(&path, Err(error.into())),
            Ok(metadata) if !seen.insert((metadata.dev(), metadata.ino())) => {}
            Ok(metadata) if metadata.is_file() => visit(&path, Ok(metadata)),
            Ok(metadata) if metadata.is_dir() => match entries(&path) {
                Ok(entries) => pending.extend(entries.into_iter().rev()),
                Err(error) => visit(&path, Err(error.into())),
            },
            Ok(_) => {}
        }
    }
}

/// In order of name.
fn entries(directory: &Path) -> io::Result<Vec<(PathBuf, io::Result<Metadata>)>> {
    let mut entries = fs::read_dir(directory)?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_cached_key(fs::DirEntry::file_name);
    Ok(entries.iter().map(|e| (e.path(), e.metadata())).collect())
}

//! What can go wrong with a run file.

use std::io;
use std::path::{Path, PathBuf};

use rusqlite::{ErrorCode, ffi};

/// A fault, with the file that has it.
#[derive(Debug, thiserror::Error)]
#[error("{}: {fault}", path.display())]
#[non_exhaustive]
pub struct Error {
    /// The file.
    pub path: PathBuf,
    /// What is wrong.
    pub fault: Fault,
}

/// The kinds of [`Error`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// It is some other kind of file.
    #[error("this is not a G-CAD run file")]
    Foreign,
    /// A later release wrote it.
    #[error("this run file has format {0}, which is newer than this gcad can read; upgrade gcad")]
    Newer(u32),
    /// It is cut short or altered.
    #[error("this run file is damaged: {0}")]
    Damaged(String),
    /// Another search is writing to it.
    #[error("another process is writing to this run")]
    InUse,
    /// Something is in the way of a new file.
    #[error("a file that is not a run is there already, and will not be overwritten")]
    Exists,
    /// There is no space left.
    #[error("the disk is full")]
    Full,
    /// The file or its folder may not be written.
    #[error("the file or its folder is read-only")]
    ReadOnly,
    /// The file is no longer under the name that it was opened by.
    #[error("the file was renamed, moved or deleted while the search was writing to it")]
    Moved,
    /// The system refused.
    #[error("{0}")]
    System(String),
}

impl Fault {
    pub(super) fn at(self, path: &Path) -> Error {
        Error { path: path.to_owned(), fault: self }
    }

    pub(super) fn damaged(what: &str) -> Fault {
        Fault::Damaged(what.to_owned())
    }
}

impl From<io::Error> for Fault {
    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "the enum is not ours, and its other cases are all alike here"
    )]
    fn from(error: io::Error) -> Fault {
        match error.kind() {
            io::ErrorKind::AlreadyExists => Fault::Exists,
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => Fault::Full,
            io::ErrorKind::ReadOnlyFilesystem => Fault::ReadOnly,
            io::ErrorKind::NotFound => Fault::System("there is no such file or folder".to_owned()),
            kind => Fault::System(if kind == io::ErrorKind::PermissionDenied {
                "permission denied".to_owned()
            } else {
                error.to_string()
            }),
        }
    }
}

impl From<rusqlite::Error> for Fault {
    fn from(error: rusqlite::Error) -> Fault {
        let has_moved = error
            .sqlite_error()
            .is_some_and(|it| it.extended_code.get() == ffi::SQLITE_READONLY_DBMOVED);
        match error.sqlite_error_code() {
            Some(ErrorCode::DiskFull) => Fault::Full,
            Some(ErrorCode::ReadOnly) if has_moved => Fault::Moved,
            Some(ErrorCode::ReadOnly) => Fault::ReadOnly,
            Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => Fault::InUse,
            Some(ErrorCode::SystemIoFailure) => {
                Fault::System("the disk refused a read or a write; it may be full".to_owned())
            }
            Some(ErrorCode::CannotOpen | ErrorCode::PermissionDenied | ErrorCode::OutOfMemory) => {
                Fault::System(error.to_string())
            }
            _ => Fault::Damaged(error.to_string()),
        }
    }
}

//! The real binary on a real terminal.

use crate::pty::Pty;
use crate::support::{Sandbox, repo};

#[test]
fn quitting_restores_the_terminal() {
    let sandbox = Sandbox::new();
    let mut pty = Pty::gcad(&sandbox, &[&repo("examples/first.gcad")]);
    assert!(!pty.wait_for("Done").is_restored());
    assert_eq!(pty.send("q").exit_code(), 0);
    assert!(pty.is_restored());
}

//! Signals, and a terminal that closes.

use std::io::Read;

use portable_pty::native_pty_system;

use crate::common::pty::size;
use crate::common::{BINARY, Folder};
use crate::{COUNTS_FOR_EVER, assert_given_back, comes_true, command, open, send_signal};

#[test]
fn sigterm_gives_the_terminal_back_even_in_a_run() {
    let folder = Folder::new().with("count.vm", COUNTS_FOR_EVER);
    let mut pty = open(&folder, &["count.vm"]);
    pty.wait_for("step 0").send("c").wait_for("running");
    send_signal(pty.child.process_id().unwrap(), "TERM");
    assert!(!pty.finish().success());
    assert_given_back(&mut pty);
}

#[test]
fn a_closed_terminal_ends_the_process() {
    // With and without the hang-up signal, which only a controlling terminal sends.
    for is_controlling in [true, false] {
        let folder = Folder::new().with_sample("ejvm/fib.ejvm");
        let pair = native_pty_system().openpty(size(80, 24)).unwrap();
        let mut command = command(&folder, BINARY, &["fib.ejvm"]);
        command.env("TERM", "xterm");
        command.set_controlling_tty(is_controlling);
        let mut child = pair.slave.spawn_command(command).unwrap();
        pair.master
            .try_clone_reader()
            .unwrap()
            .read_exact(&mut [0; 200])
            .unwrap();
        drop(pair);
        if !comes_true(|| child.try_wait().unwrap().is_some()) {
            child.kill().unwrap();
            panic!("it is still running");
        }
    }
}

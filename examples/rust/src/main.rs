// SPDX-License-Identifier: GPL-2.0 OR MIT
//! Counts a router's traffic. With rustc's own targets for 32-bit MIPS and ARMv5 this does
//! not compile, as they have no `AtomicU64`.

use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

const PORTS: u64 = 4;
const PACKETS: u64 = 1_000_000;
const PACKET_BYTES: u64 = 1500;

static BYTES: AtomicU64 = AtomicU64::new(0);

fn main() {
    thread::scope(|scope| {
        for _ in 0..PORTS {
            scope.spawn(|| {
                for _ in 0..PACKETS {
                    BYTES.fetch_add(PACKET_BYTES, Ordering::Relaxed);
                }
            });
        }
    });
    let bytes = BYTES.load(Ordering::Relaxed);
    println!("{bytes} bytes");
    assert_eq!(bytes, PORTS * PACKETS * PACKET_BYTES);
}

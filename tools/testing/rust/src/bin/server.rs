// SPDX-License-Identifier: GPL-2.0
//! A tokio server that hands out tickets over loopback, and clients that take them.

use std::io;
use std::net::SocketAddr;
use std::sync::atomic::{AtomicU64, Ordering};

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};

const CLIENTS: u64 = 8;
const REQUESTS: u64 = 50;
/// So that the tickets cross from one word into two.
const FIRST_TICKET: u64 = u32::MAX as u64 - 100;

static NEXT_TICKET: AtomicU64 = AtomicU64::new(FIRST_TICKET);

async fn serve(listener: TcpListener) -> io::Result<()> {
    loop {
        let (mut client, _) = listener.accept().await?;
        tokio::spawn(async move {
            while client.read_u8().await.is_ok() {
                client
                    .write_u64(NEXT_TICKET.fetch_add(1, Ordering::Relaxed))
                    .await?;
            }
            io::Result::Ok(())
        });
    }
}

async fn take_tickets(address: SocketAddr) -> io::Result<Vec<u64>> {
    let mut server = TcpStream::connect(address).await?;
    let mut tickets = Vec::new();
    for _ in 0..REQUESTS {
        server.write_u8(0).await?;
        tickets.push(server.read_u64().await?);
    }
    Ok(tickets)
}

async fn all_tickets() -> io::Result<Vec<u64>> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let address = listener.local_addr()?;
    tokio::spawn(serve(listener));
    let clients: Vec<_> = (0..CLIENTS)
        .map(|_| tokio::spawn(take_tickets(address)))
        .collect();
    let mut tickets = Vec::new();
    for client in clients {
        tickets.extend(client.await??);
    }
    Ok(tickets)
}

fn main() -> io::Result<()> {
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(4)
        .enable_io()
        .build()?;
    let mut tickets = runtime.block_on(all_tickets())?;
    tickets.sort_unstable();
    assert!(tickets
        .iter()
        .copied()
        .eq(FIRST_TICKET..FIRST_TICKET + CLIENTS * REQUESTS));
    println!("served {} requests", tickets.len());
    Ok(())
}

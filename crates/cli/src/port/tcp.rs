//! A raw TCP port on the loopback address, as network-attached controllers have.

use std::io;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};

use anyhow::{Context, Result};

use super::{Connection, Endpoint, unless_blocked};

pub struct Tcp {
    listener: TcpListener,
    address: SocketAddr,
}

impl Tcp {
    pub fn listen(port: u16) -> Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
            .with_context(|| format!("cannot listen on port {port}"))?;
        listener.set_nonblocking(true)?;
        Ok(Self { address: listener.local_addr()?, listener })
    }
}

impl Endpoint for Tcp {
    fn name(&self) -> String {
        self.address.to_string()
    }

    fn accept(&mut self) -> io::Result<Option<Box<dyn Connection>>> {
        let Some((stream, _)) = unless_blocked(self.listener.accept())? else { return Ok(None) };
        stream.set_nonblocking(true)?;
        stream.set_nodelay(true)?;
        Ok(Some(Box::new(stream)))
    }
}

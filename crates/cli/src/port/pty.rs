//! A pseudo-terminal, which a sender opens like any serial port.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, OptionalActions};

use super::{Connection, Endpoint};

/// An Uno's boot loader takes about this long, and senders rely on it: they open the port, discard
/// what has arrived, and only then look for the banner. One that writes first is answered at once.
const BOOT: Duration = Duration::from_millis(1500);

pub struct Pty {
    master: File,
    path: PathBuf,
    opened: Option<Instant>,
}

impl Pty {
    pub fn open(symlink: Option<&Path>) -> Result<Self> {
        let mut pty = Self::create().context("cannot make a pseudo-terminal; try --tcp PORT")?;
        if let Some(link) = symlink {
            // An earlier run's link is replaced; any other file is left alone.
            if fs::read_link(link).is_ok_and(|device| device.parent() == pty.path.parent()) {
                fs::remove_file(link)?;
            }
            std::os::unix::fs::symlink(&pty.path, link)
                .with_context(|| format!("cannot make the link {}", link.display()))?;
            pty.path = link.into();
        }
        Ok(pty)
    }

    fn create() -> Result<Self> {
        let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
        pty::grantpt(&master)?;
        pty::unlockpt(&master)?;
        let path = PathBuf::from(pty::ptsname(&master, Vec::new())?.into_string()?);
        // Closing the far end again leaves the master hung up until a sender opens it.
        let far_end = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;
        let mut modes = termios::tcgetattr(&far_end)?;
        modes.make_raw();
        termios::tcsetattr(&far_end, OptionalActions::Now, &modes)?;
        rustix::io::ioctl_fionbio(&master, true)?;
        Ok(Self { master: master.into(), path, opened: None })
    }
}

impl Endpoint for Pty {
    fn name(&self) -> String {
        self.path.display().to_string()
    }

    fn accept(&mut self) -> io::Result<Option<Box<dyn Connection>>> {
        let mut watched = [PollFd::new(&self.master, PollFlags::IN)];
        poll(&mut watched, Some(&Timespec::default()))?;
        let events = watched[0].revents();
        let is_open = !events.contains(PollFlags::HUP);
        self.opened = is_open.then(|| self.opened.unwrap_or_else(Instant::now));
        if events.contains(PollFlags::IN) || self.opened.is_some_and(|at| at.elapsed() > BOOT) {
            self.opened = None;
            return Ok(Some(Box::new(self.master.try_clone()?)));
        }
        Ok(None)
    }
}

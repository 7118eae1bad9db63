//! A running MiniZinc: its lines as they come, and an end that leaves no process behind.

use std::io::{self, BufRead, BufReader, Read};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

const POLL: Duration = Duration::from_millis(10);
/// How long MiniZinc has to stop its solver and print the best solution, before it is killed.
const GRACE: Duration = Duration::from_secs(3);

/// Lines keep their line ends.
pub enum Event {
    Output(String),
    Message(String),
    /// Nothing has come for a moment.
    Quiet,
}

pub struct Child {
    process: std::process::Child,
    lines: Receiver<Event>,
    interrupted_at: Option<Instant>,
}

fn forward(stream: Option<impl Read + Send + 'static>, lines: SyncSender<Event>, event: fn(String) -> Event) {
    let Some(mut stream) = stream.map(BufReader::new) else { return };
    thread::spawn(move || {
        let mut line = Vec::new();
        while stream.read_until(b'\n', &mut line).is_ok_and(|length| length > 0)
            && lines.send(event(String::from_utf8_lossy(&line).into_owned())).is_ok()
        {
            line.clear();
        }
    });
}

impl Child {
    pub fn spawn(command: &mut Command) -> io::Result<Child> {
        // In a group of its own it gets one signal, from here, whichever way this process is told to stop.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let (sender, lines) = sync_channel(1024);
        forward(process.stdout.take(), sender.clone(), Event::Output);
        forward(process.stderr.take(), sender, Event::Message);
        Ok(Child { process, lines, interrupted_at: None })
    }

    /// Gives nothing once the child has closed its output, or has let its time of grace pass.
    pub fn next_event(&mut self) -> Option<Event> {
        if self.interrupted_at.is_some_and(|time| time.elapsed() > GRACE) {
            self.signal(true);
            return None;
        }
        match self.lines.recv_timeout(POLL) {
            Ok(event) => Some(event),
            Err(RecvTimeoutError::Timeout) => Some(Event::Quiet),
            Err(RecvTimeoutError::Disconnected) => None,
        }
    }

    /// Asks the child to stop, as Ctrl-C would.
    pub fn interrupt(&mut self) {
        if self.interrupted_at.is_none() {
            self.interrupted_at = Some(Instant::now());
            self.signal(false);
        }
    }

    pub fn was_interrupted(&self) -> bool {
        self.interrupted_at.is_some()
    }

    pub fn wait(mut self) -> io::Result<ExitStatus> {
        self.process.wait()
    }

    /// The child has not been waited for, so its id is still its own.
    #[cfg(unix)]
    fn signal(&mut self, kill: bool) {
        use rustix::process::{Pid, Signal, kill_process_group};
        let _ = kill_process_group(Pid::from_child(&self.process), if kill { Signal::KILL } else { Signal::INT });
    }

    #[cfg(not(unix))]
    fn signal(&mut self, _kill: bool) {
        let _ = self.process.kill();
    }
}

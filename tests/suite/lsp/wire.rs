//! Messages to and from a running `clpzinc lsp`. The benchmark uses this too.

use std::io::BufReader;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::Duration;

use lsp_server::Message;
use serde_json::{Value, json};

/// Only a server that hangs takes this long.
const LONGEST_WAIT: Duration = Duration::from_secs(120);

pub struct Wire {
    pub server: Child,
    received: Receiver<std::io::Result<Message>>,
}

impl Wire {
    /// Starts the command, and introduces itself as an editor with a project in `folder`.
    pub fn start(command: &mut Command, folder: &Path) -> Wire {
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, received) = channel();
        thread::spawn(move || {
            while let Some(message) = Message::read(&mut output).transpose() {
                if sender.send(message).is_err() {
                    break;
                }
            }
        });
        let mut wire = Wire { server, received };
        wire.send(json!({ "id": 0, "method": "initialize", "params": { "capabilities": {}, "rootUri": uri(folder) } }));
        assert_eq!(wire.receive()["result"]["serverInfo"]["name"], "clpzinc");
        wire.send(json!({ "method": "initialized", "params": {} }));
        wire
    }

    pub fn send(&mut self, message: Value) {
        serde_json::from_value::<Message>(message).unwrap().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    /// Fails on anything in the output that is not a message.
    pub fn receive(&mut self) -> Value {
        json!(self.received.recv_timeout(LONGEST_WAIT).expect("the server says no more").unwrap())
    }
}

impl Drop for Wire {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

pub fn uri(path: &Path) -> String {
    let escaped = path.display().to_string().replace('%', "%25").replace(' ', "%20");
    format!("file://{escaped}")
}
